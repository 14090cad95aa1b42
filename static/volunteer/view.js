// Shows one screen at a time, each copied from a <template> of the page. Inside a screen,
// [data-part] names what scripts look for, and [data-fill] holds text with {placeholders}.
//
// Leaving a screen aborts its signal, which ends its listeners, its sound and whatever waits on it.
// So a screen answers once, and a part of the study is interrupted just by leaving its screen.

import { closest, find, findAll } from "../dom.js";
import { ignoreRepeats } from "./repeats.js";

/** @typedef {Record<string, string | number>} Values */

/** @type {Record<string, number>} */
export const ARROW_DIRECTIONS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

const main = find(document, "main", HTMLElement);
let turn = new AbortController();
let shownName = "";

ignoreRepeats(currentSignal);

/** @param {string} id */
const template = (id) => find(document, `[id="${id}"]`, HTMLTemplateElement).content;

/**
 * @param {string} text
 * @param {Values} values
 */
function fill(text, values) {
  return text.replace(/\{(\w+)\}/g, (placeholder, name) => String(values[name] ?? placeholder));
}

/**
 * A translated text, of messages.html or of a task's template.
 * @param {string} name
 * @param {Values} [values]
 */
export function message(name, values = {}) {
  return fill(template(`message-${name}`).textContent, values);
}

/** @param {Date | number} time */
export function describeTime(time) {
  const { lang } = document.documentElement;
  return new Intl.DateTimeFormat(lang, { dateStyle: "medium", timeStyle: "short" }).format(time);
}

/** Aborts when the present screen is left. */
export function currentSignal() {
  return turn.signal;
}

/** Ends the present screen. It stays in sight, out of reach, until the next is shown. */
export function leave() {
  const left = turn;
  turn = new AbortController();
  left.abort();
  main.firstElementChild?.setAttribute("inert", "");
}

/** Gives the keys to the present screen. */
export function focusScreen() {
  main.querySelector("h1")?.focus({ preventScroll: true });
}

/** @param {string} name */
export function hasScreen(name) {
  return document.getElementById(`screen-${name}`) !== null;
}

/**
 * @param {string} name
 * @param {Values} [values]
 */
export function show(name, values = {}) {
  leave();
  const root = document.importNode(find(template(`screen-${name}`), ".screen", HTMLElement), true);
  for (const element of findAll(root, "[data-fill]", HTMLElement)) {
    element.textContent = fill(element.textContent, values);
  }
  main.replaceChildren(root);
  if (name !== shownName) {
    root.classList.add("arriving");
    scrollTo(0, 0);
  }
  shownName = name;
  document.body.classList.toggle("listening", root.classList.contains("listening"));
  focusScreen();
  return new Screen(root, turn.signal);
}

export class Screen {
  /** @type {(value?: unknown) => void} */
  #resolve = () => {};
  /** @type {(reason: unknown) => void} */
  fail = () => {};

  /**
   * @param {HTMLElement} root
   * @param {AbortSignal} signal
   */
  constructor(root, signal) {
    this.root = root;
    this.signal = signal;
    /**
     * What the screen was finished with; rejects if it fails or is left unfinished.
     * @type {Promise<any>}
     */
    this.result = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.fail = reject;
      signal.addEventListener("abort", () => reject(signal.reason));
    });
    // The last screen of a visit has nobody waiting on it.
    this.result.catch(() => {});
  }

  /** @param {string} name */
  has(name) {
    return this.root.querySelector(`[data-part="${name}"]`) !== null;
  }

  /** @param {string} name */
  part(name) {
    return find(this.root, `[data-part="${name}"]`, HTMLElement);
  }

  /**
   * Shows a part that the template hides, if it has one of that name.
   * @param {string | null} name
   */
  reveal(name) {
    if (name && this.has(name)) this.part(name).hidden = false;
  }

  /**
   * Says what to do next, also to a screen reader.
   * @param {string} name
   * @param {Values} [values]
   */
  hint(name, values) {
    const [hint, text] = [this.part("hint"), message(name, values)];
    if (hint.textContent !== text) hint.textContent = text;
  }

  /**
   * @template {keyof HTMLElementEventMap} Type
   * @param {EventTarget} target
   * @param {Type} type
   * @param {(event: HTMLElementEventMap[Type]) => void} listener
   */
  on(target, type, listener) {
    target.addEventListener(type, /** @type {EventListener} */ (listener), { signal: this.signal });
  }

  /**
   * Offers key presses to `handle`, which returns true for those it has used.
   * @param {(event: KeyboardEvent) => boolean} handle
   */
  onKey(handle) {
    this.on(document, "keydown", (event) => {
      const isCovered = document.querySelector("dialog[open]");
      if (isCovered || event.altKey || event.ctrlKey || event.metaKey) return;
      // Buttons and links keep their own Space and Enter.
      if (["Enter", " "].includes(event.key) && closest(event, "button, a, summary")) return;
      if (handle(event)) event.preventDefault();
    });
  }

  /**
   * Lets the part "confirm", or Enter, finish the screen once `ready()` holds.
   * Returns a function to call whenever `ready()` may have changed.
   */
  confirmWhen(ready = () => true) {
    const button = this.part("confirm");
    const confirm = () => {
      if (ready()) this.finish();
      else this.pointAtHint();
      return true;
    };
    this.on(button, "click", confirm);
    this.onKey(({ key }) => key === "Enter" && confirm());
    const update = () => button.setAttribute("aria-disabled", String(!ready()));
    update();
    return update;
  }

  /** @param {unknown} [value] */
  finish(value) {
    if (this.signal.aborted) return;
    this.#resolve(value);
    leave();
  }

  pointAtHint() {
    const hint = this.part("hint");
    hint.classList.remove("urgent");
    hint.getBoundingClientRect(); // Starts the animation afresh.
    hint.classList.add("urgent");
  }
}

/**
 * Shows a screen that only asks to go on.
 * @param {string} name
 * @param {Values} [values]
 */
export function announce(name, values) {
  const screen = show(name, values);
  screen.confirmWhen();
  return screen;
}
