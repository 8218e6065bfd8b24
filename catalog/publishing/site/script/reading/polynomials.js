// A rhythm written as a polynomial. It is expanded over the integers, as a map from each power to
// its coefficient, which is a BigInt.
//
// sum     = ["-"] product (("+" | "-") product | "+ ... +" product)*
// product = power (["*" | "/"] power)*
// power   = (NUMBER | "(" sum ")" | "Φ" NUMBER ["(" monomial ")"]) ["^" NUMBER] | monomial
import { Refusal, Unread } from "../refusal.js";
import { primesOf } from "../rhythms/tiles.js";
import { checkBeat, CLOSING, Tokens } from "./tokens.js";

const HIGHEST_POWER = 64; // of a factor
const VAST = 1n << 256n;

// Adds up pairs of a power and a coefficient.
function termsOf(pairs) {
  const terms = new Map();
  for (const [power, c] of pairs) terms.set(power, (terms.get(power) ?? 0n) + c);
  if ([...terms.values()].some((c) => c > VAST || c < -VAST)) throw notARhythm();
  return new Map([...terms].filter(([, c]) => c));
}

const notARhythm = () => new Refusal("It does not come to a polynomial with coefficients 1.");
const ofPowers = (powers) => termsOf(powers.map((power) => [power, 1n]));
const stretched = (terms, k) => termsOf([...terms].map(([power, c]) => [k * power, c]));
const extreme = (terms, which) => [...terms.keys()].reduce((a, b) => which(a, b));

export function onsetsOfPolynomial(text, period) {
  const tokens = new Tokens(text);
  const variable = /[a-zA-Z]/.exec(text)?.[0];
  // A quotient such as (x^72 - 1)/(x^8 - 1) has powers that are not beats.
  const beat = (typed) => (text.includes("/") ? typed : checkBeat(typed, period));
  const exponent = () => (tokens.accept("^") ? tokens.number() : 1);

  function multiply(left, right) {
    tokens.spend(left.size * right.size);
    return termsOf([...left].flatMap(([a, c]) => [...right].map(([b, d]) => [a + b, c * d])));
  }

  // Long division from the lowest power up, which must leave nothing.
  function divide(top, bottom) {
    if (!top.size || !bottom.size) throw notARhythm();
    const [left, low, quotient] = [new Map(top), extreme(bottom, Math.min), []];
    const last = extreme(top, Math.max) - extreme(bottom, Math.max);
    tokens.spend(last * bottom.size);
    for (let at = 0; at <= last; at++) {
      const c = (left.get(at + low) ?? 0n) / bottom.get(low);
      if (c > VAST || c < -VAST) throw notARhythm();
      quotient.push([at, c]);
      for (const [b, d] of bottom) left.set(at + b, (left.get(at + b) ?? 0n) - c * d);
    }
    if (termsOf(left).size) throw notARhythm();
    return termsOf(quotient);
  }

  // From Φ_1 = x - 1, since Φ_mp(x) = Φ_m(x^p) / Φ_m(x) for a prime p that does not divide m.
  function cyclotomic(d) {
    tokens.spend(d);
    if (!d) throw notARhythm();
    let [terms, m] = [termsOf([[0, -1n], [1, 1n]]), 1];
    for (const p of primesOf(d)) [terms, m] = [divide(stretched(terms, p), terms), m * p];
    return stretched(terms, d / m);
  }

  function raised(terms, times) {
    if (times < 1 || times > HIGHEST_POWER) throw new Unread();
    return Array(times).fill(terms).reduce(multiply);
  }

  function monomial() {
    tokens.accept(variable);
    return tokens.atNumber() ? tokens.number() : exponent();
  }

  function phi() {
    tokens.accept("_");
    const [terms, times] = [cyclotomic(tokens.number()), exponent()];
    const after = tokens.peek(tokens.peek(2) !== "^" ? 2 : tokens.peek(3) in CLOSING ? 6 : 4);
    const isOfPower = tokens.peek(1) === variable && after === ")" && tokens.accept("(");
    const k = isOfPower ? tokens.until(")", monomial) : 1;
    if (!k) throw new Unread();
    return raised(stretched(terms, k), times);
  }

  function factor() {
    if (tokens.peek() === variable) return ofPowers([beat(monomial())]);
    if (tokens.accept("Φ")) return phi();
    return raised(tokens.bracketed(sum) ?? termsOf([[0, BigInt(tokens.number())]]), exponent());
  }

  function product() {
    for (let terms = factor(); ; ) {
      if (tokens.accept("/")) terms = divide(terms, factor());
      else if (tokens.accept("*", "·") || /[({[a-zA-ZΦ]/.test(tokens.peek())) {
        terms = multiply(terms, factor());
      } else return terms;
    }
  }

  // An ellipsis keeps the step of the two powers written before it.
  function continued(written) {
    const last = tokens.accept("+") ? [...product()] : [];
    if (last.length !== 1 || last[0][1] !== 1n) throw new Unread();
    const step = written.length > 1 ? written.at(-1)[0] - written.at(-2)[0] : 1;
    return ofPowers(tokens.run(written.at(-1)[0], last[0][0], step));
  }

  function sum() {
    const written = [];
    for (let sign = tokens.accept("-") || "+"; sign; sign = tokens.accept("+", "-")) {
      const runs = written.length && sign === "+" && tokens.accept("..", "...");
      for (const [power, c] of runs ? continued(written) : product()) {
        written.push([power, sign === "+" ? c : -c]);
      }
    }
    return termsOf(written);
  }

  const folded = termsOf([...tokens.until("", sum)].map(([power, c]) => [power % period, c]));
  if (!folded.size || [...folded.values()].some((c) => c !== 1n)) throw notARhythm();
  return [...folded.keys()];
}
