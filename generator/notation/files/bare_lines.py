"""Lines under no header: the numbers, bullets and remarks round each, and what they share."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ..periods import period_statement
from ..reader import Entry, Reader
from ..typed_text import RESTS, STRIKES
from .bare_cells import FIRST_NUMBER, NUMBERS, Item
from .cells import PATTERN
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
    unsure = counted and reader.knows_nothing and _seem_numbered(texts)
    for (number, _), text in zip(lines, texts, strict=True):
        item = Item(number, reader, counted)
        if unsure:
            yield item.error(FIRST_NUMBER % "the line's number")
        elif NUMBERS.fullmatch(text) or _ONE_LIST.fullmatch(text):
            yield item.whole(text)
        elif not counted and (pair := _TWO_LISTS.fullmatch(text)):
            yield Item(number, reader.stating(pair["period"])).entry(pair["inner"], pair["outer"])
        else:
            note = _RUN_ON.fullmatch(text) and "It ends in a comma, so the next line continues it."
            for entry in _marked_entries(item, _REMARK.sub("", text).strip()):
                yield replace(entry, note=note) if note else entry


def _seem_numbered(texts: list[str]) -> bool:
    """Of lines that start with 1, 2, 3: a list of durations of one period can do so too."""
    if not all(map(NUMBERS.fullmatch, texts)):
        return False
    rows = [list(map(int, re.findall(r"\d{1,9}", text))) for text in texts]
    if min(map(len, rows)) < 3 or len(set(map(sum, rows))) == 1:
        return False
    return len(rows) > 2 or sum(rows[0][1:]) == sum(rows[1][1:])


def _marked_entries(item: Item, text: str) -> list[Entry]:
    """Take off a bullet, a number or letter in the list, and a period before a colon."""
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
