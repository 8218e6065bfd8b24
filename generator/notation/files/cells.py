"""What a piece of text looks like, and the reading of one that holds a period."""

import re

from ...rhythms.codes import CODE
from ...rhythms.errors import InputError
from ...rhythms.labels import LABEL
from ..typed_text import PERIOD_WORDS, plain_text, shorten, whole_number

NUMBER = re.compile(r"\d+(?:\.\d*)?(?:[eE][+-]?\d+)?")
PATTERN = re.compile(r"(?=.*[xX●•■█*1])(?:[-xX●•■█*._·○□oO~| ]{2,}|[01]{4,}|0[01]+)")
_LIST = re.compile(
    r"""\d\.?(?:[\ ,;+|]|\\[,;\ ])++-?\d | \d[,\ ]++(?:\.\.|…|\\\w?dots) | [\[{]\ *-?\d+\ *\\?[\]}]
      | ^0$ | ^\d\d?-\d\d?-\d\d?\b(?!\d) | [a-zA-Z](?:\^|\*\*)\{?\d
      | \b1\ ?\+\ ?[a-z]\b | [a-z][²³⁴-⁹¹] | \bI_\{?\d | (?:Phi|Φ)_?
      | (?i:true|false),?\ (?i:true|false)""",
    re.VERBOSE,
)
_WORD = re.compile(r"(?<![\\a-zA-Z])[a-zA-Z]{3,}|[^\W\da-zA-Z_Φ⁰¹²³⁴-⁹]{2,}")
_NOTATIONS_WORD = re.compile(
    r"(?i)mod(?:ulo)?|phi|array|(?:frozen)?set|list|quote|true|false|u?int|dtype|[xo]+|period"
)
_PREFIXED = re.compile(r"(?:onsets|durations|binary|pattern|polynomial): ")
_PERIOD_LINE = re.compile(
    rf"""(?:(?i:let|for|in|with|const|int)\ )?
    (?: (?i:period\ )?(?:{PERIOD_WORDS})\ ?(?::?=|<-|[:,;])\ ?(?P<value>[^\ :,;]+|\d+[\ ,]\d{{3}})
      | (?i:period|mod(?:ulo|ulus)?)\ (?P<after>\d+)
      | Z\ ?[_/]?\ ?\{{?(?P<order>\d+)\}}?\ ?Z? )
    (?:\ beats)?\ ?[:.,;]*""",
    re.VERBOSE,
)


def holds_list(text: str) -> bool:
    return bool(_LIST.search(text) or CODE.fullmatch(text))


def looks_like_rhythm(text: str) -> bool:
    """As against a name, a remark or a single number. It need not parse."""
    text = text.strip("`'\"$ ")
    if _LIST.search(text):
        return all(map(_NOTATIONS_WORD.fullmatch, _WORD.findall(text))) or is_prefixed(text)
    return any(word.fullmatch(text) for word in (PATTERN, LABEL, CODE)) or is_prefixed(text)


def is_prefixed(text: str) -> bool:
    return bool(_PREFIXED.match(text))


def unmarked(text: str) -> str:
    """Without LaTeX and Markdown, if that can be done."""
    try:
        return plain_text(text).strip("* ")
    except InputError:
        return text.strip()


def period_statement(text: str) -> str | None:
    """The period, as typed, if the text is only "n = 72", "period 72", "Z_72" or the like."""
    match = _PERIOD_LINE.fullmatch(unmarked(text)) if len(text) < 80 else None
    value = match and (match["value"] or match["after"] or match["order"])
    return value.rstrip(".") if value and value.lstrip("+-")[:1].isdigit() else None


def read_period(text: str) -> tuple[int, str | None]:
    """The period in a cell, and a note if a spreadsheet may have rounded it."""
    plain = re.sub(r" ?beats$", "", unmarked(text))
    plain = period_statement(plain) or plain
    # A period is whole, so a mark before three digits other than 000 can only group thousands.
    if re.fullmatch(r"[1-9]\d{0,2}(?:[ ,.](?!000)\d{3}| 000)", plain):
        plain = re.sub(r"\D", "", plain)
    plain = re.sub(r"(?<=\d),(?=\d+(?:[eE].*)?$)", ".", plain, count=1)
    try:
        period = whole_number(plain)
    except InputError as error:
        raise InputError(f"Period: {error}") from None
    digits = re.fullmatch(r"([\d.]+)[eE].*", plain)
    rounded = digits and len(digits[1].replace(".", "")) < len(str(period))
    return period, f"{shorten(text)} is read as {period}. Was it rounded?" if rounded else None
