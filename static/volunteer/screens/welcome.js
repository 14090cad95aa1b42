// Welcome and consent. Nothing is stored, here or on the server, before a click.

import { findAll } from "../../dom.js";
import { page } from "../page.js";
import { newSession, sessionsSetAside } from "../sessions.js";
import { describeTime, message, show } from "../view.js";

/** @import { Session } from "../sessions.js" */
/** @import { Screen } from "../view.js" */

/** @param {Screen} screen */
function offerSessionsSetAside(screen) {
  for (const session of sessionsSetAside()) {
    const values = { volunteer: session.volunteer, time: describeTime(session.startedAt) };
    const button = document.createElement("button");
    button.textContent = message("take-up", values);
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
  const boxes = findAll(screen.root, ".tick input", HTMLInputElement);
  // Consent takes a press on the button itself, never a stray Enter.
  screen.on(screen.part("confirm"), "click", () => {
    if (!open) location.reload();
    else if (boxes.every((box) => box.reportValidity())) screen.finish(null);
  });
  /** @type {Session | null} */
  const session = await screen.result;
  const ticks = boxes.filter((box) => box.checked).map((box) => box.value);
  if (!session) return { session: newSession(), ticks };
  // Whoever sat here meanwhile may have changed the volume.
  session.remember({ recheck: "resumed" });
  session.makeCurrent();
  return { session, ticks: null };
}
