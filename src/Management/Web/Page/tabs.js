// The tables below the graph. Only the one in view is fetched.
import { get } from './api.js';
import { counted, duration, make, mono, pill, table } from './dom.js';
import { keys } from './keys.js';
/** @import { Namer, Schemas, Tab } from './types.js' */

/** Of neighbors, interfaces, silos, edges and routers. Any other state is one on the way.
 * @type {Record<string, 'good' | 'bad' | 'muted'>} */
const tones = {
  full: 'good', up: 'good', 'point-to-point': 'good', dr: 'good', backup: 'good', 'dr-other': 'good', active: 'good',
  connected: 'good', running: 'good', 'two-way': 'muted', passive: 'muted', down: 'bad', dead: 'bad', unreachable: 'bad',
  away: 'bad', stopped: 'bad',
};

/** @param {string} name */
const state = name => pill(name, tones[name] ?? 'warn');

/** @param {Namer} nameOf @returns {[Tab, ...Tab[]]} */
export const tabsOf = nameOf => [neighbors(nameOf), interfaces, bfd, drops, keys, alarms, cluster];

/** @param {Namer} nameOf @returns {Tab} */
const neighbors = nameOf => ({
  title: 'Neighbors',
  load: async router => table(
    (await get('neighbors', { router })).map(row => ({ ...row, name: nameOf(row['router-id']) })), 'There is no neighbor.', {
      Router: row => row.router,
      Protocol: row => row.protocol,
      Interface: row => row.interface,
      Neighbor: row => row.name,
      Address: row => mono(row.address),
      State: row => state(row.state),
      For: row => duration(row['in-state']),
      Role: row => row.role,
      Authentication: row => row.algorithm === 'md5' ? `${row.authentication} md5` : row.authentication,
      Key: row => row['key-id'],
      Sequence: row => mono([row['boot-count'], row.sequence].filter(part => part !== undefined).join(':')),
      Hint: row => row.hint,
    }),
});

/** @type {Tab} */
const interfaces = {
  title: 'Interfaces',
  load: async router => table(await get('interfaces', { router }), 'There is no interface.', {
    Router: row => row.router,
    Protocol: row => row.protocol,
    Interface: row => row.name,
    Area: row => row.area,
    Address: row => mono(row.address),
    State: row => state(row.state),
    Cost: row => row.cost,
    Authentication: row => row.authentication,
    Silo: row => mono(row.silo),
    Hint: row => row.hint,
  }),
};

/** @param {number | undefined} seconds */
const milliseconds = seconds => seconds === undefined ? undefined : `${Math.round(seconds * 1000)} ms`;

/** @type {Tab} */
const bfd = {
  title: 'BFD',
  load: async router => table(await get('bfd', { router }), 'There is no BFD session.', {
    Router: row => row.router,
    Protocol: row => row.protocol,
    Interface: row => row.interface,
    Address: row => mono(row.address),
    State: row => state(row.state),
    Interval: row => milliseconds(row.interval),
    Multiplier: row => row.multiplier,
    'Falls after': row => milliseconds(row['detection-time']),
    Hint: row => row.hint,
  }),
};

/** @type {Tab} */
const drops = {
  title: 'Drops',
  async load(router) {
    const rows = (await get('interfaces', { router }))
      .flatMap(port => Object.entries(port.drops).map(
        ([reason, count]) => ({ router: port.router, protocol: port.protocol, name: port.name, reason, count, hint: port.hint })))
      .sort((a, b) => b.count - a.count);
    return table(rows, 'No packet has been dropped.', {
      Router: row => row.router,
      Protocol: row => row.protocol,
      Interface: row => row.name,
      Reason: row => pill(row.reason, 'bad'),
      Packets: row => row.count.toLocaleString('en'),
      '': row => {
        const bar = make('span', 'bar');
        bar.style.width = `${Math.round(160 * row.count / (rows[0]?.count ?? 1))}px`;
        return bar;
      },
      Hint: row => row.hint,
    });
  },
};

/** @type {Tab} */
const alarms = {
  title: 'Alarms',
  load: async router => table(await get('alarms', { router }), 'No alarm stands.', {
    Kind: row => pill(row.kind, 'bad'),
    For: row => duration((Date.now() - Date.parse(row.since)) / 1000),
    Router: row => row.router,
    Silo: row => mono(row.silo),
    Message: row => row.message,
  }),
};

const mostNamed = 60;

/** @param {Schemas['InterfaceRow']} port */
const labelOf = port => `${port.router} ${port.name}${port.protocol === 'ospfv2' ? '' : ` (${port.protocol})`}`;

/** @type {Tab} */
const cluster = {
  title: 'Cluster',
  async load(router) {
    const [parts, ports] = await Promise.all([get('cluster'), get('interfaces', { router })]);
    const held = Map.groupBy(ports.filter(port => port.authentication !== undefined), port => port.silo);
    const rows = parts.map(part => ({
      ...part, holds: part.kind === 'silo' ? (held.get(part.name) ?? []).map(labelOf) : [],
    }));
    return table(rows, 'Nothing runs.', {
      Kind: row => row.kind,
      Name: row => row.name,
      State: row => state(row.state),
      Version: row => row.version,
      Interfaces: row => row.interfaces,
      Silos: row => mono(row.silos?.join(', ')),
      Holds: row => make('div', 'choices',
        ...row.holds.slice(0, mostNamed).map(name => pill(name, 'muted')),
        row.holds.length > mostNamed && `and ${counted(row.holds.length - mostNamed, 'other')}, which are under Interfaces`),
    });
  },
};
