"""Make an entry of cells that have no header, by what each looks like."""

import re
from dataclasses import replace

from ..periods import leading_period, period_statement
from ..reader import Entry, Failure, Reader, has_sizes_of_canon, was_read
from ..typed_text import MAX_CHARACTERS, shorten, unmarked
from .cells import NUMBER, PATTERN, is_list, pieces, split_name, split_outside_brackets
from .columns import Table
from .rows import table_entries

NUMBERS = re.compile(r"\d+(?:([ ,;\t] ?)\d+(?:\1\d+)*+)?")  # with one kind of separator
DATE = re.compile(r"\d{4}-\d\d-\d\d(?:[ T][\d:.]+Z?)?")
SEVERAL = (
    "The line has several lists or numbers. Give one rhythm or pair a line, or name the columns "
    "in a header: period, inner, outer."
)
FIRST_NUMBER = "Is the first number %s or a duration? Add a header that says, or --as durations."
_ONE_OR_SEVERAL = (
    "Is this one rhythm, or several cells? Remove the mark between them, or add a header."
)
_BINARY_CELLS = re.compile(r"\d{1,5}\D+[01]{6,}(?:\D+[01]{6,})?|[01]{6,}\D+[01]{6,}")
_TEXT = re.compile(r"(?!(?i:true|false|[xo]+|u)$)[^\W\d_][^\\+^]*")
_WIDE_GAP = r"\s{3,}|(?<=\D)\s\s"  # programs pad numbers with a space or two


def entry_of(line: int, texts: list[str], reader: Reader) -> Entry:
    return reader.entry(line, [(" ".join(text.split()), reader.heading) for text in texts])


def named(entry: Entry, *names: str) -> Entry:
    """Text beside a rhythm goes into the column "name"."""
    if not any(names) or not was_read(entry):
        return entry
    own = (text for column, text in entry.columns if column == "name")
    others = (column for column in entry.columns if column[0] != "name")
    return replace(entry, columns=(("name", " ".join(filter(None, (*names, *own)))), *others))


def _name_in(text: str) -> str:
    """A period in front is no name."""
    name = split_name(leading_period(unmarked(text))[1])[0] if split_name(text)[0] else ""
    return "" if period_statement(name) else name


def _either(whole: Entry, cut: Entry, *, ambiguous: bool) -> Entry:
    """Both ways to read a line. The first wins, unless it is `ambiguous` and both make sense."""
    if was_read(cut) and isinstance(whole, Failure):
        return cut
    if ambiguous and was_read(whole) and was_read(cut):
        doubt = len(cut.rhythms) < 2 or has_sizes_of_canon(cut)
        if doubt and not (cut.rhythms and cut.rhythms == whole.rhythms):
            return Entry(whole.line, error=_ONE_OR_SEVERAL)
    return whole


def whole_entry(line: int, text: str, reader: Reader) -> Entry:
    """The text is one rhythm, unless it is bare numbers that could be something else."""
    entry = entry_of(line, [text], reader)
    if not (numbers := NUMBERS.fullmatch(text)):
        return entry
    separator = numbers[1]
    if not separator and text.strip("01"):
        mend = "Write a period as n = 72, and all of a rhythm on one line, in brackets if need be."
        return Entry(line, error=f"{shorten(text)} is one number, not a rhythm. {mend}")
    if separator and _BINARY_CELLS.fullmatch(text):
        cells = text.split(separator)
        own = reader.stating(cells.pop(0) if len(cells[0]) < 6 else None)
        return _either(entry, entry_of(line, cells, own), ambiguous=separator != " ")
    if separator and reader.knows_nothing:
        first, *rest = map(int, re.findall(r"\d{1,9}", text))
        if first == sum(rest) and 0 not in rest:
            if separator != " ":
                return Entry(line, error=FIRST_NUMBER % "the period")
            return replace(entry, note="Its first number is read as a duration, not as a period.")
    return entry


