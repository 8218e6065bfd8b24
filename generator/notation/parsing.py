"""Read a rhythm in any of the notations that people use, and never guess between two."""

import re
from collections.abc import Callable
from functools import partial
from itertools import accumulate, pairwise
from typing import Literal, get_args

from ..rhythms.arguments import check_choice, check_text, wrong_type
from ..rhythms.codes import CODE, decoded
from ..rhythms.errors import InputError
from ..rhythms.labels import LABEL
from ..rhythms.rhythm import MAX_PERIOD, Rhythm, check_period, check_rhythm, from_terms, support
from .polynomials import read_polynomial
from .sums import read_sets
from .tokens import MAX_DEPTH
from .typed_text import Typed, shorten, tidy, whole_number

Notation = Literal[
    "onsets", "durations", "binary", "pattern", "polynomial", "sum", "latex", "label", "code"
]
NOTATIONS: tuple[Notation, ...] = get_args(Notation)
Lookup = Callable[[str], Rhythm]
# The ways a text could be meant, likeliest first. Each gives a rhythm or says why not.
_Readings = dict[str, Callable[[], Rhythm]]

_STRIKES, _RESTS = "xX●•■█*", ".-_·○□oO0"
# Numbers and one kind of separator, perhaps in brackets: the bulk of any long file.
_PLAIN_LIST = re.compile(
    r"(?:\[(?=.*\]$)|\{(?=.*\}$)|\((?=.*\)$)|(?=.*\d$))"
    r"(\d{1,9}(, ?| )\d{1,9}(?:\2\d{1,9}){0,9999})[\]})]?",
    re.ASCII,
)


class NeedsPeriodError(InputError):
    """The text does not tell its own period."""


def check_options(period: int | None, notation: object, lookup: object) -> int | None:
    """The arguments that every parser takes. Returns the period."""
    if notation is not None:
        check_choice(notation, "notation", NOTATIONS)
    if lookup is not None and not callable(lookup):
        raise wrong_type(lookup, "lookup", "a function", "Pass lookup=vuza.queries.find_rhythm.")
    return None if period is None else check_period(period)


def parse_rhythm(
    text: str,
    period: int | None = None,
    *,
    notation: Notation | None = None,
    lookup: Lookup | None = None,
) -> Rhythm:
    """The rhythm that the text spells. `notation` settles a text that has several readings.

    Labels are resolved by `lookup`, such as `vuza.queries.find_rhythm`.

    >>> parse_rhythm("(8 8 2 8 8 38)") == parse_rhythm("{0,8,16} + {0,18}", 72)
    True
    """
    check_text(text, "text", "Make a rhythm of numbers with Rhythm(period, onsets).")
    return read_rhythm(text, check_options(period, notation, lookup), notation, lookup)


def read_rhythm(
    text: str, period: int | None, notation: Notation | None, lookup: Lookup | None
) -> Rhythm:
    """`parse_rhythm`, for arguments that are already checked."""
    if CODE.fullmatch(text):
        return _from_code(text, period)
    if not (plain := _PLAIN_LIST.fullmatch(text)):
        return _read_typed(tidy(text), period, notation, lookup)
    tokens = plain[1].split(plain[2])
    binary = not plain[1].strip("01, ")
    if period and not binary and notation in (None, "onsets"):
        values = list(map(int, tokens))
        no_durations = 0 in values or (text[0] != "(" and sum(values) > period)
        if (notation or no_durations) and len(set(values)) == len(values):
            return Rhythm(period, values)
    return _chosen(_list_readings(text, tokens, period, notation), text, notation)


def _read_typed(
    typed: Typed, period: int | None, notation: Notation | None, lookup: Lookup | None
) -> Rhythm:
    if period is not None and typed.period not in (None, period):
        raise InputError(f"The rhythm names period {typed.period}, not {period}. Drop --period.")
    period = period if typed.period is None else check_period(typed.period)
    if CODE.fullmatch(typed.body):
        return _from_code(typed.body, period)
    if LABEL.fullmatch(label := typed.body.lower()):
        return _from_label(label, period, lookup)
    if re.fullmatch(r"\d+\.\d+\.\w{8,}", label):
        raise InputError(
            f"{shorten(label)} is not a whole label, which ends in 16 digits or letters."
        )
    wanted = typed.reading or notation
    return _chosen(_readings(typed.body, period, wanted), typed.body, wanted)


