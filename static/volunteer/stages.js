// Takes a volunteer through whichever stage the server says is next.

import { player } from "./audio/player.js";
import { about } from "./screens/about.js";
import { headphoneCheck } from "./screens/headphones.js";
import { questions } from "./screens/questions.js";
import { recheckSides, sides } from "./screens/sides.js";
import { testing } from "./screens/testing.js";
import { chooseVolume, volume } from "./screens/volume.js";
import { tasks } from "./tasks.js";

/** @import { RecheckReason } from "./sessions.js" */
/** @import { Visit } from "./visit.js" */

/** @typedef {Record<string, (visit: Visit) => Promise<void>>} Screens By the stage's name. */

/** @type {Screens} */
const SCREENS = { about, questions_before: questions, volume, questions_after: questions };

/** @returns {Screens} Those that play sounds at the volume that has been set. */
function listeningScreens() {
  const shared = { sides, huggins: headphoneCheck, antiphase: headphoneCheck, testing };
  return Object.assign(shared, ...[...tasks.values()].map((task) => task.stages));
}

/**
 * Whether the volunteer has set their volume and still has sounds to hear.
 * @param {Visit} visit
 */
export function isListening({ state, nextTrial }) {
  if (state.stage === "testing") return nextTrial !== null;
  return state.stage in listeningScreens();
}

/**
 * Volume, left and right once more, on a device that has not been checked. Works offline.
 * @param {Visit} visit
 * @param {RecheckReason} reason
 */
async function recheck(visit, reason) {
  await chooseVolume(visit, reason);
  visit.reportDevice(reason);
  if (visit.state.stage !== "sides") await recheckSides(visit);
}

/**
 * The same at the volunteer's own wish, starting from their volume. They may cancel it.
 * @param {Visit} visit
 */
export async function soundCheck(visit) {
  const { session } = visit;
  const { volumeDb, sampleRateHz } = session;
  const isConfirmed = await chooseVolume(visit, "asked");
  const isOtherDevice = ![0, sampleRateHz].includes(player.sampleRateHz);
  if (isOtherDevice) session.remember({ recheck: "changed" });
  if (!isConfirmed) return;
  const change = session.volumeDb === volumeDb ? "checked" : "volume";
  visit.reportDevice(isOtherDevice ? "changed" : change);
  if (visit.state.stage !== "sides") await recheckSides(visit);
  session.remember({ recheck: null });
}

/**
 * Resolves when the session is done or screened out.
 * @param {Visit} visit
 */
export async function takeStages(visit) {
  const { session } = visit;
  while (!visit.finished) {
    const reason = session.volumeDb === null ? "resumed" : session.recheck;
    if (reason && isListening(visit)) {
      session.remember({ recheck: reason });
      await recheck(visit, reason);
    }
    session.remember({ recheck: null });
    if (isListening(visit)) visit.correctVolume();
    player.volumeDb = session.volumeDb ?? -Infinity;
    const { stage } = visit.state;
    await (SCREENS[stage] ?? listeningScreens()[stage])(visit);
  }
}
