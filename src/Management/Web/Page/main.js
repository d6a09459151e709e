// Holds what the user has chosen, and refreshes the page from the API.
import { Refusal, explain, get, takeTokenFromAddress } from './api.js';
import { chosenPaths, describePart, describePath } from './details.js';
import { byId, fill, make, offer, update } from './dom.js';
import { elementsOf } from './elements.js';
import { Graph } from './graph.js';
import { Lab } from './lab.js';
import { tabsOf } from './tabs.js';
/** @import { Child, Namer, Schemas } from './types.js' */

const shortestPause = 1000;

/** A large or busy network is asked less often: the page keeps Pawl at work for a fifth of the time at most. */
const pausePerWork = 4;

/** The list of routers and all their alarms cost a call for each router and each interface. */
const surveyInterval = 5000;
const fewRouters = 12;
const mostSuggestions = 1000;

const routerChoice = byId('router', HTMLSelectElement);
const protocolChoice = byId('protocol', HTMLSelectElement);
const prefixField = byId('prefix', HTMLInputElement);
const findField = byId('find', HTMLInputElement);
const filterField = byId('filter', HTMLInputElement);
const allRouters = byId('all', HTMLInputElement);

let managed = /** @type {Schemas['RouterRow'][]} */ ([]);
let names = /** @type {Map<string | undefined, string>} */ (new Map());
let hostNames = /** @type {Map<string, string | undefined>} */ (new Map());
let alarms = 0;
let surveyedAt = -Infinity;
let prefix = '';

/** A destination has just been named, so the graph turns to the protocol that routes it. */
let followsPath = false;
let drawRows = /** @type {(filter: string) => Child[]} */ (() => []);
let isWanted = false;
let wake = () => {};

/** @type {Namer} */
const nameOf = id => names.get(id) ?? hostNames.get(id) ?? id;
const tabs = tabsOf(nameOf);
let [tab] = tabs;
const lab = new Lab(hurry);
const graph = new Graph(byId('graph', HTMLElement), part => {
  if (part?.labLink) lab.choose(part.labLink);
  showSelection();
});

function hurry() {
  isWanted = true;
  wake();
}

/** @param {string} wanted */
function showPathTo(wanted) {
  prefix = prefixField.value = wanted.trim();
  followsPath = true;
  hurry();
}

function showSelection() {
  const [part, card] = [graph.selected ?? graph.root, byId('selection', HTMLElement)];
  card.hidden = !part;
  if (part) update(card, ...describePart(part, nameOf, showPathTo));
}

function showTabs() {
  fill(byId('tabs', HTMLElement), ...tabs.map(each => {
    const button = make('button', '', each.title);
    button.role = 'tab';
    button.ariaSelected = String(each === tab);
    button.onclick = () => {
      tab = each;
      for (const other of button.parentElement?.children ?? []) other.ariaSelected = String(other === button);
      hurry();
    };
    return button;
  }));
}

const showRows = () => update(byId('table', HTMLElement), ...drawRows(filterField.value));

/** @param {string | undefined} trouble */
function showStatus(trouble) {
  const status = byId('status', HTMLElement);
  status.className = trouble ? 'bad' : 'good';
  update(status, trouble ?? 'Live');
  document.body.classList.toggle('stale', trouble !== undefined);
}

/** @param {Schemas['Topology'] | undefined} topology */
function showFigures(topology) {
  const routers = topology?.routers ?? [];
  const lost = routers.filter(router => !router.reachable).length;
  /** @param {number} count @param {string} noun @param {string} [tone] */
  const figure = (count, noun, tone = '') => make('li', tone, make('b', '', count), ` ${noun}${count === 1 ? '' : 's'}`);
  update(
    byId('figures', HTMLElement),
    figure(routers.length - lost, 'router'),
    lost > 0 && figure(lost, 'unreachable router', 'bad'),
    figure(new Set(routers.flatMap(router => router.areas)).size, 'area'),
    figure(alarms, 'alarm', alarms > 0 ? 'bad' : ''));
}

async function survey() {
  if (managed.length > fewRouters && performance.now() - surveyedAt < surveyInterval) return;
  const [routers, raised] = await Promise.all([get('routers'), get('alarms')]);
  if (managed.length === 0) allRouters.checked = routers.length <= fewRouters;
  [managed, alarms, surveyedAt] = [routers, raised.length, performance.now()];
  names = new Map(routers.map(router => [router['router-id'], router.name]));
  offer(routerChoice, routers.map(router => [router.name, router.name]));
  byId('scope', HTMLElement).hidden = routers.length < 2;
}

