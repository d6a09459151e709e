// Turns a database's topology, and a lab's cut links, into nodes and edges.
/** @import { Element, Namer, Schemas } from './types.js' */

/** @param {string} id */
export const routerNode = id => `router ${id}`;

/** @param {string} area @param {string} id */
const networkNode = (area, id) => `network ${area} ${id}`;

/**
 * @param {Schemas['Topology']} topology
 * @param {Schemas['LabLinkRow'][]} labLinks
 * @param {Schemas['RouterRow'][]} managed
 * @param {Namer} nameOf
 * @returns {Element[]}
 */
export function elementsOf(topology, labLinks, managed, nameOf) {
  const ids = new Map(managed.map(router => [router.name, router['router-id'] ?? '']));
  const cables = new Map(labLinks.flatMap(link => link.ports.flatMap(port =>
    [...port.addresses, port['interface-id']].map(end => [`${ids.get(port.router)} ${end}`, link]))));
  const cableOf = (/** @type {Schemas['TopologyLink']} */ link) => cables.get(`${link.from} ${link.address}`);
  const reachable = new Set(topology.routers.filter(router => router.reachable).map(router => router.id));

  // A link that is cut stays as it was until the database has heard of it. Then the cut takes the place of its remains.
  const links = topology.links.filter(link => !cableOf(link)?.cut || (link['two-way'] && reachable.has(link.from)));
  const named = new Set(links.map(link => networkNode(link.area, link.to)));
  const live = new Set(links.filter(link => link.type === 'transit' && link['two-way'] && reachable.has(link.from))
    .map(link => networkNode(link.area, link.to)));

  /** @type {Element[]} */
  const nodes = [
    ...topology.routers.map(router => ({
      data: { id: routerNode(router.id), label: nameOf(router.id), router },
      classes: classesOf({
        router: true,
        own: router.id === topology.root,
        border: router.bits.includes('area-border') || router.bits.includes('as-boundary'),
        unreachable: !router.reachable,
      }),
    })),
    ...topology.networks.filter(network => named.has(networkNode(network.area, network.id))).map(network => ({
      data: {
        id: networkNode(network.area, network.id), label: network.prefix ?? `LAN of ${nameOf(network.designated)}`, place: network.prefix, network,
      },
      classes: classesOf({ network: true, unreachable: !live.has(networkNode(network.area, network.id)) }),
    })),
  ];
  const edges = pairUp(links).map(([id, both]) => {
    const [first] = both;
    const target = first.type === 'transit' ? networkNode(first.area, first.to) : routerNode(first.to);
    const label = [...new Set(both.map(link => link.cost))].join(' / ');
    return {
      data: { id, source: routerNode(first.from), target, label, cost: first.cost, links: both, labLink: cableOf(first)?.name },
      classes: classesOf({ 'one-way': !first['two-way'], virtual: first.type === 'virtual', unreachable: !reachable.has(first.from) }),
    };
  });

  const known = new Set(nodes.map(node => node.data.id));
  const cuts = labLinks.filter(link => link.cut).flatMap(link => cutOf(
    link.name, link.ports.map(port => routerNode(ids.get(port.router) ?? '')).filter(id => known.has(id))));
  return [...nodes, ...edges.filter(edge => known.has(edge.data.target)), ...cuts];
}

/** @param {Record<string, boolean>} flags */
const classesOf = flags => Object.keys(flags).filter(name => flags[name]);

/**
 * An LSA does not say which of two parallel links faces which, so they are matched in the order of their addresses.
 * @param {Schemas['TopologyLink'][]} links
 */
function pairUp(links) {
  /** @type {Map<string, [Schemas['TopologyLink'], ...Schemas['TopologyLink'][]]>} */
  const pairs = new Map();
  /** @type {Map<string, number>} */
  const seen = new Map();
  const order = new Intl.Collator('en', { numeric: true });
  for (const link of links.toSorted((a, b) => order.compare(a.address, b.address))) {
    const direction = `${link.type} ${link.area} ${link.from} ${link.to}`;
    const index = seen.get(direction) ?? 0;
    seen.set(direction, index + 1);
    const ends = link.type === 'transit' ? [link.from, link.to] : [link.from, link.to].sort();
    const id = `${link.type} ${link.area} ${ends.join(' ')} ${index}`;
    pairs.set(id, [link, ...pairs.get(id) ?? []]);
  }
  return [...pairs];
}

/**
 * No LSA names a link that is cut. The lab does, so that it can be seen and mended.
 * @param {string} labLink
 * @param {string[]} ends
 * @returns {Element[]}
 */
function cutOf(labLink, ends) {
  const id = `cut ${labLink}`;
  if (ends.length < 2) return [];
  if (ends.length === 2) return [{ data: { id, source: ends[0], target: ends[1], label: 'cut', labLink }, classes: ['cut'] }];
  return [
    { data: { id, label: labLink, labLink }, classes: ['network', 'cut'] },
    ...ends.map((source, index) => ({ data: { id: `${id} ${index}`, source, target: id, label: 'cut', labLink }, classes: ['cut'] })),
  ];
}
