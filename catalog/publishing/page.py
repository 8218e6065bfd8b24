"""A release's web page: one file, which needs no server code and loads nothing else."""

import json
from collections import defaultdict
from html import escape
from itertools import chain, zip_longest
from pathlib import Path
from string import Template
from typing import Any

import numpy as np
import pyarrow.parquet as pq

from ..record.contents import contents, kind_number, tile
from ..record.manifest import TABLES, File, Kind, Manifest, Period
from ..storage.files import human_bytes
from .card import template

_CANONS_SHOWN = 12


def _first_rows(folder: Path, period: Period, kinds: set[Kind]) -> dict[Kind, list[dict[str, Any]]]:
    """A few rhythms of each of the kinds."""
    found: dict[Kind, list[dict[str, Any]]] = {}
    for file in period.files():
        with (folder / file.path).open("rb") as stream:
            parquet = pq.ParquetFile(stream)
            for group in range(parquet.num_row_groups if kinds - found.keys() else 0):
                numbers = parquet.read_row_group(group, ["kind"])["kind"].to_numpy()
                for kind in kinds - found.keys():
                    rows = np.flatnonzero(numbers == kind_number(period.period, kind))
                    if len(rows):
                        table = parquet.read_row_group(group, ["label", "onsets"])
                        found[kind] = table.take(rows[:_CANONS_SHOWN]).to_pylist()
    return found


def _some_canons(folder: Path, period: Period) -> list[dict[str, Any]]:
    """Listed canons, as varied in their numbers of voices and their kinds as the period allows."""
    kinds, by_voices = contents(period).kinds, defaultdict(list)
    for inner in kinds:
        for outer in kinds:
            if tile(period.period, inner, outer):
                by_voices[outer.size].append((inner, outer))
    in_turn = chain.from_iterable(zip_longest(*(by_voices[size] for size in sorted(by_voices))))
    pairs = [pair for pair in in_turn if pair][:_CANONS_SHOWN]
    rows = _first_rows(folder, period, {kind for pair in pairs for kind in pair})
    canons = [
        {"inner": rows[a][i % len(rows[a])], "outer": rows[b][i % len(rows[b])]}
        for i in range(_CANONS_SHOWN)
        for a, b in pairs
        if i < max(len(rows[a]), len(rows[b]))
    ]
    return sorted(canons[:_CANONS_SHOWN], key=lambda canon: len(canon["outer"]["onsets"]))


def _link(file: File, text: str) -> str:
    size = f"{file.rows:,} row{'s' * (file.rows != 1)}, {human_bytes(file.bytes)}"
    return (
        f'<li><a href="{escape(file.path)}" download>{escape(text)}</a> <small>{size}</small></li>'
    )


def _period_row(period: Period) -> str:
    s, files = contents(period).summary(), period.files()
    links = "".join(_link(file, file.path.rpartition("/")[2]) for file in files)
    downloads = f"<details><summary>{human_bytes(s.bytes)}</summary><ul>{links}</ul></details>"
    name = f'<a href="#{s.period}" aria-label="See canons of period {s.period}">{s.period}</a>'
    state = "complete" if s.complete else "partial" if files else "counts only"
    return (
        f'<tr><th scope="row">{name if s.canon_count else s.period}</th>'
        f'<td class="{state.replace(" ", "-")}">{state}</td>'
        f'<td data-name="Rhythms listed">{s.rhythm_count:,}</td>'
        f'<td data-name="Canons listed">{s.canon_count:,}</td>'
        f'<td data-name="Constructions listed">{s.listed_constructions} of {s.constructions}</td>'
        f"<td>{downloads if files else ''}</td></tr>"
    )


def page(folder: Path, manifest: Manifest) -> str:
    canons = {p.period: some for p in manifest.periods if (some := _some_canons(folder, p))}
    return Template(template("page.html")).substitute(
        style=template("page.css"),
        script=template("page.js"),
        canons=json.dumps(canons, separators=(",", ":")).replace("<", "\\u003c"),
        periods="\n".join(map(_period_row, manifest.periods)),
        tables="\n".join(map(_link, manifest.tables, TABLES)),
    )
