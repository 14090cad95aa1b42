// Plays a sound round and round. Another sound of the same length takes over in mid-flow,
// so that two can be compared at the same word.

const FADE_S = 0.015;

export class Loop {
  /** @type {AudioContext | null} */
  #started = null;
  /** @type {{buffer: AudioBuffer, source: AudioBufferSourceNode, volume: GainNode, startS: number} | null} */
  #voice = null;
  #turn = 0;

  get #context() {
    this.#started ??= new AudioContext();
    return this.#started;
  }

  /** Seconds into the sound, or null when nothing plays. */
  get positionS() {
    if (!this.#voice) return null;
    const { startS, buffer } = this.#voice;
    return (this.#context.currentTime - startS) % buffer.duration;
  }

  /** Call during a click: some browsers start audio at no other time. */
  wake() {
    this.#context.resume();
  }

  /**
   * Plays a WAV file's bytes, from `fromS` unless it can take over from the present sound.
   * @param {ArrayBuffer} bytes
   * @param {number} fromS
   */
  async play(bytes, fromS) {
    const turn = ++this.#turn;
    const buffer = await this.#context.decodeAudioData(bytes);
    if (turn !== this.#turn) return;
    const takesOver = this.#voice?.buffer.length === buffer.length;
    this.#start(buffer, takesOver ? (this.positionS ?? 0) : fromS);
  }

  /** @param {number} toS */
  seek(toS) {
    if (this.#voice) this.#start(this.#voice.buffer, toS);
  }

  stop() {
    this.#turn++;
    this.#fadeOut();
  }

  /**
   * @param {AudioBuffer} buffer
   * @param {number} fromS
   */
  #start(buffer, fromS) {
    this.#fadeOut();
    const context = this.#context;
    const source = new AudioBufferSourceNode(context, { buffer, loop: true });
    const volume = new GainNode(context, { gain: 0 });
    volume.gain.setTargetAtTime(1, context.currentTime, FADE_S);
    source.connect(volume).connect(context.destination);
    source.start(0, fromS % buffer.duration);
    this.#voice = { buffer, source, volume, startS: context.currentTime - fromS };
  }

  #fadeOut() {
    if (!this.#voice) return;
    const nowS = this.#context.currentTime;
    this.#voice.volume.gain.setTargetAtTime(0, nowS, FADE_S);
    this.#voice.source.stop(nowS + 10 * FADE_S);
    this.#voice = null;
  }
}
