// Polyphase resampling with a Kaiser-windowed sinc, so that every browser plays the same sound.
// Chromium's own loses 3.7 dB at 7 kHz of a 16 kHz file.
//
// Flat to 90% of the lower Nyquist frequency, and 80 dB down from that frequency on. It has no
// delay, and both ears go through the same filter.

/** @import { Samples, Stereo } from "./wav.js" */

const CUTOFF = 0.95;
const HALF_TAPS = 52;
const KAISER_BETA = 8;
const FRAMES_PER_TURN = 2 ** 18;

/** @type {(a: number, b: number) => number} */
const greatestCommonDivisor = (a, b) => (b === 0 ? a : greatestCommonDivisor(b, a % b));

/** @param {number} x */
const sinc = (x) => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

/** @param {number} x */
function besselI0(x) {
  let sum = 0;
  for (let k = 1, term = 1; term > 1e-12; k += 1) {
    sum += term;
    term *= (x / (2 * k)) ** 2;
  }
  return sum;
}

/**
 * The taps for each of the `up` places at which an output sample can fall between two inputs.
 * @param {number} up
 * @param {number} down
 */
function filterBank(up, down) {
  const scale = Math.min(1, up / down);
  const halfTaps = Math.ceil(HALF_TAPS / scale);
  const gain = (CUTOFF * scale) / besselI0(KAISER_BETA);
  return Array.from({ length: up }, (_, phase) =>
    new Float32Array(2 * halfTaps).map((_, tap) => {
      const distance = tap + 1 - halfTaps - phase / up;
      const window = besselI0(KAISER_BETA * Math.sqrt(1 - (distance / halfTaps) ** 2));
      return gain * window * sinc(CUTOFF * scale * distance);
    }),
  );
}

/**
 * `ear` with a `margin` of samples at each end: its own other end if it loops, or else silence.
 * @param {Samples} ear
 * @param {number} margin
 * @param {boolean} loop
 */
function extended(ear, margin, loop) {
  const samples = new Float32Array(ear.length + 2 * margin);
  samples.set(ear, margin);
  if (loop && ear.length >= margin) {
    samples.set(ear.subarray(-margin));
    samples.set(ear.subarray(0, margin), margin + ear.length);
  }
  return samples;
}

/**
 * @param {Stereo} sound
 * @param {number} toHz
 * @param {boolean} loop Whether the sound's end must join its start without a click.
 * @returns {Promise<Samples[]>}
 */
export async function resample({ ears, sampleRateHz: fromHz }, toHz, loop) {
  if (fromHz === toHz) return ears;
  const divisor = greatestCommonDivisor(fromHz, toHz);
  const [up, down] = [toHz / divisor, fromHz / divisor];
  const bank = filterBank(up, down);
  const [left, right] = ears.map((ear) => extended(ear, bank[0].length / 2, loop));
  const outputs = ears.map((ear) => new Float32Array(Math.ceil((ear.length * up) / down)));
  for (let frame = 0; frame < outputs[0].length; frame += 1) {
    const taps = bank[(frame * down) % up];
    const start = Math.floor((frame * down) / up) + 1;
    let leftSum = 0;
    let rightSum = 0;
    for (let tap = 0; tap < taps.length; tap += 1) {
      leftSum += taps[tap] * left[start + tap];
      rightSum += taps[tap] * right[start + tap];
    }
    outputs[0][frame] = leftSum;
    outputs[1][frame] = rightSum;
    // A long sound must not freeze the page.
    if ((frame + 1) % FRAMES_PER_TURN === 0) await new Promise((resolve) => setTimeout(resolve));
  }
  return outputs;
}
