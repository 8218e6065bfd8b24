"""Make a record of cells that have no header, by what each looks like."""

import re

from ..typed_text import MAX_CHARACTERS, NAME, shorten
from .cells import NUMBER, is_prefixed, looks_like_rhythm, period_statement, unmarked
from .records import Record, Setting, Table, Voice
from .rows import table_records
from .splitting import inside_brackets

NUMBERS = re.compile(r"\d+(?:([ ,;\t] ?)\d+(?:\1\d+)*+)?")  # with one kind of separator
DATE = re.compile(r"\d{4}-\d\d-\d\d(?:[ T][\d:.]+Z?)?")
SEVERAL = (
    "The line has several lists or numbers. Give one rhythm or pair a line, or name the columns "
    "in a header: period, inner, outer."
)
_BINARY_CELLS = re.compile(r"\d{1,5}\D+[01]{6,}(?:\D+[01]{6,})?|[01]{6,}\D+[01]{6,}")
_TEXT = re.compile(r"(?!(?i:true|false|[xo]+|u)$)[^\W\d_][^\\+^]*")


def split_name(text: str) -> tuple[str, str]:
    """The name in front, if there is one, and the rest."""
    if ("=" in text or ":" in text or "<-" in text) and not is_prefixed(text):
        plain = unmarked(text) if len(text) < MAX_CHARACTERS else text
        if name := NAME.match(plain):
            return name["name"], plain[name.end() :].strip()
    return "", text


def is_list(cell: str) -> bool:
    """A rhythm or a list of them, with or without a name."""
    value = split_name(cell)[1]
    if looks_like_rhythm(value):
        return True
    return bool(re.search(r"[\[({]\s*\d", inside_brackets(value) or ""))


def record_of(line: int, texts: list[str], setting: Setting, period: str = "") -> Record:
    voices = tuple(Voice(" ".join(text.split()), setting.notation) for text in texts)
    return Record(line, voices, period or setting.period, setting.hint)


def named(record: Record, *names: str) -> Record:
    """Text beside a rhythm goes into the column "name"."""
    if not any(names) or not record.voices:
        return record
    others = [column for column in record.columns if column[0] != "name"]
    own = (text for column, text in record.columns if column == "name")
    name = " ".join(filter(None, (*names, *own)))
    rival = record.rival and named(record.rival, *names)
    return record._replace(columns=(("name", name), *others), rival=rival)


def either(whole: Record, cut: Record, *, ambiguous: bool) -> Record:
    """Both ways to read a line. The first wins, unless it is `ambiguous` and both make sense."""
    if not cut.voices:
        return whole
    doubt = "Is this one rhythm, or several cells? Remove the mark between them, or add a header."
    return whole._replace(rival=cut, doubt=doubt if ambiguous else None)


def first_number_doubt(what: str) -> str:
    return f"Is the first number {what} or a duration? Add a header that says, or --as durations."


def whole_record(line: int, text: str, setting: Setting) -> Record:
    """The text is one rhythm, unless it is bare numbers that could be something else."""
    record = record_of(line, [text], setting)
    if not (numbers := NUMBERS.fullmatch(text)):
        return record
    separator = numbers[1]
    if not separator and text.strip("01"):
        mend = "Write a period as n = 72, and all of a rhythm on one line, in brackets if need be."
        return Record(line, error=f"{shorten(text)} is one number, not a rhythm. {mend}")
    if separator and _BINARY_CELLS.fullmatch(text):
        cells = text.split(separator)
        period = cells.pop(0) if len(cells[0]) < 6 else ""
        return either(record, record_of(line, cells, setting, period), ambiguous=separator != " ")
    if separator and not setting.period and not setting.notation:
        first, *rest = map(int, re.findall(r"\d{1,9}", text))
        if first == sum(rest) and 0 not in rest:
            if separator != " ":
                return Record(line, error=first_number_doubt("the period"))
            return record._replace(note="Its first number is read as a duration, not as a period.")
    return record


def cell_records(line: int, cells: list[str], setting: Setting, counted: bool) -> list[Record]:
    """Nothing, if these are not cells but the members of one rhythm.

    `counted` says that the lines start with 1, 2, 3 and so on.
    """
    cells = [cell.strip('"').strip() for cell in cells]
    number = cells.pop(0) if counted and NUMBER.fullmatch(cells[0]) else ""
    if len(cells) > 2 and all(map(NUMBER.fullmatch, cells[1:])):  # a name, and a member a cell
        if not _TEXT.fullmatch(cells[0]) or re.search(r"[=:]| \d", cells[0]):
            return []
        return [named(whole_record(line, ",".join(cells[1:]), setting), number, cells[0])]
    lists = list(filter(is_list, cells))
    if not lists or all(map(NUMBER.fullmatch, cells)):
        return []
    keys, values = zip(*map(split_name, cells), strict=True)
    if len(cells) > 1 and all(keys):  # n = 4, A = {0,1}, B = {0,2}
        table = Table(line, keys, [(line, list(values))])
        return [named(record, number) for record in table_records(table, setting)]
    periods, names = [], [number]
    for key, cell in zip(keys, cells, strict=True):
        if is_list(cell):
            names.append(key)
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
        return [Record(line, error=SEVERAL)]
    return [named(record_of(line, lists, setting, "".join(periods)), *names)]
