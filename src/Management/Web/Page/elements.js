// Turns a database's topology, a lab's cut links and the links that are broken into nodes and edges.
import { labelOf } from './faults.js';
/** @import { Element, Fault, Known, Schemas } from './types.js' */
/** @typedef {Schemas['TopologyLink']} Link */

/** @param {string} id */
export const routerNode = id => `router ${id}`;

/** @param {string} area @param {string} id */
const networkNode = (area, id) => `network ${area} ${id}`;

/** @param {Link} link */
const targetOf = link => link.type === 'transit' ? networkNode(link.area, link.to) : routerNode(link.to);

/**
 * @param {Schemas['Topology']} topology
 * @param {Schemas['LabLinkRow'][]} labLinks
 * @param {Fault[]} faults
 * @param {Known} survey
 * @returns {Element[]}
 */
export function elementsOf(topology, labLinks, faults, { nameOf, idOf, alarms }) {
  const cables = new Map(labLinks.flatMap(link => link.ports.flatMap(port =>
    [...port.addresses, port['interface-id']].map(end => [`${idOf(port.router)} ${end}`, link]))));
  const cableOf = (/** @type {Link} */ link) => link.type === 'virtual' ? undefined : cables.get(`${link.from} ${link.address}`);
  const reachable = new Set(topology.routers.filter(router => router.reachable).map(router => router.id));
  const alarmed = new Set(alarms.map(alarm => idOf(alarm.router ?? '')));

  // A link that is cut stays as it was until the database has heard of it. Then the cut takes the place of its remains.
  const links = topology.links.filter(link => !cableOf(link)?.cut || (link['two-way'] && reachable.has(link.from)));
  const named = new Set(links.map(targetOf));
  const live = new Set(links.filter(link => link['two-way'] && reachable.has(link.from)).map(targetOf));
  const linksFrom = Map.groupBy(links.filter(link => link['two-way']), link => link.from);
  const networks = new Map(topology.networks.map(network => [networkNode(network.area, network.id), network]));
  /** @param {Schemas['TopologyNetwork']} network */
  const nameOfNetwork = network => network.prefix ?? `LAN of ${nameOf(network.designated)}`;
  /** @param {Link} link */
  const farEndOf = link => {
    const network = networks.get(targetOf(link));
    return network ? nameOfNetwork(network) : nameOf(link.to);
  };

  /** @type {Element[]} */
  const nodes = [
    ...topology.routers.map(router => ({
      data: {
        id: routerNode(router.id),
        label: nameOf(router.id),
        router,
        neighbors: [...new Set(linksFrom.get(router.id)?.map(farEndOf))],
        faults: faults.filter(fault => fault.near === router.id || fault.far === router.id),
      },
      classes: classesOf({
        router: true,
        own: router.id === topology.root,
        border: router.bits.includes('area-border') || router.bits.includes('as-boundary'),
        unreachable: !router.reachable,
        alarmed: alarmed.has(router.id),
      }),
    })),
    ...[...networks].filter(([id]) => named.has(id)).map(([id, network]) => ({
      data: { id, label: nameOfNetwork(network), place: network.prefix, network },
      classes: classesOf({ network: true, unreachable: !live.has(id) }),
    })),
  ];
  const edges = pairUp(links, cableOf).map(both => {
    const [first, back = first] = both;
    const isUneven = first.cost !== back.cost;
    return {
      data: {
        id: `${first.type} ${first.area} ${first.from} ${first.to} ${first.address}`,
        source: routerNode(first.from),
        target: targetOf(first),
        label: isUneven ? '' : `${first.type === 'virtual' ? 'virtual ' : ''}${first.cost}`,
        sourceLabel: isUneven ? String(first.cost) : '',
        targetLabel: isUneven ? String(back.cost) : '',
        links: both,
        labLink: cableOf(first)?.name,
      },
      classes: classesOf({
        uneven: isUneven, 'one-way': !first['two-way'], virtual: first.type === 'virtual', unreachable: !reachable.has(first.from),
      }),
    };
  });

  const known = new Set(nodes.map(node => node.data.id));
  const cuts = labLinks.filter(link => link.cut).flatMap(link => cutOf(
    link.name, link.ports.map(port => routerNode(idOf(port.router) ?? '')).filter(id => known.has(id))));
  const ownEdges = new Map(edges.map(edge => [edge.data.id, edge]));
  return [...nodes, ...[...ownEdges.values()].filter(edge => known.has(edge.data.target)), ...cuts, ...brokenOf(faults, known, nameOf)];
}

/** @param {Record<string, boolean>} flags */
const classesOf = flags => Object.keys(flags).filter(name => flags[name]);

/**
 * Gives each link the one that faces it, with that of the lower router first. OSPFv2's LSAs do not say which of two parallel links
 * faces which, so the addresses that share the most leading bits go together.
 * @param {Link[]} links
 * @param {(link: Link) => object | undefined} cableOf
 * @returns {([Link] | [Link, Link])[]}
 */
function pairUp(links, cableOf) {
  /** @param {string} address */
  const bitsOf = address => address.split('.').reduce((bits, part) => bits * 256 + Number(part), 0);
  /** @param {Link} out @param {Link} back */
  const distance = (out, back) => out['far-address'] ? (out['far-address'] === back.address ? 0 : Infinity)
    : cableOf(out) ? (cableOf(out) === cableOf(back) ? 0 : Infinity)
    : (bitsOf(out.address) ^ bitsOf(back.address)) >>> 0;

  const directions = Map.groupBy(links, link => `${link.type} ${link.area} ${link.from} ${link.to}`);
  const offers = links.filter(out => out.type !== 'transit' && out.from < out.to).flatMap(out =>
    (directions.get(`${out.type} ${out.area} ${out.to} ${out.from}`) ?? []).map(back => ({ out, back, distance: distance(out, back) })));
  const single = new Set(links);
  /** @type {[Link, Link][]} */
  const pairs = [];
  for (const { out, back } of offers.filter(offer => offer.distance < Infinity).sort((a, b) => a.distance - b.distance)) {
    if (!single.has(out) || !single.has(back)) continue;
    single.delete(out);
    single.delete(back);
    pairs.push([out, back]);
  }
  return [...pairs, ...[...single].map(link => /** @type {[Link]} */ ([link]))];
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

/**
 * The far end of a broken link may be in no LSA either, and is then drawn as an outline.
 * @param {Fault[]} faults
 * @param {Set<string>} known
 * @param {(id: string) => string} nameOf
 * @returns {Element[]}
 */
function brokenOf(faults, known, nameOf) {
  /** @type {Map<string, Element>} */
  const absent = new Map();
  const edges = faults.flatMap(fault => {
    const ends = [
      { id: routerNode(fault.near), label: nameOf(fault.near) },
      fault.far ? { id: routerNode(fault.far), label: nameOf(fault.far) } : { id: `sender ${fault.address}`, label: fault.address },
    ];
    if (!ends.some(end => known.has(end.id))) return [];
    for (const end of ends.filter(end => !known.has(end.id)))
      absent.set(end.id, { data: { ...end, faults: [...absent.get(end.id)?.data.faults ?? [], fault] }, classes: ['absent'] });
    const [source, target] = ends.map(end => end.id).sort();
    return [{ data: { id: fault.id, source, target, label: labelOf(fault), labLink: fault.labLink, fault }, classes: ['broken'] }];
  });
  return [...absent.values(), ...edges];
}
