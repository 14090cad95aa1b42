// Welcome and consent. Nothing is stored beyond this tab before the volunteer has agreed.

import { create, findAll } from "../../dom.js";
import { Form } from "../form.js";
import { page } from "../page.js";
import { newSession, sessionsSetAside } from "../sessions.js";
import { inThisTab } from "../storage.js";
import { describeTime, message, show } from "../view.js";

/** @import { Session } from "../sessions.js" */
/** @import { Screen } from "../view.js" */

/** @param {Screen} screen */
function offerSessionsSetAside(screen) {
  for (const session of sessionsSetAside()) {
    const values = { volunteer: session.volunteer, time: describeTime(session.startedAt) };
    const button = create("button", {}, message("take-up", values));
    screen.on(button, "click", () => screen.finish(session));
    screen.part("set-aside-list").append(button);
    screen.reveal("set-aside");
  }
}

/** Resolves with the session to go on with, and the consent's `ticks` if it has yet to start. */
export async function welcome() {
  const open = page.availability === "open";
  const screen = show(open ? "welcome" : `refused-${page.availability}`);
  offerSessionsSetAside(screen);
  const draft = inThisTab(`ticks ${page.consentVersion} ${page.identity}`);
  const form = new Form(screen, draft);
  // Consent takes a press on the button itself, never a stray Enter.
  screen.on(screen.part("confirm"), "click", () => {
    if (!open) location.reload();
    else if (form.check()) screen.finish(null);
  });
  /** @type {Session | null} */
  const session = await screen.result;
  draft.write([]);
  const ticks = findAll(screen.root, ".tick :checked", HTMLInputElement).map((box) => box.value);
  if (!session) return { session: newSession(), ticks };
  // Whoever sat here meanwhile may have changed the volume.
  session.remember({ recheck: "resumed" });
  session.makeCurrent();
  return { session, ticks: null };
}
