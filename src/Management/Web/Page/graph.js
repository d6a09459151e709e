import { routerNode } from './elements.js';
import { graphStyle } from './graph-style.js';
/** @import { NodeSingular, Position } from 'cytoscape' */
/** @import { Element, Part, Schemas } from './types.js' */

const margin = 56;
const closestFit = 1.5;
const farZoom = 0.3;

/** Beyond this many nodes the layout skips its slow, second phase. */
const tooManyToRefine = 1500;

/** The drawing. It changes only what has changed, so nodes stay where they are, or where they were dragged to. */
export class Graph {
  #cy;
  #drawn = /** @type {Map<string, string>} */ (new Map());
  #places = /** @type {Map<string, Position>} */ (new Map());

  /** @param {HTMLElement} container @param {(part: Part | undefined) => void} selected */
  constructor(container, selected) {
    this.#cy = cytoscape({ container, style: graphStyle(), minZoom: 0.03, maxZoom: 3, boxSelectionEnabled: false });
    this.#cy.on('select unselect', () => selected(this.selected));
    this.#cy.on('zoom', () => this.#followZoom());
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.#cy.style(graphStyle()));
  }

  /** @returns {Part | undefined} */
  get selected() {
    return this.#cy.$(':selected').first().data();
  }

  /** @returns {Part | undefined} */
  get root() {
    return this.#cy.$('.own').first().data();
  }

  /** @param {Element[]} elements */
  draw(elements) {
    const cy = this.#cy;
    const next = new Map(elements.map(element => [element.data.id, JSON.stringify(element)]));
    const changed = elements.filter(element => this.#drawn.get(element.data.id) !== next.get(element.data.id));
    if (changed.length === 0 && next.size === this.#drawn.size) return;

    this.#drawn = next;
    cy.nodes().forEach(node => void this.#places.set(placeOf(node), { ...node.position() }));
    cy.startBatch();
    cy.elements().filter(element => !next.has(element.id())).remove();
    const fresh = changed.filter(({ data }) => cy.getElementById(data.id).empty());
    for (const { data, classes } of changed)
      cy.getElementById(data.id).data(data).classes(classes);
    const strangers = cy.add(fresh).nodes().filter(node => !this.#putBack(node));
    cy.endBatch();

    if (strangers.length > cy.nodes().length / 5) this.arrange();
    else strangers.forEach(putAmongNeighbors);
    this.#followZoom();
  }

  /** @param {string} root @param {Schemas['PathRow'][]} paths */
  mark(root, paths) {
    const cy = this.#cy;
    const marked = cy.collection();
    for (const { steps } of paths) {
      let last = cy.getElementById(routerNode(root)).nodes();
      for (const step of steps) {
        const next = step.router === undefined
          ? last.neighborhood().nodes().filter(node => node.hasClass('network') && node.data('place') === step.network)
          : cy.getElementById(routerNode(step.router)).nodes();
        const between = last.edgesWith(next).not('.cut, .one-way');
        const least = between.min(edge => edge.data('cost')).value;
        marked.merge(next).merge(between.filter(edge => edge.data('cost') === least));
        last = next;
      }
    }
    cy.batch(() => {
      cy.$('.path').difference(marked).removeClass('path');
      marked.addClass('path');
    });
  }

  arrange() {
    const quality = this.#cy.nodes().length > tooManyToRefine ? 'draft' : 'default';
    const options = { name: 'fcose', quality, animate: false, fit: false, idealEdgeLength: 90, nodeRepulsion: 9000, nodeSeparation: 120 };
    this.#cy.layout(options).run();
    this.#layFlat();
    this.fit();
  }

  fit() {
    this.#cy.fit(undefined, margin);
    if (this.#cy.zoom() > closestFit) this.#cy.zoom(closestFit).center();
  }

  /** Selects the router with this name or ID, or else the first whose name holds the text. False if there is none.
   * @param {string} text */
  find(text) {
    const routers = this.#cy.nodes('.router');
    const exact = routers.filter(node => node.data('label') === text || node.id() === routerNode(text));
    const similar = routers.filter(node => node.data('label').toLowerCase().includes(text.toLowerCase()));
    const found = (exact.nonempty() ? exact : similar).first();
    if (found.length === 0) return false;
    this.#cy.$(':selected').unselect();
    this.#cy.zoom(Math.max(this.#cy.zoom(), 1)).center(found.select());
    return true;
  }

  /** From afar a line of the usual width would vanish. */
  #followZoom() {
    const isFar = this.#cy.zoom() < farZoom;
    (isFar ? this.#cy.elements().not('.far') : this.#cy.$('.far')).toggleClass('far', isFar);
  }

  /** Turns the drawing so that its longest axis lies across the screen. */
  #layFlat() {
    const nodes = this.#cy.nodes();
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

  /** @param {NodeSingular} node */
  #putBack(node) {
    const place = this.#places.get(placeOf(node));
    if (place) node.position({ ...place });
    return place !== undefined;
  }
}

/** @param {NodeSingular} node @returns {string} */
const placeOf = node => node.data('place') ?? node.id();

/** @param {Position[]} points */
const centreOf = points => ({
  x: points.reduce((sum, point) => sum + point.x, 0) / (points.length || 1),
  y: points.reduce((sum, point) => sum + point.y, 0) / (points.length || 1),
});

/** @param {NodeSingular} node */
function putAmongNeighbors(node) {
  const neighbors = node.neighborhood().nodes();
  const { x, y } = centreOf(neighbors.map(neighbor => neighbor.position()));
  const [angle, distance] = [Math.random() * 2 * Math.PI, neighbors.length > 1 ? 20 : 90];
  node.position({ x: x + distance * Math.cos(angle), y: y + distance * Math.sin(angle) });
}
