// The page on which a volunteer withdraws by code.

import { find } from "../dom.js";
import { call, isRefusal } from "./api.js";
import { show } from "./view.js";

async function askForCode() {
  let code = null;
  for (;;) {
    const screen = show("code");
    const form = screen.part("form");
    const input = find(form, "input", HTMLInputElement);
    if (code !== null) {
      screen.reveal("unknown");
      input.value = code;
      input.setAttribute("aria-invalid", "true");
      input.focus();
    }
    screen.on(form, "submit", (event) => {
      event.preventDefault();
      screen.finish(input.value.trim());
    });
    code = await screen.result;
    show("erasing");
    try {
      return await call("POST", "withdrawal", { body: { code } });
    } catch (error) {
      if (!isRefusal(error, "unknown_code", "invalid")) throw error;
    }
  }
}

askForCode().then(
  () => show("withdrawn"),
  () => show("not-erased"),
);
