// Events as marks on a time axis.
import { action, counted, make } from './dom.js';
/** @import { Child, Schemas } from './types.js' */
/** @typedef {Schemas['EventRow']} Event */

/** Events that are too close to be clicked apart share a mark. */
const slots = 100;

/** In UTC, as the command line and the log have it. @param {number} time */
export const clockTime = time => new Date(time).toISOString().slice(0, 19).replace('T', ' ');

/** What happened, without what followed from it. @param {Event} event */
export const gistOf = event => event.message.split('; ')[0];

/** @param {Event} event @returns {'bad' | 'good' | 'warn' | 'muted'} */
export function toneOf({ kind, message, routes }) {
  if (/ went down| left the LAN|became unreachable/.test(message) || (routes?.lost ?? 0) > 0) return 'bad';
  if (/ came up| joined the LAN|became reachable/.test(message)) return 'good';
  return routes || kind === 'alarm' || kind === 'configuration' ? 'warn' : 'muted';
}

/**
 * @param {Event[]} events Oldest first.
 * @param {Event | undefined} chosen
 * @param {number | undefined} now Without it the axis ends at the last event.
 * @param {(event: Event) => void} choose
 * @returns {Child[]}
 */
export function drawTimeline(events, chosen, now, choose) {
  const times = events.map(event => Date.parse(event.time));
  if (times.length === 0) return [];
  const [start, end] = [Math.min(...times), Math.max(...times, now ?? 0)];
  const slotOf = (/** @type {Event} */ event) => Math.round(slots * (Date.parse(event.time) - start) / (end - start || 1));
  const marks = [...Map.groupBy(events, slotOf)].flatMap(([slot, together]) => {
    const event = together.find(each => each === chosen) ?? together.findLast(each => toneOf(each) === 'bad') ?? together.at(-1);
    if (!event) return [];
    const others = together.length > 1 ? ` (and ${counted(together.length - 1, 'other event')})` : '';
    const title = `${clockTime(Date.parse(event.time))}: ${event.message}${others}`;
    const mark = action(`${toneOf(event)}${event === chosen ? ' chosen' : ''}`, '', title, () => choose(event));
    mark.style.left = `${100 * slot / slots}%`;
    return [mark];
  });
  return [make('span', 'muted', clockTime(start)), make('div', 'axis', ...marks), make('span', 'muted', now ? 'now' : clockTime(end))];
}
