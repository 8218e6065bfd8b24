// Two rhythms that tile. Nothing is shown or played that has not passed this check.
import { Refusal } from "../refusal.js";

export function canonOf(inner, outer) {
  const period = inner.period;
  if (outer.period !== period) {
    throw new Refusal(`The rhythm lasts ${period} beats, but the entries last ${outer.period}.`);
  }
  const [size, count] = [inner.onsets.length, outer.onsets.length];
  if (size * count !== period) {
    throw new Refusal(
      `Onsets times voices must equal the period, but ${size} × ${count} is not ${period}.`,
    );
  }
  const voices = outer.onsets.map((entry) => inner.onsets.map((a) => (entry + a) % period));
  const voiceAt = new Int32Array(period).fill(-1);
  for (const [voice, beats] of voices.entries()) {
    for (const beat of beats) {
      if (voiceAt[beat] >= 0) {
        throw new Refusal(`Voices ${voiceAt[beat] + 1} and ${voice + 1} both strike beat ${beat}.`);
      }
      voiceAt[beat] = voice;
    }
  }
  return { inner, outer, period, voices, voiceAt };
}
