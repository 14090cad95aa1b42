// The study form shows only the fields that apply, how its lists are read, and how long a
// study it would make.

import { find, findAll } from "../dom.js";

const PAUSE_MS = 300;
const form = find(document, "form[data-size-from]", HTMLFormElement);
let timer = 0;
let asked = 0;

/**
 * A [data-when] part applies while a value of that field matches its [data-matches]. Out of sight
 * its text is still sent, so that a refusal does not lose it; only its files are not.
 */
function showWhatApplies() {
  const values = new FormData(form);
  for (const part of findAll(form, "[data-when]", HTMLFieldSetElement)) {
    const value = values.getAll(part.dataset.when ?? "").join();
    const applies = new RegExp(part.dataset.matches ?? "", "i").test(value);
    const isRefused = part.dataset.when !== "source" && part.querySelector("[aria-invalid]");
    part.hidden = !applies && !isRefused;
  }
  for (const input of findAll(form, "input[type=file], [name^=_again]", HTMLInputElement)) {
    input.disabled = input.closest("[hidden]") !== null;
  }
}

async function showSize() {
  const body = new FormData(form);
  if (body.get("source") === "own") return;
  // Heads and recordings can be large, and change no count.
  for (const field of ["head.hrir", "speech.path", "noise.path"]) body.delete(`${field}.upload`);
  // This is no submission, so it neither waits for a file nor counts as done.
  for (const field of [...body.keys()]) if (field.startsWith("_")) body.delete(field);
  const turn = ++asked;
  /** @type {{ total?: string, detail?: string, read?: Record<string, string> }} */
  const size = await fetch(form.dataset.sizeFrom ?? "", { method: "POST", body })
    .then((response) => (response.ok ? response.json() : {}))
    .catch(() => ({}));
  if (turn !== asked) return;
  show(find(form, "[data-size=total]", HTMLElement), size.total);
  show(find(form, "[data-size=detail]", HTMLElement), size.detail);
  for (const part of findAll(form, "[data-read]", HTMLElement)) {
    show(part, size.read?.[part.dataset.read ?? ""]);
  }
}

/**
 * Unchanged text is left alone, or a screen reader would say it again.
 * @param {HTMLElement} part
 */
function show(part, text = "") {
  if (part.textContent !== text) part.textContent = text;
}

function update() {
  showWhatApplies();
  clearTimeout(timer);
  timer = setTimeout(showSize, PAUSE_MS);
}

form.addEventListener("input", update);
form.addEventListener("change", update);
addEventListener("pageshow", update);
