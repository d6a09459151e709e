// Refreshes the page from the API, and passes on what the user chooses.
import { Refusal, explain, get } from './api.js';
import { describePart } from './details.js';
import { action, byId, make, offer, update } from './dom.js';
import { elementsOf, routerNode } from './elements.js';
import { faultsOf } from './faults.js';
import { Graph } from './graph.js';
import { Lab } from './lab.js';
import { chosenWays, describePath } from './path.js';
import { Pulse } from './pulse.js';
import { Survey } from './survey.js';
import { TabPanel } from './tab-panel.js';
import { tabsOf } from './tabs.js';
import { readAddress, view, writeAddress } from './view.js';
/** @import { Schemas } from './types.js' */

const shortestPause = 1000;

/** A large or busy network is asked less often: the page keeps Pawl at work for a fifth of the time at most. */
const pausePerWork = 4;
const mostSuggestions = 1000;

const routerChoice = byId('router', HTMLSelectElement);
const protocolChoice = byId('protocol', HTMLSelectElement);
const prefixField = byId('prefix', HTMLInputElement);
const findField = byId('find', HTMLInputElement);

/** A destination has just been named, so the graph turns to the protocol that routes it. */
let followsPath = false;
let isWanted = false;
let wake = () => {};

const survey = new Survey();
const tables = new TabPanel(tabsOf(survey, showPath), survey, hurry);
const lab = new Lab(hurry);
const pulse = new Pulse(isAnother => {
  if (isAnother) lab.forget();
  survey.expire();
  hurry();
});
const graph = new Graph(byId('graph', HTMLElement), part => {
  const name = survey.routers.find(router => routerNode(router['router-id'] ?? '') === part?.id)?.name;
  if (name || view.selected === routerNode(survey.idOf(view.scope) ?? '')) tables.follow(name);
  view.selected = part?.id ?? '';
  if (part?.labLink) lab.choose(part.labLink);
  showSelection();
  hurry();
});

function hurry() {
  writeAddress();
  isWanted = true;
  wake();
}

/** @param {string} prefix @param {string} [router] */
function showPath(prefix, router) {
  view.prefix = prefixField.value = prefix.trim();
  followsPath = true;
  if (router) seeFrom(router);
  hurry();
}

/** @param {string} router */
function seeFrom(router) {
  view.router = routerChoice.value = router;
  if (view.scope !== '*') tables.follow(router);
  hurry();
}

function showSelection() {
  const [part, card] = [graph.selected ?? graph.root, byId('selection', HTMLElement)];
  card.hidden = !part;
  if (part) update(card, ...describePart(part, survey, { showPath, seeFrom, root: view.router }));
}

/** @param {Schemas['Topology'] | undefined} topology @param {number} broken */
function showFigures(topology, broken) {
  const routers = topology?.routers ?? [];
  const lost = routers.filter(router => !router.reachable).length;
  /** @param {number} count @param {string} noun */
  const figure = (count, noun) => [make('b', '', count), ` ${noun}${count === 1 ? '' : 's'}`];
  /** @param {number} count @param {string} noun @param {string} tab */
  const trouble = (count, noun, tab) => make('li', count > 0 ? 'bad' : '',
    action('link', make('span', '', ...figure(count, noun)), `Show the ${tab.toLowerCase()}`, () => tables.open(tab)));
  update(
    byId('figures', HTMLElement),
    make('li', '', ...figure(routers.length - lost, 'router')),
    lost > 0 && make('li', 'bad', ...figure(lost, 'unreachable router')),
    make('li', '', ...figure(new Set(routers.flatMap(router => router.areas)).size, 'area')),
    broken > 0 && trouble(broken, 'broken link', 'Neighbors'),
    trouble(survey.alarms.length, 'alarm', 'Alarms'));
}

