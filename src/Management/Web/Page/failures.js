// What is supposed to fail, as `pawl what-if` names it, and which parts of the graph that means.
import { routerNode } from './elements.js';
/** @import { Element, Namer, Part, Schemas } from './types.js' */

/** @param {string} failure A router's ID; those of a link's two routers, with a comma between; or nothing, for each in turn. */
export const queryOf = failure => !failure ? { 'single-points': true } : failure.includes(',') ? { cut: [failure] } : { down: [failure] };

/** @param {Schemas['SinglePointRow']} point */
export const failureAt = point => point.cut?.join(',') ?? point.down ?? '';

export class Failures {
  #elements;
  #edgesAt;

  /** @param {Element[]} elements */
  constructor(elements) {
    this.#elements = new Map(elements.map(({ data }) => [data.id, data]));
    const inUse = elements.map(({ data }) => data).filter(({ links }) => links?.[0]?.['two-way'] && links[0].type !== 'virtual');
    const ends = Map.groupBy(inUse.flatMap(edge => [{ edge, at: edge.source }, { edge, at: edge.target }]), end => end.at);
    this.#edgesAt = (/** @type {string | undefined} */ node) => ends.get(node)?.map(end => end.edge) ?? [];
  }

  /** Undefined for a network, for a virtual link, and for what is down already. @param {Part} part */
  of(part) {
    if (part.router) return part.router.reachable ? part.router.id : undefined;
    const link = part.links?.[0];
    if (!link?.['two-way'] || link.type === 'virtual' || !this.#elements.get(routerNode(link.from))?.router?.reachable) return undefined;
    if (link.type !== 'transit') return `${link.from},${link.to}`;

    // A router leaves a LAN when it is cut from any other member, but so do all further links between those two.
    return this.#edgesAt(part.target).flatMap(other => other.links?.[0]?.from ?? []).filter(other => other !== link.from)
      .map(other => `${link.from},${other}`)
      .sort((a, b) => this.partsOf(a).length - this.partsOf(b).length)[0];
  }

  /** @param {string} failure @returns {Part[]} */
  partsOf(failure) {
    const [near, far] = failure.split(',').map(routerNode);
    if (far === undefined) return [this.#elements.get(near ?? '') ?? []].flat();
    return this.#edgesAt(near).flatMap(edge => {
      if (edge.links?.[0]?.type !== 'transit') return edge.source === far || edge.target === far ? [edge] : [];
      const members = this.#edgesAt(edge.target);
      return !members.some(member => member.source === far) ? [] : members.length === 2 ? members : [edge];
    });
  }

  /** @param {string} failure @param {Namer} nameOf */
  describe(failure, nameOf) {
    const ids = failure.split(',');
    const [near, far] = ids.map(id => nameOf(id));
    if (far === undefined) return near ?? '';
    const links = this.partsOf(failure).filter(edge => edge.links?.some(link => link.from === ids[0]));
    const [only] = links;
    if (links.length > 1) return `all ${links.length} links between ${near} and ${far}`;
    const isOnLan = only?.links?.[0]?.type === 'transit' && this.#edgesAt(only.target).length > 2;
    return isOnLan ? `the link from ${near} to ${this.#elements.get(only.target ?? '')?.label}` : `the link between ${near} and ${far}`;
  }

  /** The routers to which no link in the graph would lead from the root any more. @param {string} failure @param {string} root */
  cutOffBy(failure, root) {
    if (!failure || failure === root) return new Set();
    /** @param {Set<string>} failed */
    const reach = failed => {
      const reached = new Set([routerNode(root)]);
      for (const node of reached) {
        for (const { source = '', target = '' } of this.#edgesAt(node).filter(edge => !failed.has(edge.id) && !failed.has(node)))
          reached.add(source).add(target);
      }
      return reached;
    };
    const left = reach(new Set(this.partsOf(failure).map(part => part.id)));
    return new Set([...reach(new Set())].filter(node => !left.has(node) && this.#elements.get(node)?.router));
  }

  /** The router's own prefixes, or the link's. Everyone loses these, whatever other ways there are. @param {string} failure */
  prefixesOf(failure) {
    const [near = [], far] = failure.split(',').map(id => this.#elements.get(routerNode(id))?.router?.prefixes ?? []);
    if (far === undefined) return new Set(near);
    const edges = this.partsOf(failure);
    return new Set([
      ...near.filter(prefix => far.includes(prefix)),
      ...edges.flatMap(edge => edge.links?.length === 2 ? edge.links.map(link => `${link.address}/32`) : []),
      ...edges.flatMap(edge => this.#edgesAt(edge.target).length === 2 && this.#elements.get(edge.target ?? '')?.network?.prefix || []),
    ]);
  }
}
