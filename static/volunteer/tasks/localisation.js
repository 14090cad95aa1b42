// Localisation: the volunteer learns some positions, and then points at where each sound is.

import { Choice } from "../choice.js";
import { ask } from "../question.js";
import { tasks } from "../tasks.js";
import { learning } from "./localisation/learning.js";
import { Pointer } from "./localisation/pointer.js";
import { training } from "./localisation/training.js";

/**
 * What this task reads of the server's state, beyond what all tasks share.
 * @typedef {import("../visit.js").State & OwnState} State
 * @typedef {{positions_deg: number[], answer_step_deg: number, ask_image: boolean}} OwnState
 */

tasks.set("localisation", {
  stages: { learning, training },

  async takeTrial(screen, { sounds }, visit) {
    const { answer_step_deg: stepDeg, ask_image: asksImage } = /** @type {State} */ (visit.state);
    // Until its first volunteer starts, a study can change under an open page.
    if (asksImage !== screen.has("options")) throw new Error("This page is out of date");
    const pointer = new Pointer(screen, stepDeg);
    pointer.focus();
    const image = asksImage ? new Choice(screen, { byArrows: false }) : null;
    const listening = await ask(screen, [visit.sound(sounds[0])], {
      "localisation.point": pointer,
      ...(image && { "localisation.describe-image": image }),
    });
    return { response_deg: pointer.value, ...(image && { image: image.value }), ...listening };
  },
});