/** @param {string} router @param {string} prefix */
async function explainPrefix(router, prefix) {
  if (!prefix) return { text: [make('p', 'muted', 'Name a destination, or pick one under Routes.')] };
  try {
    const [explained] = await get('explain', { router, prefix });
    return { explained };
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

async function refreshGraph() {
  const { router, prefix, protocol } = view;
  const [links, { explained, text }] = await Promise.all([lab.refresh(), explainPrefix(router, prefix)]);
  const routedBy = explained?.route?.protocol;
  const topology = await topologyOf(router, (followsPath && routedBy) || protocol || undefined);

  // The user has chosen something else meanwhile, and another refresh follows at once.
  if (router !== view.router || prefix !== view.prefix || protocol !== view.protocol) return;
  followsPath &&= routedBy === undefined;
  view.protocol = topology.protocols.length > 1 ? topology.protocol : '';
  offer(protocolChoice, topology.protocols.map(each => [each, each]), topology.protocol);
  byId('protocols', HTMLElement).hidden = topology.protocols.length < 2;
  survey.learnNames(topology);

  const elements = elementsOf(topology, links, faultsOf(survey, links, topology.protocol), survey);
  graph.draw(elements, view.selected);
  graph.mark(topology.root, routedBy === topology.protocol ? chosenWays(explained).flatMap(way => way.paths) : []);
  update(byId('path', HTMLElement), ...explained ? describePath(explained, topology, survey.nameOf) : text ?? []);
  showFigures(topology, elements.filter(element => element.data.fault).length);
  showSelection();

  const prefixes = [...topology.routers.flatMap(each => each.prefixes), ...topology.networks.flatMap(each => each.prefix ?? [])];
  offer(byId('prefixes', HTMLDataListElement), [...new Set(prefixes)].slice(0, mostSuggestions).map(each => [each, '']));
  offer(byId('names', HTMLDataListElement), topology.routers.slice(0, mostSuggestions).map(each => [survey.nameOf(each.id), '']));
}

async function refresh() {
  await survey.take();
  const names = survey.routers.map(router => router.name);
  if (!names.includes(view.router)) view.router = names[0] ?? '';
  offer(routerChoice, names.map(name => [name, name]), view.router);
  if (!view.router) {
    graph.draw([], '');
    showFigures(undefined, 0);
    showSelection();
    update(byId('path', HTMLElement), make('p', 'muted', 'No router is running. ', make('code', '', 'pawl apply'), ' creates one.'));
  }

  // A router that does not answer must not hide the alarm that says why.
  for (const result of await Promise.allSettled([view.router && refreshGraph(), tables.refresh()])) {
    if (result.status === 'rejected') throw result.reason;
  }
  writeAddress();
}

async function keepRefreshing() {
  for (;;) {
    const began = performance.now();
    let pause = shortestPause;
    isWanted = false;
    if (!document.hidden) {
      pulse.refreshing();
      try {
        await refresh();
        pulse.refreshed(undefined);
        pause = Math.max(shortestPause, Math.min(10_000, pausePerWork * (performance.now() - began)));
      } catch (failure) {
        if (!(failure instanceof Refusal)) console.error(failure);
        survey.expire();
        pulse.refreshed(explain(failure));
      }
    }
    if (isWanted) continue;
    await new Promise(resolve => {
      wake = () => resolve(undefined);
      setTimeout(wake, pause);
    });
  }
}

function restore() {
  readAddress();
  prefixField.value = view.prefix;
  tables.show();
  hurry();
}

routerChoice.onchange = () => seeFrom(routerChoice.value);
protocolChoice.onchange = () => {
  view.protocol = protocolChoice.value;
  followsPath = false;
  hurry();
};
prefixField.oninput = () => prefixField.value || showPath('');
findField.oninput = () => findField.setCustomValidity('');
byId('fit', HTMLButtonElement).onclick = () => graph.fit();
byId('arrange', HTMLButtonElement).onclick = () => graph.arrange();
byId('path-form', HTMLFormElement).onsubmit = event => {
  event.preventDefault();
  showPath(prefixField.value);
};
byId('tools', HTMLFormElement).onsubmit = event => {
  event.preventDefault();
  findField.setCustomValidity(graph.find(findField.value.trim()) ? '' : 'The database has no such router.');
  findField.reportValidity();
};
document.onvisibilitychange = hurry;
window.onhashchange = restore;
restore();
void pulse.keepBeating();
void keepRefreshing();
