// What the user has chosen. It lives in the address, so that it outlasts a reload and can be sent to a colleague.
import { keepToken } from './api.js';

export const view = {
  /** Whose database is drawn. */
  router: '',
  protocol: '',
  prefix: '',
  tab: '',
  /** Whose rows the tables have: a router's name, `*` for all, or nothing while the page is to choose. */
  scope: '',
  filter: '',
  /** The id of a node or an edge. */
  selected: '',
  /** The lab's link. */
  link: '',
  /** `history`, `what-if`, or nothing for the present. */
  mode: '',
  /** In the history: the time that is shown, the id of the event that led there, and where the list of events ends. */
  at: '',
  event: '',
  until: '',
  /** In what-if: what is supposed to fail. */
  failure: '',
};

const names = /** @type {(keyof typeof view)[]} */ (Object.keys(view));

export function writeAddress() {
  const fragment = String(new URLSearchParams(names.filter(name => view[name]).map(name => [name, view[name]])));
  if (fragment !== location.hash.slice(1)) history.replaceState(null, '', location.pathname + (fragment && `#${fragment}`));
}

/** A fragment never reaches a server or its log. A token leaves the address bar too, so that a copied link does not carry it. */
export function readAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  const token = given.get('token');
  if (token !== null) keepToken(token);
  if (names.some(name => given.has(name))) {
    for (const name of names) view[name] = given.get(name) ?? '';
  }
  if (view.mode !== 'history' && view.mode !== 'what-if') view.mode = '';
  if (view.mode !== 'history') view.at = '';
  writeAddress();
}
