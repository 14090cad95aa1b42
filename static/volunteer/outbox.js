// Answers on their way to the server. Each is stored before it is sent, and removed only once the
// server has an answer to its trial, can never accept it, or no longer has its session.
//
// An entry carries its own token, so it reaches its own session whoever sits at the computer now.
// Any tab may send any entry: the same answer twice is one answer.

import { call, LONGEST_PAUSE_MS, pause, Refusal } from "./api.js";
import * as storage from "./storage.js";

/**
 * Pages of every version leave these in localStorage, so the shape and the keys never change.
 * @typedef {{token: string, trial: number, path: string, body: object}} Entry
 */

const SETTLED_CODES = ["already_answered", "invalid", "unknown_session"];

/** @param {Entry} entry */
const keyOf = ({ token, path }) => `outbox ${token} ${path}`;

/**
 * Sends "change" when its contents change, and "refused" (with the token as `detail`) when the
 * server sees a session otherwise than this browser does.
 */
class Outbox extends EventTarget {
  #sendingTokens = new Set();
  #reportedKeys = new Set();
  #shutOutTokens = new Set();

  /**
   * @param {string} token
   * @param {number} trial
   * @param {object} body
   */
  addAnswer(token, trial, body) {
    this.#add({ token, trial, path: `session/answers/${trial}`, body });
  }

  /**
   * A note goes ahead of the answers, and is dropped if the server refuses it.
   * @param {string} token
   * @param {string} path
   * @param {object} body
   */
  addNote(token, path, body) {
    this.#add({ token, trial: 0, path: `session/${path}`, body });
  }

  /** @param {string} token */
  hasNotes(token) {
    return this.#entries(token).some(({ trial }) => trial === 0);
  }

  /**
   * The trials whose answers wait here: of one session, or of all.
   * @param {string} [token]
   */
  waitingTrials(token) {
    return this.#entries(token)
      .map(({ trial }) => trial)
      .filter((trial) => trial > 0);
  }

  /**
   * Whether a closed study turns this session's answers away. They wait for it to open again.
   * @param {string} token
   */
  isShutOut(token) {
    return this.#shutOutTokens.has(token);
  }

  /**
   * Resolves when nothing of this session is left.
   * @param {string} token
   * @param {AbortSignal} signal
   */
  async emptied(token, signal) {
    while (this.#entries(token).length > 0) {
      await new Promise((resolve) => this.addEventListener("change", resolve, { once: true }));
      signal.throwIfAborted();
    }
  }

  /** @param {string} token */
  discard(token) {
    for (const entry of this.#entries(token)) this.#remove(entry);
  }

  /** Starts on whatever is stored, also by an earlier page or another tab. */
  send() {
    for (const { token } of this.#entries()) this.#sendInOrder(token);
    this.dispatchEvent(new Event("change"));
  }

  /**
   * @param {string} [token]
   * @returns {Entry[]}
   */
  #entries(token) {
    return storage
      .readAll(token ? `outbox ${token} ` : "outbox ")
      .sort((first, second) => first.trial - second.trial || (first.path < second.path ? -1 : 1));
  }

  /** @param {Entry} entry */
  #add(entry) {
    // As on the server, the first answer to a trial stands.
    if (storage.read(keyOf(entry)) === null) storage.write(keyOf(entry), entry);
    this.send();
  }

  /** @param {Entry} entry */
  #remove(entry) {
    storage.remove(keyOf(entry));
    this.dispatchEvent(new Event("change"));
  }

  /** @param {string} token */
  async #sendInOrder(token) {
    if (this.#sendingTokens.has(token)) return;
    this.#sendingTokens.add(token);
    try {
      for (let [entry] = this.#entries(token); entry; [entry] = this.#entries(token)) {
        await this.#deliver(entry);
      }
    } finally {
      this.#sendingTokens.delete(token);
    }
  }

  /** @param {Entry} entry */
  async #deliver(entry) {
    const { token, trial, path, body } = entry;
    try {
      await call("PUT", path, { token, body });
      this.#shutOutTokens.delete(token);
      this.#remove(entry);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // Any other answer is kept: a server restored from a backup will take it once the
      // volunteer has filled the gap before it.
      const settled = trial === 0 || SETTLED_CODES.includes(error.code);
      if (settled) this.#remove(entry);
      else if (error.code === "closed") this.#shutOutTokens.add(token);
      if (trial > 0 && (settled || !this.#reportedKeys.has(keyOf(entry)))) {
        this.#reportedKeys.add(keyOf(entry));
        this.dispatchEvent(new CustomEvent("refused", { detail: token }));
      }
      if (!settled) await pause(LONGEST_PAUSE_MS);
    }
  }
}

export const outbox = new Outbox();
