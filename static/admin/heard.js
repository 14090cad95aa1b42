// What the model listener hears of one sound, drawn on a head and put into words.

import { find } from "../dom.js";
import { LIMIT_DEG } from "../head.js";

/**
 * @typedef {object} Heard
 * @property {number} azimuth_deg
 * @property {number} spread_deg
 * @property {number | null} second_azimuth_deg
 * @property {"one" | "spread" | "two"} image
 * @property {boolean} has_direction
 */

/** @param {number} azimuthDeg */
export function direction(azimuthDeg) {
  const size = Math.round(Math.abs(azimuthDeg));
  return size === 0 ? "Ahead" : `${size}° ${azimuthDeg < 0 ? "left" : "right"}`;
}

/** A band for the spread, a marker unless the sound has no direction, and one for a second. */
export class HeardMark {
  #band = document.createElementNS("http://www.w3.org/2000/svg", "path");
  #first;
  #second;

  /**
   * @param {import("../head.js").Head} head
   * @param {HTMLElement} element The one that the head is drawn into.
   * @param {string} className
   */
  constructor(head, element, className) {
    // The band is one dash along a copy of the arc, measured in degrees.
    this.#band.setAttribute("class", `spread-band ${className}`);
    this.#band.setAttribute("d", find(element, ".head-arc", SVGElement).getAttribute("d") ?? "");
    this.#band.setAttribute("pathLength", String(2 * LIMIT_DEG));
    this.#band.setAttribute("stroke-dasharray", "0 360");
    find(element, ".head-ticks", SVGElement).before(this.#band);
    this.#first = head.addMarker({ className });
    this.#second = head.addMarker({ className: `${className} second` });
  }

  /**
   * Draws it, and returns the words for its spread or its second image.
   * @param {Heard} heard
   */
  show(heard) {
    const { azimuth_deg: azimuthDeg, spread_deg: spreadDeg, second_azimuth_deg: secondDeg } = heard;
    const fromDeg = Math.max(azimuthDeg - spreadDeg + LIMIT_DEG, 0);
    const toDeg = azimuthDeg + spreadDeg + LIMIT_DEG;
    this.#band.setAttribute("stroke-dasharray", `0 ${fromDeg} ${toDeg - fromDeg} 360`);
    this.#first.moveTo(heard.has_direction ? azimuthDeg : null);
    this.#second.moveTo(secondDeg);
    const spread = `± ${Math.round(spreadDeg)}°`;
    if (secondDeg !== null) return `${spread}, and ${direction(secondDeg).toLowerCase()}`;
    return heard.image === "spread" ? `${spread}, spread out` : spread;
  }
}
