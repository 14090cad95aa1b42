// Training: match unlabelled sounds to positions. Pressing a sound plays it and takes it in hand;
// pressing a position puts it there. Anything can be changed until it is submitted.

import { create } from "../../../dom.js";
import { Deck } from "../../audio/deck.js";
import { message, show } from "../../view.js";
import { addSpots, describeAzimuth, drawHead } from "./arc.js";

/** @import { Visit } from "../../visit.js" */
/** @import { State } from "../localisation.js" */

const NONE = -1;

/** @param {number} index */
const letterOf = (index) => (index < 26 ? String.fromCharCode(65 + index) : String(index + 1));

/** @param {Visit} visit */
export async function training(visit) {
  const { sounds, positions_deg: positionsDeg } = /** @type {State} */ (visit.state);
  visit.prefetch(sounds);
  const screen = show("localisation.training");
  /** For each sound, the index of its position. */
  const places = sounds.map(() => NONE);
  const played = new Set();
  let inHand = NONE;

  /** @param {number} sound */
  const play = (sound) => {
    inHand = sound;
    deck.play(visit.sound(sounds[sound]), { onStart: () => played.add(sound) });
  };
  /** @param {number} place */
  const put = (place) => {
    if (!played.has(inHand)) return screen.pointAtHint();
    // A sound that was already there changes places with it.
    if (places.includes(place)) places[places.indexOf(place)] = places[inHand];
    places[inHand] = place;
    update();
    (chips[places.indexOf(NONE)] ?? screen.part("confirm")).focus({ preventScroll: true });
  };

  const chips = sounds.map((_, sound) => {
    const chip = create("button", {}, letterOf(sound));
    screen.on(chip, "click", () => play(sound));
    return chip;
  });
  screen.part("sounds").append(...chips);
  const spots = addSpots(screen, drawHead(screen), positionsDeg, put);
  const updateConfirm = screen.confirmWhen(() => !places.includes(NONE));
  const update = () => {
    updateConfirm();
    chips.forEach((chip, sound) => {
      const placed = places[sound] !== NONE;
      const position = placed ? describeAzimuth(positionsDeg[places[sound]]) : "";
      const label = placed ? "localisation.sound-placed" : "localisation.sound-unplaced";
      chip.setAttribute("aria-label", message(label, { letter: letterOf(sound), position }));
      chip.setAttribute("aria-pressed", String(sound === inHand));
      chip.classList.toggle("placed", placed);
    });
    spots.forEach((spot, place) => {
      const sound = places.indexOf(place);
      spot.textContent = sound < 0 ? "" : letterOf(sound);
      const values = { letter: spot.textContent, position: describeAzimuth(positionsDeg[place]) };
      const label = sound < 0 ? "localisation.spot-empty" : "localisation.sound-placed";
      spot.setAttribute("aria-label", message(label, values));
      spot.classList.toggle("filled", sound >= 0);
      spot.classList.toggle("current", sound >= 0 && sound === inHand);
    });
    const isHolding = played.has(inHand) && places[inHand] === NONE;
    if (!places.includes(NONE)) screen.hint("localisation.all-placed");
    else if (deck.status === "loading" && !played.has(inHand)) deck.hintStatus();
    else if (isHolding) screen.hint("localisation.place-sound", { letter: letterOf(inHand) });
    else screen.hint("localisation.pick-sound");
  };
  const deck = new Deck(screen, update);
  deck.control(() => play(inHand === NONE ? 0 : inHand));
  update();

  await screen.result;
  await visit.submitAttempt({ answers: places.map((place) => positionsDeg[place]) });
}
