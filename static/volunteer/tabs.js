// The tab last clicked in is the one in charge. Unlike Web Locks, a channel works on plain HTTP.

import { page } from "./page.js";

// Firefox refuses a channel when cookies are blocked. Tabs then share no session to take over.
function openChannel() {
  try {
    return new BroadcastChannel(`lateralize ${page.api} ${page.identity}`);
  } catch {
    return null;
  }
}

const channel = openChannel();

export function takeCharge() {
  channel?.postMessage("taken");
}

/** @param {() => void} listener */
export function onTakenOver(listener) {
  channel?.addEventListener("message", listener);
}
