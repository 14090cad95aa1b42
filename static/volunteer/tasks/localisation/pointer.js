// The answer to a trial: a slider in the shape of the arc, for mouse, touch and keyboard.
// It starts unset, and shows nothing until the volunteer has pointed.

import { LIMIT_DEG } from "../../../head.js";
import { ARROW_DIRECTIONS } from "../../view.js";
import { describeAzimuth, drawHead } from "./arc.js";

/** @import { Screen } from "../../view.js" */

const LARGE_STEP_DEG = 10;
/** @type {Record<string, number>} */
const PAGE_DIRECTIONS = { PageDown: -1, PageUp: 1 };
const TAP_SLOP_PX = 10;

export class Pointer extends EventTarget {
  #head;
  #slider;
  #readout;
  #marker;
  #stepDeg;

  /**
   * Degrees to the right of straight ahead.
   * @type {number | null}
   */
  value = null;

  /**
   * @param {Screen} screen
   * @param {number} stepDeg
   */
  constructor(screen, stepDeg) {
    super();
    this.#head = drawHead(screen);
    this.#slider = screen.part("head");
    this.#readout = screen.part("readout");
    this.#marker = this.#head.addMarker();
    this.#stepDeg = stepDeg;

    this.#followPresses(screen);
    screen.onKey((event) => {
      const azimuthDeg = this.#azimuthAfter(event);
      if (azimuthDeg === null) return false;
      this.#set(azimuthDeg);
      this.focus();
      return true;
    });
  }

  focus() {
    this.#slider.focus({ preventScroll: true });
  }

  /**
   * A mouse points as it presses and drags. A finger points by a tap, or by taking the marker
   * sideways; any other movement is a swipe, which is never an answer.
   * @param {Screen} screen
   */
  #followPresses(screen) {
    /** @type {{down: PointerEvent, isDrag: boolean} | null} */
    let press = null;
    /** @param {PointerEvent} event */
    const pointAt = (event) => this.#set(this.#head.azimuthAt(event));

    screen.on(this.#slider, "pointerdown", (down) => {
      // A second finger makes it a pinch.
      press = down.isPrimary && down.button === 0 ? { down, isDrag: false } : null;
      if (!press || down.pointerType !== "mouse") return;
      press.isDrag = true;
      this.#slider.setPointerCapture(down.pointerId);
      pointAt(down);
    });
    screen.on(this.#slider, "pointermove", (move) => {
      if (!press) return;
      const { down } = press;
      const [acrossPx, upPx] = [move.clientX - down.clientX, down.clientY - move.clientY];
      if (!press.isDrag && Math.hypot(acrossPx, upPx) > TAP_SLOP_PX) {
        const onMarker = down.target instanceof Element && down.target.matches(".head-marker");
        press = onMarker && Math.abs(acrossPx) > Math.abs(upPx) ? { down, isDrag: true } : null;
      }
      if (press?.isDrag) pointAt(move);
    });
    screen.on(this.#slider, "pointerup", () => {
      if (press && !press.isDrag) pointAt(press.down);
      press = null;
    });
    screen.on(this.#slider, "pointercancel", () => {
      press = null;
    });
  }

  /** @param {KeyboardEvent} event */
  #azimuthAfter({ key, shiftKey }) {
    if (key === "Home") return -LIMIT_DEG;
    if (key === "End") return LIMIT_DEG;
    const direction = ARROW_DIRECTIONS[key] ?? PAGE_DIRECTIONS[key];
    if (!direction) return null;
    const large = shiftKey || key in PAGE_DIRECTIONS;
    const steps = large ? Math.ceil(LARGE_STEP_DEG / this.#stepDeg) : 1;
    return (this.value ?? 0) + direction * steps * this.#stepDeg;
  }

  /** @param {number | null} azimuthDeg */
  #set(azimuthDeg) {
    if (azimuthDeg === null) return;
    // Rounding the size, not the signed angle, treats left and right alike.
    const steps = Math.min(
      Math.round(Math.abs(azimuthDeg) / this.#stepDeg),
      Math.floor(LIMIT_DEG / this.#stepDeg),
    );
    this.value = Math.sign(azimuthDeg) * steps * this.#stepDeg;
    const description = describeAzimuth(this.value);
    this.#marker.moveTo(this.value);
    this.#readout.textContent = description;
    this.#slider.setAttribute("aria-valuenow", String(this.value));
    this.#slider.setAttribute("aria-valuetext", description);
    this.dispatchEvent(new Event("change"));
  }
}
