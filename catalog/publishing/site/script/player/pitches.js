// The pitches that `vuza render` gives to voices by default.

// The sparsest of these scales that has a note for every voice is used, with its range.
const SCALES = [
  [[0, 2, 4, 7, 9], 48, 88],
  [[0, 2, 4, 5, 7, 9, 11], 36, 96],
  [[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11], 33, 105],
].map(([degrees, low, high]) =>
  [...Array(high + 1).keys()].filter((key) => key >= low && degrees.includes(key % 12)),
);

// A MIDI key for each voice, falling from the first.
export function keysFor(voices) {
  const scale = SCALES.find((keys) => keys.length >= voices) ?? SCALES.at(-1);
  const spare = Math.max(0, scale.length - voices) >> 1;
  const keys = scale.slice(spare, spare + voices);
  return Array.from({ length: voices }, (_, voice) => keys.at(-1 - (voice % keys.length)));
}
