// Which engine plays the sounds. Nothing else of the user agent leaves the browser.

/** In this order: Blink also calls itself WebKit. Every browser on an iPhone is WebKit. */
const MARKS = { gecko: /\bGecko\/\d/, blink: /Chrome\/\d/, webkit: /\bAppleWebKit\/\d/ };

/** @param {string} userAgent */
export function engineOf(userAgent) {
  return Object.entries(MARKS).find(([, mark]) => mark.test(userAgent))?.[0] ?? "other";
}

/**
 * True of an iPhone or iPad before Safari 16.4, where a page cannot ask to play despite the switch.
 * @param {Navigator} navigator
 */
export function muteSwitchSilencesPage(navigator) {
  const { userAgent, maxTouchPoints } = navigator;
  // An iPad calls itself a Macintosh.
  const isIPad = userAgent.includes("Macintosh") && maxTouchPoints > 1;
  return (isIPad || /iPhone|iPad|iPod/.test(userAgent)) && !("audioSession" in navigator);
}
