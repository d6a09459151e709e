// The history of the router that the page is seen from. Choosing one of its events moves the page to that moment.
import { Refusal, get } from './api.js';
import { action, byId, duration, make, mono, pill, prose, update } from './dom.js';
import { now } from './pulse.js';
import { table } from './table.js';
import { clockTime, drawTimeline, gistOf, toneOf } from './timeline.js';
import { view } from './view.js';
/** @import { Child, Schemas } from './types.js' */
/** @typedef {Schemas['EventRow']} Event */

const mostEvents = 1000;

/** A router tells changes together until a second passes without one. So half a second before the first of them, all was quiet. */
const quiet = 500;

export class History {
  #until = byId('until', HTMLInputElement);
  #filter = byId('event-filter', HTMLInputElement);
  #ofPath = byId('of-path', HTMLInputElement);
  #table = byId('events', HTMLElement);

  /** Oldest first. */
  #events = /** @type {Event[]} */ ([]);
  #refusal = /** @type {string | undefined} */ (undefined);
  #loaded = '';
  #changed;

  /** @param {() => void} changed Asks for a refresh. */
  constructor(changed) {
    this.#changed = changed;
    this.#filter.oninput = () => this.show();
    this.#ofPath.onchange = changed;
    this.#until.oninput = () => this.#until.value || this.#setUntil();
    this.#until.onchange = () => this.#setUntil();
    byId('earlier', HTMLButtonElement).onclick = () => this.#step(-1);
    byId('later', HTMLButtonElement).onclick = () => this.#step(1);
  }

  /** Undefined too while the page is seen from another router than the one that recorded it. */
  get chosen() {
    return this.#loaded === this.#what ? this.#events.find(event => String(event.id) === view.event) : undefined;
  }

  /** The time just before the chosen event, while the page shows what that left and it can have changed the graph. */
  get before() {
    const event = this.chosen;
    return event?.settled && view.at === event.settled ? this.#before(event) : undefined;
  }

  get #query() {
    const prefix = this.#ofPath.checked && view.prefix;
    return { router: view.router, until: view.until || undefined, prefix: prefix || undefined, limit: mostEvents };
  }

  get #what() {
    return JSON.stringify(this.#query);
  }

  /** @param {Event} event */
  choose(event) {
    Object.assign(view, { mode: 'history', event: String(event.id), at: event.settled ?? event.time });
    this.#changed();
    this.show();
    this.#table.querySelector('.chosen')?.scrollIntoView({ block: 'nearest' });
  }

  async refresh() {
    const what = this.#what;
    try {
      this.#events = await get('events', this.#query);
      this.#refusal = undefined;
    } catch (failure) {
      if (!(failure instanceof Refusal)) throw failure;
      this.#events = [];
      this.#refusal = failure.message;
    }
    this.#loaded = what;
    this.show();
  }

  show() {
    const isLoaded = this.#loaded === this.#what;
    const [events, chosen] = [isLoaded ? this.#events : [], this.chosen];
    update(byId('whose-history', HTMLElement), `History of ${view.router}`);
    byId('of-path-label', HTMLElement).hidden = !view.prefix;
    update(byId('path-prefix', HTMLElement), view.prefix);
    if (document.activeElement !== this.#until) this.#until.value = view.until;
    byId('earlier', HTMLButtonElement).disabled = events.length === 0 || chosen === events[0];
    byId('later', HTMLButtonElement).disabled = !chosen || chosen === events.at(-1);
    update(byId('timeline', HTMLElement), ...drawTimeline(events, chosen, view.until ? undefined : now(), event => this.choose(event)));
    update(this.#table, ...!isLoaded ? [make('p', 'muted', 'Loading')]
      : this.#refusal ? [make('p', 'bad', ...prose(this.#refusal))]
      : this.#drawRows(chosen));
  }

  /** What the banner says of the moment that is shown. @returns {Child[]} */
  describe() {
    const [event, at] = [this.chosen, Date.parse(view.at)];
    const when = Number.isNaN(at) ? view.at : `${clockTime(at)} UTC, ${duration((now() - at) / 1000)} ago`;
    const isAfter = view.at === (event?.settled ?? event?.time);
    const text = make('p', '', make('b', '', `The past: ${when}`), event && `\nJust ${isAfter ? 'after' : 'before'}: ${gistOf(event)}`);
    if (!event?.settled) return [text];
    return [text, action('', isAfter ? 'Show before' : 'Show after', '', () => {
      view.at = isAfter ? this.#before(event) : event.settled ?? '';
      this.#changed();
    })];
  }

  /** @param {Event | undefined} chosen */
  #drawRows(chosen) {
    const isNarrowed = this.#query.until || this.#query.prefix;
    const rows = table(this.#events.toReversed(), isNarrowed ? 'No event matches.' : 'There is no event: this router keeps no history.', {
      'Time, UTC': event => mono(clockTime(Date.parse(event.time))),
      Kind: event => pill(event.kind, toneOf(event)),
      'What happened': event => make('div', event === chosen ? 'wraps chosen' : 'wraps',
        action('link', event.message, 'Show the network as this left it', () => this.choose(event)),
        event.cause && make('p', 'muted', 'Cause: ', ...prose(event.cause)),
        ...(event.details ?? []).map(line => make('p', 'muted mono', line))),
    });
    const more = this.#events.length >= mostEvents && `Only the latest ${mostEvents} events are here. Give a time to see earlier ones.`;
    return [...rows(this.#filter.value), more && make('p', 'muted', more)];
  }

  /** Events that settled together have one graph before them, and one after. @param {Event} event */
  #before(event) {
    const began = Math.min(...this.#events.filter(each => each.settled === event.settled).map(each => Date.parse(each.time)));
    const earlier = this.#events.map(each => Date.parse(each.settled ?? '')).filter(settled => settled < began);
    return new Date(Math.max(began - quiet, ...earlier)).toISOString();
  }

  #setUntil() {
    view.until = this.#until.value.trim();
    this.#changed();
  }

  /** @param {number} by */
  #step(by) {
    const chosen = this.chosen;
    const next = chosen ? this.#events[this.#events.indexOf(chosen) + by] : this.#events.at(-1);
    if (next) this.choose(next);
  }
}
