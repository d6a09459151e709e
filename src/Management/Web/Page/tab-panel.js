import { action, byId, make, offer, update } from './dom.js';
import { fewRouters } from './survey.js';
import { view, writeAddress } from './view.js';
/** @import { Child, Tab } from './types.js' */
/** @import { Survey } from './survey.js' */

/** A search reads a whole table, so it waits until the typing pauses. */
const typingPause = 250;

/** A table is read for a fifth of the time at most, however long a search in it takes. */
const pausePerWork = 4;

/** The tables below the graph. Only the one in view is fetched. */
export class TabPanel {
  #scope = byId('scope', HTMLSelectElement);
  #filter = byId('filter', HTMLInputElement);
  #table = byId('table', HTMLElement);
  #drawRows = /** @type {(filter: string) => Child[]} */ (() => []);
  #loaded = { what: '', dueAt: 0 };
  #typing = 0;
  #tabs;
  #survey;
  #changed;

  /** @param {[Tab, ...Tab[]]} tabs @param {Survey} survey @param {() => void} changed Asks for a refresh. */
  constructor(tabs, survey, changed) {
    this.#tabs = tabs;
    this.#survey = survey;
    this.#changed = changed;
    this.#scope.onchange = () => this.#choose({ scope: this.#scope.value });
    this.#filter.oninput = () => {
      view.filter = this.#filter.value;
      clearTimeout(this.#typing);
      this.#typing = setTimeout(this.#tab.searches ? changed : writeAddress, typingPause);
      this.#showRows();
    };
  }

  get #tab() {
    return this.#tabs.find(tab => tab.title === view.tab) ?? this.#tabs[0];
  }

  get #what() {
    return JSON.stringify([this.#tab.title, view.scope, this.#tab.searches && view.filter]);
  }

  /** Opens a tab with nothing hidden. @param {string} tab */
  open(tab) {
    this.#choose({ tab, scope: '*', filter: '' });
  }

  /** Turns to a router's rows; or, without one, to what is usual. @param {string | undefined} router */
  follow(router) {
    const scope = router ?? this.#usualScope();
    if (scope !== view.scope) this.#choose({ scope });
  }

  show() {
    update(byId('tabs', HTMLElement), ...this.#tabs.map(tab => {
      const button = action('', tab.title, '', () => this.#choose({ tab: tab.title }));
      button.role = 'tab';
      button.ariaSelected = String(tab === this.#tab);
      return button;
    }));
    const names = this.#survey.routers.map(router => router.name);
    offer(this.#scope, ['*', ...names].map(name => [name, name === '*' ? 'All routers' : name]), this.#tab.isOfAll ? '*' : view.scope);
    this.#scope.hidden = names.length < 2;
    this.#scope.disabled = this.#tab.isOfAll === true;
    if (this.#filter.value !== view.filter) this.#filter.value = view.filter;
  }

  async refresh() {
    if (view.scope !== '*' && !this.#survey.routers.some(router => router.name === view.scope)) view.scope = this.#usualScope();
    this.show();
    const what = this.#what;
    const began = performance.now();
    if (this.#tab.searches && what === this.#loaded.what && began < this.#loaded.dueAt) return;

    const drawRows = await this.#tab.load(view.scope === '*' ? undefined : view.scope, view.filter);
    if (what !== this.#what) return;
    this.#loaded = { what, dueAt: performance.now() + pausePerWork * (performance.now() - began) };
    this.#drawRows = drawRows;
    this.#showRows();
  }

  #usualScope() {
    return this.#survey.routers.length <= fewRouters ? '*' : view.router;
  }

  /** The rows of another tab or router go at once, so that they cannot pass for this one's. @param {Partial<typeof view>} choice */
  #choose(choice) {
    const before = this.#what;
    Object.assign(view, choice);
    if (before !== this.#what) {
      this.#loaded.what = '';
      this.#drawRows = () => [make('p', 'muted', 'Loading')];
      this.#table.scrollTo(0, 0);
    }
    this.show();
    this.#showRows();
    this.#changed();
  }

  #showRows() {
    update(this.#table, ...this.#drawRows(view.filter));
  }
}
