// A link or form with [data-save-first] depends on the forms at or below that address: opening a
// study, for one, depends on its settings. Their entries are saved first, or else asked about.

import { closest, create, findAll } from "../dom.js";
import { addressOf, keep, unsavedBelow, unsavedOf } from "./entries.js";
import { offerToDiscard } from "./unsaved.js";

const UNSAVED = "A change to this study’s settings is not saved yet.";

export function saveFirst() {
  const [dependent] = findAll(document, "[data-save-first]", HTMLElement);
  if (!dependent) return;
  const { elsewhere } = unsavedFor(dependent);
  if (elsewhere.length > 0) {
    const link = create("a", { href: unsavedOf(elsewhere[0])?.page }, "Go to it");
    offerToDiscard(UNSAVED, elsewhere).lastChild?.before(link, " ");
  }
  document.addEventListener("click", (event) => hold(event, "a[data-save-first]"));
  document.addEventListener("submit", (event) => hold(event, "form[data-save-first]"));
}

/** @param {HTMLElement} dependent */
function unsavedFor(dependent) {
  const addresses = unsavedBelow(dependent.dataset.saveFirst ?? "");
  const forms = findAll(document, "form", HTMLFormElement);
  const here = forms.find((form) => addresses.includes(addressOf(form)));
  return { here, elsewhere: addresses.filter((address) => !here || address !== addressOf(here)) };
}

/**
 * @param {Event} event
 * @param {string} selector
 */
async function hold(event, selector) {
  const dependent = closest(event, selector);
  if (!dependent) return;
  const { here, elsewhere } = unsavedFor(dependent);
  if (elsewhere.length > 0 && !confirm(`${UNSAVED} Go on without it?`)) {
    return event.preventDefault();
  }
  if (!here) return;
  event.preventDefault();
  if (!here.reportValidity()) return;
  // A browser lets a tab be opened only straight after a click.
  const tab = dependent instanceof HTMLAnchorElement ? open() : null;
  const body = new FormData(here);
  const reply = await fetch(addressOf(here), { method: "POST", body }).catch(() => null);
  if (!reply?.ok) {
    tab?.close();
    return here.requestSubmit(); // To show why.
  }
  keep(addressOf(here), null);
  if (dependent instanceof HTMLFormElement) return dependent.submit();
  tab?.location.replace(dependent.getAttribute("href") ?? "");
  location.replace(reply.url);
}
