// What has been entered into forms but not yet saved. It is stored for this browser tab only.

/**
 * @typedef {object} Entry
 * @property {string[]} values
 * @property {string} [was] The field's mark in `_was` when it was edited, which shows a conflict.
 * @property {string} [keptOn] Of files: the page for which the server has kept them.
 *
 * @typedef {object} Unsaved
 * @property {string} page
 * @property {Record<string, Entry>} fields
 */

const PREFIX = "lateralize.form ";

/**
 * A form is known by the address that it is sent to.
 * @param {HTMLFormElement} form
 */
export const addressOf = (form) => form.getAttribute("action") ?? "";

/** @type {(address: string) => Unsaved | null} */
export const unsavedOf = (address) => JSON.parse(stored((all) => all[PREFIX + address]) ?? "null");

/**
 * @param {string} address
 * @param {Unsaved | null} unsaved
 */
export function keep(address, unsaved) {
  const any = unsaved && Object.keys(unsaved.fields).length > 0;
  if (any) store(PREFIX + address, JSON.stringify(unsaved));
  else stored((all) => delete all[PREFIX + address]);
}

/**
 * The addresses of the forms with unsaved entries.
 * @param {string} start
 */
export function unsavedBelow(start) {
  const keys = stored(Object.keys) ?? [];
  return keys
    .filter((key) => key.startsWith(PREFIX + start))
    .map((key) => key.slice(PREFIX.length));
}

/** Stands in for storage that is blocked, so that entries are at least known on their own page. */
const memory = {};

/** @type {(key: string, text: string) => void} */
export const store = (key, text) => stored((all) => Object.assign(all, { [key]: text }));

/**
 * @template T
 * @param {(storage: Record<string, string>) => T} use
 */
export function stored(use) {
  try {
    return use(sessionStorage);
  } catch {
    return use(memory);
  }
}
