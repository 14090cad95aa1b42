// Learning: sounds with their positions shown. Each must be heard out once.

import { Deck } from "../../audio/deck.js";
import { message, show } from "../../view.js";
import { addSpots, describeAzimuth, drawHead } from "./arc.js";

/** @import { Visit } from "../../visit.js" */
/** @import { State } from "../localisation.js" */

/** @param {Visit} visit */
export async function learning(visit) {
  const { sounds, positions_deg: positionsDeg, feedback } = /** @type {State} */ (visit.state);
  visit.prefetch(sounds);
  const screen = show("localisation.learning");
  screen.reveal(feedback);
  const plays = sounds.map(() => 0);
  let current = 0;

  /** @param {number} index */
  const play = (index) => {
    current = index;
    const onComplete = () => {
      plays[index] += 1;
    };
    deck.play(visit.sound(sounds[index]), { onComplete });
  };
  const playNext = () => play(plays.includes(0) ? plays.indexOf(0) : (current + 1) % sounds.length);

  const head = drawHead(screen);
  const ray = head.addMarker({ className: "ray-only" });
  const spots = addSpots(screen, head, positionsDeg, play);
  const updateConfirm = screen.confirmWhen(() => !plays.includes(0));
  const update = () => {
    updateConfirm();
    const sounding = deck.status === "idle" ? null : current;
    spots.forEach((spot, index) => {
      const position = describeAzimuth(positionsDeg[index]);
      const label = plays[index] > 0 ? "localisation.spot-heard" : "localisation.spot-unheard";
      spot.setAttribute("aria-label", message(label, { position }));
      spot.classList.toggle("heard", plays[index] > 0);
      spot.classList.toggle("current", index === sounding);
    });
    ray.moveTo(sounding === null ? null : positionsDeg[sounding]);
    screen.part("readout").textContent =
      sounding === null ? "" : describeAzimuth(positionsDeg[sounding]);
    const heard = plays.filter((count) => count > 0).length;
    const count = sounds.length;
    if (deck.status === "loading" && plays[current] === 0) deck.hintStatus();
    else if (heard < count) screen.hint("localisation.heard-so-far", { heard, count });
    else screen.hint("localisation.heard-all");
  };
  const deck = new Deck(screen, update);
  deck.control(playNext);
  update();

  await screen.result;
  await visit.submitAttempt({ plays });
}
