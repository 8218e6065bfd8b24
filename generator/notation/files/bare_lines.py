"""Lines under no header: one rhythm or a pair, perhaps with a number, a name and a period."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ...rhythms.errors import InputError
from ..reader import Entry, Reader
from ..tokens import MAX_DEPTH
from .bare_cells import (
    DATE,
    FIRST_NUMBER,
    NUMBERS,
    SEVERAL,
    cell_entries,
    entry_of,
    named,
    row_entries,
    whole_entry,
)
from .cells import (
    NUMBER,
    PATTERN,
    inside_brackets,
    is_list,
    looks_like_rhythm,
    pieces,
    split_name,
)
from .lines import Line
from .list_marks import counts_lines, unmarked_item

# One list, in brackets or with what may be a comma for thousands, which the parser will refuse.
_ONE_LIST = re.compile(r"[(\[{][\d, ]*+[)\]}]|(?=.* \d\d?,\d{3} \d)[\d ,]+")
# A short cut for the commonest long files: perhaps a period, and then two lists.
_LIST = r"\[\d+(?:, ?\d+)++\]|\{\d+(?:, ?\d+)++\}|\(\d+(?: \d+)++\)|\d+(?: \d+)++"
_TWO_LISTS = re.compile(
    rf"(\()?(?:(?P<period>[1-9]\d*)[,;\t] ?)?(?P<inner>{_LIST})(?:[,;\t] ?|(?<!\d) (?!\d))"
    rf"(?P<outer>{_LIST})(?(1)\))"
)
_REMARK = re.compile(r"(?<=\s)(?:#(?![(A-Z])|//|%).*")
_RUN_ON = re.compile(r"[^(\[{\n]*+(?<=[, ])\n[\d, \n]++")


def bare_entries(lines: list[Line], reader: Reader) -> Iterator[Entry]:
    texts = [line.text.strip() for line in lines]
    counted = counts_lines(texts)
    unsure = counted and reader.knows_nothing and _seem_numbered(texts)
    for (number, _), text in zip(lines, texts, strict=True):
        if unsure:
            yield Entry(number, error=FIRST_NUMBER % "the line's number")
        elif NUMBERS.fullmatch(text) or _ONE_LIST.fullmatch(text):
            yield whole_entry(number, text, reader)
        elif not counted and (pair := _TWO_LISTS.fullmatch(text)):
            yield entry_of(number, [pair["inner"], pair["outer"]], reader.stating(pair["period"]))
        else:
            try:
                mark, period, item = unmarked_item(_REMARK.sub("", text).strip(), counted)
            except InputError as error:
                yield Entry(number, error=str(error))
                continue
            for entry in _item(Line(number, item), reader.stating(period), counted and not mark, 0):
                if _RUN_ON.fullmatch(text):
                    entry = replace(
                        entry, note="It ends in a comma, so the next line continues it."
                    )
                yield named(entry, mark)


def _seem_numbered(texts: list[str]) -> bool:
    """Of lines that start with 1, 2, 3: a list of durations of one period can do so too."""
    if not all(map(NUMBERS.fullmatch, texts)):
        return False
    rows = [list(map(int, re.findall(r"\d{1,9}", text))) for text in texts]
    if min(map(len, rows)) < 3 or len(set(map(sum, rows))) == 1:
        return False
    return len(rows) > 2 or sum(rows[0][1:]) == sum(rows[1][1:])


def _item(line: Line, reader: Reader, counted: bool, depth: int) -> list[Entry]:
    """A line, or a member of a list of rhythms or of pairs."""
    number, text = line.number, line.text.strip().strip(",;").strip()
    name, value = split_name(text)
    if DATE.fullmatch(value) or (name and NUMBER.fullmatch(value) and not PATTERN.fullmatch(value)):
        return [Entry(number, note="skipped, as a date or a setting.")]
    if depth >= MAX_DEPTH or not (members := _members(Line(number, text), name)):
        return row_entries(number, text, reader, counted)
    texts = [member.text for member in members]
    many = sum(map(looks_like_rhythm, texts)) > 2 and not any(split_name(t)[0] for t in texts)
    if many or any(_members(member, "") for member in members):
        return [
            named(e, name) for member in members for e in _item(member, reader, False, depth + 1)
        ]
    entries = cell_entries(number, texts, reader, False) or [Entry(number, error=SEVERAL)]
    if "\n" in text and len(entries[-1].rhythms) == 2 and text[0] != "(":
        entries[-1] = replace(entries[-1], note="Its two lists are read as a pair.")
    return [named(entry, name) for entry in entries]


def _members(line: Line, name: str) -> list[Line]:
    """The parts of a list that holds lists, such as ([0,1], [0,2]) or {n: 4, A: [0,1]}."""
    before = re.match(r"[^(\[{]*?[=:-]\s*'?(?=[(\[{])" if name else "'?", line.text)
    inside = before and inside_brackets(line.text[before.end() :].strip())
    if not before or not inside or not re.search(r"""[(\[{"']""", inside):
        return []
    members, at, number = [], 0, line.number + before[0].count("\n")
    for piece in pieces(inside, "[,;]"):
        start = inside.index(piece, at)
        number, at = number + inside.count("\n", at, start), start
        members.append(Line(number, piece))
    if len(members) == 1:  # a list of one pair, as against a rhythm in spare brackets
        only = inside_brackets(members[0].text) or ""
        return members if "[" in only and len(pieces(only, "[,;]")) > 1 else []
    return members if any(is_list(member.text) for member in members) else []
