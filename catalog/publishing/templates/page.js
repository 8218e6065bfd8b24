"use strict";
const byId = (id) => document.getElementById(id);
const canons = JSON.parse(byId("canons").textContent);
const MIN_CELL_PIXELS = 4;
const LOOKAHEAD_SECONDS = 0.15;

let voiceAt = []; // the voice that strikes each beat of the canon shown
let voices = 0;
let audio = null;
let timer = null;

function rectangle(x, y, width, height, attributes) {
  const shape = document.createElementNS("http://www.w3.org/2000/svg", "rect");
  for (const [name, value] of Object.entries({ x, y, width, height, ...attributes })) {
    shape.setAttribute(name, value);
  }
  byId("grid").append(shape);
}

function drawGrid() {
  const period = voiceAt.length;
  const row = Math.min(16, Math.max(3, Math.floor(420 / voices)));
  const height = voices * row + 24;
  const grid = byId("grid");
  grid.replaceChildren();
  grid.setAttribute("viewBox", `0 0 ${period} ${height}`);
  grid.setAttribute("preserveAspectRatio", "none");
  grid.setAttribute("aria-label", `A grid of ${voices} voices over ${period} beats`);
  grid.style.height = `${height}px`;
  grid.style.minWidth = `${period * MIN_CELL_PIXELS}px`;
  for (let voice = 0; voice < voices; voice += 2) {
    rectangle(0, voice * row, period, row, { class: "band" });
  }
  voiceAt.forEach((voice, beat) => {
    const fill = `hsl(${(209 + voice * 222.5) % 360} 68% ${42 + (voice % 3) * 7}%)`;
    rectangle(beat, voice * row, 0.9, row - 1, { fill, class: "note" });
    rectangle(beat, height - 16, 0.9, 16, { fill });
  });
  rectangle(0, 0, 0.9, height, { id: "playhead", visibility: "hidden" });
}

function showCanon() {
  stop();
  const period = Number(byId("period").value);
  const canon = canons[period][byId("canon").selectedIndex];
  voices = canon.outer.onsets.length;
  voiceAt = new Array(period);
  canon.outer.onsets.forEach((entry, voice) => {
    for (const onset of canon.inner.onsets) voiceAt[(entry + onset) % period] = voice;
  });
  for (const side of ["inner", "outer"]) {
    byId(`${side}-label`).textContent = canon[side].label;
    byId(`${side}-onsets`).textContent = canon[side].onsets.join(" ");
  }
  drawGrid();
}

function showPeriod() {
  const names = canons[byId("period").value].map(
    (canon, i) => `No. ${i + 1}: ${canon.outer.onsets.length} voices`);
  byId("canon").replaceChildren(...names.map((name) => new Option(name)));
  showCanon();
}

// A pentatonic scale round middle C, falling from the first voice, over four octaves at most.
function frequency(voice) {
  const span = Math.min(voices, 20);
  const degree = Math.floor(13 + span / 2) - (voice % span);
  const key = 36 + 12 * Math.floor(degree / 5) + [0, 2, 4, 7, 9][degree % 5];
  return 440 * 2 ** ((key - 69) / 12);
}

function strike(voice, time) {
  const tone = new OscillatorNode(audio, { type: "triangle", frequency: frequency(voice) });
  const level = new GainNode(audio, { gain: 0 });
  level.gain.setValueAtTime(0, time);
  level.gain.linearRampToValueAtTime(0.3, time + 0.004);
  level.gain.exponentialRampToValueAtTime(0.001, time + 0.4);
  tone.connect(level).connect(audio.destination);
  tone.start(time);
  tone.stop(time + 0.4);
}

function movePlayhead(beat) {
  byId("playhead").setAttribute("x", beat);
  byId("playhead").setAttribute("visibility", "visible");
  const scroller = byId("scroller");
  const x = (beat / voiceAt.length) * scroller.scrollWidth;
  if (x < scroller.scrollLeft || x > scroller.scrollLeft + scroller.clientWidth - 8) {
    scroller.scrollLeft = x;
  }
}

function play() {
  audio ??= new AudioContext();
  audio.resume();
  const queued = [];
  let beat = 0;
  let time = 0;
  timer = setInterval(() => {
    time = Math.max(time, audio.currentTime + 0.02); // timers stall in a background tab
    while (time < audio.currentTime + LOOKAHEAD_SECONDS) {
      strike(voiceAt[beat], time);
      queued.push({ beat, time });
      beat = (beat + 1) % voiceAt.length;
      time += 15 / byId("tempo").value; // a beat is a sixteenth note
    }
    while (queued.length && queued[0].time <= audio.currentTime) movePlayhead(queued.shift().beat);
  }, 25);
  byId("play").textContent = "Stop";
}

function stop() {
  clearInterval(timer);
  timer = null;
  byId("play").textContent = "Play";
  byId("playhead")?.setAttribute("visibility", "hidden");
}

function goTo(period) {
  if (!Object.hasOwn(canons, period)) return;
  byId("period").value = period;
  showPeriod();
  byId("player").scrollIntoView();
  byId("canon").focus();
}

if (Object.keys(canons).length) {
  byId("player").hidden = false;
  byId("period").replaceChildren(...Object.keys(canons).map((period) => new Option(period)));
  byId("period").addEventListener("change", showPeriod);
  byId("canon").addEventListener("change", showCanon);
  byId("play").addEventListener("click", () => (timer === null ? play() : stop()));
  for (const link of document.querySelectorAll('a[href^="#"]')) {
    link.addEventListener("click", (event) => {
      event.preventDefault();
      history.replaceState(null, "", link.hash);
      goTo(link.hash.slice(1));
    });
  }
  addEventListener("hashchange", () => goTo(location.hash.slice(1)));
  showPeriod();
  goTo(location.hash.slice(1));
}
