// The page on which a volunteer withdraws by code, from whichever study of this server.

import { find } from "../dom.js";
import { call, isRefusal } from "./api.js";
import { eraseByCode } from "./erase.js";
import { Form } from "./form.js";
import "./language.js";
import { inThisTab } from "./storage.js";
import { show } from "./view.js";

const draft = inThisTab("code");

/** @param {boolean} again Whether the last one was not found. */
async function askForCode(again) {
  const screen = show("code");
  const form = new Form(screen, draft);
  if (again) {
    const input = find(screen.root, "input", HTMLInputElement);
    screen.reveal("unknown");
    input.setAttribute("aria-invalid", "true");
    input.setAttribute("aria-describedby", "unknown");
    input.focus();
  }
  await screen.result;
  return form.text("code") ?? "";
}

/**
 * The name of the study that has data under `code`, or null.
 * @param {string} code
 */
async function studyOf(code) {
  const path = `withdrawal/study?lang=${document.documentElement.lang}`;
  try {
    const { name, title } = await call("POST", path, { body: { code } });
    return title ? `${title} (${name})` : name;
  } catch (error) {
    if (isRefusal(error, "unknown_code", "invalid")) return null;
    throw error;
  }
}

/** It looks before it erases, so that a lost reply is never taken for a wrong code. */
async function withdraw() {
  for (let again = false; ; again = true) {
    const code = await askForCode(again);
    const { signal } = show("erasing");
    const study = await studyOf(code);
    if (study) {
      await eraseByCode(code, signal);
      draft.write([]);
      return show("withdrawn", { study });
    }
  }
}

withdraw().catch(() => show("not-erased"));
