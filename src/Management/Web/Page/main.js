// Refreshes the page from the API, and passes on what the user chooses.
import { Refusal, explain } from './api.js';
import { describePart } from './details.js';
import { pastElementsOf } from './differences.js';
import { action, byId, make, offer, prose, update } from './dom.js';
import { elementsOf, routerNode } from './elements.js';
import { faultsOf } from './faults.js';
import { Graph } from './graph.js';
import { History } from './history.js';
import { Lab } from './lab.js';
import { showMode } from './modes.js';
import { chosenWays, describePath } from './path.js';
import { Pulse } from './pulse.js';
import { sceneOf } from './scene.js';
import { Survey } from './survey.js';
import { TabPanel } from './tab-panel.js';
import { tabsOf } from './tabs.js';
import { readAddress, view, writeAddress } from './view.js';
import { WhatIf } from './what-if.js';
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

/** The time or the failure that the graph stands for. Until that is the chosen one, the graph is faded. */
let drawn = '';
const subject = () => view.at || (view.mode === 'what-if' ? `if ${view.failure}` : '');
let isWanted = false;
let wake = () => {};

const survey = new Survey();
const tables = new TabPanel(tabsOf(survey, showPath), survey, hurry);
const lab = new Lab(hurry);
const history = new History(hurry);
const whatIf = new WhatIf(survey.nameOf, hurry);
const pulse = new Pulse(isAnother => {
  if (isAnother) {
    lab.forget();
    whatIf.forget();
  }
  survey.expire();
  hurry();
});
const graph = new Graph(byId('graph', HTMLElement), part => {
  if (view.mode === 'what-if') return part && whatIf.click(part);
  const name = survey.routers.find(router => routerNode(router['router-id'] ?? '') === part?.id)?.name;
  if (name || view.selected === routerNode(survey.idOf(view.scope) ?? '')) tables.follow(name);
  view.selected = part?.id ?? '';
  if (part?.labLink) lab.choose(part.labLink);
  showSelection();
  hurry();
});

function showChoices() {
  showMode(history, whatIf, hurry);
  whatIf.show();
  document.body.classList.toggle('behind', drawn !== subject());
}

function hurry() {
  writeAddress();
  showChoices();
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
  if (!part) return;
  const failure = view.at ? undefined : whatIf.failureOf(part);
  const suppose = failure ? () => whatIf.suppose(failure) : undefined;
  update(card, ...describePart(part, view.at ? survey.timeless : survey, { showPath, seeFrom, suppose, root: view.router }));
}

/** @param {Schemas['Topology'] | undefined} topology @param {number} broken */
function showFigures(topology, broken) {
  const routers = topology?.routers ?? [];
  const lost = routers.filter(router => !router.reachable).length;
  /** @param {number} count @param {string} noun */
  const figure = (count, noun) => [make('b', '', count), ` ${noun}${count === 1 ? '' : 's'}`];
  /** @param {number} count @param {string} noun @param {string} tab */
  const trouble = (count, noun, tab) => make('li', count > 0 ? 'bad' : '',
    action('link', make('span', '', ...figure(count, noun)), `Show the ${tab.toLowerCase()}`, () => {
      view.mode = '';
      tables.open(tab);
    }));
  update(
    byId('figures', HTMLElement),
    topology && make('li', '', ...figure(routers.length - lost, 'router')),
    lost > 0 && make('li', 'bad', ...figure(lost, 'unreachable router')),
    topology && make('li', '', ...figure(new Set(routers.flatMap(router => router.areas)).size, 'area')),
    broken > 0 && trouble(broken, 'broken link', 'Neighbors'),
    !view.at && trouble(survey.alarms.length, 'alarm', 'Alarms'));
}

function wantedScene() {
  const { router, mode, prefix, protocol, at } = view;
  return { router, prefix: mode === 'what-if' ? '' : prefix, protocol, at, before: history.before, followsPath };
}

async function refreshGraph() {
  const asked = wantedScene();
  const [links, scene] = await Promise.all([lab.refresh(), sceneOf(asked)]);

  // The user has chosen something else meanwhile, and another refresh follows at once.
  if (JSON.stringify(asked) !== JSON.stringify(wantedScene())) return;
  const { topology, earlier, explained, refusal } = scene;
  if (!topology) return showNothing(make('p', 'warn', ...prose(`There is no graph of this moment. ${refusal}`)));

  const routedBy = explained?.route?.protocol;
  followsPath &&= routedBy === undefined;
  view.protocol = topology.protocols.length > 1 ? topology.protocol : '';
  offer(protocolChoice, topology.protocols.map(each => [each, each]), topology.protocol);
  byId('protocols', HTMLElement).hidden = topology.protocols.length < 2;
  survey.learnNames([...earlier?.routers ?? [], ...topology.routers]);

  const elements = view.at ? pastElementsOf(topology, earlier, links, survey.timeless)
    : elementsOf(topology, links, faultsOf(survey, links, topology.protocol), survey);
  graph.draw(whatIf.follow(topology, elements), view.selected);
  graph.mark(topology.root, routedBy === topology.protocol ? chosenWays(explained).flatMap(way => way.paths) : []);
  update(byId('path', HTMLElement), ...explained ? describePath(explained, topology, survey.nameOf, event => history.choose(event))
    : refusal ? [make('p', 'bad', ...prose(refusal))]
    : [make('p', 'muted', `Name a destination${view.mode ? '' : ', or pick one under Routes'}.`)]);
  showFigures(topology, elements.filter(element => element.data.fault).length);
  showDrawn();

  const prefixes = [...topology.routers.flatMap(each => each.prefixes), ...topology.networks.flatMap(each => each.prefix ?? [])];
  offer(byId('prefixes', HTMLDataListElement), [...new Set(prefixes)].slice(0, mostSuggestions).map(each => [each, '']));
  offer(byId('names', HTMLDataListElement), topology.routers.slice(0, mostSuggestions).map(each => [survey.nameOf(each.id), '']));
}

/** @param {HTMLElement} why */
function showNothing(why) {
  graph.draw([], '');
  update(byId('path', HTMLElement));
  showFigures(undefined, 0);
  showDrawn(why);
}

/** @param {HTMLElement} [whyEmpty] */
function showDrawn(whyEmpty) {
  drawn = subject();
  update(byId('empty', HTMLElement), whyEmpty);
  showSelection();
  showChoices();
}

async function refresh() {
  await survey.take();
  const names = survey.routers.map(router => router.name);
  if (!names.includes(view.router)) view.router = names[0] ?? '';
  offer(routerChoice, names.map(name => [name, name]), view.router);
  if (!view.router) showNothing(make('p', 'muted', ...prose('No router is running. `pawl apply` creates one.')));

  // The events say with which moment the graph is compared.
  if (view.router && view.mode === 'history') await history.refresh();

  // A router that does not answer must not hide the alarm that says why.
  for (const result of await Promise.allSettled([view.router && refreshGraph(), view.mode || tables.refresh()])) {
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
  history.show();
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
