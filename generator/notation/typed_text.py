"""Text as people type and paste it: typography, LaTeX, a terminal's colours, numbers."""

import re
import unicodedata
from decimal import Decimal

from ..rhythms.errors import InputError, quoted

MAX_CHARACTERS = 600_000  # room for a polynomial with every beat of the longest period
# Numbers and one kind of separator, perhaps in brackets: the bulk of any long file.
PLAIN_LIST = re.compile(
    r"(?:\[(?=.*\]$)|\{(?=.*\}$)|\((?=.*\)$)|(?=.*\d$))"
    r"(\d{1,5}+(, ?| )\d{1,5}+(?:\2\d{1,5}+)*+)[\]})]?",
    re.ASCII,
)
# The escape character may have been pasted as a picture of itself.
COLOURS = re.compile(r"\x1b(?:\[[0-?]*[@-~]|\(B|\][^\a\x1b]*(?:\a|\x1b\\))|(?:␛|\^\[)\[[\d;]*[mK]")
# How R, pandas, JSON and spreadsheets fill up a row that is shorter than the others.
MISSING = r"(?i:nan?|<na>|#?n/a|null|none)"
PADDING = re.compile(rf"(?<=[\d.])(?:[ ,;\t]++{MISSING})++(?=[ ,;\t]*+(?:[)\]}}]|$))")
# 12-12-12 is durations. Any other form with dashes has a year, a leading 0 or a month's name.
DATE = re.compile(
    r"""(?: (?:19|20)\d\d (?:[-/.年月]\ ?\d\d?){2} [日.]? | (?:\d\d?[-/.]\ ?){2} (?:19|20)\d\d
          | \d\d?[/.:]\d\d?[/.:]\d\d? | (?=.*\b0\d) \d\d?-\d\d?-\d\d
          | \d\d?[-\ ](?![xo]+\b|mod)[^\W\d]{3,9}(?:[-\ ]\d+)? | [^\W\d]{3}-\d\d )
        (?:[\ T]\d\d?:[-+\d:.]+Z?)? (?:\ ?[AP]M)?""",
    re.VERBOSE | re.IGNORECASE,
)

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_LOOKALIKES = {"-": "−–—‐", " ": "‘’“”\"`'$~\ufeff\u200b", "<": "⟨〈", ">": "⟩〉"}
_LOOKALIKES |= {"⊕": "⨁", "·": "⋅", "x": "×", "...": "⋯", "=": "≔"}
_TYPOGRAPHY = {ord(mark): plain for plain, marks in _LOOKALIKES.items() for mark in marks}
_LATEX = {
    **dict.fromkeys(("oplus", "bigoplus"), "⊕"),
    **dict.fromkeys(("cdot", "times"), "*"),
    **dict.fromkeys(("dots", "ldots", "cdots", "dotsc"), "..."),
    **dict.fromkeys(("mod", "bmod", "pmod"), " mod "),
    **dict.fromkeys(("in", "subset", "subseteq"), " in "),
    **dict.fromkeys(("left", "right", "big", "Big", "bigl", "bigr", "Bigl", "Bigr"), ""),
    **dict.fromkeys(("Phi", "phi", "varPhi"), "Φ"),
    **dict.fromkeys(("quad", "qquad", "displaystyle", *",;:! ()[]\\"), " "),
    **{"{": "{", "lbrace": "{", "}": "}", "rbrace": "}", "cup": "|", "Z": "Z", "coloneqq": "="},
    **{"langle": "<", "rangle": ">", "lbrack": "[", "rbrack": "]"},
}
_FONT = re.compile(
    r"\\(?:math(?:bb|bf|rm|cal|tt)|overline|bar|text(?:tt|rm|bf|it)?)"
    r" ?(?:\{([^{}]*)\}|(\w))"
)


def whole_number(token: str) -> int:
    """Spreadsheets and NumPy write 72 as 72.0, 72. or 7.20E+01 too."""
    if len(token) < 10 and token.isascii() and token.isdigit():
        return int(token)
    numeral = re.fullmatch(r"[+-]?[0-9]+(?:\.[0-9]*)?(?:[eE][+-]?[0-9]{1,3})?", token)
    value = Decimal(token) if numeral else None
    if value is None or value != value.to_integral_value():
        typed = token if re.fullmatch(r"[-+.\w/]{1,20}", token) else quoted(token)
        raise InputError(f"{typed} is not a whole number. Count beats in whole numbers.")
    if token.endswith(".000"):
        raise InputError(f"Is {quoted(token)} in thousands? Write it with digits alone.")
    if value.copy_abs() >= 10**9:
        raise InputError(f"The number {quoted(token)} is past every period. Check the rhythm.")
    return int(value)


def _latex(command: re.Match[str]) -> str:
    if command[1] not in _LATEX:
        raise InputError(f"The LaTeX {quoted(command[0])} is not understood. Write it out.")
    return _LATEX[command[1]]


def plain_text(text: str) -> str:
    """Without colours, typography and LaTeX, and with single spaces."""
    text = COLOURS.sub("", text)
    if not text.isascii():
        text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda run: "^" + run[0].translate(_SUPERSCRIPTS), text)
        text = re.sub(r"(?<=[\d)}])\s?×\s?(?=[({IΦ])", "*", text)
        text = unicodedata.normalize("NFKC", text)
    text = " ".join(text.translate(_TYPOGRAPHY).split())
    text = re.sub(r"([.·]) \1 \1", "...", text)  # as a PDF pastes them
    if "\\" in text:
        text = _FONT.sub(lambda font: f" {font[1] or font[2] or ''}", text)
        text = re.sub(r"\\[dt]?frac ?" + r"\{((?:[^{}]|\{\d+\})*)\} ?" * 2, r"(\1)/(\2)", text)
        text = " ".join(re.sub(r"\\([a-zA-Z]+|.)", _latex, text).split())
    return text


def unmarked(text: str) -> str:
    """Without LaTeX and Markdown, if that can be done."""
    try:
        return plain_text(text).strip("* ")
    except InputError:
        return text.strip()
