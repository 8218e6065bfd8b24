"""What `vuza check` prints: a row for each rhythm, pair or set, or the same in words."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial
from operator import attrgetter
from typing import Any

from ...generator import InputError, Rhythm, check_canon, check_integers, factor_polynomial
from ...generator.checks.description import Invariants, invariants_of
from ...generator.notation.reader import Entry, failure
from ...generator.notation.spelling import format_rhythm
from ..layouts import readable
from ..progress import note, say
from ..tables import Output

Row = dict[str, Any]
_Spell = Callable[[Rhythm], object]
_IF_NONE = {"affine_normal_form": "too large to compute"}
_WORDS = re.compile(r"[-\w^]+")
_YES_AND_NO = {"yes": "true", "no": "false"}


def report(entries: list[Entry], out: Output, way: Any, factor: bool) -> int:
    """Print it, with rhythms in that way of writing, and give the exit status."""
    spell: _Spell = attrgetter("onsets")
    if way:
        spell = lru_cache(maxsize=1 << 14)(partial(format_rhythm, notation=way))
    made, status = _rows(entries, spell, factor)
    rows = [row for row, _ in made]
    names = list(dict.fromkeys(name for shape in dict.fromkeys(map(tuple, rows)) for name in shape))
    names += _keep(made, names)
    if entries[0].line or not out.is_for_reading:
        out.write(names or ["line"], (list(map(row.get, names)) for row in rows))
    else:
        say(_in_words(rows[0]))
    return status


def _rows(entries: list[Entry], spell: _Spell, factor: bool) -> tuple[list[tuple[Row, Entry]], int]:
    """Errors and notes go to standard error."""
    alone = iter(invariants_of([entry.rhythms[0] for entry in entries if len(entry.rhythms) == 1]))
    made, remarks, said, status = [], [], set[str | None](), 0
    for entry in entries:
        its = next(alone) if len(entry.rhythms) == 1 else None
        try:
            row = _row(entry, its, spell) | (_factors(entry) if factor else {})
        except InputError as error:
            row, entry = {}, failure(entry.line, error)
        fresh = None if row and entry.note in said else entry.note  # it may hold for many lines
        said.add(fresh)
        place = f"Line {entry.line}: " if entry.line else ""
        remarks += [place + x for x in (fresh, entry.error, its and its[0].note) if x]
        fails = not row.get("tiles" if entry.integers else "vuza_canon", True)
        status = max(status, 2 if entry.error else int(fails))
        if row:
            made.append(({"line": entry.line, **row} if entry.line else row, entry))
    if remarks:
        note("\n".join(remarks))
    return made, status


def _row(entry: Entry, invariants: Invariants | None, spell: _Spell) -> Row:
    if invariants:
        (rhythm,), (its, label, profile) = entry.rhythms, invariants
        return {
            "period": rhythm.period,
            "size": rhythm.size,
            "onsets": spell(rhythm),
            "normal_form": spell(its.rhythm),
            "durations": rhythm.durations,
            "periodic": (least_period := rhythm.least_period) < rhythm.period,
            "least_period": least_period,
            "divisors": profile.divisors,
            "cyclotomic": profile.cyclotomic,
            **_named(its, "t1", "t2", "tiles", "spectrum"),
            "affine_normal_form": its.affine_normal_form and spell(its.affine_normal_form),
            "label": label,
            "code": rhythm.code,
        }
    if entry.integers:
        found = check_integers(entry.integers)
        return {
            "onsets": found.onsets,
            "size": len(found.onsets),
            **_named(found, "t1", "t2", "tiles", "period"),
            "complement": found.complement and spell(found.complement),
            "reason": found.reason,
        }
    if not entry.rhythms:
        return {}
    verdict = check_canon(*entry.rhythms)
    return {
        "period": verdict.inner.period,
        "inner_onsets": spell(verdict.inner),
        "outer_onsets": spell(verdict.outer),
        "tiles": verdict.tiles,
        "vuza_canon": (is_vuza := verdict.is_vuza),
        "faults": "" if is_vuza else " ".join(verdict.faults),
    }


def _named(found: object, *names: str) -> Row:
    return {name: getattr(found, name) for name in names}


def _factors(entry: Entry) -> Row:
    if members := sorted(entry.integers):
        from_zero = Rhythm(members[-1] - members[0] + 1, [x - members[0] for x in members])
        return {"factors": str(replace(factor_polynomial(from_zero), shift=members[0]))}
    names = ("inner_factors", "outer_factors") if entry.rhythms[1:] else ("factors",)
    return dict(zip(names, (str(factor_polynomial(x)) for x in entry.rhythms), strict=False))


def _keep(made: list[tuple[Row, Entry]], ours: list[str]) -> list[str]:
    """Add the file's other columns to the rows, and give their names.

    One that has the name of one of ours is left out if it says the same, and renamed if not.
    """
    columns: dict[tuple[str, int], list[tuple[Row, str]]] = defaultdict(list)
    for row, entry in made:
        seen: dict[str, int] = {}
        for name, text in entry.columns:
            seen[name] = count = seen.get(name, 0) + 1
            columns[name, count].append((row, text))
    taken, names = set(ours), []
    for (name, _), column in columns.items():
        own = name.lower()
        if own in ours and all(_says_the_same(text, row.get(own)) for row, text in column):
            continue
        while name.lower() in taken:
            name = f"given_{name}"
        taken.add(name.lower())
        names.append(name)
        for row, text in column:
            row[name] = text
    return names


def _says_the_same(text: str, value: object) -> bool:
    ours, theirs = readable(value), _YES_AND_NO.get(text.lower(), text)
    return text in ("", ours) or _WORDS.findall(theirs.lower()) == _WORDS.findall(ours.lower())


def _in_words(row: Row) -> str:
    lines = []
    if "faults" in row:
        kind = f"{'a canon, but' if row['tiles'] else 'not a canon, so'} not a Vuza canon"
        if row["vuza_canon"]:
            kind = f"a Vuza canon of period {row['period']}"
        lines = [f"This is {kind}.", *row["faults"].replace(". ", ".\n").splitlines()]
        row = {name: value for name, value in row.items() if name.endswith("factors")}
    for name, value in row.items():
        if value is not None or name in _IF_NONE:
            text = ("yes" if value else "no") if isinstance(value, bool) else readable(value)
            text = _IF_NONE[name] if value is None else text or "none"
            lines.append(f"{name.upper() if len(name) == 2 else name.replace('_', ' '):20}{text}")
    return "\n".join(lines)
