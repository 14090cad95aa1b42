// The volunteer's way through the study, and everything that can interrupt it: another tab, the
// Back button, another audio device, a withdrawal, or the server seeing things otherwise.

import { find } from "../dom.js";
import { call, isRefusal, Refusal } from "./api.js";
import { player } from "./audio/player.js";
import { outbox } from "./outbox.js";
import { page } from "./page.js";
import { offerResume, showEnding, showProblem, waitUntilSaved } from "./screens/notices.js";
import { welcome } from "./screens/welcome.js";
import { currentSession } from "./sessions.js";
import { resetSign, updateSign } from "./sign.js";
import { isListening, takeStages } from "./stages.js";
import { onTakenOver, takeCharge } from "./tabs.js";
import { announce, leave, show } from "./view.js";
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
  const session = currentSession();
  // A faulty personal link has no identity, and must not open the shared link's session.
  if (!session || ["bad_link", "already_taken"].includes(page.availability)) return begin();
  const visit = new Visit(session);
  setVisit(visit);
  if (session.withdrawing) return withdraw(session);
  await visit.refresh();
  if (visit.finished) return conclude(visit);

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
    // Erased already, by a request whose reply was lost.
    if (!isRefusal(error, "unknown_session")) throw error;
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
  session.forget();
  resetSign();
  await announce(screenName).result;
  return arrive();
}

/** @param {unknown} error */
async function explain(error) {
  const visit = present;
  const code = error instanceof Refusal ? error.code : null;
  setVisit(visit);
  if (code === null) {
    console.error(error);
  } else if (visit) {
    const { session } = visit;
    const isWaiting = outbox.waitingTrials(session.token).length > 0;
    if (!session.volunteer) {
      // It never started, so there is nothing to keep.
      session.forget();
      if (code === "unknown_session") return arrive();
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
  withdrawButton.hidden = !visit?.session.volunteer;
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
recheckButton.addEventListener("click", recheckDevice);

withdrawButton.addEventListener("click", () => {
  find(withdrawDialog, ".code", HTMLElement).textContent = present?.session.withdrawalCode ?? "";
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

if (!document.documentElement.hasAttribute("data-incapable")) {
  outbox.send();
  switchTo(arrive);
}
