// Welcome and consent. Nothing is stored, here or on the server, before a click.

import { page } from "../page.js";
import { newSession, sessionsSetAside } from "../sessions.js";
import { message, show } from "../view.js";

/** @import { Session } from "../sessions.js" */
/** @import { Screen } from "../view.js" */

/** @param {Screen} screen */
function offerSessionsSetAside(screen) {
  const format = new Intl.DateTimeFormat(document.documentElement.lang, {
    dateStyle: "medium",
    timeStyle: "short",
  });
  for (const session of sessionsSetAside()) {
    const values = { volunteer: session.volunteer, time: format.format(session.startedAt) };
    const button = document.createElement("button");
    button.textContent = message("take-up", values);
    screen.on(button, "click", () => screen.finish(session));
    screen.part("set-aside-list").append(button);
    screen.reveal("set-aside");
  }
}

/** Resolves with the session to go on with, which `isNew` if the server has yet to hear of it. */
export async function welcome() {
  const open = page.availability === "open";
  const screen = show(open ? "welcome" : `refused-${page.availability}`);
  offerSessionsSetAside(screen);
  // Consent takes a press on the button itself, never a stray Enter.
  screen.on(screen.part("confirm"), "click", () =>
    open ? screen.finish(null) : location.reload(),
  );
  /** @type {Session | null} */
  const session = await screen.result;
  if (!session) return { session: newSession(), isNew: true };
  // Whoever sat here meanwhile may have changed the volume.
  session.remember({ recheck: "resumed" });
  session.makeCurrent();
  return { session, isNew: false };
}
