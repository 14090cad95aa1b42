// Run before a page's own scripts. It records what reaches the audio destination, ear by ear, and
// speeds playback up: at a whole-numbered speed N, a sound comes out as every Nth of its samples.
// The device runs at the default stimuli's rate, unless the global `deviceRateHz` says otherwise.

/** @typedef {{started: boolean, ended: boolean, durationS?: number, recording?: Float32Array[]}} Play */

(() => {
  if ("ears" in globalThis) return;
  const events = new EventTarget();
  const ears = {
    speed: 40,
    blocked: false,
    /** Stops the present device's clock while it claims to run, as iOS can after a call. */
    stall: () => {},
    /** @type {{insideGesture: boolean}[]} */
    contexts: [],
    /** @type {Play[]} */
    plays: [],
    /** @type {Recorder | null} */
    recorder: null,

    /**
     * Resolves once more than `count` plays have reached `state`.
     * @param {number} count
     * @param {"started" | "ended"} state
     */
    async after(count, state) {
      const timeout = AbortSignal.timeout(30_000);
      while (!ears.plays[count]?.[state]) {
        await new Promise((resolve, reject) => {
          events.addEventListener("change", resolve, { once: true });
          timeout.addEventListener("abort", () => reject(new Error(`No play has ${state}`)));
        });
      }
    },

    /**
     * Resolves once the page has fetched something whose address ends so.
     * @param {string} ending
     * @returns {Promise<void>}
     */
    fetched(ending) {
      return new Promise((resolve, reject) => {
        setTimeout(() => reject(new Error(`${ending} was not fetched`)), 30_000);
        new PerformanceObserver((list) => {
          if (list.getEntries().some(({ name }) => name.endsWith(ending))) resolve();
        }).observe({ type: "resource", buffered: true });
      });
    },

    /**
     * Resolves once the device has played for another `durationS`.
     * @param {number} durationS
     */
    async sounded(durationS) {
      const nowS = () => ears.recorder?.tap.context.currentTime ?? 0;
      for (const endS = nowS() + durationS; nowS() < endS; ) {
        await new Promise(requestAnimationFrame);
      }
    },
  };

  class Recorder {
    /** @type {AnalyserNode[]} An analyser keeps its samples however busy the page is. */
    #analysers = [];

    /** @param {AudioContext} context */
    constructor(context) {
      this.tap = new GainNode(context, { channelCount: 2, channelCountMode: "explicit" });
      this.take();
    }

    /** Each ear's samples since the last call. */
    take() {
      const recording = this.#analysers.map((analyser) => {
        const samples = new Float32Array(analyser.fftSize);
        analyser.getFloatTimeDomainData(samples);
        return samples.slice(samples.findIndex(Boolean), samples.findLastIndex(Boolean) + 1);
      });
      const { context } = this.tap;
      const splitter = new ChannelSplitterNode(context, { numberOfOutputs: 2 });
      this.tap.disconnect();
      this.tap.connect(splitter);
      this.#analysers = [0, 1].map((ear) => {
        const analyser = new AnalyserNode(context, { fftSize: 32768 });
        splitter.connect(analyser, ear);
        return analyser;
      });
      return recording;
    }
  }

  /** @type {WeakMap<BaseAudioContext, Recorder>} */
  const recorders = new WeakMap();

  globalThis.AudioContext = class extends AudioContext {
    /** @param {AudioContextOptions} [options] */
    constructor(options) {
      super({ ...options, sampleRate: Reflect.get(globalThis, "deviceRateHz") ?? 16000 });
      ears.contexts.push({
        insideGesture: ["click", "keydown"].includes(window.event?.type ?? ""),
      });
      ears.recorder = new Recorder(this);
      recorders.set(this, ears.recorder);
      ears.stall = () => {
        Object.defineProperties(this, {
          state: { value: "running" },
          resume: { value: async () => {} },
        });
        return this.suspend();
      };
    }

    get state() {
      return ears.blocked ? "suspended" : super.state;
    }
  };

  // Only gains are tapped, which leaves out the constant that keeps the device awake.
  const connect = /** @type {(this: AudioNode, to: AudioNode) => AudioNode} */ (
    GainNode.prototype.connect
  );
  Object.assign(GainNode.prototype, {
    /**
     * @this {GainNode}
     * @param {AudioNode} to
     */
    connect(to) {
      const tap = recorders.get(this.context)?.tap;
      if (tap && to === this.context.destination) connect.call(this, tap);
      return connect.call(this, to);
    },
  });

  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function (...times) {
    /** @type {Play} */
    const play = { started: true, ended: false, durationS: this.buffer?.duration };
    ears.plays.push(play);
    this.playbackRate.value = ears.speed;
    this.addEventListener("ended", () => {
      // A task later, when the page's own listeners have run.
      setTimeout(() => {
        play.recording = recorders.get(this.context)?.take();
        play.ended = true;
        events.dispatchEvent(new Event("change"));
      });
    });
    start.apply(this, times);
    setTimeout(() => events.dispatchEvent(new Event("change")));
  };

  Object.assign(globalThis, { ears });
})();
