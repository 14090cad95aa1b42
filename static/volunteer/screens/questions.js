// The experimenter's own questions, before the test or after it.

import { find, findAll } from "../../dom.js";
import { show } from "../view.js";

/** @import { Question, Visit } from "../visit.js" */

/**
 * @param {Question} question
 * @param {FormData} entries
 */
function answerTo({ name, kind, choices }, entries) {
  const entry = String(entries.get(`q_${name}`) ?? "");
  if (entry === "") return null;
  if (kind === "choice") return choices[Number(entry)].value;
  return kind === "text" ? entry : Number(entry);
}

/** @param {Visit} visit */
export async function questions(visit) {
  const { stage, questions: asked } = visit.state;
  const screen = show(stage);
  const form = find(screen.root, "form", HTMLFormElement);
  for (const field of findAll(form, "[data-question]", HTMLElement)) {
    if (!asked.some(({ name }) => name === field.dataset.question)) field.remove();
  }
  screen.on(form, "submit", (event) => {
    event.preventDefault();
    // Blanks alone are no answer, though a browser takes them for one.
    for (const text of findAll(form, "textarea", HTMLTextAreaElement)) {
      text.value = text.value.trim();
    }
    if (form.reportValidity()) screen.finish(new FormData(form));
  });
  const entries = await screen.result;
  const answers = asked.map((question) => [question.name, answerTo(question, entries)]);
  await visit.submit(stage, { answers: Object.fromEntries(answers) });
}
