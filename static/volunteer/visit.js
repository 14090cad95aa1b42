// One volunteer at this page: their session, and the server's latest word on it.

import { call, isRefusal } from "./api.js";
import { fetchSound, prefetch } from "./audio/sounds.js";
import { engineOf } from "./engine.js";
import { outbox } from "./outbox.js";
import { page } from "./page.js";
import { randomText } from "./random.js";
import { currentSignal } from "./view.js";

/** @import { Session } from "./sessions.js" */

/**
 * As in app/volunteer/schemas.py.
 * @typedef {object} State
 * @property {string} volunteer
 * @property {string} stage
 * @property {number} attempt
 * @property {string | null} feedback
 * @property {string[]} sounds
 * @property {string | null} example
 * @property {[number, number][]} intervals_s
 * @property {Trial[]} test
 * @property {number} next_trial
 * @property {number} trials
 * @property {number} rest_every
 * @property {string} volume_sound
 * @property {Record<string, string>} side_sounds
 * @property {string} withdrawal_code
 * @property {string | null} return_url
 * @property {Question[]} questions
 * @property {number | null} fixed_volume_db
 * @property {string | null} calibration_sound
 * @property {number} visit
 * @property {number} visits
 * @property {string | null} next_visit_at
 * @property {number | null} volume_db
 * @property {boolean} one_play
 * @property {Record<string, number | null>} check_trials
 */
/** @typedef {{task: string, sounds: string[]}} Trial */
/** @typedef {{name: string, kind: string, choices: {value: string}[]}} Question */

const ENGINE = engineOf(navigator.userAgent);
const LINK = Object.fromEntries(new URLSearchParams(location.search));
const STALE_CODES = ["wrong_stage", "already_answered", "out_of_order"];

export class Visit {
  /** @type {State | null} */
  #state = null;
  /** Trials answered here, whether or not `state` knows yet. */
  #answered = new Set();
  /** @type {number | null} The volume that the server has, if no word of ours is on its way. */
  #storedVolumeDb = null;

  /** @param {Session} session */
  constructor(session) {
    this.session = session;
  }

  get state() {
    if (!this.#state) throw new Error("The server has not answered yet");
    return this.#state;
  }

  /** Whether the server has answered, and has more for the volunteer to do. */
  get ongoing() {
    return this.#state !== null && !this.finished;
  }

  get finished() {
    return ["done", "screened_out"].includes(this.state.stage);
  }

  /** The first trial with no answer on the server or in the outbox, or null. */
  get nextTrial() {
    let trial = this.state.next_trial;
    while (this.#answered.has(trial)) trial += 1;
    return trial <= this.state.trials ? trial : null;
  }

  /** What the sounds are played on, and how loud. */
  get device() {
    const { sampleRateHz, volumeDb } = this.session;
    return { sample_rate_hz: sampleRateHz, volume_db: volumeDb, engine: ENGINE };
  }

  /** Keeps what is filled in at the present stage. */
  get draft() {
    const { session } = this;
    const { stage } = this.state;
    return {
      read: () => (session.draft?.stage === stage ? session.draft.entries : undefined),
      /** @param {unknown} entries */
      write: (entries) => session.remember({ draft: { stage, entries } }),
    };
  }

  /** @param {string} reason As `ChangeReason` in app/store/models/volunteers.py. */
  reportDevice(reason) {
    const answered = (this.nextTrial ?? this.state.trials + 1) - 1;
    // The time in the key keeps several in their order.
    const path = `devices/${Date.now()}-${randomText(9)}`;
    outbox.addNote(this.session.token, path, { ...this.device, reason, answered });
    this.#storedVolumeDb = null;
  }

  /** Tells the server if the volume that it has is another browser's. */
  correctVolume() {
    if (![null, this.session.volumeDb].includes(this.#storedVolumeDb)) this.reportDevice("resumed");
  }

  /** @param {string[]} ticks The names of the consent's ticked boxes. */
  start(ticks) {
    return this.#update("POST", "session", {
      consent_version: page.consentVersion,
      language: document.documentElement.lang,
      link: LINK,
      simulated: false,
      ticks,
      engine: ENGINE,
    });
  }

  /** Takes up the session that this link has begun in another browser. */
  resume() {
    return this.#update("POST", "resumption", { link: LINK });
  }

  refresh() {
    return this.#update("GET", "session");
  }

  /**
   * Sends the result of a step before the test.
   * @param {string} path
   * @param {object} body
   */
  async submit(path, body) {
    try {
      await this.#update("PUT", `session/${path}`, body);
    } catch (error) {
      if (!isRefusal(error, ...STALE_CODES)) throw error;
      await this.refresh();
    }
  }

  /** @param {object} body */
  submitAttempt(body) {
    return this.submit(`${this.state.stage}/${this.state.attempt}`, body);
  }

  /**
   * @param {number} trial
   * @param {object} body
   */
  answer(trial, body) {
    outbox.addAnswer(this.session.token, trial, body);
    this.#answered.add(trial);
  }

  /** @param {string} url */
  sound(url) {
    return fetchSound(this.session.token, url);
  }

  /**
   * Fetches `urls`, and the sounds of a re-check, which may be needed offline.
   * @param {string[]} urls
   */
  prefetch(urls) {
    const { volume_sound: volumeSound, side_sounds: sideSounds } = this.state;
    prefetch(this.session.token, [...urls, volumeSound, ...Object.values(sideSounds)]);
  }

  /**
   * @param {string} method
   * @param {string} path
   * @param {object} [body]
   */
  async #update(method, path, body) {
    const { token } = this.session;
    // Read before asking: an answer that leaves the outbox meanwhile may be missing from the reply.
    const waiting = outbox.waitingTrials(token);
    const hadNotes = outbox.hasNotes(token);
    this.#state = await call(method, path, { token, body, signal: currentSignal() });
    this.#answered = new Set(waiting);
    this.#storedVolumeDb = hadNotes ? null : this.state.volume_db;
    const { volunteer, stage, withdrawal_code: withdrawalCode } = this.state;
    this.session.remember({ volunteer, withdrawalCode });
    const { draft } = this.session;
    if (draft && draft.stage !== stage) this.session.remember({ draft: null });
  }
}
