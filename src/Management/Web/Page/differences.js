// Marks what an event changed in the graph. A link that went down is in no LSA afterwards, so it is taken from the graph before.
import { elementsOf } from './elements.js';
/** @import { Element, Known, Schemas } from './types.js' */

/**
 * @param {Schemas['Topology']} topology
 * @param {Schemas['Topology'] | undefined} earlier Just before the event.
 * @param {Schemas['LabLinkRow'][]} labLinks They give links their names. Which of them are cut today is nothing to the past.
 * @param {Known} known
 */
export function pastElementsOf(topology, earlier, labLinks, known) {
  const cables = labLinks.map(link => ({ ...link, cut: false }));
  const elements = elementsOf(topology, cables, [], known);
  return earlier ? markDifferences(elementsOf(earlier, cables, [], known), elements) : elements;
}

/** @param {Element[]} before @param {Element[]} after @returns {Element[]} */
function markDifferences(before, after) {
  const [was, is] = [linksOf(before), linksOf(after)];
  const places = new Map(after.filter(isNode).map(({ data }) => [data.place ?? data.id, data.id]));
  const oldNodes = new Map(before.filter(isNode).map(node => [node.data.id, node]));
  /** A network has another id under another designated router. @param {string | undefined} id */
  const nodeNow = (id = '') => places.get(oldNodes.get(id)?.data.place ?? id) ?? id;

  const gone = [...was].filter(([key]) => !is.has(key)).map(([key, { data }]) => ({
    data: { ...data, id: `gone ${key}`, source: nodeNow(data.source), target: nodeNow(data.target), label: 'down', isGone: true },
    classes: ['gone'],
  }));
  const goneNodes = [...new Set(gone.flatMap(({ data }) => [data.source, data.target]))]
    .flatMap(id => places.get(oldNodes.get(id)?.data.place ?? id) ? [] : oldNodes.get(id) ?? [])
    .map(({ data, classes }) => ({ data: data.router ? { ...data, router: { ...data.router, reachable: false } } : data, classes }))
    .map(node => withClass(node, 'unreachable'));

  const marks = new Map([...is].map(([key, edge]) => {
    const old = was.get(key);
    return [edge, !old ? 'came' : costsOf(old) === costsOf(edge) ? undefined : 'recosted'];
  }));
  const remains = new Set(gone.flatMap(({ data }) => data.links?.map(endOf) ?? []));
  const kept = after.filter(({ data }) => !data.links?.some(link => !link['two-way'] && remains.has(endOf(link))));
  return [...kept.map(element => withClass(element, marks.get(element))), ...goneNodes, ...gone];
}

/** @param {Element} element @param {string | undefined} name */
export const withClass = (element, name) => name ? { ...element, classes: [...element.classes, name] } : element;

/** @param {Element} element */
const isNode = element => element.data.source === undefined;

/** @param {Schemas['TopologyLink']} link */
const endOf = link => `${link.type} ${link.area} ${link.from} ${link.address}${link.type === 'transit' ? '' : ` ${link.to}`}`;

/** @param {Element} edge */
const costsOf = edge => String(edge.data.links?.map(link => link.cost));

/** The links that both ends name, under keys that a new designated router leaves alone. @param {Element[]} elements */
const linksOf = elements => new Map(elements.flatMap(element => {
  const first = element.data.links?.[0];
  return first?.['two-way'] ? [[endOf(first), element]] : [];
}));
