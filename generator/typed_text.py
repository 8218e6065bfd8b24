"""Strip what surrounds a typed rhythm: LaTeX, Lisp quoting, typography, a name, a modulus."""

import re
import unicodedata
from dataclasses import dataclass

from .errors import InputError

MAX_CHARACTERS = 600_000  # room for a polynomial with every beat of the longest period

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_TYPOGRAPHY = str.maketrans(
    {
        **dict.fromkeys("−–—‐", "-"),
        **dict.fromkeys("‘’“”\"`'$~\ufeff\u200b", " "),
        "⨁": "⊕",
        "⋅": "·",
        "×": "x",
        "⋯": "...",
    }
)
_LATEX = {
    **dict.fromkeys(("oplus", "bigoplus"), "⊕"),
    **dict.fromkeys(("cdot", "times"), "*"),
    **dict.fromkeys(("dots", "ldots", "cdots", "dotsc"), "..."),
    **dict.fromkeys(("mod", "bmod", "pmod"), " mod "),
    **dict.fromkeys(("in", "subset", "subseteq"), " in "),
    **dict.fromkeys(("left", "right", "big", "Big", "bigl", "bigr", "Bigl", "Bigr"), ""),
    **dict.fromkeys(("quad", "qquad", "displaystyle", *",;:! ()[]\\"), " "),
    **{"{": "{", "lbrace": "{", "}": "}", "rbrace": "}", "cup": "|", "Z": "Z", "coloneqq": "="},
}
_FONT = re.compile(r"\\(?:math(?:bb|bf|rm|cal|tt)|text(?:tt|rm)?) ?(?:\{([^{}]*)\}|(\w))")
_PREFIX = re.compile(r"(onsets|durations|binary|pattern|polynomial)\b ?[:=]? ?", re.IGNORECASE)
_NAME = re.compile(r"[^\W\d]\w{0,20}(?:_\{[\w, ]{1,20}\})? ?(?:\( ?[a-zA-Z] ?\))? ?:?= ?")
_MODULUS = re.compile(
    r"""[,;]?\ ?(?P<open>\(\ ?)?
    (?: mod(?:ulo)?\ ?\{?\ ?(?:\(?\ ?[a-zA-Z]\ ?\^\ ?\{?(?P<degree>\d+)\}?\ ?-\ ?1\ ?\)?
                              |(?P<modulus>\d+))\ ?\}?
      | (?:in|[⊂⊆∈])\ ?Z\ ?[_/]?\ ?\{?(?P<order>\d+)\}?\ ?Z? )
    (?(open)\ ?\))$""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class Typed:
    body: str
    period: int | None  # if the text names one
    reading: str | None  # if the text names one


def shorten(text: str) -> str:
    """Typed text as an error message quotes it."""
    return repr(text if len(text) <= 30 else text[:27] + "...")


def whole_number(token: str) -> int:
    match = re.fullmatch(r"([+-]?)([0-9]+)(?:\.0*)?", token)
    if not match:
        shown = token if re.fullmatch(r"[-+.\w/]{1,20}", token) else shorten(token)
        raise InputError(f"{shown} is not a whole number. Count beats in whole numbers.")
    digits = match[2].lstrip("0") or "0"
    if len(digits) > 9:
        raise InputError(f"The number {shorten(token)} is past every period. Check the rhythm.")
    return int(match[1] + digits)


def _latex(command: re.Match[str]) -> str:
    if command[1] not in _LATEX:
        raise InputError(f"The LaTeX command {shorten(command[0])} is not understood. Remove it.")
    return _LATEX[command[1]]


def tidy(text: str) -> Typed:
    if len(text) > MAX_CHARACTERS:
        raise InputError(
            f"The rhythm has {len(text):,} characters, past the limit of {MAX_CHARACTERS:,}. "
            "Give one rhythm at a time."
        )
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda run: "^" + run[0].translate(_SUPERSCRIPTS), text)
    text = re.sub(r"(?<=[\d)}])\s?×\s?(?=[({I])", "*", text)
    text = unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY)
    text = _FONT.sub(lambda font: f" {font[1] or font[2] or ''}", " ".join(text.split()))
    text = re.sub(r"\\([a-zA-Z]+|.)", _latex, text)
    text = " ".join(text.replace("(+)", "⊕").replace("∪", "|").replace("**", "^").split())
    text = re.sub(r"^(?:#\(|\( ?list\b)", "(", text)
    text = re.sub(r"(?<=[)}\]]) ?[.,;]$", "", text)  # the end of a sentence

    reading = period = None
    if prefix := _PREFIX.match(text):
        reading, text = prefix[1].lower(), text[prefix.end() :]
    if name := _NAME.match(text):
        text = text[name.end() :]
    if modulus := _MODULUS.search(text, max(0, len(text) - 60)):
        period = whole_number(modulus["degree"] or modulus["modulus"] or modulus["order"])
        text = text[: modulus.start()]
    return Typed(text.strip(), period, reading)
