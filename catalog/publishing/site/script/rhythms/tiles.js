// What theorems say of one rhythm, with no catalog. docs/mathematics.md has the terms.
import { rhythmAt } from "./rhythm.js";

export const gcd = (a, b) => (b ? gcd(b, a % b) : a);
const gcdTables = new Map();

// Each prime power that divides n, as [prime, power].
export function primePowers(n) {
  const found = [];
  for (let p = 2, rest = n; rest > 1; p++) {
    for (let power = p; rest % p === 0; power *= p, rest /= p) found.push([p, power]);
  }
  return found;
}

export const primesOf = (n) => [...new Set(primePowers(n).map(([p]) => p))];

// Rising. The rhythm keeps them, since a table asks many times.
export function divisorsOf(rhythm) {
  const { period, onsets } = rhythm;
  if (rhythm.divisors) return rhythm.divisors;
  if (!gcdTables.has(period)) {
    gcdTables.set(
      period,
      Int32Array.from({ length: period }, (_, i) => gcd(period, i)),
    );
  }
  const [table, found] = [gcdTables.get(period), new Set()];
  for (let i = 1; i < onsets.length; i++) {
    for (let j = 0; j < i; j++) found.add(table[onsets[i] - onsets[j]]);
  }
  return (rhythm.divisors = [...found].sort((a, b) => a - b));
}

// Sands' criterion.
export function tileTogether(a, b) {
  const fitting = a.onsets.length * b.onsets.length === a.period;
  return fitting && !divisorsOf(a).some((d) => divisorsOf(b).includes(d));
}

// The classification of Hajós, Rédei, de Bruijn and Sands: not pᵃ, pᵃq, or four primes or fewer.
export function isVuzaPeriod(n) {
  const primes = primesOf(n);
  const squares = primes.filter((p) => n % (p * p) === 0);
  return primePowers(n).length >= 5 && (primes.length > 2 || squares.length === 2);
}

// Łaba and Londner.
export function t2IsProved({ period, onsets: { length } }) {
  const primes = primesOf(period);
  const threeSquares = primes.length === 3 && primes.reduce((a, b) => a * b) ** 2 === period;
  return threeSquares || primesOf(gcd(length, period / length)).length <= 2;
}

// Whether the cyclotomic polynomial of a prime power divides the rhythm's.
function vanishesAt({ onsets }, p, power) {
  const counts = new Int32Array(power);
  for (const onset of onsets) counts[onset % power]++;
  return counts.every((count, i) => count === counts[(i + power / p) % power]);
}

// T1, and the standard set of the other prime powers if it is a complement, which is T2.
export function conditionsOf(rhythm) {
  const n = rhythm.period;
  const powers = primePowers(n);
  let beats = [0];
  for (const [p, power] of powers.filter((pair) => !vanishesAt(rhythm, ...pair))) {
    const step = ((power / p) * n) / powers.findLast(([q]) => q === p)[1];
    beats = beats.flatMap((beat) => Array.from({ length: p }, (_, k) => (beat + k * step) % n));
  }
  const t1 = beats.length * rhythm.onsets.length === n;
  const t2 = t1 && new Set(beats.flatMap((b) => rhythm.onsets.map((a) => (a + b) % n))).size === n;
  return { t1, standard: t2 ? rhythmAt(n, beats) : null };
}
