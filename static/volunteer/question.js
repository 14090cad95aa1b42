// Listen, answer, confirm: the shape of every trial and every check.

import { Deck } from "./audio/deck.js";

/** @import { Clock } from "./audio/player.js" */
/** @import { Sound } from "./audio/sounds.js" */
/** @import { Screen } from "./view.js" */
/**
 * A control such as Choice. Its value is null until it is set, and it sends "change".
 * @typedef {EventTarget & {value: unknown, focus: () => void}} Control
 */

/**
 * Lets the volunteer go on once they have heard a sound, which needs no answer.
 * @param {Screen} screen
 * @param {() => string} advice Names the hint to give from then on.
 * @param {(deck: Deck, onHeard: () => void) => void} play
 */
export function offerSound(screen, advice, play) {
  let heard = false;
  const onHeard = () => {
    heard = true;
  };
  const updateConfirm = screen.confirmWhen(() => heard);
  const update = () => {
    updateConfirm();
    if (heard) screen.hint(advice());
    else deck.hintStatus();
  };
  const deck = new Deck(screen, update);
  deck.control(() => play(deck, onHeard));
  update();
  return { deck, update };
}

/**
 * Asks until `sounds` have been heard out and all of `answers` have their values.
 * @param {Screen} screen
 * @param {Sound[]} sounds Play plays them one after another.
 * @param {Record<string, Control>} answers Each under the message that asks for it.
 * @param {{onStart?: (clock: Clock) => void, once?: boolean, heard?: boolean}} options With `once`,
 *   the sound cannot be stopped, and plays again only if the device has failed. `heard` says that
 *   it has had its play on an earlier page.
 * @returns {Promise<{plays: number, response_time_s: number}>} The complete plays, and the time
 *   from the start of the first play to the confirmation.
 */
export async function ask(screen, sounds, answers, { onStart, once = false, heard = false } = {}) {
  let plays = Number(heard);
  /** @type {number | undefined} */
  let firstStartMs;

  const nextPrompt = () => Object.keys(answers).find((prompt) => answers[prompt].value === null);
  const isSpent = () => once && plays > 0;
  const updateConfirm = screen.confirmWhen(() => plays > 0 && !nextPrompt());
  const update = () => {
    updateConfirm();
    const isLocked = isSpent() || (once && deck.status === "playing");
    screen.part("play").setAttribute("aria-disabled", String(isLocked));
    if (heard && nextPrompt()) screen.hint("played-before");
    else if (plays > 0) screen.hint(nextPrompt() ?? (once ? "confirm" : "confirm-or-replay"));
    else if (deck.status === "idle" && firstStartMs !== undefined) screen.hint("hear-it-out");
    else deck.hintStatus();
  };

  const deck = new Deck(screen, update);
  const play = (index = 0) =>
    deck.play(sounds[index], {
      onStart(clock) {
        firstStartMs ??= performance.now();
        onStart?.(clock);
      },
      onComplete() {
        if (index + 1 < sounds.length) play(index + 1);
        else plays += 1;
      },
    });
  deck.control(() => (isSpent() ? screen.pointAtHint() : play()), { canStop: !once });
  // After a click on Play, Enter should confirm, not press Play again.
  const [first] = Object.values(answers);
  screen.on(screen.part("play"), "click", ({ detail }) => detail > 0 && first.focus());
  for (const answer of Object.values(answers)) screen.on(answer, "change", update);
  for (const sound of sounds) sound.bytes.catch(screen.fail);
  update();

  await screen.result;
  const responseTimeS = (performance.now() - (firstStartMs ?? 0)) / 1000;
  return { plays, response_time_s: Number(responseTimeS.toFixed(3)) };
}
