"""Tell which notation the text of one voice is in, and read it."""

import re
from collections.abc import Callable
from typing import Literal, get_args

from ..rhythms.codes import CODE, decoded
from ..rhythms.errors import InputError, quoted
from ..rhythms.labels import LABEL
from ..rhythms.rhythm import MAX_PERIOD, Rhythm, check_period, from_terms, support
from .lists import NeedsPeriodError, read_list, required
from .polynomials import read_polynomial
from .sums import read_sets
from .tidying import tidy
from .tokens import MAX_DEPTH
from .typed_text import DATE, PLAIN_LIST, whole_number

Notation = Literal[
    "onsets", "durations", "binary", "pattern", "polynomial", "sum", "latex", "label", "code"
]
NOTATIONS: tuple[Notation, ...] = get_args(Notation)
Lookup = Callable[[str], Rhythm]

_STRIKES, _RESTS = "xX●•■█*", "-._·○□oO"
_BITS = str.maketrans(_STRIKES + _RESTS, "1" * len(_STRIKES) + "0" * len(_RESTS))
_LIKE_LABEL = re.compile(r"\d+\.\d+\.\w{8,}")


def read_rhythm(
    text: str, period: int | None, notation: str | None, lookup: Lookup | None = None
) -> Rhythm:
    if plain := PLAIN_LIST.fullmatch(text):
        tokens = plain[1].split(plain[2])
        if period and tokens[0] == "0" and notation in (None, "onsets") and plain[1].strip("01, "):
            return Rhythm(period, list(map(int, tokens)))  # as read_list would find, more slowly
        return read_list(text, tokens, period, notation)
    if CODE.fullmatch(text):
        return _from_word(text, period, lookup)
    body, stated, wanted, wraps = tidy(text)
    if period is not None and stated not in (None, period):
        raise InputError(f"The rhythm names period {stated}, not {period}. Keep one.")
    period, wanted = period if stated is None else check_period(stated), wanted or notation
    # With no period an expression is still read, since a period would not mend a slip of syntax.
    match _form(body, period, wanted):
        case "word", word:
            return _from_word(word, period, lookup)
        case "polynomial", _:
            terms = read_polynomial(body, None if wraps else period)
            return from_terms(required(period, "Polynomials"), terms.items())
        case "sum", braced:
            onsets = read_sets(braced, period, wraps)
            return Rhythm(required(period, "Sets"), onsets)
        case form, numbers:
            tokens = re.split(r"[ ,;|]+", numbers.strip(" ,;|"))
            return read_list(body, tokens, period, form or wanted, wraps)


def read_integers(
    text: str, period: int | None, notation: str | None, lookup: Lookup | None = None
) -> list[int]:
    """A finite set of integers. A list of distinct numbers is its members, whatever their signs.

    Sums and products wrap only if there is a period. Any other rhythm gives its onsets.

    >>> read_integers("{-1, 0} + {0, 60000}", None, None), read_integers("x..x", None, None)
    ([-1, 59999, 0, 60000], [0, 3])
    """
    body, stated, wanted, _ = tidy(text)
    tokens, wanted = re.split(r"[ ,;]+", _unbracket(body)), wanted or notation
    if wanted in (None, "onsets") and all(re.fullmatch(r"-?(0|[1-9]\d{0,8})", x) for x in tokens):
        values = list(map(whole_number, tokens))
        binary = len(body) > 1 and not body.strip("01")
        lisp = body[0] == "(" and "," not in body and 0 not in values
        if wanted or not (binary or lisp or len(set(values)) < len(values)):
            return values
    if period is None and stated is None:
        match _form(body, None, wanted):
            case "sum", braced:
                return read_sets(braced, None)
            case "polynomial", _ if body != "1":
                return support(read_polynomial(body, None))
    try:
        return list(read_rhythm(text, period, notation, lookup).onsets)
    except NeedsPeriodError:
        raise InputError(f"{quoted(body)} is not a set of integers. Give each once.") from None


