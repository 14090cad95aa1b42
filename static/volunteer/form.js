// What the volunteer fills in. It outlives a reload or a change of language, and what is amiss is
// said beside its field, in the page's language where a browser would use its own.

import { create } from "../dom.js";
import { readNumber, writeNumber } from "./number.js";
import { message } from "./view.js";

/** @import { Screen } from "./view.js" */
/** @typedef {HTMLInputElement | HTMLTextAreaElement} Field */
/** @typedef {{read: () => unknown, write: (entries: unknown) => void}} Draft */

const { lang } = document.documentElement;
/** As in app/volunteer/schemas.py. */
const LARGEST_NUMBER = 1e12;

/**
 * @param {Element} element
 * @returns {element is Field}
 */
const isField = (element) =>
  element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement;

/**
 * @param {Field} field
 * @returns {field is HTMLInputElement}
 */
const isTickable = (field) => ["radio", "checkbox"].includes(field.type);

/** @param {Field} field It has data-number, and perhaps data-min and data-max. */
function numberProblem({ value, dataset }) {
  const number = readNumber(value, lang);
  if (dataset.number === "whole" && !Number.isInteger(number)) return message("need-whole-number");
  if (Number.isNaN(number)) return message("need-number", { example: writeNumber(1234.5, lang) });
  const lowest = Math.max(Number(dataset.min ?? -Infinity), -LARGEST_NUMBER);
  const highest = Math.min(Number(dataset.max ?? Infinity), LARGEST_NUMBER);
  if (number < lowest) return message("need-at-least", { limit: writeNumber(lowest, lang) });
  if (number > highest) return message("need-at-most", { limit: writeNumber(highest, lang) });
  return "";
}

/** @param {Field} field */
function problemWith(field) {
  if (isTickable(field)) {
    if (!field.validity.valueMissing) return "";
    return message(field.type === "radio" ? "choose" : "need-tick");
  }
  // Blanks alone are no answer, though a browser takes them for one.
  if (field.value.trim() === "") return field.required ? message("need-text") : "";
  return "number" in field.dataset ? numberProblem(field) : "";
}

/**
 * Shows a field's problem under it, or takes away the one that is there.
 * @param {Field} field
 * @param {string} problem
 */
function say(field, problem) {
  const id = `problem-${field.name}`;
  if (document.getElementById(id)?.textContent === problem) return;
  document.getElementById(id)?.remove();
  field.removeAttribute("aria-invalid");
  field.removeAttribute("aria-describedby");
  if (!problem) return;
  const note = create("p", { id, className: "problem", dir: "auto" }, problem);
  note.setAttribute("role", "alert");
  field.closest("fieldset, .field, .tick")?.after(note);
  field.setAttribute("aria-invalid", "true");
  field.setAttribute("aria-describedby", id);
}

export class Form {
  #fields;

  /**
   * @param {Screen} screen
   * @param {Draft} draft Where the entries are kept until they have been sent.
   */
  constructor(screen, draft) {
    this.#fields = [...screen.root.querySelectorAll("[name]")].filter(isField);
    this.#restore(new Map(/** @type {[string, string][] | undefined} */ (draft.read())));
    this.#judge();
    screen.on(screen.root, "input", () => {
      draft.write([...this.#entries]);
      this.#judge();
      for (const field of this.#fields) if (field.validity.valid) say(field, "");
    });
    screen.on(screen.root, "submit", (event) => {
      event.preventDefault();
      if (this.check()) screen.finish();
    });
  }

  /** Whether all is in order. If not, it says so, and goes to the first field that is amiss. */
  check() {
    this.#judge();
    const amiss = this.#fields.filter((field) => !field.validity.valid);
    for (const field of amiss) say(field, field.validationMessage);
    amiss[0]?.focus({ preventScroll: true });
    amiss[0]?.scrollIntoView({ block: "center" });
    return amiss.length === 0;
  }

  /**
   * What is typed or chosen under `name`; null if nothing is.
   * @param {string} name
   */
  text(name) {
    return this.#entries.get(name)?.trim() || null;
  }

  /** @param {string} name */
  number(name) {
    const text = this.text(name);
    return text === null ? null : readNumber(text, lang);
  }

  get #entries() {
    const filled = this.#fields.filter((field) => !isTickable(field) || field.checked);
    return new Map(filled.map(({ name, value }) => [name, value]));
  }

  /** @param {Map<string, string>} entries */
  #restore(entries) {
    for (const field of this.#fields) {
      if (isTickable(field)) field.checked = entries.get(field.name) === field.value;
      else field.value = entries.get(field.name) ?? "";
    }
  }

  /** A browser shows these messages too, as tooltips and to screen readers. */
  #judge() {
    for (const field of this.#fields) field.setCustomValidity(problemWith(field));
  }
}