def _chosen(readings: _Readings, body: str, wanted: str | None) -> Rhythm:
    if wanted in readings:
        return readings[wanted]()
    found, errors = {}, []
    for name, read in readings.items():
        try:
            found[name] = read()
        except InputError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    if len(set(found.values())) > 1:
        raise InputError(_ambiguous(body, list(found)))
    return next(iter(found.values()))


def parse_pair(
    inner: str,
    outer: str,
    period: int | None = None,
    *,
    notation: Notation | None = None,
    lookup: Lookup | None = None,
) -> tuple[Rhythm, Rhythm]:
    """Two voices. One that does not tell its period takes the other's."""
    for name, text in (("inner", inner), ("outer", outer)):
        check_text(text, name, "Make a rhythm of numbers with Rhythm(period, onsets).")
    period = check_options(period, notation, lookup)
    return read_pair(
        partial(read_rhythm, inner, notation=notation, lookup=lookup),
        partial(read_rhythm, outer, notation=notation, lookup=lookup),
        period,
    )


def read_pair(
    inner: Callable[[int | None], Rhythm], outer: Callable[[int | None], Rhythm], period: int | None
) -> tuple[Rhythm, Rhythm]:
    """Each voice is read by a function of the period."""

    def read(voice: Callable[[int | None], Rhythm], n: int | None) -> Rhythm:
        try:
            return voice(n)
        except InputError as error:
            which = "First" if voice is inner else "Second"
            raise type(error)(f"{which} rhythm: {error}") from None

    try:
        first = read(inner, period)
    except NeedsPeriodError:
        second = read(outer, period)
        return read(inner, second.period), second
    try:
        return first, read(outer, period)
    except NeedsPeriodError:
        return first, read(outer, first.period)


def parse_integers(
    text: str,
    period: int | None = None,
    *,
    notation: Notation | None = None,
    lookup: Lookup | None = None,
) -> list[int]:
    """A finite set of integers. A list of distinct numbers is its members, whatever their signs.

    Sums and products wrap only if there is a period. Any other rhythm gives its onsets.

    >>> parse_integers("{-1, 0} + {0, 60000}"), parse_integers("x..x")
    ([-1, 59999, 0, 60000], [0, 3])
    """
    typed = tidy(check_text(text, "text"))
    body, wanted = typed.body, typed.reading or notation
    period = check_options(period, notation, lookup)
    tokens = re.split(r"[ ,;]+", _unbracket(body))
    if wanted in (None, "onsets") and all(re.fullmatch(r"-?(0|[1-9]\d{0,8})", x) for x in tokens):
        values = list(map(whole_number, tokens))
        binary = len(body) > 1 and not body.strip("01")
        lisp = body[0] == "(" and "," not in body and 0 not in values
        if wanted or not (binary or lisp or len(set(values)) < len(values)):
            return values
    named = LABEL.fullmatch(body.lower()) or CODE.fullmatch(body)
    if period is None and typed.period is None and not named:
        readings = _readings(body, None, wanted)
        if readings.keys() == {"sum"}:
            return read_sets(_braced(body), None)
        if readings.keys() == {"polynomial"} and re.search(r"[^\W\d]", body):
            return support(read_polynomial(body, None))
    try:
        return list(_read_typed(typed, period, notation, lookup).onsets)
    except NeedsPeriodError:
        raise InputError(
            f"{shorten(body)} is not a set of integers. Give each member once, as in: 0 4 8"
        ) from None


def _ambiguous(body: str, names: list[str]) -> str:
    flags = " or ".join(f"--as {name}" for name in names)
    return f"Is {shorten(body)} {' or '.join(names)}? It reads either way. Add {flags}."


