// Two sounds in a row, and a choice between them.

import { Choice } from "../choice.js";
import { ask } from "../question.js";
import { tasks } from "../tasks.js";
import { announce } from "../view.js";

tasks.set("pair", {
  stages: {
    async warm_up(visit) {
      await announce("pair.warm-up").result;
      await visit.submitAttempt({ plays: [0] });
    },
  },

  async takeTrial(screen, trial, visit) {
    const choice = new Choice(screen);
    const sounds = trial.sounds.map((url) => visit.sound(url));
    const listening = await ask(screen, sounds, { choose: choice });
    return { louder: Number(choice.value), ...listening };
  },
});