/** @param {string} router */
async function explainPrefix(router) {
  if (!prefix) return { text: [make('p', 'muted', 'Name a destination, or select a router and one of its prefixes.')] };
  try {
    const [explained] = await get('explain', { router, prefix });
    return { explained, text: explained ? describePath(explained, nameOf) : [] };
  } catch (failure) {
    if (failure instanceof Refusal && failure.status === 400) return { text: [make('p', 'bad', failure.message)] };
    throw failure;
  }
}

/**
 * Falls back on the router's first protocol if it does not run the one that was chosen for another router.
 * @param {string} router
 * @param {string | undefined} protocol
 */
const topologyOf = (router, protocol) => get('topology', { router, protocol }).catch(failure => {
  if (protocol && failure instanceof Refusal && failure.status === 404) return get('topology', { router });
  throw failure;
});

/** @param {string} router */
async function refreshGraph(router) {
  const [links, path] = await Promise.all([lab.refresh(), explainPrefix(router)]);
  const routedBy = path.explained?.route?.protocol;
  const chosen = protocolChoice.value;
  const topology = await topologyOf(router, (followsPath && routedBy) || chosen || undefined);
  followsPath &&= routedBy === undefined;
  offer(protocolChoice, topology.protocols.map(each => [each, each]));
  if (protocolChoice.value === chosen) protocolChoice.value = topology.protocol;
  byId('protocols', HTMLElement).hidden = topology.protocols.length < 2;
  hostNames = new Map(topology.routers.map(each => [each.id, each['host-name']]));
  graph.draw(elementsOf(topology, links, managed, nameOf));
  graph.mark(topology.root, routedBy === topology.protocol ? chosenPaths(path.explained) : []);
  update(byId('path', HTMLElement), ...path.text);
  showFigures(topology);
  showSelection();

  const prefixes = [...topology.routers.flatMap(each => each.prefixes), ...topology.networks.flatMap(each => each.prefix ?? [])];
  offer(byId('prefixes', HTMLDataListElement), [...new Set(prefixes)].slice(0, mostSuggestions).map(each => [each, '']));
  offer(byId('names', HTMLDataListElement), topology.routers.slice(0, mostSuggestions).map(each => [nameOf(each.id), '']));
}

async function refreshTable() {
  drawRows = await tab.load(allRouters.checked ? undefined : routerChoice.value || undefined);
  showRows();
}

async function refresh() {
  await survey();
  if (!routerChoice.value) {
    graph.draw([]);
    showFigures(undefined);
    update(byId('path', HTMLElement), make('p', 'muted', 'No router is running. `pawl apply` creates one.'));
  }

  // A router that does not answer must not hide the alarm that says why.
  for (const result of await Promise.allSettled([routerChoice.value && refreshGraph(routerChoice.value), refreshTable()])) {
    if (result.status === 'rejected') throw result.reason;
  }
}

async function keepRefreshing() {
  for (;;) {
    const began = performance.now();
    isWanted = false;
    if (!document.hidden) {
      await refresh().then(() => showStatus(undefined), failure => {
        if (!(failure instanceof Refusal)) console.error(failure);
        surveyedAt = -Infinity;
        showStatus(explain(failure));
      });
    }
    if (isWanted) continue;
    await new Promise(resolve => {
      wake = () => resolve(undefined);
      setTimeout(wake, Math.max(shortestPause, Math.min(10_000, pausePerWork * (performance.now() - began))));
    });
  }
}

routerChoice.onchange = allRouters.onchange = document.onvisibilitychange = hurry;
protocolChoice.onchange = () => {
  followsPath = false;
  hurry();
};
filterField.oninput = showRows;
prefixField.oninput = () => prefixField.value || showPathTo('');
findField.oninput = () => findField.setCustomValidity('');
byId('fit', HTMLButtonElement).onclick = () => graph.fit();
byId('arrange', HTMLButtonElement).onclick = () => graph.arrange();
byId('path-form', HTMLFormElement).onsubmit = event => {
  event.preventDefault();
  showPathTo(prefixField.value);
};
byId('tools', HTMLFormElement).onsubmit = event => {
  event.preventDefault();
  findField.setCustomValidity(graph.find(findField.value.trim()) ? '' : 'The database has no such router.');
  findField.reportValidity();
};
window.onhashchange = takeTokenFromAddress;
takeTokenFromAddress();
showTabs();
void keepRefreshing();
