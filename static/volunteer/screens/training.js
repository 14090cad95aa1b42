// Training: match unlabelled sounds to positions. Pressing a sound plays it and takes it in hand;
// pressing a position puts it there. Anything can be changed until it is submitted.

import { addSpots, describeAzimuth, drawHead } from "../arc.js";
import { Deck } from "../audio/deck.js";
import { message, show } from "../view.js";

/** @import { Visit } from "../visit.js" */

const NONE = -1;

/** @param {number} index */
const letterOf = (index) => (index < 26 ? String.fromCharCode(65 + index) : String(index + 1));

/** @param {Visit} visit */
export async function training(visit) {
  const { sounds, positions_deg: positionsDeg } = visit.state;
  visit.prefetch(sounds);
  const screen = show("training");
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
    const chip = document.createElement("button");
    chip.textContent = letterOf(sound);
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
      const values = { letter: letterOf(sound), position };
      chip.setAttribute("aria-label", message(placed ? "sound-placed" : "sound-unplaced", values));
      chip.setAttribute("aria-pressed", String(sound === inHand));
      chip.classList.toggle("placed", placed);
    });
    spots.forEach((spot, place) => {
      const sound = places.indexOf(place);
      spot.textContent = sound < 0 ? "" : letterOf(sound);
      const values = { letter: spot.textContent, position: describeAzimuth(positionsDeg[place]) };
      spot.setAttribute("aria-label", message(sound < 0 ? "spot-empty" : "sound-placed", values));
      spot.classList.toggle("filled", sound >= 0);
      spot.classList.toggle("current", sound >= 0 && sound === inHand);
    });
    if (!places.includes(NONE)) screen.hint("all-placed");
    else if (deck.status === "loading" && !played.has(inHand)) deck.hintStatus();
    else if (!played.has(inHand) || places[inHand] !== NONE) screen.hint("pick-sound");
    else screen.hint("place-sound", { letter: letterOf(inHand) });
  };
  const deck = new Deck(screen, update);
  deck.control(() => play(inHand === NONE ? 0 : inHand));
  update();

  await screen.result;
  await visit.submitAttempt({ answers: places.map((place) => positionsDeg[place]) });
}
