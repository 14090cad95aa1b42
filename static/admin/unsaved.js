// Puts back what was entered into a form, after a reload, another page or a new sign-in, until the
// server says that the form has gone through. A form with a password is never kept.

import { create, findAll } from "../dom.js";
import { addressOf, keep, store, stored, unsavedBelow, unsavedOf } from "./entries.js";

/** @typedef {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} Control */

const SENT = "lateralize.sent";
const DONE_COOKIE = "lateralize_done";
const AGAIN = "_again.";
const KEPT_FORMS = "form[method=post]";
const page = document.body.dataset.page ?? location.href;
/**
 * The server writes a refused form's entries into the page, where they look like its defaults.
 * @param {HTMLFormElement} form
 */
const wasRefused = (form) => "refused" in form.dataset;

export function keepUnsaved() {
  // Reloading a refusal then asks for the page, and does not send the form again.
  if (document.querySelector("form[method=post][data-refused]"))
    history.replaceState(null, "", page);
  forgetWhatWasDone();
  const restored = findAll(document, KEPT_FORMS, HTMLFormElement).filter(restore);
  if (restored.length > 0) {
    document.querySelector("[data-saved]")?.remove();
    offerToDiscard(
      "What you had entered here is back. It is not saved yet.",
      restored.map(addressOf),
    );
  }
  document.addEventListener("input", note);
  document.addEventListener("change", note);
  document.addEventListener("submit", noteSent);
  addEventListener("pageshow", ({ persisted }) => {
    if (!persisted) return;
    // Sending a form from a page that was gone back to is meant, and no repeat.
    const fresh = crypto.getRandomValues(new Uint32Array(4)).join("-");
    for (const once of findAll(document, "[name=_once]", HTMLInputElement)) once.value = fresh;
  });
}

/**
 * @param {string} text
 * @param {string[]} addresses
 */
export function offerToDiscard(text, addresses) {
  const button = create("button", { className: "quiet small" }, "Discard it");
  button.addEventListener("click", () => {
    for (const address of addresses) keep(address, null);
    location.replace(page);
  });
  const notice = create("p", { className: "notice warn unsaved" }, `${text} `, button);
  document.querySelector("main")?.prepend(notice);
  return notice;
}

/** @param {Event} event */
function noteSent({ target: form, defaultPrevented }) {
  if (defaultPrevented || !(form instanceof HTMLFormElement)) return;
  if ("signOut" in form.dataset) for (const address of unsavedBelow("")) keep(address, null);
  store(SENT, `${ownField(form, "_once")?.value} ${addressOf(form)}`);
}

/** The server's cookie names the last form that went through, and is needed only this once. */
function forgetWhatWasDone() {
  const [once, address] = stored((all) => all[SENT])?.split(" ") ?? [];
  if (!document.cookie.split("; ").includes(`${DONE_COOKIE}=${once}`)) return;
  keep(address, null);
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API needs https.
  document.cookie = `${DONE_COOKIE}=; max-age=0; path=${document.body.dataset.dashboard}`;
}

/** @param {Event} event */
function note({ target }) {
  if (!isControl(target) || !target.form?.matches(KEPT_FORMS)) return;
  const { form, name } = target;
  if (form.querySelector("[type=password]")) return;
  const fields = unsavedOf(addressOf(form))?.fields ?? {};
  if (name.startsWith(AGAIN)) {
    delete fields[name.slice(AGAIN.length)];
  } else {
    const controls = controlsOf(form).filter((each) => each.name === name);
    const values = controls.flatMap(valuesOf);
    fields[name] = { values, was: marksOf(form)[name] };
    if (!wasRefused(form) && same(values, controls.flatMap(defaultsOf))) delete fields[name];
    if (target.type === "file") ownField(form, AGAIN + name)?.parentElement?.remove();
  }
  keep(addressOf(form), { page, fields });
}

/**
 * Returns whether anything had to be put back.
 * @param {HTMLFormElement} form
 */
