// The tabs, and the columns of those whose rows grow only with the configuration.
import { get } from './api.js';
import { counted, duration, make, mono, pill } from './dom.js';
import { isTroubled } from './faults.js';
import { keys } from './keys.js';
import { now } from './pulse.js';
import { database, routes } from './routing-tabs.js';
import { table } from './table.js';
/** @import { Namer, Schemas, Tab } from './types.js' */
/** @import { Survey } from './survey.js' */

/** Of neighbors, interfaces, silos, edges and routers. Any other state is one on the way.
 * @type {Record<string, 'good' | 'bad' | 'muted'>} */
const tones = {
  full: 'good', up: 'good', 'point-to-point': 'good', dr: 'good', backup: 'good', 'dr-other': 'good', active: 'good',
  connected: 'good', running: 'good', 'two-way': 'muted', passive: 'muted', down: 'bad', dead: 'bad', unreachable: 'bad',
  away: 'bad', stopped: 'bad',
};

/** @param {string} name */
const state = name => pill(name, tones[name] ?? 'warn');

/** @param {Survey} survey @param {(prefix: string, router: string) => void} showPath @returns {[Tab, ...Tab[]]} */
export const tabsOf = (survey, showPath) => [
  neighbors(survey.nameOf), interfaces(survey), routes(showPath), database(survey.nameOf), bfd, drops, keys, alarms(survey),
  cluster(survey),
];

/** @template Row @param {Row[]} rows @param {(row: Row) => boolean} isWrong */
const wrongFirst = (rows, isWrong) => rows.toSorted((a, b) => Number(isWrong(b)) - Number(isWrong(a)));

/** @param {Namer} nameOf @returns {Tab} */
const neighbors = nameOf => ({
  title: 'Neighbors',
  async load(router) {
    const rows = (await get('neighbors', { router }))
      .map(row => ({ ...row, name: row['router-id'] === '0.0.0.0' ? 'unknown' : row['host-name'] ?? nameOf(row['router-id']) }));
    return table(wrongFirst(rows, isTroubled), 'There is no neighbor. The hints under Interfaces may say why.', {
      Router: row => row.router,
      Protocol: row => row.protocol,
      Interface: row => row.interface,
      Neighbor: row => row.name,
      Address: row => mono(row.address),
      State: row => row.hint && tones[row.state] !== 'bad' ? pill(row.state, 'warn') : state(row.state),
      For: row => duration(row['in-state']),
      Role: row => row.role,
      Authentication: row => row.algorithm === 'md5' ? `${row.authentication} md5` : row.authentication,
      Key: row => row['key-id'],
      Sequence: row => mono([row['boot-count'], row.sequence].filter(part => part !== undefined).join(':')),
    }, ({ hint, 'last-down': down }) =>
      hint ?? (down && `Last went down ${duration((now() - Date.parse(down.time)) / 1000)} ago: ${down.cause}`));
  },
});

/** @param {Survey} survey @returns {Tab} */
const interfaces = survey => ({
  title: 'Interfaces',
  async load(router) {
    const troubled = Map.groupBy(survey.neighbors.filter(isTroubled), row => `${row.router} ${row.protocol} ${row.interface}`);
    const rows = (await get('interfaces', { router })).map(row => {
      const trouble = troubled.get(`${row.router} ${row.protocol} ${row.name}`)?.[0]?.hint;
      return { ...row, isBroken: trouble !== undefined, hint: trouble ?? row.hint };
    });
    const hasSilos = new Set(rows.map(row => row.silo)).size > 1;
    return table(wrongFirst(rows, row => row.isBroken), 'There is no interface.', {
      Router: row => row.router,
      Protocol: row => row.protocol,
      Interface: row => row.name,
      Area: row => row.area,
      Address: row => mono(row.address),
      State: row => row.isBroken ? pill(row.state, 'bad')
        : row.hint && row.neighbors === 0 && tones[row.state] === 'good' ? pill(row.state, 'warn')
        : state(row.state),
      Cost: row => row.cost,
      Authentication: row => row.authentication,
      Silo: row => hasSilos && mono(row.silo),
      Description: row => row.description && make('span', 'wraps', row.description),
    }, row => row.hint);
  },
});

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
  }, row => row.hint),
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
    }, row => row.hint?.includes(row.reason) ? row.hint : undefined);
  },
};

/** It has the very alarms that the page counts at its top. @param {Survey} survey @returns {Tab} */
const alarms = survey => ({
  title: 'Alarms',
  isOfAll: true,
  load: async () => table(survey.alarms, 'No alarm stands.', {
    Kind: row => pill(row.kind, 'bad'),
    For: row => duration((now() - Date.parse(row.since)) / 1000),
    Router: row => row.router,
    Silo: row => mono(row.silo),
  }, row => row.message),
});

const mostNamed = 24;

/** @param {Schemas['InterfaceRow']} port */
const labelOf = port => `${port.router} ${port.name}${port.protocol === 'ospfv2' ? '' : ` (${port.protocol})`}`;

/** @param {Survey} survey @returns {Tab} */
const cluster = survey => ({
  title: 'Cluster',
  async load(router) {
    const [parts, ports] = await Promise.all([get('cluster'), get('interfaces', { router }).catch(() => [])]);
    const held = Map.groupBy(ports.filter(port => port.authentication !== undefined && !port.name.includes('*')), port => port.silo);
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
    }, ({ holds }) => holds.length === 0 ? undefined
      : `${router && survey.routers.length > 1 ? 'Of the chosen router, it holds' : 'Holds'} ${holds.slice(0, mostNamed).join(', ')}`
      + (holds.length > mostNamed ? ` and ${counted(holds.length - mostNamed, 'other')}, which are under Interfaces` : ''));
  },
});
