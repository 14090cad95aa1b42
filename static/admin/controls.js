// Copy and back buttons, confirmations, and the limit on uploads.

import { closest, findAll } from "../dom.js";

export function enhanceControls() {
  document.addEventListener("click", (event) => {
    const copier = closest(event, "[data-copy]");
    if (copier) copy(copier);
    if (closest(event, "[data-back]")) history.back();
  });
  document.addEventListener("submit", (event) => {
    const question = closest(event, "form")?.dataset.confirm;
    if (question && !confirm(question)) event.preventDefault();
  });
  for (const form of findAll(document, "form[data-max-mb]", HTMLFormElement)) {
    // After the form's own script, which disables the file inputs that do not apply.
    const update = () => setTimeout(limitUploads, 0, form);
    form.addEventListener("change", update);
    addEventListener("pageshow", update);
  }
}

/** @param {HTMLElement} button */
async function copy({ dataset, firstChild: label, previousElementSibling: link }) {
  try {
    await navigator.clipboard.writeText(dataset.copy ?? "");
    if (!label) return;
    label.textContent = "Copied";
    setTimeout(() => {
      label.textContent = "Copy";
    }, 2000);
  } catch {
    // Over plain http there is no clipboard: select the link for the user's own Ctrl+C.
    if (link) getSelection()?.selectAllChildren(link);
  }
}

/**
 * A form is sent only if its files fit the limit.
 * @param {HTMLFormElement} form
 */
function limitUploads(form) {
  const inputs = findAll(form, "input[type=file]:enabled", HTMLInputElement);
  const files = inputs.flatMap((input) => [...(input.files ?? [])]);
  const bytes = files.reduce((sum, file) => sum + file.size, 0);
  const tooLarge = bytes > Number(form.dataset.maxMb) * 1e6;
  for (const input of inputs) {
    const fault = tooLarge && input.files?.length;
    input.setCustomValidity(fault ? `Uploads are limited to ${form.dataset.maxMb} MB.` : "");
  }
}
