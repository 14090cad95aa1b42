// Plays the sound of a [data-play] button, one at a time. Pressing it again stops it.

import { closest, find } from "../dom.js";

export function offerAudition() {
  const audio = new Audio();
  /** @type {HTMLElement | null} */
  let playing = null;

  /** @param {HTMLElement | null} button */
  function show(button) {
    playing?.setAttribute("aria-pressed", "false");
    playing = button;
    playing?.setAttribute("aria-pressed", "true");
  }

  audio.addEventListener("ended", () => show(null));
  document.addEventListener("click", async (event) => {
    const button = closest(event, "[data-play]");
    if (!button) return;
    audio.pause();
    show(button === playing ? null : button);
    if (!playing) return;
    const error = find(document, "[data-play-error]", HTMLElement);
    error.hidden = true;
    audio.src = button.dataset.play ?? "";
    try {
      await audio.play();
    } catch (fault) {
      const anotherTookOver = fault instanceof DOMException && fault.name === "AbortError";
      if (anotherTookOver) return;
      error.hidden = false;
      show(null);
    }
  });
}