def _from_code(code: str, period: int | None) -> Rhythm:
    rhythm = Rhythm(*decoded(code, MAX_PERIOD))
    if period not in (None, rhythm.period):
        raise InputError(f"The code has period {rhythm.period}, not {period}. Drop --period.")
    return rhythm


def _from_label(label: str, period: int | None, lookup: Lookup | None) -> Rhythm:
    if lookup is None:
        raise InputError(f"{label} is a label, which needs a catalog. Pass lookup=find_rhythm.")
    rhythm = check_rhythm(lookup(label), "What lookup returns")
    if period not in (None, rhythm.period):
        raise InputError(f"{label} has period {rhythm.period}, not {period}. Drop --period.")
    return rhythm


def _unbracket(body: str) -> str:
    """The inside of a list that has brackets round it and none within."""
    inside = body
    for _ in range(MAX_DEPTH):
        if inside[:1] + inside[-1:] in ("()", "{}", "[]"):
            inside = inside[1:-1].strip()
    return body if re.search(r"[(){}\[\]]", inside) else inside


def _braced(body: str) -> str:
    """A bare run, such as 0, 8, ..., 64, is a set."""
    bare = re.match(r"-?\d", body) and not re.search(r"[(){}\[\]IZ+⊕]", body)
    return f"{{{body}}}" if bare else body


def _readings(body: str, period: int | None, wanted: str | None) -> _Readings:
    inside = _unbracket(body)
    cells = re.sub(r"[ ,;|]", "", inside)
    if not cells:
        raise InputError("The rhythm has no onsets. Give some, as in: 0 8 16 18 26 34")

    # With no period the text is still read, since a period would not mend a slip of syntax.
    def polynomial() -> Rhythm:
        terms = read_polynomial(body, period)
        return from_terms(_required(period, "Polynomials"), terms.items())

    def sets() -> Rhythm:
        subgroup = "Z" in body and period is None
        onsets = [] if subgroup else read_sets(_braced(body), period)
        return Rhythm(_required(period, "Sets"), onsets)

    if re.fullmatch(r"[1.]+", inside) and inside.count(".") > 2:
        cells = cells.replace("1", "x")
    if not cells.strip(_STRIKES + _RESTS) and not re.fullmatch(r"[-.]*0[-.0]*", cells):
        pattern = partial(_from_pattern, [cell in _STRIKES for cell in cells], period)
        both: _Readings = {"pattern": pattern, "polynomial": polynomial}
        return both if len(cells) == 1 else {"pattern": pattern}
    variable = re.search(r"(?<![a-zA-Z\d.])[a-zA-HJ-Y](?![a-zA-Z])|\d[a-df-z]\b", inside)
    if "Φ" in body or "^" in body or (variable and "+" in body):
        return {"polynomial": polynomial}
    if re.fullmatch(r"\d+( ?\+ ?\d+)+", inside):  # an additive rhythm, such as 3+3+2
        values = [whole_number(term.strip()) for term in inside.split("+")]
        return {"durations": partial(_from_durations, values, period, rests=False)}
    if re.fullmatch(r"\d+(-\d+){2,}", inside):
        inside = inside.replace("-", " ")
    if wanted == "durations" and ".." in inside and not re.search(r"[⊕+|]", inside):
        raise InputError("Durations cannot be shortened with '...'. Write them out.")
    if re.search(r"[(){}\[\]⊕]|\d ?\+|\.\.|(?<![a-zA-Z])[IZ][_\d]", inside):
        return {"sum": sets}
    if body == "1" and wanted == "polynomial":
        return {"polynomial": polynomial}
    commas = re.findall(r"\d,(\d+)", inside)
    thousands = re.search(r"\d \d", inside) and all(len(digits) == 3 for digits in commas)
    if commas and (thousands or ";" in inside):
        raise InputError("A comma here could be part of a number. Use one kind of separator.")
    return _list_readings(body, re.split(r"[ ,;|]+", inside.strip(" ,;|")), period, wanted)


