// Where nodes and their labels go.
/** @import { BoundingBox12, Core, NodeCollection, NodeSingular, Position } from 'cytoscape' */

/** Beyond this many nodes the layout skips its slow, second phase. */
const tooManyToRefine = 1500;

/** Up to this many nodes there is room for links that are long enough for every label. */
const few = 6;
const mostStretch = 3;

/** Of an average letter, as a share of its height. */
const letterWidth = 0.58;

/** The layout is random, and quick for a small graph, which gets the best of several. */
const mostToUntangle = 20;
const triesToUntangle = 5;

/** @param {Core} cy @param {number} margin */
export function layOut(cy, margin) {
  const nodes = cy.nodes();
  const quality = nodes.length > tooManyToRefine ? 'draft' : 'default';
  const idealEdgeLength = nodes.length <= few ? 160 : 90;
  const options = { name: 'fcose', quality, animate: false, fit: false, idealEdgeLength, nodeRepulsion: 9000, nodeSeparation: 500 };
  const tries = Array.from({ length: nodes.length <= mostToUntangle ? triesToUntangle : 1 }, () => {
    cy.layout(options).run();
    return { places: nodes.map(node => ({ ...node.position() })), crossings: nodes.length <= mostToUntangle ? crossingsOf(cy) : 0 };
  });
  const { places } = tries.reduce((best, next) => next.crossings < best.crossings ? next : best);
  nodes.positions((node, index) => places[index] ?? node.position());
  layFlat(nodes);

  // Names are wide, and so is the screen.
  const { w, h } = nodes.boundingBox({ includeLabels: false });
  const stretch = Math.min(mostStretch, Math.max(1, ((cy.width() - 2 * margin) / (cy.height() - 2 * margin)) / (w / h)));
  nodes.positions(node => ({ x: node.position().x * stretch, y: node.position().y }));
}

/** Puts each name on the side of its node that its links leave free. @param {NodeCollection} nodes */
export function turnLabels(nodes) {
  nodes.forEach(node => {
    const others = node.neighborhood().nodes().map(other => other.position());
    node.toggleClass('above', others.length > 0 && centreOf(others).y > node.position().y + 10);
  });
}

/** Where names would cover each other, only the weightiest stays, until the user zooms in. @param {NodeCollection} nodes */
export function hideCrowdedNames(nodes) {
  const byWeight = [':selected, .supposed, .alarmed, .absent, .own', '.single-point, .reroutes, .path', '*'].map(it => nodes.filter(it));
  /** @type {BoundingBox12[]} */
  const taken = [];
  for (const node of byWeight.reduce((all, next) => all.union(next))) {
    const [{ x, y }, size, lines] = [node.position(), node.numericStyle('font-size'), String(node.style('label')).split('\n')];
    const width = Math.min(node.numericStyle('text-max-width'), letterWidth * size * Math.max(...lines.map(line => line.length)));
    const [gap, height] = [node.outerHeight() / 2 + 7, size * lines.length];
    const y1 = node.hasClass('above') ? y - gap - height : y + gap;
    const box = { x1: x - width / 2, x2: x + width / 2, y1, y2: y1 + height };
    const isCrowded = taken.some(other => box.x1 < other.x2 && other.x1 < box.x2 && box.y1 < other.y2 && other.y1 < box.y2);
    node.toggleClass('crowded', isCrowded);
    if (!isCrowded) taken.push(box);
  }
}

/** @param {NodeSingular} node */
export function putAmongNeighbors(node) {
  const neighbors = node.neighborhood().nodes();
  const { x, y } = centreOf(neighbors.map(neighbor => neighbor.position()));
  const [angle, distance] = [Math.random() * 2 * Math.PI, neighbors.length > 1 ? 20 : 90];
  node.position({ x: x + distance * Math.cos(angle), y: y + distance * Math.sin(angle) });
}

/** @param {Core} cy */
function crossingsOf(cy) {
  const lines = cy.edges().slice(0, 10 * mostToUntangle).map(edge => ({ from: edge.source().position(), to: edge.target().position() }));
  /** @param {typeof lines[number]} line @param {Position} point */
  const side = ({ from, to }, point) => (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);
  /** @param {typeof lines[number]} line @param {typeof lines[number]} other */
  const parts = (line, other) => side(line, other.from) * side(line, other.to) < 0;
  return lines.flatMap(line => lines.filter(other => parts(line, other) && parts(other, line))).length;
}

/** Turns the drawing so that its longest axis lies across the screen. @param {NodeCollection} nodes */
function layFlat(nodes) {
  const middle = centreOf(nodes.map(node => node.position()));
  let [across, skew] = [0, 0];
  for (const { x, y } of nodes.map(node => node.position())) {
    across += (x - middle.x) ** 2 - (y - middle.y) ** 2;
    skew += 2 * (x - middle.x) * (y - middle.y);
  }
  const angle = -Math.atan2(skew, across) / 2;
  nodes.positions(node => {
    const { x, y } = node.position();
    return { x: x * Math.cos(angle) - y * Math.sin(angle), y: x * Math.sin(angle) + y * Math.cos(angle) };
  });
}

/** @param {Position[]} points */
const centreOf = points => ({
  x: points.reduce((sum, point) => sum + point.x, 0) / (points.length || 1),
  y: points.reduce((sum, point) => sum + point.y, 0) / (points.length || 1),
});
