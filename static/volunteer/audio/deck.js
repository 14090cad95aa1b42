// The playback controls of one screen: which sound is playing, and its Play button if it has one.

import { player, Silence } from "./player.js";

/** @import { Screen } from "../view.js" */
/** @import { Clock } from "./player.js" */
/** @import { Sound } from "./sounds.js" */
/** @typedef {"idle" | "loading" | "playing"} Status */

export class Deck {
  #screen;
  #onChange;
  #playback = new AbortController();
  #loadedPercent = 0;

  /** @type {Status} */
  status = "idle";

  /**
   * @param {Screen} screen
   * @param {() => void} onChange Called whenever `status` changes, and as a sound loads.
   */
  constructor(screen, onChange) {
    this.#screen = screen;
    this.#onChange = onChange;
    screen.signal.addEventListener("abort", () => this.#playback.abort());
  }

  /**
   * Makes the Play button, and Space, call `start` or stop what is playing.
   * @param {() => void} start
   * @param {{canStop?: boolean}} options
   */
  control(start, { canStop = true } = {}) {
    /** @param {UIEvent} event */
    const toggle = (event) => {
      if (this.status === "idle") start();
      // A double click on Play means play, not play and stop.
      else if (canStop && this.status === "playing" && event.detail < 2) this.#playback.abort();
      return true;
    };
    if (this.#screen.has("play")) this.#screen.on(this.#screen.part("play"), "click", toggle);
    this.#screen.onKey((event) => event.key === " " && toggle(event));
  }

  /** Hints at what the sound is doing: waiting for Play, loading or playing. */
  hintStatus() {
    const percent = this.#loadedPercent;
    const partly = this.status === "loading" && percent > 0 && percent < 100;
    this.#screen.hint(partly ? "loading-partly" : this.status, { percent: `${percent}%` });
  }

  /**
   * Plays `sound` in place of whatever is playing. `onComplete` is called if it is heard out.
   * @param {Sound} sound
   * @param {{loop?: boolean, onStart?: (clock: Clock) => void, onComplete?: () => void}} options
   */
  async play(sound, { loop = false, onStart, onComplete }) {
    this.#playback.abort();
    this.#playback = new AbortController();
    const { signal } = this.#playback;
    const showProgress = () => {
      this.#loadedPercent = sound.percent;
      this.#setStatus("loading");
    };
    /** @param {Clock} clock */
    const started = (clock) => {
      onStart?.(clock);
      this.#setStatus("playing");
    };
    this.#screen.part("silence").hidden = true;
    sound.addEventListener("progress", showProgress, { signal });
    showProgress();
    try {
      if (await player.play(sound, { signal, loop, onStart: started })) onComplete?.();
    } catch (error) {
      if (error instanceof Silence) {
        this.#screen.reveal("silence");
        this.#screen.part("silence").scrollIntoView({ block: "nearest" });
      } else if (!signal.aborted) this.#screen.fail(error);
    }
    if (signal === this.#playback.signal) this.#setStatus("idle");
  }

  /** @param {Status} status */
  #setStatus(status) {
    if (this.#screen.signal.aborted) return;
    this.status = status;
    this.#screen.root.dataset.playback = status;
    this.#onChange();
  }
}
