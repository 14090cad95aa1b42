// Calls to the study's server. Every write there is idempotent, so a call is simply repeated until
// the server itself has answered it.

import { isWholeWav } from "./audio/wav.js";
import { page } from "./page.js";

/**
 * @typedef {object} Options
 * @property {string} [token]
 * @property {object} [body]
 * @property {AbortSignal} [signal]
 * @property {(share: number) => void} [onProgress] Told how much of the reply has come, from 0 to 1.
 */

/** An attempt is given up after this long without a byte, however long it takes in all. */
const STALL_MS = 15_000;
const FIRST_PAUSE_MS = 500;
export const LONGEST_PAUSE_MS = 5000;

/** The server's final no. `code` says why. */
export class Refusal extends Error {
  /** @param {{code: string, detail: string}} problem */
  constructor({ code, detail }) {
    super(detail);
    this.code = code;
  }
}

/**
 * @param {unknown} error
 * @param {...string} codes
 */
export function isRefusal(error, ...codes) {
  return error instanceof Refusal && codes.includes(error.code);
}

/** @type {Set<RequestInit>} */
const failingCalls = new Set();

/** Sends "change" when `failing` may have changed. */
export const connection = new (class extends EventTarget {
  get failing() {
    return failingCalls.size > 0;
  }
})();

/**
 * @param {RequestInit} request
 * @param {boolean} failing
 */
function setFailing(request, failing) {
  if (failing === failingCalls.has(request)) return;
  if (failing) failingCalls.add(request);
  else failingCalls.delete(request);
  document.body.classList.toggle("unreachable", connection.failing);
  connection.dispatchEvent(new Event("change"));
}

/**
 * Waits for `durationMs`, or less if the network comes back or `signal` aborts.
 * @param {number} durationMs
 * @param {AbortSignal} [signal]
 * @returns {Promise<void>}
 */
export function pause(durationMs, signal) {
  return new Promise((resolve) => {
    const end = () => {
      clearTimeout(timer);
      removeEventListener("online", end);
      signal?.removeEventListener("abort", end);
      resolve();
    };
    const timer = setTimeout(end, durationMs);
    addEventListener("online", end);
    signal?.addEventListener("abort", end);
  });
}

/**
 * One attempt: the response, with its whole body.
 * @param {string} path
 * @param {RequestInit} request
 * @param {Options} options
 */
async function attempt(path, request, { signal, onProgress }) {
  const controller = new AbortController();
  const abort = () => controller.abort();
  let timer = setTimeout(abort, STALL_MS);
  signal?.addEventListener("abort", abort);
  try {
    const response = await fetch(page.api + path, { ...request, signal: controller.signal });
    const totalBytes = Number(response.headers.get("Content-Length")) || Infinity;
    const reader = response.body?.getReader();
    const chunks = [];
    for (let receivedBytes = 0; reader; ) {
      clearTimeout(timer);
      timer = setTimeout(abort, STALL_MS);
      const { done, value } = await reader.read();
      if (done) break;
      chunks.push(value);
      receivedBytes += value.length;
      if (response.ok) onProgress?.(receivedBytes / totalBytes);
    }
    return { response, bytes: joined(chunks) };
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
  }
}

/**
 * Not by way of a Blob, which a browser may keep on a disk that is full.
 * @param {Uint8Array[]} chunks
 */
function joined(chunks) {
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole.buffer;
}

/** @param {ArrayBuffer} bytes */
const parseJson = (bytes) => JSON.parse(new TextDecoder().decode(bytes));

/**
 * A proxy's error page or a Wi-Fi sign-in page is neither our JSON nor a WAV, whatever its status.
 * It makes `parse` throw, and so counts as no answer.
 * @template T
 * @param {string} method
 * @param {string} path
 * @param {Options} options
 * @param {(bytes: ArrayBuffer, status: number) => T} parse
 * @returns {Promise<T>} Rejects only with a Refusal, or because `signal` aborted.
 */
async function untilAnswered(method, path, options, parse) {
  const { token, body, signal } = options;
  const headers = new Headers();
  if (token) headers.set("Authorization", `Bearer ${token}`);
  if (body) headers.set("Content-Type", "application/json");
  /** @type {RequestInit} */
  const request = { method, headers, body: JSON.stringify(body), cache: "no-store" };
  try {
    for (let failures = 0; ; failures += 1) {
      signal?.throwIfAborted();
      let askedMs = 0;
      try {
        const { response, bytes } = await attempt(path, request, options);
        signal?.throwIfAborted();
        if (response.ok) return parse(bytes, response.status);
        askedMs = 1000 * (Number(response.headers.get("Retry-After")) || 0);
        const problem = response.status < 500 && response.status !== 429 && parseJson(bytes);
        if (problem.code) throw new Refusal(problem);
      } catch (error) {
        signal?.throwIfAborted();
        if (error instanceof Refusal) throw error;
      }
      setFailing(request, true);
      // The jitter keeps a classroom from returning all at once.
      const backoffMs = Math.min(FIRST_PAUSE_MS * 2 ** failures, LONGEST_PAUSE_MS);
      await pause(Math.max(backoffMs * (0.5 + Math.random() / 2), askedMs), signal);
    }
  } finally {
    setFailing(request, false);
  }
}

/**
 * Resolves with the reply's JSON, or null if it has none.
 * @param {string} method
 * @param {string} path
 * @param {Options} options
 */
export function call(method, path, options) {
  return untilAnswered(method, path, options, (bytes, status) =>
    status === 204 ? null : parseJson(bytes),
  );
}

/**
 * Resolves with the bytes of a WAV file.
 * @param {string} path
 * @param {Options} options
 */
export function download(path, options) {
  return untilAnswered("GET", path, options, (bytes) => {
    if (!isWholeWav(bytes)) throw new Error("Not a sound");
    return bytes;
  });
}
