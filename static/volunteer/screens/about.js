// Age, sex and hearing.

import { Form } from "../form.js";
import { show } from "../view.js";

/** @import { Visit } from "../visit.js" */

/** @param {Visit} visit */
export async function about(visit) {
  visit.prefetch([]);
  const screen = show("about");
  const form = new Form(screen, visit.draft);
  const mayHaveLoss = () => ["yes", "unsure"].includes(form.text("hearing_loss") ?? "");
  const offerNote = () => screen.part("note").toggleAttribute("hidden", !mayHaveLoss());
  screen.on(screen.root, "change", offerNote);
  offerNote();
  await screen.result;
  await visit.submit("about", {
    age: form.number("age"),
    sex: form.text("sex"),
    hearing_loss: form.text("hearing_loss"),
    hearing_note: (mayHaveLoss() && form.text("hearing_note")) || "",
  });
}
