import { Refusal, explain, get, keepToken, post } from './api.js';
import { byId, counted, fill, make, offer, pill, prose } from './dom.js';
import { view } from './view.js';
/** @import { Child, Schemas } from './types.js' */

/** The controls of `pawl lab --serve`: cut a link, mend it, or send again what crossed it. */
export class Lab {
  #link = byId('link', HTMLSelectElement);
  #packet = byId('packet', HTMLSelectElement);
  #cut = byId('cut', HTMLButtonElement);
  #replay = byId('replay', HTMLButtonElement);
  #token = byId('token', HTMLInputElement);
  #outcome = byId('outcome', HTMLElement);
  #links = /** @type {Schemas['LabLinkRow'][]} */ ([]);
  #isLab = true;
  #isBusy = false;
  #actions = 0;
  #listed = '';

  /** The link that the outcome speaks of, as it was then. */
  #subject = /** @type {Schemas['LabLinkRow'] | undefined} */ (undefined);
  #changed;

  /** @param {() => void} changed Asks for a refresh. */
  constructor(changed) {
    this.#changed = changed;
    this.#link.onchange = () => this.choose(this.#link.value);
    this.#token.oninput = () => keepToken(this.#token.value);
    this.#cut.onclick = () => this.#act(async () =>
      [make('p', '', (await post('lab/cut', { link: this.#link.value, cut: !this.#chosen?.cut })).message)]);
    this.#replay.onclick = () => this.#act(async () => describeReplay(
      await post('lab/replay', { link: this.#link.value, packet: this.#packet.value ? Number(this.#packet.value) : undefined })));
  }

  get #chosen() {
    return this.#links.find(link => link.name === this.#link.value);
  }

  /** Returns the links, of which there are none unless this is a lab. */
  async refresh() {
    if (!this.#isLab) return [];
    try {
      // A reply that was on its way during a cut would undo it on the page.
      const actions = this.#actions;
      const links = await get('lab/links');
      if (actions === this.#actions) this.#links = links;
    } catch (failure) {
      if (!(failure instanceof Refusal && failure.status === 404)) throw failure;
      this.#isLab = false;
      return [];
    }

    byId('lab', HTMLElement).hidden = this.#links.length === 0;
    offer(this.#link, this.#links.map(link => [link.name, link.name]), view.link);
    const subject = this.#subject;
    if (subject && !this.#isBusy && !this.#links.some(link => link.name === subject.name && link.cut === subject.cut)) this.#say();
    this.#showButtons();

    // A list that changed under the pointer could not be chosen from, so it is fetched once for a link, and after each action.
    if (this.#chosen && (this.#listed !== this.#link.value || this.#packet.length < 2)) {
      const link = this.#link.value;
      const packets = await get('lab/packets', { link });
      this.#listed = link;
      offer(this.#packet, [['', 'Every recorded packet'], ...packets.toReversed().map(describePacket)]);
    }
    return this.#links;
  }

  /** Pawl may be another process now, of which nothing that was said still holds. */
  forget() {
    this.#isLab = true;
    this.#listed = '';
    this.#say();
  }

  /** @param {string} name */
  choose(name) {
    if (name !== this.#subject?.name) this.#say();
    view.link = this.#link.value = name;
    this.#packet.value = '';
    this.#showButtons();
    this.#changed();
  }

  /** @param {Child[]} outcome */
  #say(...outcome) {
    this.#subject = outcome.length > 0 ? this.#chosen : undefined;
    fill(this.#outcome, ...outcome);
  }

  #showButtons() {
    const isCut = this.#chosen?.cut === true;
    this.#cut.textContent = isCut ? 'Mend' : 'Cut';
    this.#cut.classList.toggle('danger', !isCut);
    this.#cut.disabled = this.#isBusy;
    this.#replay.disabled = this.#isBusy || isCut;
  }

  /** @param {() => Promise<Child[]>} action */
  async #act(action) {
    this.#isBusy = true;
    this.#showButtons();
    try {
      const outcome = await action();
      this.#links = await get('lab/links');
      this.#token.hidden = true;
      this.#say(...outcome);
    } catch (failure) {
      const needsToken = failure instanceof Refusal && failure.status === 401;
      this.#token.hidden = !needsToken;
      this.#say(make('p', 'bad', needsToken ? 'This needs the token that the lab printed, or was given.' : explain(failure)));
    }
    this.#isBusy = false;
    this.#actions++;
    this.#listed = '';
    this.#showButtons();
    this.#changed();
  }
}

/** @param {Schemas['LabPacketRow']} packet @returns {[string, string]} */
function describePacket(packet) {
  const sequence = [packet['boot-count'], packet.sequence].filter(part => part !== undefined).join(':');
  return [String(packet.number), `${packet.type} from ${packet.source} ${sequence && `(${sequence})`}`];
}

/** @param {Schemas['ReplayResult']} result */
function describeReplay({ sent, accepted, refused, exact, 'state-changes': changes }) {
  const taken = accepted.reduce((sum, row) => sum + row.count, 0);
  return [
    make('p', '', `Sent ${counted(sent, 'recorded packet')} again. `,
      taken > 0 ? make('b', 'bad', `${taken} accepted.`) : make('b', 'good', 'None was accepted.')),
    ...accepted.map(row => make('p', 'bad', `${row.router} accepted ${row.count} on ${row.interface}`)),
    ...refused.map(row => make('p', '', `${row.router} refused ${row.count} on ${row.interface} `, pill(row.verdict, 'muted'))),
    taken > 0 && make('p', 'warn', ...prose('Only `mode: extended` stops every replay.')),
    !exact && make('p', 'warn', 'The routers were slow to count, so live packets may be among these.'),
    changes > 0 ? make('p', 'bad', `${counted(changes, 'change')} of neighbor state.`) : make('p', 'muted', 'No adjacency changed state.'),
  ];
}
