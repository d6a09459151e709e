// What the side panel says of the selected node or link.
import { action, facts, make, mono, pill, prose } from './dom.js';
/** @import { Child, Fault, Known, Part, Schemas } from './types.js' */

const mostShown = 24;

/**
 * @param {Part} part
 * @param {Known} survey
 * @param {{ showPath(prefix: string): void, seeFrom(router: string): void, root: string, suppose?: () => void }} page
 * @returns {Child[]}
 */
export function describePart({ label, router, network, links, labLink, isGone, fault, faults = [], neighbors = [] }, survey, page) {
  const { nameOf } = survey;
  /** @param {string} title */
  const heading = title => make('div', 'heading',
    make('h2', '', title), page.suppose && action('suppose', 'What if it failed?', 'Calculates, and changes nothing', page.suppose));
  /** @param {string[]} prefixes */
  const choices = prefixes => prefixes.length > 0 && make('div', 'choices',
    ...prefixes.slice(0, mostShown).map(prefix => action('mono', prefix, 'Show the path', () => page.showPath(prefix))),
    prefixes.length > mostShown && `and ${prefixes.length - mostShown} more`);

  if (router) {
    const name = survey.managedName(router.id);
    const others = neighbors.length > mostShown ? ` and ${neighbors.length - mostShown} more` : '';
    return [
      heading('Router'),
      facts({
        Name: label !== router.id && label,
        ID: mono(router.id),
        Areas: router.areas.join(', '),
        Roles: router.bits.join(', '),
        State: !router.reachable && pill('unreachable', 'bad'),
        'Links to': neighbors.slice(0, mostShown).join(', ') + others,
        Prefixes: choices(router.prefixes),
      }),
      ...survey.alarms.filter(alarm => name && alarm.router === name)
        .map(alarm => make('p', '', pill(alarm.kind, 'bad'), ' ', ...prose(alarm.message))),
      ...faults.flatMap(reasonsOf),
      name !== undefined && name !== page.root && action('', `See from ${name}`, 'Draw its database', () => page.seeFrom(name)),
    ];
  }
  if (network) {
    return [make('h2', '', 'Network'), facts({
      Prefix: choices(network.prefix ? [network.prefix] : []),
      Area: network.area,
      DR: `${nameOf(network.designated)} at ${network.id.split('-').at(-1)}`,
    })];
  }
  if (fault) return [make('h2', '', 'Link'), facts({ Name: labLink, State: pill('broken', 'bad') }), ...reasonsOf(fault)];
  if (!links && !labLink) {
    return [
      make('h2', '', 'Router'),
      facts({ Name: label, State: pill('not in this database', 'bad') }),
      ...faults.flatMap(reasonsOf),
    ];
  }
  return [
    heading('Link'),
    facts({
      Name: labLink,
      Type: links?.[0]?.type,
      Area: links?.[0]?.area,
      State: (isGone || !links) && pill(isGone ? 'went down' : 'cut', 'bad'),
    }),
    ...(links ?? []).map(link => describeDirection(link, survey)),
  ];
}

/** @param {Fault} fault */
const reasonsOf = fault => fault.reasons.map(({ where, hint }) => make('p', '', make('b', 'bad', `${where}: `), ...prose(hint)));

/** @param {Schemas['TopologyLink']} link @param {Known} survey */
function describeDirection(link, { nameOf, managedName, interfaces }) {
  const port = interfaces.find(row => row.router === managedName(link.from) && row.area === link.area
    && (row.address?.split('/')[0] === link.address || row['interface-id'] === link.address) && link.type !== 'virtual');
  return make('p', '',
    `${nameOf(link.from)} \u2192 ${link.type === 'transit' ? 'the network' : nameOf(link.to)}: cost ${link.cost}`,
    make('span', 'muted', port ? `, on ${port.name} at ` : ', at ', mono(link.address), port?.description && ` (${port.description})`),
    !link['two-way'] && make('span', 'warn', '. The other end does not name it.'));
}
