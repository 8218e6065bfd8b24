// The complements of a periodic rhythm, counted from those of its images in shorter periods.
import { leastShift, rhythmAt } from "../rhythms/rhythm.js";
import { primesOf } from "../rhythms/tiles.js";
import { holdingsOf } from "./holdings.js";
import { judge } from "./judging.js";

// Each squarefree divisor d > 1, with minus its Möbius function.
function signedDivisors(n) {
  const grow = (found, p) => [...found, ...found.map(([d, sign]) => [d * p, -sign])];
  return primesOf(n).reduce(grow, [[1, -1n]]).slice(1);
}

// Resolves to the number of aperiodic ones up to translation, which is null if the site lacks a
// period that it needs, and to the accounts of those periods that it rests on.
export async function countForPeriodic(rhythm) {
  const [counts, accounts] = [new Map(), new Set()];
  const image = (m) => rhythmAt(m, new Set(rhythm.onsets.map((onset) => onset % m)));
  let known = true;

  // How many sets tile with the image modulo m. None is taken up to translation.
  async function all(m) {
    if (!counts.has(m)) counts.set(m, await counted(image(m)));
    return counts.get(m);
  }

  async function counted(tile) {
    const [m, shift, voices] = [tile.period, leastShift(tile), tile.period / tile.onsets.length];
    if (m === 1) return 1n;
    if (!Number.isInteger(voices)) return 0n;
    // Each entry of a complement modulo the shift may be moved by any multiple of the shift.
    if (shift < m) return BigInt(m / shift) ** BigInt(voices) * (await all(shift));
    const { isVuza, complements, account } = judge(tile, await holdingsOf(m));
    if (isVuza !== false && !complements) known = false;
    if (account) accounts.add(`Of period ${m}: ${account}`);
    return BigInt(m) * (complements ?? 0n) + (await periodic(tile));
  }

  // A complement that repeats every m / d beats is one of the image there, if no onsets merge.
  async function periodic({ period, onsets }) {
    let sum = 0n;
    for (const [d, sign] of signedDivisors(period)) {
      if (image(period / d).onsets.length === onsets.length) sum += sign * (await all(period / d));
    }
    return sum;
  }

  const aperiodic = (await all(rhythm.period)) - (await periodic(rhythm));
  if (!known) return { complements: null };
  return { complements: aperiodic / BigInt(rhythm.period), account: [...accounts].join(" ") };
}
