// One of a few options in a row. It starts unset.

import { findAll } from "../dom.js";

/** @import { Screen } from "./view.js" */

/** @type {Record<string, number>} */
const FIRST_OPTIONS = { ArrowLeft: 0, ArrowUp: 1, ArrowDown: 1, ArrowRight: -1 };

export class Choice extends EventTarget {
  #group;
  #options;

  /**
   * @param {Screen} screen
   * @param {{byArrows?: boolean}} options Whether arrows reach it from anywhere, as 1, 2 and 3 do.
   */
  constructor(screen, { byArrows = true } = {}) {
    super();
    this.#group = screen.part("options");
    this.#options = findAll(this.#group, "input", HTMLInputElement);
    screen.on(this.#group, "change", () => this.dispatchEvent(new Event("change")));
    screen.onKey(({ key }) => {
      const arrowed = byArrows && key in FIRST_OPTIONS;
      const option = arrowed
        ? (this.#chosen ?? this.#options.at(FIRST_OPTIONS[key]))
        : this.#options[Number(key) - 1];
      if (!option) return false;
      if (byArrows) option.focus();
      option.click();
      return true;
    });
    // An option in focus keeps the browser's own arrow keys, and Space if it has yet to be chosen.
    screen.on(this.#group, "keydown", (event) => {
      const option = this.#options.find((each) => each === event.target);
      const isOwn = event.key in FIRST_OPTIONS || (event.key === " " && !option?.checked);
      if (option && isOwn) event.stopPropagation();
    });
  }

  get value() {
    return this.#chosen?.value ?? null;
  }

  get #chosen() {
    return this.#options.find((option) => option.checked);
  }

  focus() {
    (this.#chosen ?? this.#group).focus({ preventScroll: true });
  }
}
