// A head seen from above, nose up, inside an arc from its left (-90°) to its right (+90°).
// The drawing is SVG; labels and whatever is placed on the arc are HTML, so that they keep
// their size on a phone. Styled by head.css.

import { create, find } from "./dom.js";

const WIDTH = 400;
const HEIGHT = 252;
const CENTRE = { x: 200, y: 204 };
const RADIUS = 172;
const HEAD_RADIUS = 40;
const TICK_STEP_DEG = 15;

export const LIMIT_DEG = 90;

/** @param {number} azimuthDeg */
function pointAt(azimuthDeg, radius = RADIUS) {
  const angle = (azimuthDeg * Math.PI) / 180;
  return { x: CENTRE.x + radius * Math.sin(angle), y: CENTRE.y - radius * Math.cos(angle) };
}

/**
 * @param {number} azimuthDeg
 * @param {number} fromRadius
 * @param {number} toRadius
 */
function radialPath(azimuthDeg, fromRadius, toRadius) {
  const [from, to] = [pointAt(azimuthDeg, fromRadius), pointAt(azimuthDeg, toRadius)];
  return `M${from.x} ${from.y}L${to.x} ${to.y}`;
}

function drawing() {
  const arc = `M${CENTRE.x - RADIUS} ${CENTRE.y}a${RADIUS} ${RADIUS} 0 0 1 ${2 * RADIUS} 0`;
  let ticks = "";
  for (let azimuthDeg = -LIMIT_DEG; azimuthDeg <= LIMIT_DEG; azimuthDeg += TICK_STEP_DEG) {
    ticks += radialPath(azimuthDeg, RADIUS - 4, RADIUS + 4);
  }
  return `
    <svg viewBox="0 0 ${WIDTH} ${HEIGHT}" aria-hidden="true">
      <path class="head-focus" d="${arc}"/>
      <path class="head-arc" d="${arc}"/>
      <path class="head-ticks" d="${ticks}"/>
      <g class="head-rays"></g>
      <g transform="translate(${CENTRE.x} ${CENTRE.y})">
        <path class="head-skin" d="M-8-35C-5-39-3-46 0-46S5-39 8-35C22-31 31-17 31 2
          S17 37 0 37-31 21-31 2-22-31-8-35Z"/>
        <path class="head-phones" d="M-33-2.5Q0 1 33-2.5V4.5Q0 8-33 4.5Z"/>
        <rect class="head-phones" x="-40" y="-13" width="12" height="29" rx="6"/>
        <rect class="head-phones" x="28" y="-13" width="12" height="29" rx="6"/>
      </g>
    </svg>`;
}

export class Head {
  #element;

  /**
   * @param {HTMLElement} element Is drawn into.
   * @param {{left: string, front: string, right: string}} labels
   */
  constructor(element, labels) {
    this.#element = element;
    element.classList.add("head");
    element.insertAdjacentHTML("afterbegin", drawing());
    for (const [side, text] of Object.entries(labels)) {
      const label = create("span", { className: `head-label head-label-${side}` }, text);
      label.setAttribute("aria-hidden", "true");
      element.append(label);
    }
  }

  /**
   * Centres `child` on the arc.
   * @param {HTMLElement} child
   * @param {number} azimuthDeg
   */
  place(child, azimuthDeg) {
    const { x, y } = pointAt(azimuthDeg);
    child.classList.add("head-placed");
    child.style.left = `${(100 * x) / WIDTH}%`;
    child.style.top = `${(100 * y) / HEIGHT}%`;
    if (child.parentNode !== this.#element) this.#element.append(child);
  }

  /**
   * Adds a dot on the arc with a ray from the head, in the colour of the CSS property `--marker`.
   * It is hidden until `moveTo(azimuthDeg)`, and again after `moveTo(null)`.
   */
  addMarker({ className = "" } = {}) {
    const dot = create("span", { className: `head-marker ${className}` });
    const ray = document.createElementNS("http://www.w3.org/2000/svg", "path");
    ray.setAttribute("class", `head-ray ${className}`);
    find(this.#element, ".head-rays", SVGElement).append(ray);
    return {
      /** @param {number | null} azimuthDeg */
      moveTo: (azimuthDeg) => {
        if (azimuthDeg === null) {
          dot.remove();
          ray.removeAttribute("d");
        } else {
          this.place(dot, azimuthDeg);
          ray.setAttribute("d", radialPath(azimuthDeg, HEAD_RADIUS + 14, RADIUS));
        }
      },
    };
  }

  /**
   * The azimuth that an event points at, or null on the head, which has no direction.
   * @param {MouseEvent} event
   */
  azimuthAt({ clientX, clientY }) {
    const box = this.#element.getBoundingClientRect();
    const right = ((clientX - box.left) * WIDTH) / box.width - CENTRE.x;
    const ahead = CENTRE.y - ((clientY - box.top) * HEIGHT) / box.height;
    if (Math.hypot(right, ahead) < HEAD_RADIUS) return null;
    return (Math.atan2(right, Math.max(ahead, 0)) * 180) / Math.PI;
  }
}
