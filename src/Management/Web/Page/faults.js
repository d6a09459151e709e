// Links that should carry an adjacency and do not. No LSA names them, so they are found in the neighbors' hints.
/** @import { Fault, Schemas } from './types.js' */
/** @import { Survey } from './survey.js' */

/** Forged Hellos can fill an interface's list, and must not fill the graph. */
const mostPerInterface = 4;

/**
 * @param {Survey} survey
 * @param {Schemas['LabLinkRow'][]} labLinks
 * @param {string} protocol
 * @returns {Fault[]}
 */
export function faultsOf(survey, labLinks, protocol) {
  const cables = new Map(labLinks.flatMap(link => link.ports.map(port => [`${port.router} ${port.device}`, link])));
  const owners = Map.groupBy(survey.interfaces, port => port.address?.split('/')[0]);
  const troubled = survey.neighbors.filter(row => (row.protocol ?? 'ospfv2') === protocol && isTroubled(row));
  const rows = [...Map.groupBy(troubled, row => `${row.router} ${row.interface}`).values()].flatMap(own => own.slice(0, mostPerInterface));

  /** @type {Map<string, Fault>} */
  const faults = new Map();
  for (const row of rows) {
    const near = survey.idOf(row.router);
    const cable = cables.get(`${row.router} ${row.interface}`);
    if (!near || cable?.cut) continue;

    // A sender whose packets fail has no router ID. In a lab its address tells who it is.
    const others = cable?.ports.filter(port => port.router !== row.router) ?? [];
    const sender = others.length === 1 ? others[0] : others.find(port =>
      owners.get(row.address)?.some(owner => owner.router === port.router && owner.name === port.device));
    const far = sender ? survey.idOf(sender.router) : row['router-id'] === '0.0.0.0' ? undefined : row['router-id'];
    const id = `broken ${[near, far ?? row.address].sort().join(' ')} ${cable?.name ?? `${row.router} ${row.interface}`}`;
    const fault = faults.get(id) ?? { id, near, far, address: row.address, labLink: cable?.name, reasons: [] };
    fault.reasons.push({ where: `${row.router} on ${row.interface}`, hint: row.hint ?? '' });
    faults.set(id, fault);
  }
  return [...faults.values()];
}

/** @param {Schemas['NeighborRow']} row */
export const isTroubled = row => row.hint !== undefined && row['grace-left'] === undefined && row.state !== 'full';

/** A word or two for the drawing. The side panel has the whole hints. @param {Fault} fault */
export function labelOf(fault) {
  const hints = fault.reasons.map(reason => reason.hint).join(' ');
  const verdict = /dropped as ([a-z-]+)/.exec(hints)?.[1];
  const setting = /^(?:The )?`?([\w' -]+?)`? is \S+ there and/.exec(hints)?.[1];
  return verdict ?? (setting ? `${setting} differs` : 'broken');
}
