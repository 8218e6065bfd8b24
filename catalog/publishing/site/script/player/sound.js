// Play a canon round and round.
import { keysFor } from "./pitches.js";

const LOOKAHEAD_SECONDS = 0.15;
const RING_SECONDS = 0.5;
const TIMER_MILLISECONDS = 25;

let audio = null; // browsers allow one to start only at a click or a key

function strike(output, key, time) {
  const frequency = 440 * 2 ** ((key - 69) / 12);
  const tone = new OscillatorNode(audio, { type: "triangle", frequency });
  const level = new GainNode(audio, { gain: 0 });
  level.gain.setValueAtTime(0, time);
  level.gain.linearRampToValueAtTime(0.3, time + 0.004);
  level.gain.exponentialRampToValueAtTime(0.001, time + RING_SECONDS);
  tone.connect(level).connect(output);
  tone.start(time);
  tone.stop(time + RING_SECONDS);
}

// The tempo and the mutes are asked for at each beat. Returns a function that stops the sound.
export function startPlaying({ period, voices, voiceAt }, { tempo, isMuted, onBeat }) {
  audio ??= new AudioContext();
  audio.resume();
  const output = new GainNode(audio);
  output.connect(audio.destination);
  const keys = keysFor(voices.length);
  const queued = [];
  let beat = 0;
  let time = 0;
  const timer = setInterval(() => {
    const now = audio.currentTime;
    if (time <= now) time = now + 0.02; // at the start, and when a timer has stalled
    while (time < now + LOOKAHEAD_SECONDS) {
      if (!isMuted(voiceAt[beat])) strike(output, keys[voiceAt[beat]], time);
      queued.push({ beat, time });
      beat = (beat + 1) % period;
      time += 15 / tempo(); // a beat is a sixteenth note
    }
    while (queued.length && queued[0].time <= now) onBeat(queued.shift().beat);
  }, TIMER_MILLISECONDS);
  return () => {
    clearInterval(timer);
    output.gain.setTargetAtTime(0, audio.currentTime, 0.01); // a cut would click
  };
}
