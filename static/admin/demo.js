// The demonstration: the server filters the scene for each change, and this shows and plays it.

import { create, find } from "../dom.js";
import { Head } from "../head.js";
import { direction, HeardMark } from "./heard.js";
import { Loop } from "./loop.js";

/** @typedef {import("./heard.js").Heard} Heard */
/** @typedef {{speech_heard: Heard[], noise_heard: Heard[], snr_gain_db: number[]}} Outcome */

const SOURCES = /** @type {const} */ (["noise", "speech"]);

/** @param {string} id */
const byId = (id) => find(document, `#${id}`, HTMLElement);
/** @param {string} id */
const drawn = (id) => find(document, `#${id}`, SVGElement);
/** @param {string} id */
const slider = (id) => find(document, `#${id}`, HTMLInputElement);
/** @param {string} name */
const chosen = (name) => find(document, `[name="${name}"]:checked`, HTMLInputElement);

const demo = byId("demo");
const time = slider("time_s");
const riseS = Number(demo.dataset.riseS);
const riseDb = Number(demo.dataset.riseDb);

const loop = new Loop();
const marks = drawHead();
/** @type {Outcome | null} */
let outcome = null;
let playing = false;
let busy = false;
let stale = false;

const isRising = () => chosen("rising").value === "true";
const beta = () => 10 ** slider("log_beta").valueAsNumber;

/** @param {number} value */
function decibels(value, digits = 0) {
  const size = Math.abs(value).toFixed(digits);
  const sign = value < 0 ? "−" : "+";
  return `${Number(size) === 0 ? "" : sign}${size} dB`;
}

function drawHead() {
  const element = byId("head");
  const head = new Head(element, { left: "Left", front: "", right: "Right" });
  for (const [source, name] of Object.entries({ speech: "Talker", noise: "Noise source" })) {
    const label = create("span", { className: `origin origin-${source}` }, name);
    head.place(label, Number(demo.dataset[`${source}Deg`]));
  }
  return {
    noise: new HeardMark(head, element, "noise"),
    speech: new HeardMark(head, element, "speech"),
  };
}

/**
 * @param {HTMLInputElement} input
 * @param {string} text
 */
function showValue(input, text) {
  find(document, `[data-value-of="${input.name}"]`, HTMLElement).textContent = text;
  input.setAttribute("aria-valuetext", text);
}

function showSettings() {
  const [level, snr] = [slider("level_db"), slider("snr_db")];
  level.disabled = isRising();
  showValue(level, isRising() ? `rises by ${riseDb} dB` : decibels(level.valueAsNumber));
  showValue(snr, decibels(snr.valueAsNumber));
  const values = { log_beta: beta(), eta: slider("eta").valueAsNumber };
  for (const [name, value] of Object.entries(values)) {
    const input = slider(name);
    input.disabled = chosen("method").dataset.setting !== name;
    showValue(input, input.disabled ? "not used" : String(Number(value.toPrecision(2))));
  }
}

/**
 * Each answer belongs to the middle of an equal stretch of the scene. Between two, the azimuth is
 * interpolated, and the rest is the nearer one's.
 * @param {Heard[]} course
 * @param {number} share
 * @returns {Heard}
 */
function heardAt(course, share) {
  const place = Math.min(Math.max(share * course.length - 0.5, 0), course.length - 1);
  const [before, after] = [Math.floor(place), Math.ceil(place)].map((i) => course[i].azimuth_deg);
  return { ...course[Math.round(place)], azimuth_deg: before + (after - before) * (place % 1) };
}

function showMoment(timeS = time.valueAsNumber) {
  if (!outcome) return;
  showValue(time, `${timeS.toFixed(1)} s, ${decibels((riseDb * timeS) / riseS)}`);
  drawn("now").setAttribute("d", `M${timeS} -90v120`);
  for (const source of SOURCES) {
    const heard = heardAt(outcome[`${source}_heard`], timeS / riseS);
    byId(source).textContent = direction(heard.azimuth_deg);
    byId(`${source}-image`).textContent = marks[source].show(heard);
  }
}

/** @param {Outcome} shown */
function showOutcome(shown) {
  outcome = shown;
  const rising = shown.noise_heard.length > 1;
  byId("course").hidden = !rising;
  // A screen reader would never finish reading figures that change as the scene plays.
  byId("readings").setAttribute("aria-live", rising ? "off" : "polite");
  byId("gain-left").textContent = decibels(shown.snr_gain_db[0], 1);
  byId("gain-right").textContent = decibels(shown.snr_gain_db[1], 1);
  const stories = SOURCES.map((source) => {
    const azimuthsDeg = shown[`${source}_heard`].map((heard) => heard.azimuth_deg);
    const points = azimuthsDeg.map((azimuthDeg, second) => `${second + 0.5},${azimuthDeg}`);
    drawn(`${source}-course`).setAttribute("points", points.join(" "));
    const [first, last] = [azimuthsDeg[0], azimuthsDeg[azimuthsDeg.length - 1]].map(direction);
    return `The ${source}: ${first} at first, ${last} at last.`;
  });
  drawn("plot").setAttribute("aria-label", stories.join(" "));
  showMoment();
}

/**
 * @param {string} resource
 * @param {URLSearchParams} query
 */
async function load(resource, query) {
  const response = await fetch(`${demo.dataset.url}/${resource}?${query}`);
  if (response.redirected) location.assign(response.url); // To sign in again.
  if (!response.ok) throw new Error(response.statusText);
  return response;
}

/** One request at a time, so that a dragged slider cannot queue up work for the server. */
async function refresh() {
  showSettings();
  stale = busy;
  if (busy) return;
  busy = true;
  demo.classList.add("busy");
  const query = new URLSearchParams({ beta: String(beta()) });
  for (const name of ["method", "rising"]) query.set(name, chosen(name).value);
  for (const name of ["level_db", "snr_db", "eta"]) query.set(name, slider(name).value);
  try {
    showOutcome(await (await load("outcome", query)).json());
    if (playing) {
      const bytes = await (await load(`${chosen("part").value}.wav`, query)).arrayBuffer();
      if (playing) await loop.play(bytes, isRising() ? time.valueAsNumber : 0);
    }
    byId("problem").hidden = true;
  } catch {
    setPlaying(false);
    byId("problem").hidden = false;
  }
  busy = false;
  demo.classList.remove("busy");
  if (stale) refresh();
}

/** @param {boolean} wanted */
function setPlaying(wanted) {
  playing = wanted;
  byId("play").textContent = playing ? "Stop" : "Play";
  if (playing) loop.wake();
  else loop.stop();
}

function followSound() {
  if (loop.positionS !== null && !busy && isRising()) {
    time.valueAsNumber = loop.positionS;
    showMoment(loop.positionS);
  }
  if (playing) requestAnimationFrame(followSound);
}

byId("play").addEventListener("click", () => {
  setPlaying(!playing);
  if (!playing) return;
  refresh();
  followSound();
});
demo.addEventListener("input", ({ target }) => {
  if (target !== time) return refresh();
  loop.seek(time.valueAsNumber);
  showMoment();
});
refresh();
