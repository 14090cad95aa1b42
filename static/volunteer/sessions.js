// The sessions that this browser holds the token of. Each link has one current session; on a
// shared computer, unfinished ones are set aside and can be taken up again.

import { page } from "./page.js";
import { randomText } from "./random.js";
import * as storage from "./storage.js";

/** @param {string} identity */
const currentKey = (identity) => `current ${identity}`;
const CURRENT = currentKey(page.identity);

/** @typedef {"resumed" | "changed"} RecheckReason */

export class Session {
  token = "";
  identity = page.identity;
  startedAt = 0;
  /** The volunteer's label, once the server knows of them. */
  volunteer = "";
  withdrawalCode = "";
  /** @type {number | null} */
  volumeDb = null;
  sampleRateHz = 0;
  /** @type {{stage: string, entries: unknown} | null} What is filled in and has yet to be sent. */
  draft = null;

  // Two duties that a reload must not shed.
  /** @type {RecheckReason | null} */
  recheck = null;
  withdrawing = false;

  /** @param {Partial<Session>} stored */
  constructor(stored) {
    Object.assign(this, stored);
  }

  /** @param {Partial<Session>} changes */
  remember(changes) {
    const key = `session ${this.token}`;
    // Another tab may have remembered something since.
    Object.assign(this, storage.read(key), changes);
    storage.write(key, { ...this });
  }

  makeCurrent() {
    storage.write(CURRENT, this.token);
  }

  setAside() {
    const key = currentKey(this.identity);
    if (storage.read(key) === this.token) storage.remove(key);
  }

  forget() {
    this.setAside();
    storage.remove(`session ${this.token}`);
  }

  /** Forgets this volunteer's other visits too. */
  forgetEveryVisit() {
    for (const stored of storage.readAll("session ")) {
      if (this.withdrawalCode && stored.withdrawalCode === this.withdrawalCode)
        new Session(stored).forget();
    }
    this.forget();
  }
}

/** Stored before the server hears of it, so that a lost reply cannot make a second volunteer. */
export function newSession() {
  const session = new Session({ token: randomText(32) });
  session.remember({ startedAt: Date.now() });
  session.makeCurrent();
  return session;
}

export function currentSession() {
  const stored = storage.read(`session ${storage.read(CURRENT)}`);
  return stored ? new Session(stored) : null;
}

/** The latest first. */
export function sessionsSetAside() {
  const currentToken = storage.read(CURRENT);
  return storage
    .readAll("session ")
    .filter(({ identity, token }) => identity === page.identity && token !== currentToken)
    .filter(({ volunteer }) => volunteer)
    .sort((first, second) => second.startedAt - first.startedAt)
    .map((stored) => new Session(stored));
}
