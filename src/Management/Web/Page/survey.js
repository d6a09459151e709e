// What is known of all the routers that this process manages, whichever of them the page is seen from.
import { get } from './api.js';
/** @import { Known, Namer, Schemas } from './types.js' */

/** A survey costs a call for each router and each interface, so that of many routers is repeated less often than the rest. */
const surveyInterval = 5000;
const rowsTimeout = 5000;
export const fewRouters = 12;

export class Survey {
  routers = /** @type {Schemas['RouterRow'][]} */ ([]);
  alarms = /** @type {Schemas['AlarmRow'][]} */ ([]);
  neighbors = /** @type {Schemas['NeighborRow'][]} */ ([]);
  interfaces = /** @type {Schemas['InterfaceRow'][]} */ ([]);
  #names = /** @type {Map<string, string>} */ (new Map());
  #hostNames = /** @type {Map<string, string | undefined>} */ (new Map());
  #takenAt = -Infinity;

  /** @type {Namer} */
  nameOf = id => this.#names.get(id) ?? this.#hostNames.get(id) ?? id;

  /** Undefined for a router that is not managed here. @param {string} id */
  managedName = id => this.#names.get(id);

  /** @param {string} name */
  idOf = name => this.routers.find(router => router.name === name)?.['router-id'];

  /** Without what holds only for the present. @returns {Known} */
  get timeless() {
    return { nameOf: this.nameOf, idOf: this.idOf, managedName: this.managedName, alarms: [], interfaces: [] };
  }

  expire() {
    this.#takenAt = -Infinity;
  }

  /** @param {Schemas['TopologyRouter'][]} routers */
  learnNames(routers) {
    this.#hostNames = new Map(routers.filter(router => router['host-name']).map(router => [router.id, router['host-name']]));
  }

  async take() {
    if (this.routers.length > fewRouters && performance.now() - this.#takenAt < surveyInterval) return;

    // The list and the alarms come even while a router does not answer. Its other rows do not.
    [this.routers, this.alarms, this.neighbors, this.interfaces] = await Promise.all([
      get('routers'),
      get('alarms'),
      get('neighbors', {}, rowsTimeout).catch(() => []),
      get('interfaces', {}, rowsTimeout).catch(() => []),
    ]);
    this.#names = new Map(this.routers.flatMap(({ name, 'router-id': id }) => id ? [[id, name]] : []));
    this.#takenAt = performance.now();
  }
}
