// Left and right: a sound in one ear at a time finds swapped headphones and mono output.

import { Choice } from "../choice.js";
import { ask } from "../question.js";
import { announce, show } from "../view.js";

/** @import { Visit } from "../visit.js" */

/**
 * @param {Visit} visit
 * @param {string[]} urls
 * @param {string | null} fault What the last try pointed to: "swapped", "mono" or "unclear".
 */
async function askSides(visit, urls, fault) {
  if (fault) await announce(`sides-${fault}`).result;
  const answers = [];
  for (const url of urls) {
    const screen = show("sides", { number: answers.length + 1, count: urls.length });
    const choice = new Choice(screen);
    await ask(screen, [visit.sound(url)], { choose: choice });
    answers.push(choice.value);
  }
  return answers;
}

/** @param {Visit} visit */
export async function sides(visit) {
  const { sounds, feedback } = visit.state;
  visit.prefetch(sounds);
  await visit.submitAttempt({ answers: await askSides(visit, sounds, feedback) });
}

/**
 * The short form, after a change of device. It is scored here, so that it also works offline.
 * @param {Visit} visit
 */
export async function recheckSides(visit) {
  /** @type {string | null} */
  let fault = null;
  do {
    const ears = Math.random() < 0.5 ? ["left", "right"] : ["right", "left"];
    const urls = ears.map((ear) => visit.state.side_sounds[ear]);
    const answers = await askSides(visit, urls, fault);
    /** @type {(...expected: string[]) => boolean} */
    const heardAs = (...expected) => answers.join() === expected.join();
    if (heardAs(ears[0], ears[1])) fault = null;
    else if (heardAs(ears[1], ears[0])) fault = "swapped";
    else fault = heardAs("both", "both") ? "mono" : "unclear";
  } while (fault);
}
