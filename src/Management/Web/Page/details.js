// What the side panel says of a path, and of the selected node or link.
import { facts, make, mono, pill } from './dom.js';
/** @import { Child, Namer, Part, Schemas } from './types.js' */

const mostShown = 24;

/** @param {Schemas['ExplanationRow'] | undefined} explained */
export const chosenPaths = explained => (explained?.candidates ?? []).filter(way => way.standing === 'chosen').flatMap(way => way.paths);

/**
 * @param {Schemas['ExplanationRow']} explained
 * @param {Namer} nameOf
 * @returns {Child[]}
 */
export function describePath(explained, nameOf) {
  const { prefix, route, candidates } = explained;
  const verdict = route
    ? [pill(route.type, 'good'), ` cost ${route.cost}`]
    : [explained.originated ? pill('originated here', 'good') : pill('no route', 'bad')];
  return [
    make('p', '', mono(prefix), ' ', ...verdict),
    explained.filtered && make('p', 'warn', 'It is kept out of the kernel.'),
    ...chosenPaths(explained).slice(0, mostShown).map(({ steps, 'next-hop': hop }) => make('div', '',
      make('p', 'muted', hop.address ? `Over ${hop.interface} to ${hop.address}` : `Directly on ${hop.interface}`),
      make('ul', 'steps', ...steps.map(step => make('li', '', step.router ? nameOf(step.router) : step.network ?? 'a LAN'))))),
    ...candidates.filter(way => way.standing !== 'chosen').slice(0, mostShown)
      .map(way => make('p', 'muted', `Not through ${nameOf(way.advertiser)}: ${way.reason}`)),
  ];
}

/**
 * @param {Part} part
 * @param {Namer} nameOf
 * @param {(prefix: string) => void} showPath
 * @returns {Child[]}
 */
export function describePart({ label, router, network, links, labLink }, nameOf, showPath) {
  /** @param {string[]} prefixes */
  const choices = prefixes => prefixes.length > 0 && make('div', 'choices',
    ...prefixes.slice(0, mostShown).map(prefix => {
      const button = make('button', 'mono', prefix);
      button.title = 'Show the path';
      button.onclick = () => showPath(prefix);
      return button;
    }),
    prefixes.length > mostShown && `and ${prefixes.length - mostShown} more`);

  if (router) {
    return [make('h2', '', 'Router'), facts({
      Name: label !== router.id && label,
      ID: mono(router.id),
      Areas: router.areas.join(', '),
      Roles: router.bits.join(', '),
      State: !router.reachable && pill('unreachable', 'bad'),
      Prefixes: choices(router.prefixes),
    })];
  }
  if (network) {
    return [make('h2', '', 'Network'), facts({
      Prefix: choices(network.prefix ? [network.prefix] : []),
      Area: network.area,
      DR: `${nameOf(network.designated)} at ${network.id.split('-').at(-1)}`,
    })];
  }
  return [
    make('h2', '', 'Link'),
    facts({ Name: labLink, Type: links?.[0]?.type, Area: links?.[0]?.area, State: !links && pill('cut', 'bad') }),
    ...(links ?? []).map(link => make('p', '', `${nameOf(link.from)} at `, mono(link.address), `, cost ${link.cost}`,
      !link['two-way'] && make('span', 'warn', '. The other end does not name it.'))),
  ];
}
