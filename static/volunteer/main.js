// The volunteer's way through the study, and everything that can interrupt it: another tab, the
// Back button, another audio device, a withdrawal, or the server seeing things otherwise.

import { find } from "../dom.js";
import { call, isRefusal, Refusal } from "./api.js";
import { player } from "./audio/player.js";
import { eraseByCode } from "./erase.js";
import "./language.js";
import { outbox } from "./outbox.js";
import { page } from "./page.js";
import {
  fillKeepsake,
  offerResume,
  showEnding,
  showProblem,
  waitUntilSaved,
} from "./screens/notices.js";
import { welcome } from "./screens/welcome.js";
import { currentSession, newSession } from "./sessions.js";
import { resetSign, updateSign } from "./sign.js";
import { isListening, soundCheck, takeStages } from "./stages.js";
import { onTakenOver, takeCharge } from "./tabs.js";
import { tasks } from "./tasks.js";
import { announce, focusScreen, leave, show } from "./view.js";
import { Visit } from "./visit.js";

/** @import { Session } from "./sessions.js" */

const withdrawButton = find(document, "#withdraw", HTMLButtonElement);
const withdrawDialog = find(document, "#withdraw-dialog", HTMLDialogElement);
const recheckButton = find(document, "#recheck", HTMLButtonElement);

/** @type {Visit | null} The volunteer at this page. */
let present = null;
/** Whether they are past the welcome or resume screen. */
let underway = false;

/**
 * Withdraw is not offered where the next volunteer might press it to clear the screen.
 * @param {Visit | null} visit
 */
function setVisit(visit, isUnderway = false) {
  [present, underway] = [visit, isUnderway];
  withdrawButton.hidden = !underway;
  if (!underway) withdrawDialog.close();
}

/**
 * Drops whatever is going on, and goes on with `flow`.
 * @param {() => Promise<void>} flow
 */
function switchTo(flow) {
  leave();
  flow().catch((error) => {
    if (error.name !== "AbortError") switchTo(() => explain(error));
  });
}

/** @returns {Promise<void>} */
async function arrive() {
  setVisit(null);
  resetSign();
  show("loading");
  // A faulty personal link has no identity, and must not open the shared link's session.
  if (["bad_link", "already_taken"].includes(page.availability)) return begin();
  const resumes = page.resumes && page.availability === "open";
  const session = currentSession() ?? (resumes ? newSession() : null);
  if (!session) return begin();
  const visit = new Visit(session);
  setVisit(visit);
  if (session.withdrawing) return withdraw(session);
  if (resumes && !session.volunteer) await visit.resume();
  await visit.refresh();
  if (visit.finished && visit.state.visit < page.visit) {
    // It began on a page that was opened for this later visit, before a withdrawal.
    session.forget();
    return arrive();
  }
  if (visit.finished) return conclude(visit);

  // A personal link is nobody else's.
  withdrawButton.hidden = !page.identity;
  const resume = await offerResume(visit);
  takeCharge();
  if (!resume) {
    session.setAside();
    return arrive();
  }
  player.wake();
  if (player.sampleRateHz !== session.sampleRateHz) {
    session.remember({ recheck: session.recheck ?? "changed" });
  }
  return catchUp(visit);
}

async function begin() {
  const { session, ticks } = await welcome();
  takeCharge();
  const visit = new Visit(session);
  setVisit(visit);
  await (ticks ? visit.start(ticks) : visit.refresh());
  return proceed(visit);
}

/** @param {Visit} visit */
async function catchUp(visit) {
  await visit.refresh();
  return proceed(visit);
}

/** @param {Visit} visit */
async function proceed(visit) {
  setVisit(visit, true);
  updateSign();
  await takeStages(visit);
  return conclude(visit);
}

/** @param {Visit} visit */
async function conclude(visit) {
  setVisit(visit);
  // The server would not call the session finished if it lacked an answer.
  outbox.discard(visit.session.token);
  await showEnding(visit);
  takeCharge();
  visit.session.forget();
  return arrive();
}

