"""Lines under no header: the numbers, bullets and remarks round each, and what they share."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ..periods import period_statement
from ..reader import Entry, Reader
from ..typed_text import DATE, PADDING, RESTS, STRIKES
from .bare_cells import FIRST_NUMBER, NUMBERS, Item
from .cells import PATTERN, filled, is_member
from .columns import SAMPLE
from .lines import Line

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
_NUMBERED = re.compile(
    r"""(?: \#?(\d{1,6})\.(?: \s+(?![.\d]+\.0*(?:\s|$)|[1.\ ]*$) | (?=[(\[{]) )
          | \#?(\d{1,6}|[a-z]|[ivx]{1,4})\)\s*
          | \(([1-9]\d{0,5}|[a-w])\)\s+(?![+⊕])
          | \[([1-9]\d{0,5})\]\s+(?![+⊕])
          | ([a-np-w]|i{2,3}|iv)\.\s+
          | \#(\d{1,6}):?\s+ )(?=\S)""",
    re.VERBOSE,
)
_BULLET = re.compile(r"(?:>\s*)+|\\item\b\s*|([-*•+–◦])\s+(?=\S)")
_BEFORE_COLON = re.compile(r"(\d{1,9}) ?:\s*(?=\S)")
_SPACED = re.compile(r"(\d+) +(?=[xX●•■█*.]\S|\\?\{)")


def bare_entries(lines: list[Line], reader: Reader) -> Iterator[Entry]:
    texts = [line.text.strip() for line in lines]
    firsts = [int(match[1]) for text in texts if (match := re.match(r"\W?(\d{1,9})\b", text))]
    counted = len(firsts) > 1 and firsts[0] < 2 and all(b == a + 1 for a, b in pairwise(firsts))
    rows = [list(map(float, row)) for row in map(_numbers, texts[:SAMPLE]) if row]
    first, note = _first_column(rows, reader, counted)
    if note:
        yield Entry(lines[0].number, note=note)
    for (number, _), text in zip(lines, texts, strict=True):
        item = Item(number, reader, counted)
        if first and (row := _numbers(text)):
            item = item.having(period=row[0]) if first == "period" else item.having(row[0])
            doubt = item.error(FIRST_NUMBER % "the line's number")
            yield doubt if first == "doubt" else item.whole(" ".join(row[1:]))
        elif NUMBERS.fullmatch(text) or _ONE_LIST.fullmatch(text):
            yield item.whole(text)
        elif not counted and (pair := _TWO_LISTS.fullmatch(text)):
            yield Item(number, reader.stating(pair["period"])).entry(pair["inner"], pair["outer"])
        else:
            if _RUN_ON.fullmatch(text):
                yield Entry(number, note="It ends in a comma, so the next line continues it.")
            yield from _marked_entries(item, PADDING.sub("", _REMARK.sub("", text)).strip())


def _numbers(text: str) -> list[str]:
    """The cells of a line that has a number in each."""
    mark = next((mark for mark in "\t;," if mark in text), None)
    cells = filled([re.sub(r'^"(.*)"$', r"\1", cell.strip()) for cell in text.split(mark)])
    plain = len(cells) > 1 and all(map(is_member, cells)) and not _NUMBERED.match(text)
    return cells if plain else []


def _first_column(rows: list[list[float]], reader: Reader, counted: bool) -> tuple[str, str]:
    """What the first number of each row is, unless it is part of the rhythm, and a note."""
    if len(rows) < 2 or all({*row} <= {0, 1} for row in rows):
        return "", ""
    firsts, sums = [row[0] for row in rows], {sum(row[1:]) for row in rows}
    period = reader.known_period
    # A rhythm's onsets rise, and its durations sum to its period.
    apart = all(row[1] == 0 for row in rows) or (
        sums == {period} and any(row != sorted({*row}) for row in rows)
    )
    if (
        apart
        and len({*firsts}) == 1
        and period in (None, firsts[0])
        and firsts[0] > max(rows[0][1:])
    ):
        return "period", "The first number of each line is read as its period."
    if apart and firsts == sorted({*firsts}) and (counted or period not in (None, *firsts)):
        return "number", "The first number of each line is read as the line's number."
    # Durations of one period can start with 1, 2, 3 too.
    if counted and min(map(len, rows)) > 2 and len({*map(sum, rows)}) > 1:
        if reader.knows_nothing and (len(rows) > 2 or len(sums) == 1):
            return "doubt", ""
        mend = "If they number the lines, add a header: id, V1, V2, V3."
        return "", f"The first numbers count up, and are read as part of each rhythm. {mend}"
    top = rows[0]
    if top[0] < 2 and top == [top[0] + i for i in range(max(map(len, rows)))]:
        return "", "It is read as a rhythm. If it numbers the columns, call them V1, V2, V3."
    return "", ""


def _marked_entries(item: Item, text: str) -> list[Entry]:
    """Take off a bullet, a number or letter in the list, and a period before a colon."""
    if DATE.fullmatch(text):
        return [item.entry(text)]
    if bullet := _BULLET.match(text):
        rest, sign = text[bullet.end() :], bullet[1]
        # A sign is a bullet if the pattern writes its strokes, or its rests, with something else.
        kind = STRIKES + "1" if sign in ("*", "•") else RESTS + "–~"
        if not sign or not PATTERN.fullmatch(text) or (sign not in rest and {*kind} & {*rest}):
            text = rest
        elif len(rest.split()[0]) > 1:
            mend = "Remove it, or the space after it."
            return [item.error(f"Is the first {sign} a bullet or a beat? {mend}")]
    numbered = _NUMBERED.match(text) or (item.counted and _SPACED.match(text))
    mark = numbered[numbered.lastindex or 0] if numbered else ""
    if numbered and (item.counted or mark != "0"):  # NumPy writes the onset 0 as "0."
        item, text = Item(item.line, item.reader, name=mark), text[numbered.end() :]
    elif colon := _BEFORE_COLON.match(text):
        mark, text = colon[1], text[colon.end() :]
        numbering = item.counted or mark == "1"
        item = Item(item.line, item.reader, name=mark) if numbering else item.having(period=mark)
    name, _, rest = text.partition(":")
    if period := re.match(r"\s*[^\W\d][\w ]*[=:]", rest) and period_statement(
        name
    ):  # n = 8: A = ...
        item, text = item.having(period=period), rest
    return item.entries(text)
