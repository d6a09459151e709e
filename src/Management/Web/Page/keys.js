// Key lifetimes on one time axis: a pale bar while a key is accepted, a solid one while it may send, and a line for now.
import { get } from './api.js';
import { duration, make, pill } from './dom.js';
import { now as timeNow } from './pulse.js';
import { table } from './table.js';
/** @import { Schemas, Tab } from './types.js' */

const day = 86_400_000;

/** @type {Record<Schemas['KeyStatus'], 'good' | 'warn' | 'muted'>} */
const tones = { sending: 'good', 'in-use': 'warn', waiting: 'muted', removable: 'muted', idle: 'muted' };

/** @type {Tab} */
export const keys = {
  title: 'Keys',
  async load(router) {
    const rows = await get('keys', { router });
    const now = timeNow();
    const times = rows.flatMap(row => eventsOf(row).map(event => event.at));
    const [first, last] = [times.reduce((a, b) => Math.min(a, b), now), times.reduce((a, b) => Math.max(a, b), now)];
    const slack = (last - first) / 8 || day;
    const percent = (/** @type {number} */ time) => 100 * (time - first + slack) / (last - first + 2 * slack);
    return table(rows, 'No key is configured.', {
      Router: row => row.router,
      Chain: row => row.chain,
      Key: row => row.id,
      Algorithm: row => row.algorithm,
      Status: row => isOverdue(row, now) ? pill('expired', 'warn') : pill(row.status, tones[row.status]),
      Neighbors: row => row.neighbors.length,
      Next: row => {
        const next = eventsOf(row).find(event => event.at > now);
        return next
          ? make('span', 'wraps', `${next.what} in ${duration((next.at - now) / 1000)}`)
          : make('span', 'muted', isOverdue(row, now) ? 'no key follows' : 'no change ahead');
      },
      'Accepts, sends': row => make('span', 'track',
        row.direction !== 'out' && span('accepts', row['accept-from'], row['accept-until'], percent),
        row.direction !== 'in' && span('sends', row['send-from'], row['send-until'], percent),
        line(percent(now))),
    }, row => isOverdue(row, now) ? overdue : undefined);
  },
};

const overdue = 'It is the last key of its chain, so it stays in use. Other routers may refuse it. Add a key that follows it.';

/** @param {Schemas['KeyRow']} key @param {number} now */
function isOverdue(key, now) {
  const hasPassed = (/** @type {string | undefined} */ time) => time !== undefined && Date.parse(time) <= now;
  const isUsed = key.status === 'sending' || key.status === 'in-use';
  return (key.status === 'sending' && hasPassed(key['send-until'])) || (isUsed && key.accepted && hasPassed(key['accept-until']));
}

/** @param {Schemas['KeyRow']} key */
const eventsOf = key => Object.entries({
  accepted: key['accept-from'], sends: key['send-from'], 'stops sending': key['send-until'], expires: key['accept-until'],
}).flatMap(([what, time]) => time ? [{ what, at: Date.parse(time) }] : []).sort((a, b) => a.at - b.at);

/**
 * @param {'accepts' | 'sends'} kind
 * @param {string | undefined} from
 * @param {string | undefined} until
 * @param {(time: number) => number} percent
 */
function span(kind, from, until, percent) {
  const bar = make('span', kind);
  bar.style.left = `${from ? percent(Date.parse(from)).toFixed(1) : 0}%`;
  bar.style.right = `${until ? (100 - percent(Date.parse(until))).toFixed(1) : 0}%`;
  bar.title = `${kind} ${from ? `from ${from}` : 'from the start'} ${until ? `until ${until}` : 'for ever'}`;
  return bar;
}

/** @param {number} percent */
function line(percent) {
  const mark = make('span', 'now');
  mark.style.left = `${percent.toFixed(1)}%`;
  return mark;
}
