// The tables of a period's page: its kinds, and its rhythms if they are few.
import { byId, figure, html } from "../dom.js";
import { labelOf } from "../rhythms/rhythm.js";
import { divisorsOf } from "../rhythms/tiles.js";
import { judge, kindOf } from "./judging.js";
import { fillTable } from "./table.js";

const ONSETS_COLUMN = ["Onsets", (row) => row.rhythm.onsets.length, (size) => [size]];

function showKinds(held, player) {
  const named = (rhythm) =>
    `the kind of ${rhythm.onsets.length} onsets with divisors ${divisorsOf(rhythm).join(" ")}`;
  const rows = held.kinds.map((kind) => ({ ...kind, name: named(kind.rhythm) }));
  const columns = [
    ONSETS_COLUMN,
    ["Divisors", (row) => divisorsOf(row.rhythm), (divisors) => [divisors.join(", ")]],
    ["Rhythms", (row) => row.rhythms, figure],
    ["Complements of each", (row) => row.complements, figure],
    ["Canons", (row) => row.rhythms * row.complements, figure],
  ];
  fillTable(byId("kind-table"), "kinds", rows, columns, player);
}

function showRhythms(held, player) {
  const byKind = new Map();
  const rows = held.listed.map((rhythm) => {
    const kind = kindOf(rhythm);
    if (!byKind.has(kind)) byKind.set(kind, judge(rhythm, held));
    return { ...byKind.get(kind), rhythm, name: labelOf(rhythm) };
  });
  const columns = [
    ["Label", (row) => row.name, (label) => [html("code", {}, label)]],
    ["Durations", (row) => row.rhythm.durations, (durations) => [durations.join(" ")]],
    ["Complements", (row) => row.complements ?? 0n, (n) => (n ? figure(n) : ["not counted"])],
  ];
  fillTable(byId("rhythm-table"), "rhythms", rows, columns, player);
}

export function showTables(held, player) {
  if (byId("kind-table")) showKinds(held, player);
  if (byId("rhythm-table")) showRhythms(held, player);
}
