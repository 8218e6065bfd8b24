"""Lines under no header: one rhythm or a pair, perhaps with a number, a name and a period."""

import re
from collections.abc import Iterator

from ..tokens import MAX_DEPTH
from ..typed_text import MAX_CHARACTERS
from .bare_cells import (
    DATE,
    NUMBERS,
    SEVERAL,
    cell_records,
    either,
    first_number_doubt,
    is_list,
    named,
    record_of,
    split_name,
    whole_record,
)
from .cells import NUMBER, PATTERN, looks_like_rhythm, period_statement, unmarked
from .list_marks import counts_lines, unmarked_item
from .records import Line, Record, Setting
from .splitting import NOWHERE, inside_brackets, split_outside_brackets

# One list, in brackets or with what may be a comma for thousands, which the parser will refuse.
_ONE_LIST = re.compile(r"[(\[{][\d, ]*+[)\]}]|(?=.* \d\d?,\d{3} \d)[\d ,]+")
# A short cut for the commonest long files: perhaps a period, and then two lists.
_LIST = r"\[\d+(?:, ?\d+)++\]|\{\d+(?:, ?\d+)++\}|\(\d+(?: \d+)++\)|\d+(?: \d+)++"
_TWO_LISTS = re.compile(
    rf"(\()?(?:(?P<period>[1-9]\d*)[,;\t] ?)?(?P<inner>{_LIST})(?:[,;\t] ?|(?<!\d) (?!\d))"
    rf"(?P<outer>{_LIST})(?(1)\))"
)
_REMARK = re.compile(r"(?<=\s)(?:#(?![(A-Z])|//|%).*")
_FACTORIZATION = re.compile(r"(.+)= ?(Z.{1,12})")  # A ⊕ B = Z_72
_BETWEEN_LISTS = "|".join(
    (
        r"(?<=[)\]}])\$?(?:\s*| and | / | ?\\q?quad ?)(?=['$]?(?:\\left)?\\?[(\[{])",  # {..} {..}
        r"(?<=[)\]}\d])\$?\s+(?:and )?(?=\$?[^\W\d]\w{0,20} ?=)",  # n=4 A={..} B={..}
        r"(?<=\d) +(?='?[(\[])",  # 72 [..]
        r"(?<=\.\w{16}) +(?=\d)",  # two labels
        r"(?<=\w{12}) +(?=[vV]\d+[kK])",  # two codes
    )
)
_WIDE_GAP = r"\s{3,}|(?<=\D)\s\s"  # programs pad numbers with a space or two


def bare_records(lines: list[Line], setting: Setting) -> Iterator[Record]:
    texts = [line.text.strip() for line in lines]
    counted = counts_lines(texts)
    unsure = counted and not setting.period and not setting.notation and _seem_numbered(texts)
    for (number, _), text in zip(lines, texts, strict=True):
        if unsure:
            yield Record(number, error=first_number_doubt("the line's number"))
        elif NUMBERS.fullmatch(text) or _ONE_LIST.fullmatch(text):
            yield whole_record(number, text, setting)
        elif not counted and (pair := _TWO_LISTS.fullmatch(text)):
            yield record_of(number, [pair["inner"], pair["outer"]], setting, pair["period"])
        elif (item := unmarked_item(_REMARK.sub("", text).strip(), counted)).error:
            yield Record(number, error=item.error)
        else:
            own = setting._replace(period=item.period or setting.period)
            for record in _item(Line(number, item.text), own, counted and not item.mark, 0):
                yield named(record, item.mark)


def _seem_numbered(texts: list[str]) -> bool:
    """Of lines that start with 1, 2, 3: a list of durations of one period can do so too."""
    if not all(map(NUMBERS.fullmatch, texts)):
        return False
    rows = [list(map(int, re.findall(r"\d{1,9}", text))) for text in texts]
    if min(map(len, rows)) < 3 or len(set(map(sum, rows))) == 1:
        return False
    return len(rows) > 2 or sum(rows[0][1:]) == sum(rows[1][1:])


