/** @import { StylesheetJson } from 'cytoscape' */

/** Links that must stand out from afar too. */
const marks = ['path', 'cut', 'broken', 'gone', 'came', 'recosted', 'supposed', 'single-point'];

/**
 * The graph is a canvas, so it takes its colours from style.css itself.
 * @param {number} farness 0 from near by, and one more each time that the scale halves.
 * @returns {StylesheetJson}
 */
export function graphStyle(farness) {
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
    { selector: 'edge.cut, edge.gone', style: { 'line-style': 'dashed', 'line-color': colour('bad'), color: colour('bad') } },
    { selector: 'edge.broken', style: { 'line-style': 'dotted', width: 3, 'line-color': colour('bad'), color: colour('bad') } },
    {
      selector: 'node.absent',
      style: { 'background-opacity': 0, 'border-color': colour('bad'), 'border-opacity': 1, 'border-width': 2, 'border-style': 'dashed' },
    },
    { selector: 'node.alarmed', style: { 'outline-color': colour('bad'), 'outline-width': 3, 'outline-offset': 1, color: colour('bad') } },
    { selector: 'node.cut', style: { 'background-color': colour('bad') } },
    { selector: 'edge.came', style: { 'line-color': colour('good'), color: colour('good'), width: 4 } },
    { selector: 'edge.recosted', style: { 'line-color': colour('past'), color: colour('past'), width: 4 } },
    { selector: 'node.loses', style: { 'background-color': colour('bad'), 'border-color': colour('bad') } },
    { selector: 'node.severed', style: { 'background-opacity': 0, 'border-color': colour('bad'), 'border-opacity': 1, 'border-width': 3 } },
    { selector: 'node.reroutes', style: { 'background-color': colour('path'), 'border-color': colour('path') } },
    { selector: 'node.own.loses, node.own.reroutes', style: { 'border-color': colour('accent'), 'border-opacity': 1, 'border-width': 5 } },
    { selector: 'node.counted', style: { label: 'data(caption)', 'text-wrap': 'wrap' } },
    { selector: 'node.single-point', style: { 'background-color': colour('supposed'), 'border-color': colour('supposed') } },
    { selector: 'edge.single-point, edge.supposed', style: { 'line-color': colour('supposed'), color: colour('supposed'), width: 5 } },
    { selector: 'edge.supposed', style: { 'line-style': 'dashed', label: 'if it failed', 'font-size': 11 } },
    {
      selector: 'node.supposed',
      style: {
        'background-opacity': 0, 'border-color': colour('supposed'), 'border-opacity': 1, 'border-width': 4, 'border-style': 'dashed',
        color: colour('supposed'), 'font-weight': 'bold',
      },
    },
    { selector: 'edge.path', style: { 'line-color': colour('path'), color: colour('path'), width: 4, 'z-index': 1 } },
    { selector: 'edge.forward', style: { 'target-arrow-shape': 'triangle', 'target-arrow-color': colour('path') } },
    { selector: 'edge.backward', style: { 'source-arrow-shape': 'triangle', 'source-arrow-color': colour('path') } },
    { selector: 'node.path', style: { 'border-color': colour('path'), 'border-opacity': 1, 'border-width': 3 } },
    ...farness > 0 ? fromAfar(farness) : [],
    { selector: 'node.crowded', style: { 'text-opacity': 0 } },
    { selector: ':selected', style: { 'underlay-color': colour('accent'), 'underlay-opacity': 0.25, 'underlay-padding': 8 } },
  ];
}

/**
 * Lines and nodes of the usual size would vanish. What is marked keeps its size on the screen, and the rest shrinks slowly.
 * @param {number} farness
 * @returns {StylesheetJson}
 */
function fromAfar(farness) {
  const [full, half] = [2 ** (farness - 1), Math.SQRT2 ** (farness - 1)];
  /** @param {number} size */
  const sized = size => ({ width: size, height: size });
  return [
    { selector: 'node', style: { 'text-background-opacity': 0 } },
    { selector: 'node.router', style: sized(34 * half) },
    { selector: 'node.loses, node.reroutes, node.severed', style: sized(50 * half) },
    { selector: 'node.single-point, node.absent', style: sized(50 * full) },
    { selector: 'node.own, node.alarmed, node.supposed, node:selected', style: sized(70 * full) },
    { selector: 'node.alarmed', style: { 'outline-width': 14 * full } },
    { selector: 'node.severed', style: { 'border-width': 10 * half } },
    { selector: 'node.supposed, node.absent', style: { 'border-width': 12 * full, 'border-style': 'solid' } },
    { selector: 'edge', style: { width: 7 * half } },
    { selector: marks.map(name => `edge.${name}`).join(), style: { width: 18 * full, 'line-dash-pattern': [36 * full, 20 * full] } },
  ];
}
