// The sign in the header that says whether the answers are safe. "Saved" means that the server
// has confirmed every one of them.

import { find } from "../dom.js";
import { connection } from "./api.js";
import { outbox } from "./outbox.js";
import { isDurable } from "./storage.js";
import { message } from "./view.js";

const sign = find(document, "#sign", HTMLElement);
const announcement = find(document, "#announcement", HTMLElement);
const fragile = find(document, "#fragile", HTMLElement);
let anyAnswered = false;

/** @param {number} waitingCount */
function statusOf(waitingCount) {
  if (waitingCount > 0) return connection.failing || waitingCount > 2 ? "waiting" : "saving";
  if (connection.failing) return "reconnecting";
  return anyAnswered ? "saved" : "";
}

/** @param {Event} event */
function warnBeforeLeaving(event) {
  event.preventDefault();
}

export function updateSign() {
  const count = outbox.waitingTrials().length;
  anyAnswered ||= count > 0;
  const status = statusOf(count);
  sign.hidden = status === "";
  sign.dataset.status = status;
  sign.textContent = status && message(status, { count });
  // A screen reader is told of trouble and of its end, not of every save.
  const trouble = status === "waiting" || status === "reconnecting";
  const wasTrouble = announcement.textContent && announcement.textContent !== message("saved");
  if (trouble || (wasTrouble && status !== "saving")) announcement.textContent = sign.textContent;
  fragile.hidden = isDurable();

  if (count > 0) addEventListener("beforeunload", warnBeforeLeaving);
  else removeEventListener("beforeunload", warnBeforeLeaving);
}

/** Starts afresh: for a new volunteer, or when answers were dropped rather than saved. */
export function resetSign() {
  anyAnswered = false;
  updateSign();
}

outbox.addEventListener("change", updateSign);
outbox.addEventListener("refused", resetSign);
connection.addEventListener("change", updateSign);
