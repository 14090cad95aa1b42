// The study form shows only the fields that apply, and how long a study it would make.

import { find, findAll } from "../dom.js";

const PAUSE_MS = 300;
const form = find(document, "form[data-size-from]", HTMLFormElement);
let timer = 0;
let asked = 0;

/** A [data-when] part applies while the value of that field matches its [data-matches]. */
function showWhatApplies() {
  const values = new FormData(form);
  for (const part of findAll(form, "[data-when]", HTMLFieldSetElement)) {
    const value = String(values.get(part.dataset.when ?? "") ?? "");
    part.disabled = !new RegExp(part.dataset.matches ?? "", "i").test(value);
    part.hidden = part.disabled;
  }
}

async function showSize() {
  const body = new FormData(form);
  if (body.get("source") === "own") return;
  // Heads and recordings can be large, and change no count.
  for (const field of ["head.hrir", "speech.path", "noise.path"]) {
    body.delete(field);
    body.delete(`${field}.upload`);
  }
  const turn = ++asked;
  /** @type {Record<string, string>} */
  const size = await fetch(form.dataset.sizeFrom ?? "", { method: "POST", body })
    .then((response) => (response.ok ? response.json() : {}))
    .catch(() => ({}));
  if (turn !== asked) return;
  for (const part of findAll(form, "[data-size]", HTMLElement)) {
    const text = size[part.dataset.size ?? ""] ?? "";
    if (part.textContent !== text) part.textContent = text;
  }
}

function update() {
  showWhatApplies();
  clearTimeout(timer);
  timer = setTimeout(showSize, PAUSE_MS);
}

form.addEventListener("input", update);
form.addEventListener("change", update);
addEventListener("pageshow", update);