function restore(form) {
  const unsaved = unsavedOf(addressOf(form));
  const all = controlsOf(form);
  if (!unsaved || all.length === 0) return false;
  const marks = marksOf(form);
  let any = false;
  for (const name of new Set(all.map((each) => each.name))) {
    const entry = unsaved.fields[name];
    if (!entry) continue;
    const controls = all.filter((each) => each.name === name);
    const unasked = controls[0].type === "file" && !ownField(form, AGAIN + name);
    if (wasRefused(form)) {
      entry.was = marks[name]; // Any conflict has now been shown.
      if (unasked) entry.keptOn = page;
    } else if (same(entry.values, controls.flatMap(defaultsOf))) {
      if (name in marks) delete unsaved.fields[name]; // That is what is saved by now.
    } else if (entry.keptOn !== page && !controls[0].matches(":disabled")) {
      for (const control of controls) putBack(control, entry.values);
      if (entry.was) marks[name] = entry.was;
      any = true;
    }
  }
  ownField(form, "_was")?.setAttribute("value", JSON.stringify(marks));
  keep(addressOf(form), unsaved);
  return any;
}

/**
 * @param {Control} control
 * @param {string[]} values
 */
function putBack(control, values) {
  if (control instanceof HTMLSelectElement) {
    for (const option of control.options) option.selected = values.includes(option.value);
  } else if (isTick(control)) {
    control.checked = values.includes(control.value);
  } else if (control.type === "file") {
    askAgain(control, values.length > 1 ? `the ${values.length} files` : values[0]);
  } else {
    control.value = values[0];
  }
  for (const part of document.querySelectorAll("details")) part.open ||= part.contains(control);
  control.dispatchEvent(new Event("change", { bubbles: true }));
}

/**
 * As the server does after a refusal, since no page can choose a file.
 * @param {Control} control
 * @param {string} files
 */
function askAgain(control, files) {
  const name = AGAIN + control.name;
  if (!control.form || ownField(control.form, name)) return;
  const tick = create("input", { type: "checkbox", name, value: files, checked: true });
  const plea = `Choose ${files} again, or untick this to go on without.`;
  const label = create("label", { className: "choice again" }, tick, plea);
  control.after(label);
}

/** @param {Control} control */
function valuesOf(control) {
  if (control instanceof HTMLSelectElement) return [...control.selectedOptions].map((o) => o.value);
  if (isTick(control)) return control.checked ? [control.value] : [];
  const files = control instanceof HTMLInputElement && control.files;
  return files ? [...files].map((file) => file.name) : [control.value];
}

/** @param {Control} control */
function defaultsOf(control) {
  if (control instanceof HTMLSelectElement) {
    const chosen = [...control.options].filter((option) => option.defaultSelected);
    const first = control.multiple ? [] : [...control.options].slice(0, 1);
    return (chosen.length > 0 ? chosen : first).map((option) => option.value);
  }
  if (isTick(control)) return control.defaultChecked ? [control.value] : [];
  return control.type === "file" ? [] : [control.defaultValue];
}

/** @param {HTMLFormElement} form */
const controlsOf = (form) => [...form.elements].filter(isControl);

/**
 * @param {unknown} element
 * @returns {element is Control}
 */
const isControl = (element) =>
  element instanceof Element &&
  element.matches("input[name]:not([type=hidden]), select[name], textarea[name]");

/**
 * @param {Control} control
 * @returns {control is HTMLInputElement & { type: "checkbox" | "radio" }}
 */
const isTick = (control) => control.type === "checkbox" || control.type === "radio";

/** @type {(form: HTMLFormElement, name: string) => HTMLInputElement | null} */
const ownField = (form, name) => form.querySelector(`input[name="${CSS.escape(name)}"]`);

/** @type {(form: HTMLFormElement) => Record<string, string>} */
const marksOf = (form) => JSON.parse(ownField(form, "_was")?.value ?? "{}");

/** @type {(ours: string[], theirs: string[]) => boolean} */
const same = (ours, theirs) => JSON.stringify(ours) === JSON.stringify(theirs);