def _list_readings(
    body: str, tokens: list[str], period: int | None, wanted: str | None
) -> _Readings:
    digits = "".join(tokens)
    plain = digits.isascii() and digits.isdigit() and all(tokens) and max(map(len, tokens)) < 10

    def numbers() -> list[int]:
        return list(map(int if plain else whole_number, tokens))

    def onsets() -> Rhythm:
        values = numbers()
        return Rhythm(_required(period, "These look like onsets, and onsets"), values)

    def durations() -> Rhythm:
        return _from_durations(numbers(), period, rests=wanted == "durations")

    if wanted == "polynomial":
        return {wanted: partial(_from_coefficients, tokens, period)}
    if not digits.strip("01"):
        binary = partial(_from_pattern, [digit == "1" for digit in digits], period)
        if wanted in ("binary", "pattern"):
            return {wanted: binary}
        padded = any(len(token) > 1 and token[0] == "0" for token in tokens)
        one_word = len(tokens) == 1 and len(digits) > 1 and body == digits
        if wanted not in ("onsets", "durations") and (padded or (one_word and period is None)):
            return {"binary": binary}
        bar = len(tokens[0])
        barred = all(len(token) == bar for token in tokens[:-1]) and len(tokens[-1]) <= bar
        in_bars = barred and (len(digits) == period or (len(tokens) > 1 and bar > 2))
        if one_word or in_bars or len(digits) == len(tokens) > 2:
            return {"binary": binary, "onsets": onsets, "durations": durations}

    values = numbers()
    if 0 in values or (min(values) < 0 and period not in (None, sum(map(abs, values)))):
        return {"onsets": onsets, "durations": durations}
    rising = len(values) > 1 and all(a < b for a, b in pairwise(values))
    lisp = body[0] == "(" and "," not in body  # how OpenMusic writes durations
    a_set = body[0] == "{" and len(set(values)) == len(values)
    doubtful = (rising and not lisp) or a_set or body.isdigit()
    if period is None and doubtful and wanted not in ("onsets", "durations"):
        raise NeedsPeriodError(
            f"Is {shorten(body)} onsets or durations? "
            "Add --period for onsets, or --as durations for durations."
        )
    if wanted != "onsets" and (min(values) < 0 or (lisp and values != sorted(values))):
        return {"durations": durations}
    if period is None or len(set(values)) < len(values):
        return {"durations": durations, "onsets": onsets}
    return {"onsets": onsets, "durations": durations}


def _required(period: int | None, what: str) -> int:
    if period is None:
        raise NeedsPeriodError(f"{what} need --period, the number of beats in the cycle.")
    return period


def _from_pattern(struck: list[bool], period: int | None) -> Rhythm:
    if period not in (None, len(struck)):
        raise InputError(
            f"The pattern has {len(struck)} beats, not {period}. Check it, or drop --period."
        )
    if not any(struck):
        raise InputError("The pattern has only rests, so no onsets. Mark the strokes with x or 1.")
    return Rhythm(len(struck), (beat for beat, strike in enumerate(struck) if strike))


def _from_coefficients(tokens: list[str], period: int | None) -> Rhythm:
    """The constant comes first, and the zeros after the last term may be left out."""
    digits = "".join(tokens)
    values = list(map(whole_number, tokens if digits.strip("01") else digits))
    return Rhythm(period or len(values), support(dict(enumerate(values))))


def _from_durations(values: list[int], period: int | None, rests: bool) -> Rhythm:
    """As in OpenMusic a negative duration is a rest, but only in a list known to be durations."""
    if 0 in values:
        raise InputError("A duration cannot be 0. If these are onsets, give --period.")
    if min(values) < 0 and not rests:
        raise InputError(
            f"{min(values)} is negative. If it is a rest among durations, add --as durations."
        )
    *starts, total = accumulate(map(abs, values), initial=0)
    if period not in (None, total):
        raise InputError(
            f"The durations sum to {total}, not {period}. Check them, or drop --period."
        )
    return Rhythm(total, [start for start, value in zip(starts, values, strict=True) if value > 0])
