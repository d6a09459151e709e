// Says whether what the page shows is current. A frozen process keeps its connections open, so only a short timeout finds it out.
import { Refusal, get } from './api.js';
import { byId, update } from './dom.js';
import { view } from './view.js';

const beatInterval = 500;
const beatTimeout = 2000;

/** A refresh that takes longer than this is no longer live, though the process answers. */
const longestWait = 3000;

let clockOffset = 0;

/** The time on Pawl's clock, which the browser's may be far from. */
export const now = () => Date.now() + clockOffset;

export class Pulse {
  #status = byId('status', HTMLElement);
  #process = '';
  #silence = /** @type {string | undefined} */ (undefined);
  #trouble = /** @type {string | undefined} */ ('Connecting');
  #waitingSince = /** @type {number | undefined} */ (undefined);
  #interrupted;

  /** @param {(isAnother: boolean) => void} interrupted Told when Pawl answers again, or is another process than before. */
  constructor(interrupted) {
    this.#interrupted = interrupted;
  }

  async keepBeating() {
    for (;;) {
      if (!document.hidden) await this.#beat();
      this.#show();
      await new Promise(resolve => setTimeout(resolve, beatInterval));
    }
  }

  refreshing() {
    this.#waitingSince = performance.now();
  }

  /** @param {string | undefined} trouble */
  refreshed(trouble) {
    this.#waitingSince = undefined;
    this.#trouble = trouble;
    this.#show();
  }

  async #beat() {
    try {
      const { id, time } = await get('process', undefined, beatTimeout);
      const isAnother = this.#process !== '' && this.#process !== id;
      const isBack = this.#silence !== undefined || isAnother;
      clockOffset = Date.parse(time) - Date.now();
      this.#process = id;
      this.#silence = undefined;
      if (isBack) {
        this.#trouble = 'Connecting';
        this.#interrupted(isAnother);
      }
    } catch (failure) {
      this.#silence = failure instanceof Refusal ? failure.message : 'Not answering';
    }
  }

  #show() {
    const waited = performance.now() - (this.#waitingSince ?? Infinity);
    const waiting = waited > longestWait ? `Waiting for the routers, for ${Math.floor(waited / 1000)} s` : undefined;
    const trouble = this.#silence ?? this.#trouble;
    const other = view.at ? 'Showing the past' : view.mode === 'what-if' ? 'Showing a what-if' : undefined;
    this.#status.className = trouble === 'Connecting' ? 'warn' : trouble ? 'bad' : waiting ? 'warn' : other ? 'unreal' : 'good';
    update(this.#status, trouble ?? waiting ?? other ?? 'Live');
    document.body.classList.toggle('stale', trouble !== undefined);
  }
}
