/** @import { Body, Item, PathOf, Query, Reply } from './types.js' */

const usualTimeout = 20_000;

/** The server refused, and said why. */
export class Refusal extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {unknown} failure */
export const explain = failure => failure instanceof Refusal ? failure.message : 'Not answering';

/** @param {string} token */
export const keepToken = token => sessionStorage.setItem('token', token);

/**
 * @template {PathOf<'get'>} Path
 * @param {Path} path
 * @param {Query<Path>} [query]
 * @param {number} [timeout]
 * @returns {Promise<Reply<Path, 'get'>>}
 */
export const get = async (path, query, timeout = usualTimeout) =>
  (await send(withQuery(path, query), { signal: AbortSignal.timeout(timeout) })).json();

/**
 * Yields each object of an array as soon as it has come. It throws if the array does not end.
 * @template {PathOf<'get'>} Path
 * @param {Path} path
 * @param {Query<Path>} query
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<Item<Reply<Path, 'get'>>>}
 */
export async function* stream(path, query, signal) {
  const reader = (await send(withQuery(path, query), { signal })).body?.pipeThrough(new TextDecoderStream()).getReader();
  let [item, depth, isInString, isEscaped] = ['', 0, false, false];
  for (let piece = await reader?.read(); piece?.value !== undefined; piece = await reader?.read()) {
    let start = 0;
    for (let index = 0; index < piece.value.length; index++) {
      const character = piece.value[index];
      if (isEscaped) isEscaped = false;
      else if (character === '"') isInString = !isInString;
      else if (isInString) isEscaped = character === '\\';
      else if (character === '{' && depth++ === 0) start = index;
      else if (character === '}' && --depth === 0) {
        yield JSON.parse(item + piece.value.slice(start, index + 1));
        item = '';
      } else if (character === ']' && depth === 0) {
        // Left unread, the end of the reply would count as an aborted request.
        await reader?.read();
        return;
      }
    }
    if (depth > 0) item += piece.value.slice(start);
  }
  throw new TypeError('The reply was cut short.');
}

/**
 * @template {PathOf<'post'>} Path
 * @param {Path} path
 * @param {Body<Path>} body
 * @returns {Promise<Reply<Path, 'post'>>}
 */
export async function post(path, body) {
  // A header cannot hold every character, and a token that has such a one is wrong anyway.
  const token = (sessionStorage.getItem('token') ?? '').replace(/[^!-~]/g, '');
  const headers = { 'Content-Type': 'application/json', Authorization: `Bearer ${token}` };
  return (await send(path, { method: 'POST', headers, body: JSON.stringify(body), signal: AbortSignal.timeout(usualTimeout) })).json();
}

/** @param {string} path @param {unknown} query */
function withQuery(path, query) {
  const given = Object.entries(query ?? {}).flatMap(([name, value]) => [value ?? []].flat().map(each => [name, String(each)]));
  return `${path}?${new URLSearchParams(given)}`;
}

/** @param {string} path @param {RequestInit} request */
async function send(path, request) {
  const response = await fetch(`api/v1/${path}`, request);
  if (response.ok) return response;

  /** @type {{ message?: string }} */
  const body = await response.json().catch(() => ({}));
  throw new Refusal(response.status, body.message ?? `Pawl answered ${response.status}.`);
}
