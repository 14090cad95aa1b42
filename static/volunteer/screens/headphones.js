// The headphone checks: which of three noises held a tone (Huggins), or which of three tones was
// quietest (antiphase). The server holds the answers.

import { Deck } from "../audio/deck.js";
import { Choice } from "../choice.js";
import { ask } from "../question.js";
import { show } from "../view.js";

/** @import { Clock } from "../audio/player.js" */
/** @import { Screen } from "../view.js" */
/** @import { Visit } from "../visit.js" */

/**
 * An `onStart` for a play, which lights each of the three boxes while its interval sounds.
 * @param {Screen} screen
 * @param {[number, number][]} intervalsS
 * @returns {(clock: Clock) => void}
 */
function lightIntervals(screen, intervalsS) {
  const boxes = screen.root.querySelectorAll(".option");
  return (clock) => {
    const light = () => {
      const playing = screen.root.dataset.playback === "playing" && !screen.signal.aborted;
      const nowS = clock();
      intervalsS.forEach(([startS, endS], index) => {
        boxes[index].classList.toggle("sounding", playing && startS <= nowS && nowS < endS);
      });
      if (playing) requestAnimationFrame(light);
    };
    requestAnimationFrame(light);
  };
}

/** @param {Visit} visit */
function introduce(visit) {
  const { stage, example, feedback, intervals_s: intervalsS } = visit.state;
  const screen = show(`${stage}-introduction`);
  screen.reveal(feedback);
  let heard = !example;
  const updateConfirm = screen.confirmWhen(() => heard);
  if (example) {
    const update = () => {
      updateConfirm();
      if (heard) screen.hint("continue-or-replay");
      else deck.hintStatus();
    };
    const deck = new Deck(screen, update);
    const onStart = lightIntervals(screen, intervalsS);
    const onComplete = () => {
      heard = true;
    };
    deck.control(() => deck.play(visit.sound(example), { onStart, onComplete }));
    update();
  }
  return screen.result;
}

/** @param {Visit} visit */
export async function headphoneCheck(visit) {
  const { stage, example, sounds, intervals_s: intervalsS } = visit.state;
  visit.prefetch(example ? [example, ...sounds] : sounds);
  await introduce(visit);
  const answers = [];
  for (const url of sounds) {
    const screen = show(stage, { number: answers.length + 1, count: sounds.length });
    const choice = new Choice(screen);
    await ask(screen, visit.sound(url), { choose: choice }, lightIntervals(screen, intervalsS));
    answers.push(Number(choice.value));
  }
  await visit.submitAttempt({ answers });
}
