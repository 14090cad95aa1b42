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
const STALL = { lookEveryMs: 250, afterLooks: 8 };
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

/**
 * Calls `onStall` if the clock stands still. On iOS it can after a call, though still "running".
 * It counts looks and not time, since a page that was frozen has had no chance to see it move.
 * @param {AudioContext} context
 * @param {AbortSignal} signal Ends the watch.
 * @param {() => void} onStall
 */
function watchClock(context, signal, onStall) {
  let [lastS, stillLooks] = [context.currentTime, 0];
  const timer = setInterval(() => {
    stillLooks = context.currentTime === lastS ? stillLooks + 1 : 0;
    lastS = context.currentTime;
    if (stillLooks === STALL.afterLooks) onStall();
  }, STALL.lookEveryMs);
  signal.addEventListener("abort", () => clearInterval(timer));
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
   * @returns {Promise<boolean>} Whether the sound was played to its end. If the device fails, it
   *   rejects with Silence, and the next play opens the device anew.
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
    return new Promise((resolve, reject) => {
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
      const giveUp = () => {
        reject(new Silence());
        stop();
        this.release();
      };
      const stopIfInterrupted = () => context.state === "running" || giveUp();
      watchClock(context, listening.signal, giveUp);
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
