// SHA-256 (FIPS 180-4) of a short ASCII text. Browsers hide their own from pages on plain http.

const PRIMES = [];
for (let n = 2; PRIMES.length < 64; n++) {
  if (PRIMES.every((p) => n % p)) PRIMES.push(n);
}
const fractionBits = (root) => Math.floor((root % 1) * 2 ** 32);
const FIRST_HASH = PRIMES.slice(0, 8).map((p) => fractionBits(Math.sqrt(p)));
const ROUND_CONSTANTS = PRIMES.map((p) => fractionBits(Math.cbrt(p)));

const turned = (word, bits) => (word >>> bits) | (word << (32 - bits));

// Eight 32-bit words. The text must fit one block: 55 characters at most.
export function sha256(text) {
  const w = new Uint32Array(64);
  for (const [i, character] of [...`${text}\x80`].entries()) {
    w[i >> 2] |= character.charCodeAt(0) << (24 - 8 * (i % 4));
  }
  w[15] = 8 * text.length;
  for (let i = 16; i < 64; i++) {
    const [x, y] = [w[i - 15], w[i - 2]];
    const s0 = turned(x, 7) ^ turned(x, 18) ^ (x >>> 3);
    const s1 = turned(y, 17) ^ turned(y, 19) ^ (y >>> 10);
    w[i] = w[i - 16] + s0 + w[i - 7] + s1;
  }
  let state = FIRST_HASH;
  for (let i = 0; i < 64; i++) {
    const [a, b, c, d, e, f, g, h] = state;
    const choice = (e & f) ^ (~e & g);
    const majority = (a & b) ^ (a & c) ^ (b & c);
    const t1 = h + (turned(e, 6) ^ turned(e, 11) ^ turned(e, 25)) + choice;
    const t2 = (turned(a, 2) ^ turned(a, 13) ^ turned(a, 22)) + majority;
    const added = t1 + ROUND_CONSTANTS[i] + w[i];
    state = [(added + t2) >>> 0, a, b, c, (d + added) >>> 0, e, f, g];
  }
  return state.map((word, i) => (word + FIRST_HASH[i]) >>> 0);
}
