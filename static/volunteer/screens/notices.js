// The screens that only tell: welcome back, still saving, thanks, and what went wrong.

import { find } from "../../dom.js";
import { outbox } from "../outbox.js";
import { announce, describeTime, hasScreen, show } from "../view.js";

/** @import { Session } from "../sessions.js" */
/** @import { Screen } from "../view.js" */
/** @import { State, Visit } from "../visit.js" */

/**
 * A withdrawal code, and the address at which it works spelled out, to be noted down together.
 * @param {HTMLElement} root
 * @param {string} code
 */
export function fillKeepsake(root, code) {
  find(root, ".code", HTMLElement).textContent = code;
  const link = find(root, "a.address", HTMLAnchorElement);
  link.textContent = link.host + link.pathname;
}

/** @param {Screen} screen */
function offerNextVolunteer(screen) {
  if (!screen.has("next-volunteer")) return;
  screen.on(screen.part("next-volunteer"), "click", () => screen.finish("next-volunteer"));
}

/**
 * Resolves with true to go on, or false to make way for the next volunteer.
 * @param {Visit} visit
 */
export async function offerResume({ state, nextTrial }) {
  const answered = (nextTrial ?? state.trials + 1) - 1;
  const screen = show("resume", { volunteer: state.volunteer, answered, count: state.trials });
  if (state.stage === "testing") screen.reveal("answered");
  screen.confirmWhen();
  offerNextVolunteer(screen);
  return (await screen.result) !== "next-volunteer";
}

/** @param {Session} session */
export function waitUntilSaved({ token }) {
  return outbox.emptied(token, show("saving").signal);
}

/** @param {State} state */
function showLastScreen({ stage, feedback, visit, visits, next_visit_at: nextVisitAt }) {
  if (stage !== "done") return show(feedback === "questions" ? "not-eligible" : "screened-out");
  if (nextVisitAt === null) return show("thanks");
  const due = new Date(nextVisitAt);
  const screen = show("thanks", { visit, visits, time: describeTime(due) });
  screen.reveal("next-visit");
  if (due > new Date()) screen.reveal("next-visit-time");
  return screen;
}

/**
 * Resolves only when the next volunteer wants the computer.
 * @param {Visit} visit
 */
export function showEnding({ state }) {
  const screen = showLastScreen(state);
  fillKeepsake(screen.root, state.withdrawal_code);
  if (state.return_url) {
    screen.part("return-link").setAttribute("href", state.return_url);
    screen.reveal("return");
  }
  offerNextVolunteer(screen);
  return screen.result;
}

/**
 * Explains a refusal's `code`, or any other failure. Resolves when asked to try again.
 * @param {string | null} code
 */
export function showProblem(code) {
  return announce(hasScreen(`refused-${code}`) ? `refused-${code}` : "failed").result;
}
