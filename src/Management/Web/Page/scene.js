// Fetches what the graph and the path show: of the present, or of a moment in the history.
import { Refusal, get } from './api.js';
/** @import { Schemas } from './types.js' */

/**
 * @typedef {object} Scene
 * @property {Schemas['Topology']} [topology] None if the history lacks that time.
 * @property {Schemas['Topology']} [earlier] At the time `before`.
 * @property {Schemas['ExplanationRow']} [explained]
 * @property {string} [refusal] Why there is no topology, or else why the prefix is not explained.
 */

/** @typedef {{ router: string, prefix: string, protocol: string, at: string, before?: string, followsPath: boolean }} Wanted */

/** For each answer Pawl plays its history through, and the past changes only while its last seconds are being recorded. */
const pastKeeps = 10_000;

let kept = { wanted: '', scene: /** @type {Scene} */ ({}), until: 0 };

/** @param {Wanted} wanted */
export async function sceneOf(wanted) {
  if (!wanted.at) return fetchScene(wanted);
  if (kept.wanted !== JSON.stringify(wanted) || kept.until < performance.now())
    kept = { wanted: JSON.stringify(wanted), scene: await fetchScene(wanted), until: performance.now() + pastKeeps };
  return kept.scene;
}

/** @param {Wanted} wanted @returns {Promise<Scene>} */
async function fetchScene({ router, prefix, protocol, at, before, followsPath }) {
  /** The user may have mistyped a prefix, and the history may lack a time. The page goes on after these. @param {unknown} failure */
  const reasonOf = failure => {
    if (failure instanceof Refusal && (failure.status === 400 || (at && failure.status === 404))) return failure.message;
    throw failure;
  };

  const path = prefix ? await get('explain', { router, prefix, at: at || undefined }).catch(reasonOf) : [];
  const [explained, refusal] = typeof path === 'string' ? [undefined, path] : [path[0], undefined];
  const chosen = (followsPath && explained?.route?.protocol) || protocol;
  const topology = await topologyOf(router, chosen || undefined, at || undefined).catch(reasonOf);
  if (typeof topology === 'string') return { refusal: topology };

  const earlier = before && await get('topology', { router, protocol: topology.protocol, at: before }).catch(reasonOf);
  return { topology, earlier: typeof earlier === 'string' ? undefined : earlier, explained, refusal };
}

/**
 * Falls back on the router's first protocol if it does not run the one that was chosen for another router.
 * @param {string} router
 * @param {string | undefined} protocol
 * @param {string | undefined} at
 */
const topologyOf = (router, protocol, at) => get('topology', { router, protocol, at }).catch(failure => {
  if (protocol && failure instanceof Refusal && failure.status === 404) return get('topology', { router, at });
  throw failure;
});
