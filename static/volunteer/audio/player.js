// Plays one stereo sound at a time through Web Audio, at whatever rate the device runs.
//
//   source -> fade (one for each play) -> volume -> destination
//
// Both ears always get the same gain, and never one above 1.

/** @import { Sound } from "./sounds.js" */
/** @typedef {() => number} Clock Seconds since a play began. */
/** @typedef {{context: AudioContext, volume: GainNode}} Device */

const FADE_S = 0.02;
const WAKE_TIMEOUT_MS = 3000;
// An output that sleeps through digital silence, as WebKit's does, loses the start of each sound.
// So it is held awake at -120 dBFS, and has run for a moment before anything is played.
const KEEP_AWAKE = 1e-6;
const WARM_UP_S = 0.25;

/** The browser or the device would not let the sound out. */
export class Silence extends Error {}

/** @param {number} levelDb */
const gainOf = (levelDb) => 10 ** (Math.min(levelDb, 0) / 20);

/**
 * Whether the context comes to run. A blocked `resume` never settles, so the state is watched.
 * @param {AudioContext} context
 */
async function warmsUp(context) {
  for (let waitedMs = 0; waitedMs < WAKE_TIMEOUT_MS; waitedMs += 20) {
    if (context.state === "running" && context.currentTime >= WARM_UP_S) return true;
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  return false;
}

/** Sends "devicechange" when the sound may now come out somewhere else. */
class Player extends EventTarget {
  /** @type {Device | null} */
  #device = null;
  #volumeDb = -Infinity;

  /** Of the device that was last woken. */
  sampleRateHz = 0;

  constructor() {
    super();
    // Missing on plain HTTP.
    navigator.mediaDevices?.addEventListener("devicechange", () => this.#reportDeviceChange());
  }

  /** @param {number} levelDb */
  set volumeDb(levelDb) {
    this.#volumeDb = levelDb;
    const device = this.#device;
    device?.volume.gain.setTargetAtTime(gainOf(levelDb), device.context.currentTime, FADE_S);
  }

  /** Must be called inside a click or a key press, or Safari stays silent. */
  wake() {
    this.#device ??= this.#open();
    this.#device.context.resume().catch(() => {});
    return this.#device;
  }

  /** Lets go of the device; the next `wake` opens the one then in use, at its own rate. */
  release() {
    const context = this.#device?.context;
    this.#device = null;
    // Later, so that a sound being stopped can fade out.
    setTimeout(() => context?.close(), 5000 * FADE_S);
  }

  /**
   * Plays `sound` until it ends or `signal` aborts. Call it inside a click.
   * @param {Sound} sound
   * @param {{signal: AbortSignal, loop: boolean, onStart: (clock: Clock) => void}} options
   * @returns {Promise<boolean>} Whether the sound was played to its end.
   */
  async play(sound, { signal, loop, onStart }) {
    const { context, volume } = this.wake();
    const buffer = await sound.buffer(context.sampleRate, loop);
    const running = await warmsUp(context);
    if (signal.aborted) return false;
    if (!running) {
      this.release();
      throw new Silence();
    }

    const source = new AudioBufferSourceNode(context, { buffer, loop });
    const fade = new GainNode(context);
    source.connect(fade).connect(volume);
    return new Promise((resolve) => {
      const listening = new AbortController();
      /** @param {boolean} complete */
      const finish = (complete) => {
        listening.abort();
        resolve(complete);
      };
      const stop = () => {
        fade.gain.setTargetAtTime(0, context.currentTime, FADE_S / 4);
        source.stop(context.currentTime + 3 * FADE_S);
        finish(false);
      };
      const stopIfInterrupted = () => context.state === "running" || stop();
      signal.addEventListener("abort", stop, { signal: listening.signal });
      context.addEventListener("statechange", stopIfInterrupted, { signal: listening.signal });
      source.addEventListener("ended", () => {
        fade.disconnect();
        finish(true);
      });
      const startS = context.currentTime;
      source.start();
      // The clock leaves out `outputLatency`: reading that can freeze Firefox on a busy machine.
      onStart(() => context.currentTime - startS);
    });
  }

  /** @returns {Device} */
  #open() {
    // Otherwise an iPhone's ring switch mutes the page.
    const { audioSession } = /** @type {{audioSession?: {type: string}}} */ (navigator);
    if (audioSession) audioSession.type = "playback";
    const context = new AudioContext({ latencyHint: "playback" });
    context.addEventListener("error", () => this.#reportDeviceChange());
    this.sampleRateHz = Math.round(context.sampleRate);

    const keepAwake = new ConstantSourceNode(context, { offset: KEEP_AWAKE });
    keepAwake.connect(context.destination);
    keepAwake.start();
    const volume = new GainNode(context, { gain: gainOf(this.#volumeDb) });
    volume.connect(context.destination);
    return { context, volume };
  }

  #reportDeviceChange() {
    this.dispatchEvent(new Event("devicechange"));
  }
}

export const player = new Player();
