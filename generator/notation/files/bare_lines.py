"""Lines under no header: one rhythm or a pair, perhaps with a number, a name and a period."""

import re
from collections.abc import Iterator

from ..tokens import MAX_DEPTH
from ..typed_text import MAX_CHARACTERS, NAME, shorten
from .cells import NUMBER, PATTERN, is_prefixed, looks_like_rhythm, period_statement, unmarked
from .list_marks import counts_lines, unmarked_item
from .records import Line, Record, Setting, Table, Voice
from .rows import table_records
from .splitting import inside_brackets, split_outside_brackets

_NUMBERS = re.compile(r"\d+(?:([ ,;\t] ?)\d+(?:\1\d+)*+)?")
_BINARY_CELLS = re.compile(r"\d{1,5}\D+[01]{6,}(?:\D+[01]{6,})?|[01]{6,}\D+[01]{6,}")
_FLAT = re.compile(r"[(\[{][\d, ]*+[)\]}]")
_REMARK = re.compile(r"(?<=\s)(?:#(?![(A-Z])|//|%).*")
_TEXT = re.compile(r"(?!(?i:true|false|[xo]+|u)$)[^\W\d_][^\\+^]*")
_FACTORIZATION = re.compile(r"(.+)= ?(Z.{1,12})")  # A ⊕ B = Z_72
_DATE = r"\d{4}-\d\d-\d\d(?:[ T][\d:.]+Z?)?"
# Where one list in brackets ends and the next starts, or a name does, or a number meets a list.
_BETWEEN_LISTS = (
    r"""(?<=[)\]}])\$?(?:\s*|\ and\ |\ /\ |\ ?\\q?quad\ ?)(?=['$]?(?:\\left)?\\?[(\[{])"""
    r"""|(?<=[)\]}\d])\$?\s+(?:and\ )?(?=\$?[^\W\d]\w{0,20}\ ?=)|(?<=\d)\ +(?='?[(\[])"""
    r"""|(?<=\.\w{16})\ +(?=\d)"""
)
_SEVERAL = (
    "The line has several lists or numbers. Give one rhythm or pair a line, or name the columns "
    "in a header: period, inner, outer."
)


def bare_records(lines: list[Line], setting: Setting) -> Iterator[Record]:
    counted = counts_lines([line.text for line in lines])
    unsettled = not setting.period and not setting.notation
    numbering = unsettled and counted and _numbers_equal_sums(lines)
    for line in lines:
        text = line.text.strip()
        if numbering:
            yield Record(line.number, error=_doubt("the line's number"))
        elif _NUMBERS.fullmatch(text) or _FLAT.fullmatch(text):
            yield _whole(line.number, text, setting)
        else:
            mark, period, text, error = unmarked_item(_REMARK.sub("", text).strip(), counted)
            own = setting._replace(period=period or setting.period)
            if error:
                yield Record(line.number, error=error)
                continue
            for record in _item(Line(line.number, text), own, counted and not mark, 0):
                yield _named(record, mark)


def _numbers_equal_sums(lines: list[Line]) -> bool:
    """Whether the lines, but for their first numbers, are durations of one period."""
    if not all(_NUMBERS.fullmatch(line.text.strip()) for line in lines):
        return False
    rests = [re.findall(r"\d{1,9}", line.text)[1:] for line in lines]
    return len({sum(map(int, rest)) for rest in rests}) == 1 and min(map(len, rests)) > 1


def _doubt(what: str) -> str:
    return f"Is the first number {what} or a duration? Add a header that says, or --as durations."


def _named(record: Record, *names: str) -> Record:
    """Text beside a rhythm goes into the column "name"."""
    if not any(names) or not record.voices:
        return record
    columns = dict(record.columns)
    name = " ".join(filter(None, (*names, columns.pop("name", ""))))
    rival = record.rival and _named(record.rival, *names)
    return record._replace(columns=(("name", name), *columns.items()), rival=rival)


def _record(line: int, texts: list[str], setting: Setting, period: str = "") -> Record:
    voices = tuple(Voice(" ".join(text.split()), setting.notation) for text in texts)
    return Record(line, voices, period or setting.period, setting.hint)


def _whole(line: int, text: str, setting: Setting) -> Record:
    """The text is one rhythm, unless it is a number that could be something else."""
    record, numbers = _record(line, [text], setting), _NUMBERS.fullmatch(text)
    if numbers and not setting.notation:
        if not numbers[1] and text.strip("01"):
            mend = f"Write a period as n = {text[:9]}, and a rhythm's numbers on one line."
            return Record(line, error=f"{shorten(text)} is one number, not a rhythm. {mend}")
        if not setting.period and numbers[1] not in (None, " "):
            first, *rest = map(int, re.findall(r"\d{1,9}", text))
            if first == sum(rest) and 0 not in rest:
                return Record(line, error=_doubt("the period"))
    if numbers and numbers[1] and _BINARY_CELLS.fullmatch(text):
        cells = text.split(numbers[1])
        period = cells.pop(0) if len(cells[0]) < 6 else ""
        cut = _record(line, cells, setting, period)
        return _either(record, cut, sure=numbers[1] == " ")
    return record


def _split_name(text: str) -> tuple[str, str]:
    """The name in front, if there is one, and the rest."""
    if ("=" in text or ":" in text or "<-" in text) and not is_prefixed(text):
        plain = unmarked(text) if len(text) < MAX_CHARACTERS else text
        if name := NAME.match(plain):
            return name["name"], plain[name.end() :].strip()
    return "", text


