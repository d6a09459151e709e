/** @import { Body, PathOf, Query, Reply } from './types.js' */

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
export function get(path, query, timeout = usualTimeout) {
  const given = Object.entries(query ?? {}).filter(([, value]) => value !== undefined);
  return send(`${path}?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`, {}, timeout);
}

/**
 * @template {PathOf<'post'>} Path
 * @param {Path} path
 * @param {Body<Path>} body
 * @returns {Promise<Reply<Path, 'post'>>}
 */
export function post(path, body) {
  // A header cannot hold every character, and a token that has such a one is wrong anyway.
  const token = (sessionStorage.getItem('token') ?? '').replace(/[^!-~]/g, '');
  const headers = { 'Content-Type': 'application/json', Authorization: `Bearer ${token}` };
  return send(path, { method: 'POST', headers, body: JSON.stringify(body) }, usualTimeout);
}

/**
 * @template T
 * @param {string} path
 * @param {RequestInit} request
 * @param {number} timeout
 * @returns {Promise<T>}
 */
async function send(path, request, timeout) {
  const response = await fetch(`api/v1/${path}`, { ...request, signal: AbortSignal.timeout(timeout) });
  if (response.ok) return response.json();

  /** @type {{ message?: string }} */
  const body = await response.json().catch(() => ({}));
  throw new Refusal(response.status, body.message ?? `Pawl answered ${response.status}.`);
}