def _from_word(word: str, period: int | None, lookup: Lookup | None) -> Rhythm:
    if CODE.fullmatch(word):
        what, rhythm = "The code", Rhythm(*decoded(word, MAX_PERIOD))
    elif not LABEL.fullmatch(what := word.lower()):
        raise InputError(f"{quoted(what)} is not a whole label, which ends in 16 characters.")
    elif lookup is None:
        raise InputError(f"{what} is a label, which needs a catalog. Pass lookup=find_rhythm.")
    else:
        rhythm = lookup(what)
    if period not in (None, rhythm.period):
        raise InputError(f"{what} has period {rhythm.period}, not {period}. Keep one.")
    return rhythm


def _unbracket(body: str) -> str:
    """The inside of a list that has brackets round it and none within."""
    inside = body
    for _ in range(MAX_DEPTH):
        if inside[:1] + inside[-1:] in ("()", "{}", "[]"):
            inside = inside[1:-1].strip()
    return body if re.search(r"[(){}\[\]]", inside) else inside


def _form(body: str, period: int | None, wanted: str | None) -> tuple[str | None, str]:
    """The notation, unless it is a list that does not tell, and the text to read in it."""
    inside = _unbracket(body)
    if CODE.fullmatch(inside) or _LIKE_LABEL.fullmatch(inside):
        return "word", inside
    if DATE.fullmatch(body):
        raise InputError(
            f"{quoted(body)} is a date or a time, which a spreadsheet makes of durations such as "
            "3-3-2. Type them again with spaces, as in: 3 3 2"
        )
    if (bits := re.fullmatch("< ?([01]{2,}) ?>", inside)) and len(bits[1]) >= min(period or 6, 6):
        return "binary", bits[1]  # too long for a subgroup's generator
    if not (cells := re.sub(r"[ ,;|]", "", inside)):
        raise InputError("The rhythm has no onsets. Give some, as in: 0 8 16 18 26 34")
    if re.fullmatch(r"[1.]+", inside) and inside.count(".") > 2:
        cells = cells.replace("1", "x")
    if not cells.strip(f"{_STRIKES}{_RESTS}0") and not re.fullmatch(r"[-.]*0[-.0]*", cells):
        monomial = wanted == "polynomial" or (period not in (None, 1) and wanted != "pattern")
        return "polynomial" if monomial and len(cells) == 1 else "binary", cells.translate(_BITS)
    variable = re.search(r"(?<![a-zA-Z\d.])[a-zA-HJ-Y](?![a-zA-Z])|\d[a-df-z]\b", inside)
    constant = (body, wanted) == ("1", "polynomial")
    if re.search("[Φ^]", body) or (variable and "+" in body) or constant:
        return "polynomial", body
    if re.fullmatch(r"\d+( ?\+ ?\d+)+\.?", inside):  # an additive rhythm, such as 3+3+2
        return "durations", inside.replace("+", " ")
    if re.fullmatch(r"\d+(-\d+){2,}", inside):
        inside = inside.replace("-", " ")
    if wanted == "durations" and ".." in inside and not re.search(r"[⊕+|]", inside):
        raise InputError("Durations cannot be shortened with '...'. Write them out.")
    if re.search(r"[(){}\[\]⊕]|\d ?[+Z>]|\.\.|(?<![a-zA-Z])[IZ][_\d]", inside):
        run = re.fullmatch(r"-?\d[^(){}\[\]<IZ+⊕]*", body)  # such as 0, 8, ..., 64
        return "sum", f"{{{body}}}" if run else body
    commas = re.findall(r"\d,(\d+)", inside)  # which may set off thousands, halves or quarters
    grouped = re.search(r"\d \d", inside) and all(re.fullmatch(r"\d{3}|[27]?5", x) for x in commas)
    if commas and (grouped or ";" in inside):
        raise InputError("A comma here could be part of a number. Use one kind of separator.")
    return None, inside
