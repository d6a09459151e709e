import { counted, make, prose } from './dom.js';
/** @import { Child } from './types.js' */

const mostRows = 200;

/**
 * Only so many rows are drawn, however large the network. The filter reaches the others.
 * A column is left out if it is empty, and the column Protocol if all rows have the same.
 * @template Row
 * @param {Row[]} rows
 * @param {string} ifEmpty
 * @param {Record<string, (row: Row) => Child>} columns
 * @param {(row: Row) => string | undefined} [noteOf] A sentence would crowd the columns, so it gets a line of its own below its row.
 * @returns {(filter: string) => Child[]}
 */
export const table = (rows, ifEmpty, columns, noteOf = () => undefined) => filter => {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  const matching = words.length === 0 ? rows : rows.filter(row => {
    const text = textOf(row).toLowerCase();
    return words.every(word => text.includes(word));
  });
  if (matching.length === 0) return [make('p', 'muted', rows.length === 0 ? ifEmpty : 'No row matches the filter.')];
  return [
    draw(matching, columns, noteOf),
    matching.length > mostRows && make('p', 'muted', `The first ${mostRows} of ${counted(matching.length, 'row')}. Filter to see others.`),
  ];
};

/**
 * For rows that Pawl has filtered already. It sends one more than is drawn if there are others.
 * @template Row
 * @param {Row[]} rows
 * @param {string} ifEmpty
 * @param {Record<string, (row: Row) => Child>} columns
 * @param {(row: Row) => string | undefined} [noteOf]
 * @returns {() => Child[]}
 */
export const found = (rows, ifEmpty, columns, noteOf = () => undefined) => () => [
  rows.length === 0 ? make('p', 'muted', ifEmpty) : draw(rows, columns, noteOf),
  rows.length > mostRows && make('p', 'muted', `The first ${mostRows} rows. Filter to see others.`),
];

/**
 * @template Row
 * @param {Row[]} all
 * @param {Record<string, (row: Row) => Child>} columns
 * @param {(row: Row) => string | undefined} noteOf
 */
function draw(all, columns, noteOf) {
  const rows = all.slice(0, mostRows);
  const shown = Object.entries(columns)
    .map(([title, cell]) => ({ title, cells: rows.map(cell) }))
    .filter(({ title, cells }) => title === 'Protocol' ? new Set(cells).size > 1 : cells.some(isSomething));
  const body = rows.flatMap((row, index) => {
    const line = make('tr', '', ...shown.map(({ cells }) => make('td', '', cells[index])));
    const note = noteOf(row);
    if (!note) return [line];
    const cell = make('td', '', make('p', '', ...prose(note)));
    cell.colSpan = shown.length;
    return [line, make('tr', 'note', cell)];
  });
  const head = make('tr', '', ...shown.map(({ title }) => make('th', '', title)));
  return make('table', '', make('thead', '', head), make('tbody', '', ...body));
}

/** @param {Child} cell */
const isSomething = cell => cell !== undefined && cell !== false && cell !== '';

/** @param {unknown} value @returns {string} */
const textOf = value => typeof value === 'object' && value !== null ? Object.values(value).map(textOf).join(' ') : String(value ?? '');
