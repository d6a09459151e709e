// The routes and the database. They can have millions of rows, so Pawl filters them, and sends only the first.
import { get } from './api.js';
import { action, duration, make, mono, pill } from './dom.js';
import { found } from './table.js';
/** @import { Namer, Tab } from './types.js' */

const mostHops = 4;
const longestBody = 400;

/** @param {(prefix: string, router: string) => void} showPath @returns {Tab} */
export const routes = showPath => ({
  title: 'Routes',
  searches: true,
  load: async (router, text) => found(await get('search/routes', { router, text }), text ? 'No route matches.' : 'There is no route.', {
    Router: row => row.router,
    Protocol: row => row.protocol,
    Prefix: row => action('link mono', row.prefix, 'Show the path', () => showPath(row.prefix, row.router)),
    Type: row => row.type,
    Cost: row => row.cost,
    Area: row => row.area,
    Kernel: row => row.installed === false && row.hint !== undefined && pill('not installed', 'warn'),
    'Next hops': ({ 'next-hops': hops }) => make('span', 'wraps',
      hops.slice(0, mostHops).map(hop => hop.address ? `${hop.address} on ${hop.interface}` : `on ${hop.interface}`).join(', '),
      hops.length > mostHops && ` and ${hops.length - mostHops} more`),
  }, row => row.hint),
});

/** @param {Namer} nameOf @returns {Tab} */
export const database = nameOf => ({
  title: 'Database',
  searches: true,
  load: async (router, text) => found(await get('search/database', { router, text }), text ? 'No LSA matches.' : 'There is no LSA.', {
    Router: ({ lsa }) => lsa.router,
    Protocol: ({ lsa }) => lsa.protocol,
    Area: ({ lsa }) => lsa.area ?? 'AS',
    Type: ({ lsa }) => lsa.type,
    ID: ({ lsa }) => mono(lsa.id),
    Advertiser: ({ lsa }) => lsa['host-name'] ?? nameOf(lsa.advertiser),
    Sequence: ({ lsa }) => mono(lsa.sequence),
    Age: ({ lsa }) => lsa.age >= 3600 ? pill('flushed', 'muted') : duration(lsa.age),
  }, ({ body }) => body.length > longestBody ? `${body.slice(0, longestBody)}\u2026` : body),
});
