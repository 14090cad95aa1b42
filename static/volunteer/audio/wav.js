// Reads the server's WAV files. A browser's own decoder would resample them, each in its own way.

/** @typedef {Float32Array<ArrayBuffer>} Samples */
/** @typedef {{ears: Samples[], sampleRateHz: number}} Stereo Left, then right. */

const HEADER_BYTES = 44;
const PCM = 1;

/** @type {Record<number, (view: DataView, at: number) => number>} */
const SAMPLE_READERS = {
  16: (view, at) => view.getInt16(at, true) / 2 ** 15,
  24: (view, at) => (view.getInt8(at + 2) * 2 ** 16 + view.getUint16(at, true)) / 2 ** 23,
  32: (view, at) => view.getInt32(at, true) / 2 ** 31,
};

/**
 * Whether this is all of a WAV file, rather than part of one or a Wi-Fi sign-in page.
 * @param {ArrayBuffer} bytes
 */
export function isWholeWav(bytes) {
  const isWav = new TextDecoder().decode(bytes.slice(8, 12)) === "WAVE";
  return isWav && new DataView(bytes).getUint32(4, true) + 8 <= bytes.byteLength;
}

/**
 * @param {ArrayBuffer} bytes Stereo PCM under the plain header, as app/sets/wav.py sends it.
 * @returns {Stereo}
 */
export function readWav(bytes) {
  const view = new DataView(bytes);
  const bitDepth = view.getUint16(34, true);
  const readSample = SAMPLE_READERS[bitDepth];
  const isPlain = new TextDecoder().decode(bytes.slice(36, 40)) === "data";
  const isStereoPcm = view.getUint16(20, true) === PCM && view.getUint16(22, true) === 2;
  if (!(isPlain && isStereoPcm && readSample)) throw new TypeError("Not a plain stereo PCM WAV");

  const sampleBytes = bitDepth / 8;
  /** @type {(frame: number, ear: number) => number} */
  const sample = (frame, ear) => readSample(view, HEADER_BYTES + (2 * frame + ear) * sampleBytes);
  const frames = view.getUint32(40, true) / (2 * sampleBytes);
  return {
    ears: [0, 1].map((ear) => new Float32Array(frames).map((_, frame) => sample(frame, ear))),
    sampleRateHz: view.getUint32(24, true),
  };
}

/**
 * Drops the digital silence that pads a sound to the size of its set's longest.
 * @param {Stereo} sound
 * @returns {Stereo}
 */
export function withoutPadding({ ears, sampleRateHz }) {
  let frames = ears[0].length;
  while (frames > 1 && ears[0][frames - 1] === 0 && ears[1][frames - 1] === 0) frames -= 1;
  return { ears: ears.map((ear) => ear.subarray(0, frames)), sampleRateHz };
}
