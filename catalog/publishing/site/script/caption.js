// What the page says of the canon shown.
import { byId, html, siteAddress } from "./dom.js";
import { linkTo } from "./link.js";
import { labelOf, leastShift } from "./rhythm.js";

const spelled = (rhythm) => `(${rhythm.durations.join(" ")})`;

export function renderCommand({ inner, outer }, tempo) {
  const rhythms = `"${spelled(inner)}" "${spelled(outer)}" --as durations`;
  return `vuza render ${rhythms} --tempo ${tempo} --output canon.mid`;
}

function verdict({ inner, outer, period, voices }, page) {
  const words = `period ${period}`;
  const name = page ? html("a", { href: siteAddress(page) }, words) : words;
  const players = ` in ${voices.length} voice${voices.length > 1 ? "s" : ""}`;
  const repeats = [
    ["the rhythm repeats", leastShift(inner)],
    ["the entries repeat", leastShift(outer)],
  ]
    .filter(([, shift]) => shift < period)
    .map(([what, shift]) => `${what} every ${shift > 1 ? `${shift} beats` : "beat"}`);
  if (period === 1) repeats.push("the cycle has only one beat");
  if (!repeats.length) return ["A Vuza canon of ", name, `${players}.`];
  return ["A canon of ", name, `${players}, but not a Vuza canon: ${repeats.join(" and ")}.`];
}

// `page` is the path of its period's page, and `group` the examples that it is among, if any.
export function showCaption(canon, page, group) {
  byId("verdict").replaceChildren(...verdict(canon, page));
  byId("origin").textContent =
    group?.origin ?? "It is not one of this site's examples, and was checked in your browser.";
  for (const side of ["inner", "outer"]) {
    byId(`${side}-label`).textContent = labelOf(canon[side]);
    byId(`${side}-durations`).textContent = spelled(canon[side]);
    byId(`${side}-onsets`).textContent = `{${canon[side].onsets.join(", ")}}`;
  }
  byId("sample-command").textContent = group?.command ?? "";
  byId("sampling").hidden = !group?.command;
  byId("permalink").href = linkTo(canon);
}
