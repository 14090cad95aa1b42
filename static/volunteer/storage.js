// This study's JSON values in localStorage. Every session and every answer has a key of its own,
// so that two tabs never overwrite each other's.
//
// What localStorage refuses, being blocked or full, goes into this tab's history entry: that
// outlives a reload, though not the tab.

import { page } from "./page.js";

const PREFIX = `lateralize ${page.api} `;
/** @type {Map<string, unknown>} */
const refused = new Map(history.state?.refused);
/** @type {Record<string, unknown>} */
const ofTab = { ...history.state?.ofTab };
const RETRY_MS = 1000;
let retry = 0;

/**
 * Null if the browser refuses.
 * @template T
 * @param {() => T} action
 */
export function attempt(action) {
  try {
    return action();
  } catch {
    return null;
  }
}

/** @param {string} [url] A new address for the history entry. */
function keepInHistory(url) {
  clearTimeout(retry);
  try {
    history.replaceState({ ofTab, ...(refused.size > 0 && { refused: [...refused] }) }, "", url);
    return true;
  } catch {
    // Safari allows only so many in a row.
    retry = setTimeout(keepInHistory, RETRY_MS);
    return false;
  }
}

/**
 * Goes to another address of this page. A link would leave the history entry behind.
 * @param {string} url
 */
export function reloadAt(url) {
  if (keepInHistory(url)) location.reload();
  else setTimeout(reloadAt, RETRY_MS, url);
}

/**
 * A value that belongs to no session, and so is kept in the history entry alone.
 * @param {string} key
 */
export function inThisTab(key) {
  return {
    read: () => ofTab[key],
    /** @param {unknown} value */
    write(value) {
      ofTab[key] = value;
      keepInHistory();
    },
  };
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
    if (refused.delete(key)) keepInHistory();
  } catch {
    refused.set(key, value);
    keepInHistory();
  }
}

/** @param {string} key */
export function remove(key) {
  attempt(() => localStorage.removeItem(PREFIX + key));
  if (refused.delete(key)) keepInHistory();
}

/** Whether everything written would still be here after closing the tab. */
export function isDurable() {
  return refused.size === 0;
}
