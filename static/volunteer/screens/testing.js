// The test: trials with rests between, and a wait at the end until every answer is saved.

import { isDurable } from "../storage.js";
import { tasks } from "../tasks.js";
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
 * @param {number} number
 */
async function takeTrial(visit, number) {
  const { test, trials } = visit.state;
  const trial = test[number - 1];
  const task = tasks.get(trial.task);
  if (!task) throw new Error("This page is out of date");
  const soundsAhead = test.slice(number).flatMap(({ sounds }) => sounds);
  visit.prefetch([...trial.sounds, ...soundsAhead.slice(0, SOUNDS_AHEAD)]);

  const trialsOfTask = test.filter((each) => each.task === trial.task);
  if (trial === trialsOfTask[0]) {
    await announce(`${trial.task}.instructions`, { count: trialsOfTask.length }).result;
  }
  const screen = show(`${trial.task}.trial`, { number, count: trials });
  showProgress(screen, number - 1, trials);
  visit.answer(number, await task.takeTrial(screen, trial, visit));
}

/** @param {Visit} visit */
export async function testing(visit) {
  const { trials, rest_every: restEvery } = visit.state;
  for (let trial = visit.nextTrial; trial !== null; trial = visit.nextTrial) {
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