def _item(line: Line, setting: Setting, counted: bool, depth: int) -> Iterator[Record]:
    """A line, or a member of a list of rhythms or of pairs."""
    number, text = line.number, line.text.strip().strip(",;").strip()
    name, value = _split_name(text)
    if re.fullmatch(_DATE, value) or (name and NUMBER.fullmatch(value) and value.strip("01")):
        yield Record(number, note="skipped, as a date or a setting.")
    elif depth < MAX_DEPTH and (members := _members(Line(number, text), name)):
        texts = [member.text for member in members]
        lists = sum(map(looks_like_rhythm, texts))
        many = lists > 2 and not any(_split_name(text)[0] for text in texts)
        if many or any(_members(member, "") for member in members):
            for member in members:
                for record in _item(member, setting, False, depth + 1):
                    yield _named(record, name)
        else:
            for record in _cut(number, texts, setting, False) or [Record(number, error=_SEVERAL)]:
                unsure = "\n" in text and len(record.voices) == 2 and text[0] != "("
                note = "Its two lists are read as a pair." if unsure else record.note
                yield _named(record._replace(note=note), name)
    else:
        yield from _row(number, text, name, setting, counted)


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
    if len(members) == 1 and text.count("(") + text.count("[") + text.count("{") < 10_000:
        only = inside_brackets(members[0].text)
        return members if only and len(_pieces(only, "[,;]")) > 1 and "[" in only else []
    return members if any(_is_list(member.text) for member in members) else []


def _pieces(text: str, delimiter: str) -> list[str]:
    pieces = []
    for cell in split_outside_brackets(text, delimiter):
        product = "+" in cell or "^" in cell  # that is what polynomials side by side are
        pieces += [cell] if product else split_outside_brackets(cell, _BETWEEN_LISTS)
    return [piece.strip() for piece in pieces if piece.strip(' \t\n"')]


def _is_list(cell: str) -> bool:
    value = _split_name(cell)[1]
    nested = inside_brackets(value)
    return looks_like_rhythm(value) or bool(nested and re.search(r"[\[({]\s*\d", nested))


def _row(line: int, text: str, name: str, setting: Setting, counted: bool) -> Iterator[Record]:
    if "=" in text and (whole := _FACTORIZATION.fullmatch(unmarked(text))):
        terms = split_outside_brackets(whole[1], "[⊕+]")
        if len(terms) == 2 and (period := period_statement(whole[2])):
            yield _record(line, terms, setting, period)
            return
    edged = text[:1] == "|" == text[-1:] and not PATTERN.fullmatch(text) and " " in text
    for delimiter in (r"\|",) if edged else ("\t", "&", ";", ",", "(?!)"):
        cells = _pieces(text, delimiter) if delimiter[0] in text or len(delimiter) > 1 else []
        if len(cells) > 1 and (records := _cut(line, cells, setting, counted)):
            if delimiter in ",;" and all(map(PATTERN.fullmatch, cells)):
                records = [_either(_record(line, [text], setting), records[0], sure=False)]
            yield from records
            return
    record = _named(_whole(line, text.strip('"') if text.count('"') == 2 else text, setting), name)
    # These marks also group the beats of one rhythm.
    for delimiter in (r"\|", r"\s{3,}|(?<=[^\d])\s\s", " "):
        cells = _pieces(text, delimiter) if len(text) < MAX_CHARACTERS else []
        patterns = all(map(PATTERN.fullmatch, cells))
        if 1 < len(cells) < 5 and record.voices and (patterns or delimiter != " "):
            rivals = _cut(line, cells, setting, counted)
            if rivals:
                record = _either(record, rivals[0], sure=patterns and len(delimiter) < 3)
                break
    yield record


def _either(whole: Record, cut: Record, sure: bool) -> Record:
    doubt = "Is this one rhythm, or several cells? Remove the mark between them, or add a header."
    if not cut.voices:
        return whole
    return whole._replace(rival=cut, doubt=None if sure else doubt)


def _cut(line: int, cells: list[str], setting: Setting, counted: bool) -> list[Record]:
    """The records that the cells make, or none if they are not cells but one rhythm's members."""
    cells = [cell.strip('"').strip() for cell in cells]
    number = cells.pop(0) if counted and NUMBER.fullmatch(cells[0]) else ""
    if all(map(NUMBER.fullmatch, cells[1:])) and len(cells) > 2:
        titled = _TEXT.fullmatch(cells[0]) and not re.search(r"[=:]| \d", cells[0])
        whole = _whole(line, ",".join(cells[1:]), setting)
        return [_named(whole, number, cells[0])] if titled else []
    lists = list(filter(_is_list, cells))
    if not lists or all(map(NUMBER.fullmatch, cells)):
        return []
    named = [_split_name(cell) for cell in cells]
    if len(cells) > 1 and all(name for name, _ in named):
        names, values = zip(*named, strict=True)
        table = Table(line, names, [(line, list(values))])
        return [_named(record, number) for record in table_records(table, setting)]
    periods, names = [], (number,)
    for cell in (cell for cell in cells if not _is_list(cell)):
        if NUMBER.fullmatch(cell) or period_statement(cell):
            periods.append(cell)
        elif _TEXT.fullmatch(cell) or re.fullmatch(_DATE, cell):
            names += (cell,)
        else:
            return []
    if any(not period.strip("0.") for period in periods) or (
        "0" in lists and len(lists) + len(periods) > 2
    ):
        return []
    if len(lists) > 2 or len(periods) > 1:
        return [Record(line, error=_SEVERAL)]
    names += tuple(_split_name(cell)[0] for cell in lists)
    return [_named(_record(line, lists, setting, "".join(periods)), *names)]
