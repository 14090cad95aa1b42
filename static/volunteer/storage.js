// This study's JSON values in localStorage. Every session and every answer has a key of its own,
// so that two tabs never overwrite each other's.
//
// What localStorage refuses, being blocked or full, goes into this tab's history entry: that
// outlives a reload, though not the tab.

import { page } from "./page.js";

const PREFIX = `lateralize ${page.api} `;
/** @type {Map<string, unknown>} */
const refused = new Map(history.state?.refused);

/**
 * @template T
 * @param {() => T} action
 */
function attempt(action) {
  try {
    return action();
  } catch {
    return null;
  }
}

function keepRefused() {
  attempt(() => history.replaceState({ refused: [...refused] }, ""));
}

/** @param {string} key */
export function read(key) {
  return (
    refused.get(key) ?? attempt(() => JSON.parse(localStorage.getItem(PREFIX + key) ?? "null"))
  );
}

/**
 * The values whose keys begin with `start`.
 * @param {string} start
 */
export function readAll(start) {
  const stored = (attempt(() => Object.keys(localStorage)) ?? [])
    .filter((key) => key.startsWith(PREFIX))
    .map((key) => key.slice(PREFIX.length));
  return [...new Set([...stored, ...refused.keys()])]
    .filter((key) => key.startsWith(start))
    .map(read)
    .filter((value) => value !== null);
}

/**
 * @param {string} key
 * @param {unknown} value
 */
export function write(key, value) {
  try {
    localStorage.setItem(PREFIX + key, JSON.stringify(value));
    if (refused.delete(key)) keepRefused();
  } catch {
    refused.set(key, value);
    keepRefused();
  }
}

/** @param {string} key */
export function remove(key) {
  attempt(() => localStorage.removeItem(PREFIX + key));
  if (refused.delete(key)) keepRefused();
}

/** Whether everything written would still be here after closing the tab. */
export function isDurable() {
  return refused.size === 0;
}
