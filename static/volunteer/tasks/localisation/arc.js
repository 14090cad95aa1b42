// The head as the volunteer's screens use it: labelled in their language, with buttons on its arc.

import { create } from "../../../dom.js";
import { Head } from "../../../head.js";
import { ARROW_DIRECTIONS, message } from "../../view.js";

/** @import { Screen } from "../../view.js" */

/** @param {Screen} screen */
export function drawHead(screen) {
  const [left, front, right] = ["left", "front", "right"].map((side) =>
    message(`localisation.${side}`),
  );
  return new Head(screen.part("head"), { left, front, right });
}

/** @param {number} azimuthDeg */
export function describeAzimuth(azimuthDeg) {
  if (azimuthDeg === 0) return message("localisation.straight-ahead");
  const side = azimuthDeg < 0 ? "localisation.degrees-left" : "localisation.degrees-right";
  return message(side, { degrees: Math.abs(azimuthDeg) });
}

/**
 * Puts a button at each position, for `onPress`. Arrow keys move among them.
 * @param {Screen} screen
 * @param {Head} head
 * @param {number[]} positionsDeg
 * @param {(index: number) => void} onPress
 */
export function addSpots(screen, head, positionsDeg, onPress) {
  const spots = positionsDeg.map((azimuthDeg, index) => {
    const spot = create("button", { className: "spot" });
    screen.on(spot, "click", () => onPress(index));
    head.place(spot, azimuthDeg);
    return spot;
  });
  screen.onKey(({ key }) => {
    const direction = ARROW_DIRECTIONS[key];
    if (!direction) return false;
    const focused = spots.findIndex((spot) => spot.matches(":focus"));
    spots[focused < 0 ? Math.floor(spots.length / 2) : focused + direction]?.focus();
    return true;
  });
  return spots;
}
