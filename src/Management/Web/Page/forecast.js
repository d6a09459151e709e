// One question to `what-if`, and its answer so far.
import { Refusal, stream } from './api.js';
import { queryOf } from './failures.js';
/** @import { Fate, Schemas } from './types.js' */

/** Every route of every router may change. All are counted, and only so many are kept. */
const mostRows = 50_000;
const leastPerRouter = 20;

/** The worst first. @type {Fate[]} */
const fates = ['lost', 'moved', 'new', 'cost', 'own'];

export class Forecast {
  done = 0;
  total = 0;
  notes = /** @type {string[]} */ ([]);
  rows = /** @type {(Schemas['WhatIfRow'] & { fate: Fate })[]} */ ([]);
  points = /** @type {Schemas['SinglePointRow'][]} */ ([]);

  /** By router ID. */
  counts = /** @type {Map<string, Partial<Record<Fate, number>>>} */ (new Map());

  /** Those of the failed link or router that would be lost. */
  ownPrefixes = /** @type {Set<string>} */ (new Set());
  leftOut = 0;
  hasEnded = false;

  /** Why the answer is not whole. */
  trouble = /** @type {string | undefined} */ (undefined);
  #stop = new AbortController();

  /**
   * @param {{ router: string, protocol: string, failure: string }} question
   * @param {Set<string>} own The prefixes of what fails.
   * @param {() => void} advanced
   */
  async run({ router, protocol, failure }, own, advanced) {
    try {
      for await (const part of stream('what-if', { router, ...queryOf(failure) }, this.#stop.signal)) {
        this.done = part.done;
        this.total = part.total;
        this.notes.push(...part.notes);
        this.points.push(...part['single-points'].filter(point => point.protocol === protocol));
        this.#take(part.changes.filter(row => row.protocol === protocol), own);
        advanced();
      }
    } catch (error) {
      this.trouble = error instanceof Refusal ? error.message : 'Pawl stopped answering, so this is not the whole answer.';
    }
    this.hasEnded = true;
    if (!this.#stop.signal.aborted) advanced();
  }

  /** Pawl serves one such question at a time, and stops working on one that nobody reads. */
  stop() {
    this.#stop.abort();
  }

  /** @param {Schemas['WhatIfRow'][]} changes Of one router. @param {Set<string>} own */
  #take(changes, own) {
    const rows = changes.map(row => ({ ...row, fate: fateOf(row, own) })).sort(worstFirst);
    for (const { 'router-id': id, prefix, fate } of rows) {
      const counts = this.counts.get(id) ?? {};
      counts[fate] = (counts[fate] ?? 0) + 1;
      this.counts.set(id, counts);
      if (fate === 'own') this.ownPrefixes.add(prefix);
    }
    const kept = rows.slice(0, Math.max(leastPerRouter, Math.floor(mostRows / this.total)));
    this.rows.push(...kept);
    this.leftOut += rows.length - kept.length;
  }
}

/** @param {{ fate: Fate }} a @param {{ fate: Fate }} b */
export const worstFirst = (a, b) => fates.indexOf(a.fate) - fates.indexOf(b.fate);

/** @param {Schemas['WhatIfRow']} row @param {Set<string>} own @returns {Fate} */
function fateOf({ change, prefix, before, after }, own) {
  if (change === 'lost') return own.has(prefix) ? 'own' : 'lost';
  if (change === 'new') return 'new';
  return JSON.stringify(before?.['next-hops']) === JSON.stringify(after?.['next-hops']) ? 'cost' : 'moved';
}
