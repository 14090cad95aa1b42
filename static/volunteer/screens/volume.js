// A comfortable level, set from low on noise as loud as the test's.

import { find } from "../../dom.js";
import { ARROW_DIRECTIONS } from "../arc.js";
import { Deck } from "../audio/deck.js";
import { player } from "../audio/player.js";
import { show } from "../view.js";

/** @import { Visit } from "../visit.js" */

/**
 * @param {Visit} visit
 * @param {string | null} reason Why the volume is set again, if it is.
 */
export async function chooseVolume(visit, reason) {
  const screen = show("volume");
  screen.reveal(reason);
  const slider = find(screen.root, "input", HTMLInputElement);
  const sound = visit.sound(visit.state.volume_sound);
  sound.bytes.catch(screen.fail);
  let heard = false;

  const updateConfirm = screen.confirmWhen(() => heard);
  const update = () => {
    updateConfirm();
    player.volumeDb = slider.valueAsNumber;
    const percent = 100 * (1 - slider.valueAsNumber / Number(slider.min));
    slider.style.setProperty("--filled", `${percent}%`);
    slider.setAttribute("aria-valuetext", `${Math.round(percent)}%`);
    if (!heard) deck.hintStatus();
    else screen.hint(slider.value === slider.max ? "use-device-volume" : "raise-volume");
  };
  const deck = new Deck(screen, update);
  const onStart = () => {
    heard = true;
  };
  deck.control(() => deck.play(sound, { loop: true, onStart }));
  screen.on(slider, "input", update);
  // The browser then applies the key to the slider.
  screen.onKey(({ key }) => {
    if (key in ARROW_DIRECTIONS) slider.focus();
    return false;
  });
  update();

  await screen.result;
  visit.session.remember({ volumeDb: slider.valueAsNumber, sampleRateHz: player.sampleRateHz });
}

/** @param {Visit} visit */
export async function volume(visit) {
  await chooseVolume(visit, null);
  await visit.submit("volume", { sample_rate_hz: visit.session.sampleRateHz });
}
