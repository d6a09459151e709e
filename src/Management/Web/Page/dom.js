// Everything reaches the document through these, as text nodes. No string is ever parsed as HTML.
/** @import { Child } from './types.js' */

const mostRows = 200;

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

/** Leaves alone what has not changed or is being copied, so that a refresh takes away neither focus nor selection.
 * @param {HTMLElement} parent @param {Child[]} children */
export function update(parent, ...children) {
  const selection = getSelection();
  if (selection?.type === 'Range' && parent.contains(selection.anchorNode)) return;
  const next = make('div', '', ...children);
  if (next.innerHTML !== parent.innerHTML) parent.replaceChildren(...next.childNodes);
}

/** @param {HTMLSelectElement | HTMLDataListElement} list @param {[value: string, text: string][]} options */
export function offer(list, options) {
  const chosen = list instanceof HTMLSelectElement ? list.value : '';
  update(list, ...options.map(([value, text]) => new Option(text, value)));
  if (list instanceof HTMLSelectElement && options.some(([value]) => value === chosen)) list.value = chosen;
}

/** @param {Child} text */
export const mono = text => make('span', 'mono', text);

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

/**
 * Only so many rows are drawn, however large the network. The filter reaches the others.
 * The column Protocol is left out where all rows have the same.
 * @template Row
 * @param {Row[]} rows
 * @param {string} ifEmpty
 * @param {Record<string, (row: Row) => Child>} columns
 * @returns {(filter: string) => Child[]}
 */
export const table = (rows, ifEmpty, columns) => filter => {
  const shown = Object.entries(columns).filter(([title, cell]) => title !== 'Protocol' || new Set(rows.map(cell)).size > 1);
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  const matching = words.length === 0 ? rows : rows.filter(row => {
    const text = textOf(row).toLowerCase();
    return words.every(word => text.includes(word));
  });
  if (matching.length === 0) return [make('p', 'muted', rows.length === 0 ? ifEmpty : 'No row matches the filter.')];

  const head = make('tr', '', ...shown.map(([title]) => make('th', '', title)));
  const body = matching.slice(0, mostRows).map(row => make('tr', '', ...shown.map(([, cell]) => make('td', '', cell(row)))));
  return [
    make('table', '', make('thead', '', head), make('tbody', '', ...body)),
    matching.length > mostRows && make('p', 'muted', `The first ${mostRows} of ${counted(matching.length, 'row')}. Filter to see others.`),
  ];
};

/** @param {unknown} value @returns {string} */
const textOf = value => typeof value === 'object' && value !== null ? Object.values(value).map(textOf).join(' ') : String(value ?? '');
