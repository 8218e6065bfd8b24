// From what a person typed or pasted to one rhythm, or two. docs/site.md has the spellings.
import { Refusal } from "../rhythms/canon.js";
import { readCode } from "../rhythms/code.js";
import { checkLength, checkLimits } from "../rhythms/link.js";
import { rhythmAt, rhythmOf } from "../rhythms/rhythm.js";
import { rhythmLabelled } from "./holdings.js";

const CODE = /\bv\d+k\w*/g;
const LABEL = /\b\d+\.\d+\.\w+/g;
const PERIOD = /(?:\b(?:mod(?:ulo)?|period|n)\s*[=:]?|(?:\bin|[=⊂⊆])?\s*\bz(?:_\{?)?)\s*(\d+)\}?/;
const NOTATION = /\b(onsets|durations)\s*:?/g;
const SUM = /^\s*\{[^{}]*\}(\s*[+⊕]\s*\{[^{}]*\})+\s*$/;
const total = (numbers) => numbers.reduce((a, b) => a + b, 0);
const numbersIn = (text) => (text.match(/\d+/g) ?? []).map(Number);

function oneOrTwo(found) {
  if (found.length > 2) throw new Refusal("Give one rhythm, or the two of one canon.");
  return found;
}

function atOnsets(period, onsets) {
  checkLimits(period, onsets.length);
  const outside = onsets.find((onset) => onset >= period);
  if (outside !== undefined) {
    throw new Refusal(`Onset ${outside} is outside the period ${period}. Add or mend the period, as in “mod 72”.`);
  }
  if (new Set(onsets).size < onsets.length) throw new Refusal("An onset is given twice.");
  return rhythmAt(period, onsets);
}

// Brackets and marks part two lists. Bare onsets need none, since the second 0 starts a list.
function listsIn(text) {
  if (/[^\d\s,;|⊕+()[\]{}"'=:-]|(?<!\d)-|-(?!\d)/.test(text) || !/\d/.test(text)) {
    throw new Refusal("These are not onsets, durations, a code or a label. Examples are below.");
  }
  return text
    .split(/[;|⊕()[\]{}"]/)
    .flatMap((part) => (/^\W*0\b/.test(part) ? part.split(/\b(?=0\b)/) : [part]))
    .map(numbersIn)
    .filter((list) => list.length);
}

// `notation` is null unless the text says which it is in.
function readList(list, period, notation) {
  const rising = list.every((number, i) => !i || number > list[i - 1]);
  const fills = !list.includes(0) && total(list) === (period ?? total(list));
  if (!notation && fills && rising && list.length > 1) {
    throw new Refusal("These may be onsets or durations. Write “onsets” or “durations” in front.");
  }
  const repeats = !list.includes(0) && new Set(list).size < list.length;
  if (notation ? notation === "onsets" : !fills && !repeats) {
    if (period === null) throw new Refusal("Onsets need their period. Add it, as in “mod 72”.");
    return atOnsets(period, list);
  }
  if (list.includes(0)) throw new Refusal("A duration must be 1 or more.");
  checkLimits(total(list), list.length);
  if (!fills) throw new Refusal(`The durations add up to ${total(list)}, not to the period ${period}.`);
  return rhythmOf(list);
}

function readNumbers(given) {
  const said = PERIOD.exec(given);
  const notation = given.match(NOTATION)?.[0].match(/\w+/)[0] ?? null;
  const text = given.replace(PERIOD, " ").replace(NOTATION, ";").replace(/\b[a-z]\s*=/g, ";");
  const lists = listsIn(text);
  const product = lists.reduce((size, list) => size * list.length, 1);
  let period = said && Number(said[1]);
  if (period && SUM.test(text) && (lists.length > 2 || product !== period)) {
    checkLimits(period, product);
    const sums = lists.reduce((a, b) => a.flatMap((x) => b.map((y) => (x + y) % period)));
    return [atOnsets(period, sums)];
  }
  const areOnsets = notation === "onsets" || (!notation && text.includes("{"));
  if (lists.length === 2 && (areOnsets || lists.flat().includes(0))) period ??= product;
  const readAs = (list) => notation ?? (areOnsets && list.length === new Set(list).size ? "onsets" : null);
  return oneOrTwo(lists).map((list) => readList(list, period, readAs(list)));
}

// A row that `vuza` prints has the onsets after the labels, so it needs no catalog.
async function readLabels(labels, text) {
  const [period, ...sizes] = [parseInt(labels[0]), ...labels.map((one) => Number(one.split(".")[1]))];
  const numbers = numbersIn(text.split(labels.at(-1)).at(-1));
  if (numbers.length !== total(sizes)) return Promise.all(labels.map(rhythmLabelled));
  const lists = sizes.map((size) => numbers.splice(0, size));
  return lists.map((list) => readList(list, period, total(list) === period && list[0] ? "durations" : "onsets"));
}

export async function readQuery(typed) {
  checkLength(typed);
  const text = typed.normalize("NFKC").toLowerCase().replaceAll("\\", "");
  const [codes, labels] = [CODE, LABEL].map((pattern) => text.match(pattern));
  // In a row of a table, the labels name the same rhythms as the codes.
  if (codes && labels?.length === 1 && codes.length === 1 && !/^\W*\d+[\s,]/.test(text)) {
    const pair = [(await readQuery(codes[0]))[0], await rhythmLabelled(labels[0])];
    return text.indexOf(codes[0]) < text.indexOf(labels[0]) ? pair : pair.reverse();
  }
  if (codes) {
    const read = oneOrTwo(codes).map((code) => readCode(code, checkLimits));
    return read.map(({ period, onsets }) => rhythmAt(period, onsets));
  }
  return labels ? readLabels(oneOrTwo(labels), text) : readNumbers(text);
}
