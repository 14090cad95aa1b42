// The test: trials with rests between, and a wait at the end until every answer is saved.

import { Choice } from "../choice.js";
import { Pointer } from "../pointer.js";
import { ask } from "../question.js";
import { isDurable } from "../storage.js";
import { announce, show } from "../view.js";
import { waitUntilSaved } from "./notices.js";

/** @import { Screen } from "../view.js" */
/** @import { Visit } from "../visit.js" */

const SOUNDS_AHEAD = 10;

/**
 * @param {Screen} screen
 * @param {number} answered
 * @param {number} trials
 */
function showProgress(screen, answered, trials) {
  Object.assign(screen.part("progress"), { max: trials, value: answered });
  return screen;
}

/**
 * @param {Visit} visit
 * @param {number} trial
 */
async function takeTrial(visit, trial) {
  const { sounds, trials, answer_step_deg: stepDeg, ask_image: asksImage } = visit.state;
  const screen = showProgress(show("trial", { number: trial, count: trials }), trial - 1, trials);
  // Until its first volunteer starts, a study can change under an open page.
  if (asksImage !== screen.has("options")) throw new Error("This page is out of date");
  const pointer = new Pointer(screen, stepDeg);
  pointer.focus();
  const image = asksImage ? new Choice(screen, { byArrows: false }) : null;
  const answers = { point: pointer, ...(image && { "describe-image": image }) };
  const { plays, responseTimeS } = await ask(screen, visit.sound(sounds[trial - 1]), answers);
  visit.answer(trial, {
    response_deg: pointer.value,
    ...(image && { image: image.value }),
    plays,
    response_time_s: Number(responseTimeS.toFixed(3)),
  });
}

/** @param {Visit} visit */
export async function testing(visit) {
  const { sounds, trials, rest_every: restEvery } = visit.state;
  for (let trial = visit.nextTrial; trial !== null; trial = visit.nextTrial) {
    visit.prefetch(sounds.slice(trial - 1, trial + SOUNDS_AHEAD));
    if (trial === 1) await announce("instructions", { count: trials }).result;
    await takeTrial(visit, trial);
    // With nowhere safe to keep answers, there is never more than one to lose.
    if (!isDurable()) await waitUntilSaved(visit.session);
    if (restEvery > 0 && trial % restEvery === 0 && trial < trials) {
      await showProgress(announce("rest", { answered: trial, count: trials }), trial, trials)
        .result;
    }
  }
  await waitUntilSaved(visit.session);
  await visit.refresh();
}
