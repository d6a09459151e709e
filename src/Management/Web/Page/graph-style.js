/** The graph is a canvas, so it takes its colours from style.css itself.
 * @returns {import('cytoscape').StylesheetJson} */
export function graphStyle() {
  const css = getComputedStyle(document.body);
  const colour = (/** @type {string} */ name) => css.getPropertyValue(`--${name}`).trim();
  const plate = /** @type {const} */ ({
    'font-family': css.fontFamily,
    'min-zoomed-font-size': 7,
    'text-background-color': colour('card'),
    'text-background-opacity': 1,
    'text-background-padding': '2px',
    'text-background-shape': 'roundrectangle',
  });
  return [
    {
      selector: 'node',
      style: {
        ...plate, label: 'data(label)', color: colour('text'), 'font-size': 11, 'text-valign': 'bottom', 'text-margin-y': 7,
        'text-wrap': 'ellipsis', 'text-max-width': '140px', width: 26, height: 26, 'background-color': colour('router'),
        'border-width': 7, 'border-color': colour('router'), 'border-opacity': 0.25,
      },
    },
    { selector: 'node.above', style: { 'text-valign': 'top', 'text-margin-y': -7 } },
    { selector: 'node.border', style: { shape: 'round-diamond', width: 32, height: 32 } },
    { selector: 'node.own', style: { 'background-color': colour('accent'), 'border-color': colour('accent'), 'font-weight': 'bold' } },
    {
      selector: 'node.network',
      style: {
        shape: 'round-rectangle', width: 30, height: 12, 'background-color': colour('wire'), 'border-width': 0,
        color: colour('muted'), 'font-size': 9,
      },
    },
    {
      selector: 'edge',
      style: {
        ...plate, label: 'data(label)', color: colour('muted'), 'font-size': 9, width: 2, 'line-color': colour('wire'),
        'curve-style': 'bezier', 'control-point-step-size': 56, 'arrow-scale': 0.8,
      },
    },
    {
      selector: 'edge.uneven',
      style: {
        'source-label': 'data(sourceLabel)', 'target-label': 'data(targetLabel)', 'source-text-offset': 30, 'target-text-offset': 30,
      },
    },
    { selector: 'edge.virtual', style: { 'line-style': 'dashed' } },
    { selector: 'edge.one-way', style: { 'line-style': 'dotted' } },
    { selector: '.unreachable', style: { opacity: 0.4 } },
    { selector: 'edge.cut', style: { 'line-style': 'dashed', 'line-color': colour('bad'), color: colour('bad') } },
    { selector: 'edge.broken', style: { 'line-style': 'dotted', width: 3, 'line-color': colour('bad'), color: colour('bad') } },
    {
      selector: 'node.absent',
      style: { 'background-opacity': 0, 'border-color': colour('bad'), 'border-opacity': 1, 'border-width': 2, 'border-style': 'dashed' },
    },
    { selector: 'node.alarmed', style: { 'outline-color': colour('bad'), 'outline-width': 3, 'outline-offset': 1, color: colour('bad') } },
    { selector: 'node.cut', style: { 'background-color': colour('bad') } },
    { selector: 'edge.path', style: { 'line-color': colour('path'), color: colour('path'), width: 4, 'z-index': 1 } },
    { selector: 'edge.forward', style: { 'target-arrow-shape': 'triangle', 'target-arrow-color': colour('path') } },
    { selector: 'edge.backward', style: { 'source-arrow-shape': 'triangle', 'source-arrow-color': colour('path') } },
    { selector: 'node.path', style: { 'border-color': colour('path'), 'border-opacity': 1, 'border-width': 3 } },
    { selector: 'edge.far', style: { width: 7 } },
    { selector: 'edge.far.path, edge.far.cut, edge.far.broken', style: { width: 20 } },
    { selector: 'node.far.own, node.far.alarmed, node.far:selected', style: { width: 80, height: 80 } },
    { selector: 'node.far', style: { 'text-background-opacity': 0 } },
    { selector: 'node.far.alarmed', style: { 'outline-width': 14 } },
    { selector: ':selected', style: { 'underlay-color': colour('accent'), 'underlay-opacity': 0.25, 'underlay-padding': 8 } },
  ];
}
