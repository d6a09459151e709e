// What the loss of a link or a router would do. It only ever reads, so it needs no token, and no lab.
import { withClass } from './differences.js';
import { action, byId, counted, make, offer, prose, update } from './dom.js';
import { Failures, failureAt } from './failures.js';
import { Forecast } from './forecast.js';
import { changesTable, describeLimits, headline, pointsTable, summariseChanges, summarisePoints } from './forecast-text.js';
import { now } from './pulse.js';
import { clockTime } from './timeline.js';
import { view } from './view.js';
/** @import { Child, Element, Namer, Part, Schemas } from './types.js' */

const progressInterval = 250;

/** In a larger graph, a count below each name would hide the links. */
const mostCounted = 20;

export class WhatIf {
  #scope = byId('affected', HTMLSelectElement);
  #filter = byId('change-filter', HTMLInputElement);
  #failures = new Failures([]);
  #forecast = new Forecast();
  #asked = { router: '', protocol: '', failure: '', graph: '', time: 0, isOneOfSeveral: false };
  #drawing = 0;
  #hint = '';
  #nameOf;
  #changed;

  /** @param {Namer} nameOf @param {() => void} changed Asks for a refresh. */
  constructor(nameOf, changed) {
    this.#nameOf = nameOf;
    this.#changed = changed;
    this.#scope.onchange = this.#filter.oninput = () => this.#draw();
    byId('single-points', HTMLButtonElement).onclick = () => this.suppose('');
  }

