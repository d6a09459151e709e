import { routerNode } from './elements.js';
import { graphStyle } from './graph-style.js';
import { hideCrowdedNames, layOut, putAmongNeighbors, turnLabels } from './layout.js';
/** @import { NodeCollection, NodeSingular, Position, SingularElementArgument as Drawn } from 'cytoscape' */
/** @import { Element, Part, Schemas } from './types.js' */

const margin = 56;
const closestFit = 1.5;
const farZoom = 0.3;
const mostRemembered = 20_000;

/** Up to this many nodes, every router keeps a name that can be read from afar. */
const mostNamed = 100;

/** The drawing. It changes only what has changed, so nodes stay where they are, or where they were dragged to. */
export class Graph {
  #cy;
  #drawn = /** @type {Map<string, string>} */ (new Map());
  #places = /** @type {Map<string, Position>} */ (new Map());
  #isDrawing = false;
  #farness = 0;

  /** The user has not moved the view since it was last fitted, so it may be fitted again. */
  #isFitted = true;

  /** @param {HTMLElement} container @param {(part: Part | undefined) => void} selected */
  constructor(container, selected) {
    this.#cy = cytoscape({ container, style: graphStyle(0), minZoom: 0.03, maxZoom: 3, boxSelectionEnabled: false });
    this.#cy.on('select unselect', () => this.#isDrawing || queueMicrotask(() => selected(this.selected)));
    this.#cy.on('dragpan scrollzoom pinchzoom drag', () => void (this.#isFitted = false));
    this.#cy.on('resize', () => this.#isFitted && this.fit());
    this.#cy.on('dragfree', () => turnLabels(this.#cy.nodes()));
    this.#recall();
    addEventListener('pagehide', () => this.#remember());
    this.#cy.on('zoom', () => this.#followZoom());
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.#cy.style(graphStyle(this.#farness)));
  }

  /** @returns {Part | undefined} */
  get selected() {
    return this.#cy.$(':selected').first().data();
  }

  /** @returns {Part | undefined} */
  get root() {
    return this.#cy.$('.own').first().data();
  }

  /** @param {Element[]} elements @param {string} selected The id of what is to be selected, if it is there. */
  draw(elements, selected) {
    this.#isDrawing = true;
    this.#change(elements);
    const chosen = this.#cy.getElementById(selected);
    this.#cy.$(':selected').not(chosen).unselect();
    chosen.select();
    this.#isDrawing = false;
    this.#label();
  }

  #label() {
    for (const entry of document.querySelectorAll('#legend li')) entry.toggleAttribute('hidden', this.#cy.$(`.${entry.className}`).empty());
    const routers = this.#cy.nodes('.router, .absent');
    if (routers.length <= mostNamed) hideCrowdedNames(routers);
  }

  /** @param {Element[]} elements */
  #change(elements) {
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
      cy.getElementById(data.id).removeData('router faults neighbors').data(data).classes(classes);
    const strangers = cy.add(fresh).nodes().filter(node => !this.#putBack(node));
    cy.endBatch();

    if (strangers.length > cy.nodes().length / 5) this.arrange();
    else strangers.forEach(putAmongNeighbors);
    turnLabels(cy.nodes());
    if (this.#isFitted && fresh.some(({ data }) => data.source === undefined)) this.fit();
    this.#followZoom();
  }

  /** @param {string} root @param {Schemas['PathRow'][]} paths */
  mark(root, paths) {
    const cy = this.#cy;
    const [marked, forward, backward] = [cy.collection(), cy.collection(), cy.collection()];
    for (const { steps, area, 'next-hop': hop } of paths) {
      const start = cy.getElementById(routerNode(root)).nodes();
      let last = start;
      for (const step of steps) {
        const next = step.router === undefined
          ? last.neighborhood().nodes().filter(node => node.hasClass('network') && node.data('place') === step.network)
          : cy.getElementById(routerNode(step.router)).nodes();
        const used = inUse(last, next, step.transit ?? area, last === start ? hop.address : undefined);
        marked.merge(next).merge(used);
        used.forEach(edge => void (edge.source().same(last) ? forward : backward).merge(edge));
        last = next;
      }

      // The steps above are those below a virtual link of this router, which is drawn as well.
      const end = steps.findLast(step => step.transit)?.router;
      if (end) marked.merge(start.edgesWith(cy.getElementById(routerNode(end))).filter('.virtual'));
    }
    cy.batch(() => {
      for (const [name, members] of Object.entries({ path: marked, forward, backward })) {
        cy.$(`.${name}`).difference(members).removeClass(name);
        members.addClass(name);
      }
    });
    this.#label();
  }

  arrange() {
    layOut(this.#cy, margin);
    turnLabels(this.#cy.nodes());
    this.fit();
  }

  fit() {
    this.#isFitted = true;
    this.#cy.fit(undefined, margin);
    if (this.#cy.zoom() > closestFit) this.#cy.zoom(closestFit).center();
  }

  /** Selects the router with this name or ID, or else the first whose name holds the text. False if there is none.
   * @param {string} text */
  find(text) {
    const routers = this.#cy.nodes('.router, .absent');
    const exact = routers.filter(node => node.data('label') === text || node.id() === routerNode(text));
    const similar = routers.filter(node => node.data('label').toLowerCase().includes(text.toLowerCase()));
    const found = (exact.nonempty() ? exact : similar).first();
    if (found.length === 0) return false;
    this.#isFitted = false;
    this.#cy.$(':selected').unselect();
    this.#cy.zoom(Math.max(this.#cy.zoom(), 1)).center(found.select());
    return true;
  }

  #remember() {
    this.#cy.nodes().forEach(node => void this.#places.set(placeOf(node), { ...node.position() }));
    const places = [...this.#places].slice(-mostRemembered);
    const drawing = { places, zoom: this.#cy.zoom(), pan: this.#cy.pan(), isFitted: this.#isFitted };
    sessionStorage.setItem('drawing', JSON.stringify(drawing));
  }

  /** The layout is random, so after a reload it would put every router elsewhere. */
  #recall() {
    const stored = sessionStorage.getItem('drawing');
    if (stored === null) return;
    /** @type {{ places: [string, Position][], zoom: number, pan: Position, isFitted: boolean }} */
    const { places, zoom, pan, isFitted } = JSON.parse(stored);
    this.#places = new Map(places);
    this.#isFitted = isFitted;
    this.#cy.viewport({ zoom, pan });
  }

  /** From afar a line of the usual width, or a name of the usual size, would vanish. */
  #followZoom() {
    const farness = Math.max(0, Math.ceil(Math.log2(farZoom / this.#cy.zoom())));
    if (farness !== this.#farness) this.#cy.style(graphStyle(farness));
    this.#farness = farness;
    const routers = this.#cy.nodes('.router, .absent');
    const scale = Math.max(1, 0.8 / this.#cy.zoom());
    this.#cy.batch(() => {
      const named = routers.length <= mostNamed ? routers : routers.filter('.own, .alarmed, .supposed, :selected');
      named.style({ 'font-size': 11 * scale, 'text-max-width': `${140 * scale}px` });
      routers.not(named).filter(node => node.numericStyle('font-size') > 11).removeStyle('font-size text-max-width');
    });
    if (routers.length <= mostNamed) hideCrowdedNames(routers);
  }

  /** @param {NodeSingular} node */
  #putBack(node) {
    const place = this.#places.get(placeOf(node));
    if (place) node.position({ ...place });
    return place !== undefined;
  }
}

/**
 * Of the links between two steps of a path, those that cost least in its direction.
 * @param {NodeCollection} from
 * @param {NodeCollection} to
 * @param {string} area
 * @param {string | undefined} gateway For the first step, the next hop's address, which tells parallel links apart.
 */
function inUse(from, to, area, gateway) {
  /** @param {Drawn} edge @returns {Schemas['TopologyLink'][]} */
  const linksOf = edge => edge.data('links') ?? [];
  /** @param {Drawn} edge */
  const costOf = edge => linksOf(edge).find(link => routerNode(link.from) === from.first().id())?.cost ?? 0;
  const all = from.edgesWith(to).not('.one-way, .gone').filter(edge => linksOf(edge)[0]?.area === area);
  const named = all.filter(edge => linksOf(edge).some(link => link.address === gateway));
  const least = Math.min(...all.map(costOf));
  return named.nonempty() ? named : all.filter(edge => costOf(edge) === least);
}

/** @param {NodeSingular} node @returns {string} */
const placeOf = node => node.data('place') ?? node.id();
