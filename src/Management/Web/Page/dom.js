// Everything reaches the document through these, as text nodes. No string is ever parsed as HTML.
/** @import { Child } from './types.js' */

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new TypeError(`#${id} is no ${type.name}.`);
  return found;
}

/** @param {HTMLElement} parent @param {Child[]} children */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.filter(child => child !== undefined && child !== false).map(
    child => child instanceof Node ? child : String(child)));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {Child[]} children
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  fill(element, ...children);
  return element;
}

/** Changes only what differs, so that a refresh takes away neither the focus nor a selection of text that has stayed the same.
 * @param {HTMLElement} parent @param {Child[]} children */
export const update = (parent, ...children) => patchChildren(parent, make('div', '', ...children));

/** @param {Node} shown @param {Node} wanted */
function patchChildren(shown, wanted) {
  const [old, fresh] = [[...shown.childNodes], [...wanted.childNodes]];
  for (const [index, next] of fresh.entries()) {
    const last = old[index];
    if (!last) shown.appendChild(next);
    else if (last.nodeName !== next.nodeName) last.replaceWith(next);
    else if (last instanceof HTMLElement && next instanceof HTMLElement) patch(last, next);
    else if (last.nodeValue !== next.nodeValue) last.nodeValue = next.nodeValue;
  }
  for (const surplus of old.slice(fresh.length)) surplus.remove();
}

/** @param {HTMLElement} shown @param {HTMLElement} wanted */
function patch(shown, wanted) {
  for (const name of new Set([...shown.getAttributeNames(), ...wanted.getAttributeNames()])) {
    const value = wanted.getAttribute(name);
    if (value === shown.getAttribute(name)) continue;
    if (value === null) shown.removeAttribute(name);
    // The content security policy refuses a style as an attribute.
    else if (name === 'style') shown.style.cssText = value;
    else shown.setAttribute(name, value);
  }
  shown.onclick = wanted.onclick;
  patchChildren(shown, wanted);
}

/** @param {HTMLSelectElement | HTMLDataListElement} list @param {[value: string, text: string][]} options @param {string} [chosen] */
export function offer(list, options, chosen = list instanceof HTMLSelectElement ? list.value : '') {
  update(list, ...options.map(([value, text]) => new Option(text, value)));
  const index = Math.max(0, options.findIndex(([value]) => value === chosen));
  if (list instanceof HTMLSelectElement && list.selectedIndex !== index) list.selectedIndex = index;
}

/** @param {string} className @param {Child} text @param {string} title @param {() => void} clicked */
export function action(className, text, title, clicked) {
  const button = make('button', className, text);
  if (title) button.title = title;
  button.onclick = clicked;
  return button;
}

/** @param {Child} text */
export const mono = text => text === undefined || text === '' ? undefined : make('span', 'mono', text);

/** Pawl's messages put settings and commands between backticks. @param {string} text @returns {Child[]} */
export const prose = text => text.split(/`([^`]+)`/).map((piece, index) => index % 2 ? make('code', '', piece) : piece);

/** @param {string} text @param {'good' | 'warn' | 'bad' | 'muted'} tone */
export const pill = (text, tone) => make('span', `pill ${tone}`, text);

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** @param {Record<string, Child>} entries */
export const facts = entries => make('dl', '', ...Object.entries(entries).flatMap(
  ([name, value]) => value === undefined || value === false || value === '' ? [] : [make('dt', '', name), make('dd', '', value)]));

/** @param {number} seconds */
export function duration(seconds) {
  /** @type {[number, string][]} */
  const units = [[86_400, 'd'], [3600, 'h'], [60, 'min']];
  const [size, unit] = units.find(([size]) => seconds >= 2 * size) ?? [1, 's'];
  return `${Math.max(0, Math.floor(seconds / size))} ${unit}`;
}
