// The headphone checks: which of three noises held a tone (Huggins), or which of three tones was
// quietest (antiphase). The server holds the right answers. Where a trial may be played only once,
// it is told of each play, so that no reload and no other browser gives a second.

import { Choice } from "../choice.js";
import { outbox } from "../outbox.js";
import { ask, offerSound } from "../question.js";
import { currentSignal, show } from "../view.js";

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
  if (example) {
    const onStart = lightIntervals(screen, intervalsS);
    const advice = () => "continue-or-replay";
    offerSound(screen, advice, (deck, onComplete) =>
      deck.play(visit.sound(example), { onStart, onComplete }),
    );
  } else screen.confirmWhen();
  return screen.result;
}

/**
 * Resolves with the interval that is chosen.
 * @param {Visit} visit
 * @param {number} number
 */
async function takeTrial(visit, number) {
  const { stage, attempt, sounds, intervals_s: intervalsS, one_play: once } = visit.state;
  /** @type {(what: string, body: object) => void} */
  const note = (what, body) => {
    if (once) outbox.addNote(visit.session.token, `${stage}/${attempt}/${what}/${number}`, body);
  };
  const screen = show(stage, { number, count: sounds.length });
  const choice = new Choice(screen);
  const light = lightIntervals(screen, intervalsS);
  /** @param {Clock} clock */
  const onStart = (clock) => {
    note("plays", {});
    light(clock);
  };
  const heard = number in visit.state.check_trials;
  const sound = visit.sound(sounds[number - 1]);
  await ask(screen, [sound], { choose: choice }, { onStart, once, heard });
  const answer = Number(choice.value);
  note("answers", { answer });
  return answer;
}

/** @param {Visit} visit */
export async function headphoneCheck(visit) {
  const { stage, attempt, example, sounds, one_play: once } = visit.state;
  visit.prefetch(example ? [example, ...sounds] : sounds);
  await introduce(visit);
  if (once) {
    // What has been played already: here before an interruption, or on another page.
    await outbox.emptied(visit.session.token, currentSignal());
    await visit.refresh();
    if (visit.state.stage !== stage || visit.state.attempt !== attempt) return;
  }
  const answers = [];
  for (let number = 1; number <= sounds.length; number += 1) {
    answers.push(visit.state.check_trials[number] ?? (await takeTrial(visit, number)));
  }
  await visit.submitAttempt({ answers });
}
