// Downloads sounds ahead of need, one at a time and in the order of need.

import { download } from "../api.js";
import { resample } from "./resample.js";
import { readWav, withoutPadding } from "./wav.js";

/** @type {Map<string, Sound>} */
const sounds = new Map();
/** @type {Promise<unknown>} */
let lastDownload = Promise.resolve();

/** @type {(token: string, url: string) => string} */
const keyOf = (token, url) => `${token} ${url}`;

/** Sends "progress" when `percent` changes. */
export class Sound extends EventTarget {
  #download = new AbortController();
  /** @type {AudioBuffer | null} */
  #buffer = null;

  /** How much has arrived, in tens so that a screen reader can keep up. */
  percent = 0;

  /**
   * @param {string} token
   * @param {string} url
   */
  constructor(token, url) {
    super();
    const { signal } = this.#download;
    /** @param {number} share */
    const onProgress = (share) => {
      this.percent = 10 * Math.floor(10 * share);
      this.dispatchEvent(new Event("progress"));
    };
    this.bytes = lastDownload.then(() => download(url, { token, signal, onProgress }));
    // A refusal matters only when its sound is needed, and is then asked about afresh.
    lastDownload = this.bytes.catch(() => signal.aborted || sounds.delete(keyOf(token, url)));
  }

  /**
   * @param {number} sampleRate The device's.
   * @param {boolean} loop The same whenever this sound is played.
   */
  async buffer(sampleRate, loop) {
    if (this.#buffer?.sampleRate === sampleRate) return this.#buffer;
    const stored = readWav(await this.bytes);
    const sound = loop ? stored : withoutPadding(stored);
    const [left, right] = await resample(sound, Math.round(sampleRate), loop);
    this.#buffer = new AudioBuffer({ sampleRate, numberOfChannels: 2, length: left.length });
    this.#buffer.copyToChannel(left, 0);
    this.#buffer.copyToChannel(right, 1);
    return this.#buffer;
  }

  cancel() {
    this.#download.abort();
  }
}

/**
 * @param {string} token
 * @param {string} url
 */
export function fetchSound(token, url) {
  const sound = sounds.get(keyOf(token, url)) ?? new Sound(token, url);
  sounds.set(keyOf(token, url), sound);
  return sound;
}

/**
 * Gets these sounds ready, and lets go of all others.
 * @param {string} token
 * @param {string[]} urls
 */
export function prefetch(token, urls) {
  const wanted = new Set(urls.map((url) => keyOf(token, url)));
  for (const [key, sound] of sounds) {
    if (!wanted.has(key)) {
      sound.cancel();
      sounds.delete(key);
    }
  }
  for (const url of urls) fetchSound(token, url);
}
