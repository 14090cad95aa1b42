// Age, sex and hearing.

import { find } from "../../dom.js";
import { show } from "../view.js";

/** @import { Visit } from "../visit.js" */

/** @param {Visit} visit */
export async function about(visit) {
  visit.prefetch([]);
  const screen = show("about");
  const form = find(screen.root, "form", HTMLFormElement);
  const mayHaveLoss = () => ["yes", "unsure"].includes(form.hearing_loss.value);
  screen.on(form, "change", () => screen.part("note").toggleAttribute("hidden", !mayHaveLoss()));
  screen.on(form, "submit", (event) => {
    event.preventDefault();
    screen.finish({
      age: form.age.value === "" ? null : Number(form.age.value),
      sex: form.sex.value || null,
      hearing_loss: form.hearing_loss.value,
      hearing_note: mayHaveLoss() ? form.hearing_note.value : "",
    });
  });
  await visit.submit("about", await screen.result);
}