  get #isAsked() {
    return view.mode === 'what-if' && view.router === this.#asked.router && view.failure === this.#asked.failure;
  }

  /** @param {Part} part */
  failureOf = part => this.#failures.of(part);

  /** @param {string} failure Empty for each link and router in turn. */
  suppose(failure) {
    Object.assign(view, { mode: 'what-if', failure, selected: '' });
    this.#hint = this.#scope.value = '';
    byId('changes', HTMLElement).scrollTo(0, 0);
    this.#changed();
  }

  /** @param {Part} part */
  click(part) {
    const failure = this.failureOf(part);
    if (failure) return this.suppose(failure);
    this.#hint = part.network ? 'A network fails by its links: click one of them.'
      : part.links?.[0]?.type === 'virtual' ? 'A virtual link fails with the links below it: click one of those.'
      : 'That is down already, or out of reach.';
    this.#draw();
  }

  /** The answer is dropped, and the next refresh asks again if one is wanted. */
  forget() {
    this.#forecast.stop();
    this.#forecast = new Forecast();
    this.#asked.router = '';
  }

  /**
   * Asks when the question or the graph has changed. Returns the elements, with what is known of the answer marked on them.
   * @param {Schemas['Topology']} topology
   * @param {Element[]} elements
   */
  follow(topology, elements) {
    this.#failures = new Failures(elements);
    if (view.mode !== 'what-if') return elements;

    // A calculation that began anew at each change would never end in a network that flaps.
    const [{ protocol, protocols }, graph] = [topology, JSON.stringify(topology)];
    if (!this.#isAsked || protocol !== this.#asked.protocol || (this.#forecast.hasEnded && graph !== this.#asked.graph)) {
      const question = { router: view.router, protocol, failure: view.failure };
      this.forget();
      this.#asked = { ...question, graph, time: now(), isOneOfSeveral: protocols.length > 1 };
      void this.#forecast.run(question, this.#failures.prefixesOf(view.failure), () => this.#advanced());
    }
    return this.#mark(elements, topology);
  }

  /** The answer to an earlier question goes at once, so that it cannot pass for this one's. */
  show() {
    if (!this.#isAsked) this.forget();
    if (view.mode === 'what-if') this.#draw();
    else this.#hint = '';
  }

  /** What the banner says. @returns {Child[]} */
  describe() {
    return [view.failure
      ? make('p', '', make('b', '', `What if ${this.#describe(view.failure)} failed?`), ' This is a calculation. Nothing has been cut.')
      : make('p', '', make('b', '', 'What if?'), ' Click a link or a router to see what its loss would do. Nothing will be cut.')];
  }

  /** @param {string} failure */
  #describe = failure => this.#failures.describe(failure, this.#nameOf);

  #advanced() {
    if (this.#forecast.hasEnded) this.#changed();
    else this.#drawing ||= setTimeout(() => this.#draw(), progressInterval);
  }

  /** @param {Element[]} elements @param {Schemas['Topology']} topology */
  #mark(elements, { root, routers }) {
    /** @param {string[]} failures */
    const idsOf = failures => new Set(failures.flatMap(failure => this.#failures.partsOf(failure)).map(part => part.id));
    const [supposed, single] = [idsOf(view.failure ? [view.failure] : []), idsOf(this.#forecast.points.map(failureAt))];
    const severed = this.#failures.cutOffBy(view.failure, root);
    return elements.map(element => {
      const { id, router, label } = element.data;
      if (supposed.has(id) || single.has(id)) return withClass(element, supposed.has(id) ? 'supposed' : 'single-point');
      const counts = this.#forecast.counts.get(router?.id ?? '') ?? {};
      if (!headline(counts)) return element;
      const marked = withClass(element, !counts.lost ? 'reroutes' : severed.has(id) ? 'severed' : 'loses');
      if (routers.length > mostCounted) return marked;
      return withClass({ ...marked, data: { ...marked.data, caption: `${label}\n${headline(counts)}` } }, 'counted');
    });
  }

  #draw() {
    clearTimeout(this.#drawing);
    this.#drawing = 0;
    const [forecast, nameOf] = [this.#forecast, this.#nameOf];
    const showRouter = (/** @type {string} */ id) => {
      this.#scope.value = id;
      this.#draw();
    };
    update(byId('forecast', HTMLElement),
      make('h2', '', 'What if'),
      make('div', 'way', this.#hint && make('p', 'warn', this.#hint), ...this.#describeState()),
      make('div', 'way', ...view.failure ? summariseChanges(forecast, nameOf, showRouter) : summarisePoints(forecast)),
      make('div', 'way', ...describeLimits(forecast)));

    update(byId('changes-title', HTMLElement), view.failure ? 'Routes that would change' : 'Single points of failure');
    byId('single-points', HTMLElement).hidden = this.#scope.hidden = !view.failure;
    offer(this.#scope, ['', ...forecast.counts.keys()].map(id => [id, id ? nameOf(id) : 'All routers']));
    const rows = view.failure
      ? changesTable(forecast, this.#scope.value, nameOf)
      : pointsTable(forecast, this.#describe, nameOf, failure => this.suppose(failure));
    const command = `pawl what-if --${view.failure.includes(',') ? 'cut' : 'down'} ${view.failure}`;
    update(byId('changes', HTMLElement), ...rows(this.#filter.value), forecast.leftOut > 0 && make('p', 'muted',
      `The page keeps each router's worst, and leaves out ${counted(forecast.leftOut, 'change')}. All are listed by `,
      make('code', '', command)));
  }

  /** @returns {Child[]} */
  #describeState() {
    const { done, total, hasEnded, trouble } = this.#forecast;
    if (!hasEnded) {
      const bar = make('progress', '');
      if (total > 0) Object.assign(bar, { max: total, value: done });
      const steps = view.failure ? 'routing tables calculated' : 'failures tried';
      return [make('p', '', total > 0 ? `${done} of ${total} ${steps}` : 'Waiting for Pawl to begin'), bar];
    }

    const { router, protocol, time, isOneOfSeveral } = this.#asked;
    const source = isOneOfSeveral ? `${router} in ${protocol}` : router;
    const again = action('link', 'Calculate again', '', () => {
      this.forget();
      this.#changed();
    });
    return [trouble
      ? make('p', '', make('span', 'bad', ...prose(trouble)), ' ', again)
      : make('p', 'muted', `From the database of ${source}, at ${clockTime(time).slice(11)} UTC. `, again)];
  }
}
