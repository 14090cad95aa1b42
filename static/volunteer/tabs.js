// The tab last clicked in is the one in charge. Unlike Web Locks, a channel works on plain HTTP.

import { page } from "./page.js";
import { attempt } from "./storage.js";

// Firefox refuses a channel when cookies are blocked. Tabs then share no session to take over.
const channel = attempt(() => new BroadcastChannel(`lateralize ${page.api} ${page.identity}`));

export function takeCharge() {
  channel?.postMessage("taken");
}

/** @param {() => void} listener */
export function onTakenOver(listener) {
  channel?.addEventListener("message", listener);
}
