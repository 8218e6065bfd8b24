// One cycle as a Standard MIDI File, with the tracks that `vuza render` writes for the voices heard.
import { keysFor } from "./pitches.js";

const TICKS_A_QUARTER = 480;
const TICKS_A_BEAT = TICKS_A_QUARTER / 4;
const CHANNELS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 14, 15]; // 9 is for drums
const MARIMBA = 12;
const METRES = // most familiar first
  "4/4 3/4 2/4 5/4 9/8 5/8 7/8 3/8 7/4 11/8 13/8 1/4 15/16 9/16 7/16 5/16 11/16 13/16 3/16"
    .split(" ")
    .map((metre) => metre.split("/").map(Number));

const ascii = (text) => [...text].map((character) => character.charCodeAt(0));
const meta = (type, data) => [0xff, type, data.length, ...data];

function bigEndian(number, bytes) {
  return Array.from({ length: bytes }, (_, i) => (number >>> (8 * (bytes - 1 - i))) & 0xff);
}

function variableLength(number) {
  const bytes = [number & 0x7f];
  for (let rest = number >>> 7; rest; rest >>>= 7) bytes.unshift(0x80 | (rest & 0x7f));
  return bytes;
}

function chunk(name, data) {
  return [...ascii(name), ...bigEndian(data.length, 4), ...data];
}

// An event is a beat and a message.
function track(events) {
  const gap = (i) => TICKS_A_BEAT * (events[i][0] - (i ? events[i - 1][0] : 0));
  const data = events.flatMap(([, message], i) => [...variableLength(gap(i)), ...message]);
  return chunk("MTrk", data);
}

function conducting(period, tempo) {
  const [count, unit] = METRES.find(([c, u]) => period % ((16 * c) / u) === 0) ?? METRES[0];
  return [
    [0, meta(0x51, bigEndian(Math.round(60e6 / tempo), 3))],
    [0, meta(0x58, [count, Math.log2(unit), 24, 8])],
  ];
}

export function midiFile({ period, voices }, tempo, isMuted) {
  const keys = keysFor(voices.length);
  const heard = [...voices.keys()].filter((voice) => !isMuted(voice));
  const tracks = heard.flatMap((voice, place) => {
    const channel = CHANNELS[voice % CHANNELS.length];
    const notes = [...voices[voice]]
      .sort((a, b) => a - b)
      .flatMap((beat) => [
        [beat, [0x90 | channel, keys[voice], 88]],
        [beat + 1, [0x80 | channel, keys[voice], 64]],
      ]);
    return track([
      [0, meta(0x03, ascii(`Voice ${voice + 1}`))],
      ...(place ? [] : conducting(period, tempo)),
      [0, [0xc0 | channel, MARIMBA]],
      ...notes,
      [period, meta(0x2f, [])],
    ]);
  });
  const header = [1, heard.length, TICKS_A_QUARTER].flatMap((number) => bigEndian(number, 2));
  return Uint8Array.from([...chunk("MThd", header), ...tracks]);
}
