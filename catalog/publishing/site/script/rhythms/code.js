// A rhythm's code, as docs/format.md defines it.
import { Refusal } from "../refusal.js";
import { fromBase32, inBase32 } from "./rhythm.js";

const CHECK_PRIME = 2n ** 30n - 35n;

function binomial(n, k) {
  let value = 1n;
  for (let i = 0; i < k && value; i++) value = (value * BigInt(n - i)) / BigInt(i + 1);
  return value;
}

export function codeOf({ period, onsets }) {
  const rank = onsets.reduce((sum, onset, i) => sum + binomial(onset, i + 1), 0n);
  const length = (binomial(period, onsets.length) - 1n).toString(32).length;
  const word = `v${period}k${onsets.length}r${inBase32(rank, length)}`;
  const check = (CHECK_PRIME + 1n - ((fromBase32(word) << 30n) % CHECK_PRIME)) % CHECK_PRIME;
  return word + inBase32(check, 6);
}

function unranked(rank, period, size) {
  const onsets = [];
  let [beat, term] = [period - 1, binomial(period - 1, size)]; // always C(beat, i)
  for (let i = size; i > 0; i--, beat--) {
    for (; term > rank; beat--) term = (term * BigInt(beat - i)) / BigInt(beat);
    onsets.unshift(beat);
    rank -= term;
    if (beat) term = (term * BigInt(i)) / BigInt(beat);
  }
  return onsets;
}

// `checkLimits` hears the period and the size before any long work is done.
export function readCode(word, checkLimits) {
  const parts = /^v([1-9]\d{0,4})k([1-9]\d{0,4})r([0-9a-hjkmnp-tv-z]+).{6}$/.exec(word);
  const [period, size] = [Number(parts?.[1]), Number(parts?.[2])];
  if (size <= period) {
    checkLimits(period, size);
    const read = { period, onsets: unranked(fromBase32(parts[3]), period, size) };
    if (codeOf(read) === word) return read;
  }
  throw new Refusal(
    "A character of the code is wrong, missing or out of place. Copy it again, whole.",
  );
}
