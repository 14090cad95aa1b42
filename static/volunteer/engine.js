// Which engine plays the sounds. Nothing else of the user agent leaves the browser.

/** In this order: Blink also calls itself WebKit. Every browser on an iPhone is WebKit. */
const MARKS = { gecko: /\bGecko\/\d/, blink: /Chrome\/\d/, webkit: /\bAppleWebKit\/\d/ };

/** @param {string} userAgent */
export function engineOf(userAgent) {
  return Object.entries(MARKS).find(([, mark]) => mark.test(userAgent))?.[0] ?? "other";
}
