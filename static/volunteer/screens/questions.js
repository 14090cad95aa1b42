// The experimenter's own questions, before the test or after it.

import { findAll } from "../../dom.js";
import { Form } from "../form.js";
import { show } from "../view.js";

/** @import { Question, Visit } from "../visit.js" */

/**
 * @param {Question} question
 * @param {Form} form
 */
function answerTo({ name, kind, choices }, form) {
  if (kind === "text") return form.text(`q_${name}`);
  const number = form.number(`q_${name}`);
  return kind === "choice" && number !== null ? choices[number].value : number;
}

/** @param {Visit} visit */
export async function questions(visit) {
  const { stage, questions: asked } = visit.state;
  const screen = show(stage);
  for (const field of findAll(screen.root, "[data-question]", HTMLElement)) {
    if (!asked.some(({ name }) => name === field.dataset.question)) field.remove();
  }
  const form = new Form(screen, visit.draft);
  await screen.result;
  const answers = asked.map((question) => [question.name, answerTo(question, form)]);
  await visit.submit(stage, { answers: Object.fromEntries(answers) });
}
