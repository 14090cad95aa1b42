// Keeps each [data-live] element current by fetching the page again. The attribute's value, if it
// has one, is the pause between fetches in milliseconds.

import { findAll } from "../dom.js";

const DEFAULT_PAUSE_MS = 3000;
const FOCUSABLE = "a, button, [tabindex]";

const liveRegions = () => findAll(document, "[data-live]", HTMLElement);

export async function keepLive() {
  const [toggle] = findAll(document, "[data-live-switch]", HTMLInputElement);
  const status = document.querySelector("[data-live-status]");
  while (liveRegions().length > 0) {
    const pauseMs = Number(liveRegions()[0].dataset.live) || DEFAULT_PAUSE_MS;
    await new Promise((resolve) => setTimeout(resolve, pauseMs));
    if (document.hidden || toggle?.checked === false) continue;
    const reached = await refresh().catch(() => false);
    if (status) status.textContent = reached ? "" : "(no contact with the server)";
  }
}

async function refresh() {
  const response = await fetch(location.href);
  if (response.redirected) {
    location.replace(response.url); // A finished job's outcome, or the sign-in page.
    return new Promise(() => {});
  }
  if (!response.ok) return false;
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  for (const region of liveRegions()) {
    const update = fresh.getElementById(region.id);
    if (update && !update.isEqualNode(region)) swap(region, update);
  }
  return true;
}

/**
 * Replaces a region, leaving the keyboard's focus and any sideways scrolling where they were.
 * @param {HTMLElement} region
 * @param {HTMLElement} update
 */
function swap(region, update) {
  const focused = region.contains(document.activeElement) ? document.activeElement : null;
  const scrolled = region.querySelector(".table-scroll")?.scrollLeft ?? 0;
  region.replaceWith(update);
  update.querySelector(".table-scroll")?.scrollTo(scrolled, 0);
  if (!focused) return;
  findAll(update, FOCUSABLE, HTMLElement)
    .filter((each) => each.tagName === focused.tagName)
    .find((each) => each.getAttribute("href") === focused.getAttribute("href"))
    ?.focus({ preventScroll: true });
}