def cell_entries(line: int, cells: list[str], reader: Reader, counted: bool) -> list[Entry]:
    """Nothing, if these are not cells but the members of one rhythm.

    `counted` says that the lines start with 1, 2, 3 and so on.
    """
    cells = [cell.strip('"').strip() for cell in cells]
    number = cells.pop(0) if counted and NUMBER.fullmatch(cells[0]) else ""
    if len(cells) > 2 and all(map(NUMBER.fullmatch, cells[1:])):  # a name, and a member a cell
        if not _TEXT.fullmatch(cells[0]) or re.search(r"[=:]| \d", cells[0]):
            return []
        return [named(whole_entry(line, ",".join(cells[1:]), reader), number, cells[0])]
    keys, values = zip(*map(split_name, cells), strict=True)
    lists = list(filter(is_list, cells))
    if not lists or all(map(NUMBER.fullmatch, cells)):
        return []
    if len(cells) > 1 and all(keys):  # n = 4, A = {0,1}, B = {0,2}
        table = Table(line, keys, [(line, list(values))])
        return [named(entry, number) for entry in table_entries(table, reader)]
    periods, names = [], [number]
    for cell in cells:
        if is_list(cell):
            names.append(_name_in(cell))
        elif NUMBER.fullmatch(cell) or period_statement(cell):
            periods.append(cell)
        elif _TEXT.fullmatch(cell) or DATE.fullmatch(cell):
            names.append(cell)
        else:
            return []
    several = len(lists) + len(periods) > 2
    if any(not period.strip("0.") for period in periods) or ("0" in lists and several):
        return []  # a lone 0 is the first onset of a list with mixed separators
    if len(lists) > 2 or len(periods) > 1:
        return [Entry(line, error=SEVERAL)]
    bare = [text.strip("()[]") for text in lists]  # not two durations, but two strings of bits
    lists = bare if len(bare) == 2 and all(map(PATTERN.fullmatch, bare)) else lists
    return [named(entry_of(line, lists, reader.stating("".join(periods))), *names)]


def row_entries(line: int, text: str, reader: Reader, counted: bool) -> list[Entry]:
    """Cut at the strongest delimiter that leaves cells which make sense."""
    left, _, right = unmarked(text).rpartition("=") if "=" in text else ("", "", "")
    for group, total in ((right.strip(), left), (left, right)):  # A ⊕ B = Z_72, or Z_72 = A ⊕ B
        terms = split_outside_brackets(total, "[⊕+]") if group.startswith("Z") else []
        sets = total is left or ("^" not in total and all(map(is_list, terms)))
        if len(terms) == 2 and sets and (period := period_statement(group)):
            return [entry_of(line, terms, reader.stating(period))]
    name, value = split_name(text)

    def whole() -> Entry:
        unquoted = text.strip('"') if text.count('"') == 2 else text
        return named(whole_entry(line, unquoted, reader), _name_in(text))

    if len(text) > MAX_CHARACTERS or (name and re.fullmatch(r"0[,;] ?\d+", value)):
        return [whole()]
    markdown = text[:1] == "|" == text[-1:] and not PATTERN.fullmatch(text) and " " in text
    strong = [r"\|"] if markdown else [mark for mark in "\t&;," if mark in text]
    for i, delimiter in enumerate((*strong, "(?!)", r"\|", _WIDE_GAP, " ")):
        cells, weak = pieces(text, delimiter), i > len(strong)
        patterns = all(map(PATTERN.fullmatch, cells))
        # The weak marks also group the beats of one rhythm, and in a pattern they mostly do.
        if len(cells) < 2 or (weak and (len(cells) > 4 or (delimiter == " " and not patterns))):
            continue
        if entries := cell_entries(line, cells, reader, counted):
            if not weak and not (patterns and delimiter in ",;"):
                return entries
            ambiguous = not (weak and patterns) or delimiter == _WIDE_GAP
            return [_either(whole(), entries[0], ambiguous=ambiguous)]
    return [whole()]
