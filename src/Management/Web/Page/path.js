// What the side panel says of the route to a destination: who advertises it, why this way won, and what its cost is made of.
import { action, make, mono, pill, prose } from './dom.js';
import { gistOf } from './timeline.js';
/** @import { Child, Namer, Schemas } from './types.js' */

const mostShown = 24;

/** @param {Schemas['ExplanationRow'] | undefined} explained */
export const chosenWays = explained => (explained?.candidates ?? []).filter(way => way.standing === 'chosen');

/**
 * @param {Schemas['ExplanationRow']} explained
 * @param {Schemas['Topology']} topology
 * @param {Namer} nameOf
 * @param {(event: Schemas['EventRow']) => void} showEvent
 * @returns {Child[]}
 */
export function describePath(explained, topology, nameOf, showEvent) {
  const { router, prefix, route, candidates, advertised = [], policy = [], at, event, hint } = explained;
  const isOwn = explained.originated || advertised.length > 0;
  const verdict = route
    ? [pill(route.type, 'good'), ` cost ${route.cost}`]
    : [isOwn ? pill('advertised here', 'good') : pill('no route', 'bad')];
  const isUnknown = !route && !isOwn && candidates.length + policy.length === 0;
  const lost = topology.routers.find(each => !each.reachable && each.prefixes.includes(prefix));
  const notInKernel = route?.hint ?? (explained.filtered ? 'It is kept out of the kernel.' : undefined);
  return [
    make('p', '', at && make('b', 'unreal', 'Then: '), mono(prefix), ' ', ...verdict),
    hint && make('p', 'warn', ...prose(hint)),
    notInKernel && make('p', 'warn', ...prose(notInKernel)),
    ...advertised.map(own => make('p', '', own.message.replace('This router', () => router))),
    isOwn && !route && make('p', 'muted', 'OSPF gives it no route there: what arrives follows the host\'s other routes.'),
    isUnknown && make('p', 'muted', lost
      ? `${nameOf(lost.id)} advertises it, and cannot be reached.`
      : at ? `${router} had learned no route to it. The history leaves out the externals that it advertised itself.`
      : `Nothing that ${router} can reach advertises it, or a prefix around it.`),
    ...policy.map(note => make('p', note.effect === 'refused' ? 'warn' : 'muted', ...prose(note.message))),
    ...chosenWays(explained).slice(0, mostShown).map(way => describeWay(way, explained, nameOf)),
    ...candidates.filter(way => way.standing !== 'chosen').slice(0, mostShown).map(way => make('p', 'muted',
      `Not the ${way.type ? `${way.type} route` : 'LSA'} from ${nameOf(way.advertiser)}. `, ...prose(way.reason))),
    event && make('p', 'muted', 'The last event that had changed it: ',
      action('link', gistOf(event), 'Go to this event', () => showEvent(event))),
  ];
}

/**
 * @param {Schemas['CandidateRow']} way
 * @param {Schemas['ExplanationRow']} explained
 * @param {Namer} nameOf
 */
function describeWay(way, { route }, nameOf) {
  const forwarding = way['forwarding-address'];
  const advertiser = make('b', '', nameOf(way.advertiser));
  const source = way.type === 'static' ? ['A static route of ', advertiser]
    : way.type === 'discard' ? ['A range of ', advertiser, ', which drops what lies in none of its networks']
    : ['Advertised by ', advertiser, forwarding && `, with the forwarding address ${named(forwarding, nameOf)}`];
  const hops = way.type === 'static' ? route?.['next-hops'] ?? [] : [];
  return make('div', 'way',
    make('p', '', ...source, '. ', ...prose(way.reason)),
    ...hops.map(describeHop),
    ...way.paths.slice(0, mostShown).map(path => make('div', '',
      describeHop(path['next-hop']),
      path.steps.length > 0 && make('ul', 'steps', ...path.steps.map((step, index) => make('li', '',
        make('span', step.virtual ? 'virtual' : '', step.router ? nameOf(step.router) : step.network ?? 'a LAN'),
        make('small', 'muted', ` +${step.cost - (path.steps[index - 1]?.cost ?? 0)}`)))),
      ...virtualLinksOf(path, nameOf).map(text => make('p', 'virtual', text)),
      describeCosts(way, path.costs ?? [], nameOf))));
}

/** An address that is a router's ID is nearly always that router's. @param {string} address @param {Namer} nameOf */
const named = (address, nameOf) => nameOf(address) === address ? address : `${address} (${nameOf(address)})`;

/** @param {Schemas['NextHopRow']} hop */
const describeHop = hop => make('p', 'muted', hop.address ? `Over ${hop.interface} to ${hop.address}` : `Directly on ${hop.interface}`);

/** @param {Schemas['PathRow']} path @param {Namer} nameOf */
const virtualLinksOf = ({ steps }, nameOf) => steps
  .filter((step, index) => step.virtual && !(step.transit && steps[index + 1]?.transit))
  .map(step => `Over the virtual link to ${nameOf(step.router ?? '')}${step.transit ? `, across area ${step.transit}` : ''}`);

/**
 * @param {Schemas['CandidateRow']} way
 * @param {Schemas['CostPart'][]} parts
 * @param {Namer} nameOf
 */
function describeCosts(way, parts, nameOf) {
  if (parts.length < 2) return undefined;
  const isType2 = way.type === 'external-2' || way.type === 'nssa-2';
  const isExternal = parts.some(part => part.kind === 'external');
  const goal = isExternal ? way['forwarding-address'] ?? nameOf(way.advertiser) : 'the prefix';
  const rows = parts.map(({ kind, cost, router }) => {
    const from = router ? nameOf(router) : 'the network';
    const what = {
      links: `the links to ${from}`,
      network: `from ${from} to ${goal}`,
      summary: `from ${from} to ${goal}, by its summary`,
      external: isType2 ? 'the type 2 metric, which alone is the cost; the rest only breaks a tie' : 'the external metric, of type 1',
    }[kind];
    return [make('dt', isType2 && kind !== 'external' ? '' : 'counts', cost), make('dd', '', what)];
  });
  return make('dl', 'costs', ...rows.flat());
}
