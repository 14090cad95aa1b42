// Switching the language reloads this very history entry, which may hold a session or typed text.

import { findAll } from "../dom.js";
import { reloadAt } from "./storage.js";

for (const link of findAll(document, ".languages a", HTMLAnchorElement)) {
  link.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    reloadAt(link.href);
  });
}
