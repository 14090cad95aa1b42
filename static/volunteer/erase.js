// Erasing a volunteer's data by their withdrawal code.

import { call, isRefusal } from "./api.js";

/**
 * Resolves once nothing is stored under `code`, which must be one that the server has had.
 * @param {string} code
 * @param {AbortSignal} signal
 */
export async function eraseByCode(code, signal) {
  try {
    await call("POST", "withdrawal", { body: { code }, signal });
  } catch (error) {
    // Erased already, by a request whose reply was lost.
    if (!isRefusal(error, "unknown_code")) throw error;
  }
}
