// The level: set from low on a sound as loud as the test's, or fixed by the study for a booth.

import { find } from "../../dom.js";
import { player } from "../audio/player.js";
import { muteSwitchSilencesPage } from "../engine.js";
import { offerSound } from "../question.js";
import { ARROW_DIRECTIONS, show } from "../view.js";

/** @import { Screen } from "../view.js" */
/** @import { Visit } from "../visit.js" */

/**
 * Loops the volume sound on Play, and lets the volunteer go on once they have heard it.
 * @param {Screen} screen
 * @param {Visit} visit
 * @param {() => string} advice Names the hint to give from then on.
 */
function offerVolumeSound(screen, visit, advice) {
  const sound = visit.sound(visit.state.volume_sound);
  sound.bytes.catch(screen.fail);
  return offerSound(screen, advice, (deck, onStart) => deck.play(sound, { loop: true, onStart }));
}

/**
 * @param {Screen} screen
 * @param {Visit} visit
 * @param {number | null} startDb Null starts low, as a device that is not known must.
 */
function adjustLevel(screen, visit, startDb) {
  const slider = find(screen.root, "input", HTMLInputElement);
  if (startDb !== null) slider.valueAsNumber = startDb;
  const advice = () => (slider.value === slider.max ? "use-device-volume" : "raise-volume");
  const { update } = offerVolumeSound(screen, visit, advice);
  const follow = () => {
    player.volumeDb = slider.valueAsNumber;
    const percent = 100 * (1 - slider.valueAsNumber / Number(slider.min));
    slider.style.setProperty("--filled", `${percent}%`);
    slider.setAttribute("aria-valuetext", `${Math.round(percent)}%`);
    update();
  };
  screen.on(slider, "input", follow);
  // The browser then applies the key to the slider.
  screen.onKey(({ key }) => {
    if (key in ARROW_DIRECTIONS) slider.focus();
    return false;
  });
  follow();
  return () => slider.valueAsNumber;
}

/**
 * @param {Screen} screen
 * @param {Visit} visit
 * @param {number} levelDb
 */
function tryFixedLevel(screen, visit, levelDb) {
  player.volumeDb = levelDb;
  const { deck } = offerVolumeSound(screen, visit, () => "leave-volume");
  const tone = visit.state.calibration_sound;
  screen.on(screen.part("calibrate"), "click", () => {
    if (tone) deck.play(visit.sound(tone), { loop: true });
  });
  return () => levelDb;
}

/** @param {Screen} screen */
function offerCancel(screen) {
  const cancel = () => {
    screen.finish("cancel");
    return true;
  };
  screen.reveal("cancel");
  screen.on(screen.part("cancel"), "click", cancel);
  screen.onKey(({ key }) => key === "Escape" && cancel());
}

/**
 * Resolves with false if the volunteer cancels, which they can when they have "asked" for this.
 * @param {Visit} visit
 * @param {string | null} reason Why the volume is set again, if it is.
 */
export async function chooseVolume(visit, reason) {
  const fixedDb = visit.state.fixed_volume_db;
  const screen = show(fixedDb === null ? "volume" : "fixed-volume");
  screen.reveal(reason ?? "first");
  if (muteSwitchSilencesPage(navigator)) screen.reveal("mute-switch");
  if (reason === "asked") offerCancel(screen);
  const startDb = reason === "asked" ? visit.session.volumeDb : null;
  const levelDb =
    fixedDb === null ? adjustLevel(screen, visit, startDb) : tryFixedLevel(screen, visit, fixedDb);
  if ((await screen.result) === "cancel") return false;
  visit.session.remember({ volumeDb: levelDb(), sampleRateHz: player.sampleRateHz });
  return true;
}

/** @param {Visit} visit */
export async function volume(visit) {
  await chooseVolume(visit, null);
  await visit.submit("volume", visit.device);
}