/** @param {Session} session */
async function withdraw(session) {
  setVisit(null);
  session.remember({ withdrawing: true });
  takeCharge();
  const { signal } = show("erasing");
  try {
    await call("DELETE", "session", { token: session.token, signal });
  } catch (error) {
    if (!isRefusal(error, "unknown_session")) throw error;
    // A reply may have been lost. But if only this visit was discarded, the others are still there.
    await eraseByCode(session.withdrawalCode, signal);
  }
  await forgetAndSay(session, "withdrawn");
}

/**
 * @param {Session} session
 * @param {string} screenName
 */
async function forgetAndSay(session, screenName) {
  setVisit(null);
  outbox.discard(session.token);
  session.forgetEveryVisit();
  resetSign();
  await announce(screenName).result;
  // Only the server knows which visit the link opens now, and whether there is a place.
  location.reload();
}

/** @param {unknown} error */
async function explain(error) {
  const [visit, wasUnderway] = [present, underway];
  const code = error instanceof Refusal ? error.code : null;
  setVisit(visit);
  withdrawButton.hidden = !visit?.session.volunteer;
  if (code === null) {
    console.error(error);
  } else if (visit) {
    const { session } = visit;
    const isWaiting = outbox.waitingTrials(session.token).length > 0;
    if (!session.volunteer) {
      // It never started, so there is nothing to keep.
      session.forget();
      if (code === "unknown_session") return page.resumes ? location.reload() : arrive();
    } else if (code === "unknown_session" && page.resumes && !wasUnderway) {
      // The link has begun anew elsewhere, or a restored backup lacks this browser's token.
      session.forget();
      return location.reload();
    } else if (code === "unknown_session") {
      return forgetAndSay(session, "gone");
    } else if (code === "wrong_stage") {
      return catchUp(visit);
    } else if (code === "closed" && isWaiting && !outbox.isShutOut(session.token)) {
      // A closed study still takes the answers already given, which may be the last ones.
      await waitUntilSaved(session);
      return arrive();
    }
  }
  await showProblem(code);
  location.reload();
}

function recheckDevice() {
  const visit = present;
  if (!visit?.ongoing) return;
  visit.session.remember({ recheck: "changed" });
  const usesSound = isListening(visit) || visit.state.stage === "volume";
  if (underway && usesSound) switchTo(() => proceed(visit));
  player.release();
}

function checkSound() {
  const visit = present;
  if (!visit?.ongoing || !isListening(visit)) return;
  switchTo(async () => {
    // A check that is due anyway takes its place.
    if (!visit.session.recheck) await soundCheck(visit);
    return proceed(visit);
  });
  player.release();
}

onTakenOver(() =>
  switchTo(async () => {
    setVisit(null);
    await announce("elsewhere").result;
    return arrive();
  }),
);
outbox.addEventListener("refused", (event) => {
  const visit = present;
  const { detail: token } = /** @type {CustomEvent<string>} */ (event);
  if (visit?.session.token !== token) return;
  if (underway || outbox.isShutOut(token)) switchTo(() => catchUp(visit));
});
player.addEventListener("devicechange", recheckDevice);
recheckButton.addEventListener("click", checkSound);

withdrawButton.addEventListener("click", () => {
  fillKeepsake(withdrawDialog, present?.session.withdrawalCode ?? "");
  // A dialog hands the focus back as it found it. On this button, Space would open it again.
  focusScreen();
  withdrawDialog.showModal();
});
withdrawDialog.addEventListener("submit", ({ submitter }) => {
  const session = present?.session;
  if (session && submitter?.matches("[value=withdraw]")) switchTo(() => withdraw(session));
});

addEventListener("storage", () => outbox.send());
addEventListener("pagehide", leave);
// A page that Back brings out of the browser's cache knows nothing of what happened meanwhile.
addEventListener("pageshow", ({ persisted }) => {
  if (!persisted) return;
  outbox.send();
  switchTo(arrive);
});

// If the browser or a task's module is not fit to start, the notice of boot.js stays.
const isCapable = !document.documentElement.hasAttribute("data-incapable");
if (isCapable && page.tasks.every((name) => tasks.has(name))) {
  outbox.send();
  switchTo(arrive);
}
