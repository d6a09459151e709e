// A forecast in words and tables.
import { action, counted, make, mono, pill, prose } from './dom.js';
import { failureAt } from './failures.js';
import { worstFirst } from './forecast.js';
import { table } from './table.js';
/** @import { Child, Fate, Namer, Schemas } from './types.js' */
/** @import { Forecast } from './forecast.js' */

const mostRouters = 10;
const mostNamed = 3;

/** @type {Record<Fate, [word: string, tone: 'bad' | 'warn' | 'muted']>} */
const looks = {
  lost: ['lost', 'bad'], moved: ['moved', 'warn'], new: ['new', 'muted'], cost: ['other cost', 'muted'], own: ['goes with it', 'muted'],
};

/** What matters most of one router's changes. @param {Partial<Record<Fate, number>>} counts */
export const headline = ({ lost, moved }) => [lost && `${lost} lost`, moved && `${moved} moved`].filter(Boolean).join(', ');

/**
 * @param {Forecast} forecast
 * @param {Namer} nameOf
 * @param {(id: string) => void} showRouter
 * @returns {Child[]}
 */
export function summariseChanges({ counts, ownPrefixes, hasEnded, trouble }, nameOf, showRouter) {
  const all = [...counts];
  /** @param {Fate} fate @param {string} what */
  const sum = (fate, what) => {
    const each = all.flatMap(([, own]) => own[fate] ?? []);
    const routes = counted(each.reduce((a, b) => a + b, 0), 'route');
    return each.length > 0 && make('p', looks[fate][1], `${routes} on ${counted(each.length, 'router')} would ${what}.`);
  };
  const sentences = [
    sum('lost', 'be lost') || (hasEnded && !trouble && make('p', 'good', 'Nothing would be cut off.')),
    sum('moved', 'move'),
    sum('new', 'be new'),
    sum('cost', 'only change in cost'),
    ownPrefixes.size > 0 && make('p', 'muted', `Its own prefixes would go with it: ${some([...ownPrefixes])}.`),
  ];
  const worst = all.filter(([, own]) => headline(own))
    .sort(([, a], [, b]) => (b.lost ?? 0) - (a.lost ?? 0) || (b.moved ?? 0) - (a.moved ?? 0));
  return [
    make('div', '', ...sentences),
    worst.length > 0 && make('dl', 'affected', ...worst.slice(0, mostRouters).flatMap(([id, own]) => [
      make('dt', '', action('link', nameOf(id), 'Show its routes', () => showRouter(id))),
      make('dd', own.lost ? 'bad' : 'warn', headline(own)),
    ])),
    worst.length > mostRouters && make('p', 'muted', `And ${counted(worst.length - mostRouters, 'other router')}. The table has them all.`),
  ];
}

/** @param {Forecast} forecast @returns {Child[]} */
export function summarisePoints({ points, hasEnded, trouble }) {
  const routers = points.filter(point => point.down).length;
  if (points.length === 0) return [hasEnded && !trouble && make('p', 'good', 'No single link or router cuts anything off.')];
  const found = [points.length > routers && counted(points.length - routers, 'link'), routers > 0 && counted(routers, 'router')];
  return [make('p', 'bad', `${found.filter(Boolean).join(' and ')} would cut something off by failing alone.`)];
}

/**
 * @param {Forecast} forecast
 * @param {string} routerId Empty for all.
 * @param {Namer} nameOf
 */
export const changesTable = (forecast, routerId, nameOf) => table(
  forecast.rows.filter(row => !routerId || row['router-id'] === routerId).sort(worstFirst).map(row => ({
    router: nameOf(row['router-id']),
    prefix: row.prefix,
    look: looks[row.fate],
    before: describeRoute(row.before, row.after, nameOf),
    after: describeRoute(row.after, row.before, nameOf),
  })),
  ifEmpty(forecast, 'No route would change.'),
  {
    Router: row => row.router,
    Prefix: row => mono(row.prefix),
    Change: row => pill(...row.look),
    Now: row => make('span', 'wraps', row.before),
    'Would be': row => make('span', 'wraps', row.after),
  });

/**
 * @param {Forecast} forecast
 * @param {(failure: string) => string} describe
 * @param {Namer} nameOf
 * @param {(failure: string) => void} suppose
 */
export const pointsTable = (forecast, describe, nameOf, suppose) => table(
  forecast.points.toSorted((a, b) => b.routers.length - a.routers.length || b.prefixes.length - a.prefixes.length).map(point => ({
    failure: failureAt(point), what: describe(failureAt(point)), routers: point.routers.map(nameOf), prefixes: point.prefixes,
  })),
  ifEmpty(forecast, 'No single link or router cuts anything off.'),
  {
    'The loss of': row => action('link', row.what, 'Show the routes that would change', () => suppose(row.failure)),
    'Cuts off the routers': row => row.routers.length > 0 && make('span', 'wraps', some(row.routers)),
    'Loses the prefixes': row => row.prefixes.length > 0 && make('span', 'wraps mono', some(row.prefixes)),
  });

/** @param {Forecast} forecast @returns {Child[]} */
export const describeLimits = ({ notes }) => notes.length === 0 ? [] :
  [make('h2', '', 'Where its knowledge ends'), ...notes.map(note => make('p', 'muted', ...prose(note)))];

/** @param {Forecast} forecast @param {string} text */
const ifEmpty = ({ hasEnded, trouble }, text) => trouble ?? (hasEnded ? text : 'Calculating');

/** @param {string[]} names */
const some = names => names.slice(0, mostNamed).join(', ') + (names.length > mostNamed ? ` and ${names.length - mostNamed} more` : '');

/**
 * The type is named only where it changes.
 * @param {Schemas['WhatIfRoute'] | undefined} route
 * @param {Schemas['WhatIfRoute'] | undefined} other
 * @param {Namer} nameOf
 */
function describeRoute(route, other, nameOf) {
  if (!route) return 'no route';
  const hops = Map.groupBy(route['next-hops'], hop => hop['router-id'] ? nameOf(hop['router-id']) : hop.address);
  const way = hops.size === 0 ? 'discarded' : hops.has(undefined) ? 'connected'
    : `via ${[...hops].map(([name, links]) => links.length > 1 ? `${name} (${links.length} links)` : name).join(', ')}`;
  return `${other && other.type !== route.type ? `${route.type} ` : ''}cost ${route.cost}, ${way}`;
}