def _item(line: Line, setting: Setting, counted: bool, depth: int) -> Iterator[Record]:
    """A line, or a member of a list of rhythms or of pairs."""
    number, text = line.number, line.text.strip().strip(",;").strip()
    name, value = split_name(text)
    if DATE.fullmatch(value) or (name and NUMBER.fullmatch(value) and not PATTERN.fullmatch(value)):
        yield Record(number, note="skipped, as a date or a setting.")
        return
    members = _members(Line(number, text), name) if depth < MAX_DEPTH else []
    texts = [member.text for member in members]
    many = sum(map(looks_like_rhythm, texts)) > 2 and not any(split_name(t)[0] for t in texts)
    if not members:
        yield from _row(number, text, name, setting, counted)
    elif many or any(_members(member, "") for member in members):
        for member in members:
            yield from (named(record, name) for record in _item(member, setting, False, depth + 1))
    else:
        records = cell_records(number, texts, setting, False)
        for record in records or [Record(number, error=SEVERAL)]:
            if "\n" in text and len(record.voices) == 2 and text[0] != "(":
                record = record._replace(note="Its two lists are read as a pair.")
            yield named(record, name)


def _members(line: Line, name: str) -> list[Line]:
    """The parts of a list that holds lists, such as ([0,1], [0,2]) or {n: 4, A: [0,1]}."""
    opening = re.search(r"[(\[{]", line.text)
    if not opening:
        return []
    before, text = line.text[: opening.start()], line.text[opening.start() :].strip()
    if not re.search(r"[=:-]\s*'?$" if name else "^'?$", before):
        return []
    inside = inside_brackets(text)
    if inside is None or not re.search(r"""[(\[{"']""", inside):
        return []
    members, at, number = [], 0, line.number + before.count("\n")
    for piece in _pieces(inside, "[,;]"):
        start = inside.index(piece, at)
        number, at = number + inside.count("\n", at, start), start
        members.append(Line(number, piece))
    if len(members) == 1:  # a list of one pair, as against a rhythm in spare brackets
        only = inside_brackets(members[0].text) or ""
        return members if "[" in only and len(_pieces(only, "[,;]")) > 1 else []
    return members if any(is_list(member.text) for member in members) else []


def _pieces(text: str, delimiter: str) -> list[str]:
    pieces = []
    for cell in split_outside_brackets(text, delimiter):
        product = "+" in cell or "^" in cell  # that is what polynomials side by side are
        pieces += [cell] if product else split_outside_brackets(cell, _BETWEEN_LISTS)
    return [piece.strip() for piece in pieces if piece.strip(' \t\n"')]


def _row(line: int, text: str, name: str, setting: Setting, counted: bool) -> list[Record]:
    """Cut at the strongest delimiter that leaves cells which make sense."""
    if "=" in text and (equation := _FACTORIZATION.fullmatch(unmarked(text))):
        terms = split_outside_brackets(equation[1], "[⊕+]")
        if len(terms) == 2 and (period := period_statement(equation[2])):
            return [record_of(line, terms, setting, period)]
    whole = whole_record(line, text.strip('"') if text.count('"') == 2 else text, setting)
    markdown = text[:1] == "|" == text[-1:] and not PATTERN.fullmatch(text) and " " in text
    delimiters = [r"\|"] if markdown else [mark for mark in "\t&;," if mark in text]
    for delimiter in (*delimiters, NOWHERE):
        cells = _pieces(text, delimiter)
        if len(cells) > 1 and (records := cell_records(line, cells, setting, counted)):
            bars = delimiter in ",;" and all(map(PATTERN.fullmatch, cells))
            return [either(whole, records[0], ambiguous=True)] if bars else records
    # These marks also group the beats of one rhythm, and in a pattern they mostly do.
    for delimiter in (r"\|", _WIDE_GAP, " ") if len(text) < MAX_CHARACTERS else ():
        cells = _pieces(text, delimiter)
        patterns = all(map(PATTERN.fullmatch, cells))
        possible = 1 < len(cells) < 5 and whole.voices and (patterns or delimiter != " ")
        if possible and (records := cell_records(line, cells, setting, counted)):
            ambiguous = delimiter == _WIDE_GAP or not patterns
            return [either(named(whole, name), records[0], ambiguous=ambiguous)]
    return [named(whole, name)]
