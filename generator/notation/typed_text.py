"""Strip what surrounds a typed rhythm: LaTeX, Lisp quoting, typography, a name, a modulus."""

import re
import unicodedata
from dataclasses import dataclass

from ..rhythms.errors import InputError

MAX_CHARACTERS = 600_000  # room for a polynomial with every beat of the longest period

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_TYPOGRAPHY = str.maketrans(
    {
        **dict.fromkeys("−–—‐", "-"),
        **dict.fromkeys("‘’“”\"`'$~\ufeff\u200b", " "),
        **dict.fromkeys("⟨〈", "<"),
        **dict.fromkeys("⟩〉", ">"),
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
    **{"langle": "<", "rangle": ">", "lbrack": "[", "rbrack": "]"},
}
_FONT = re.compile(
    r"\\(?:math(?:bb|bf|rm|cal|tt)|overline|bar|text(?:tt|rm)?) ?(?:\{([^{}]*)\}|(\w))"
)
# How programs print a list, rewritten as a bare one.
_PROGRAM_OUTPUT = (
    (r"^(?:Out ?\[\d+\] ?[=:] ?)", ""),
    (r"^Rhythm\(period=(\d+), onsets=\(([^()]*)\)\)$", r"onsets: {\2} mod \1"),
    (r"np\.u?int\d+\((\d+)\)", r"\1"),
    (r"^(?:np\.array|array|frozenset|[sS]et)\(([\[{][^()]*[\]}])(?:, dtype=\w+)?\)$", r"\1"),
    (r"^c\(([^()]*)\)$", r"[\1]"),
    (r"(?i)\btrue\b", "1"),
    (r"(?i)\bfalse\b", "0"),
    (r"^(?:#\(|\( ?list\b|\( ?quote\b)", "("),
    (r"(?<=\)) ?; ?[a-zA-Z;][^()]*$", ""),  # a Lisp comment
    (r"^<([^<>]*)>$", r"[\1]"),
)
_PREFIX = re.compile(r"(onsets|durations|binary|pattern|polynomial)\b ?[:=]? ?", re.IGNORECASE)
_NAME = re.compile(r"[^\W\d]\w{0,20}(?:_\{[\w, ]{1,20}\})? ?(?:\( ?[a-zA-Z] ?\))? ?:?= ?")
_MODULUS = re.compile(
    r"""[,;]?\ ?(?P<open>\(\ ?)?
    (?: mod(?:ulo)?\ ?\{?\ ?(?:\(?\ ?[a-zA-Z]\ ?\^\ ?\{?(?P<degree>\d+)\}?\ ?-\ ?1\ ?\)?
                              |(?P<modulus>\d+))\ ?\}?
      | (?<=[})\]])_\{?(?P<subscript>\d+)\}?
      | (?:in|[⊂⊆∈])\ ?Z\ ?[_/]?\ ?\{?(?P<order>\d+)\}?\ ?Z? )
    (?(open)\ ?\))$""",
    re.VERBOSE,
)


_MODULUS_GROUPS = ("degree", "modulus", "subscript", "order")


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
    if token.endswith(".000"):
        raise InputError(f"Is {shorten(token)} in thousands? Write it with digits alone.")
    digits = match[2].lstrip("0") or "0"
    if len(digits) > 9:
        raise InputError(f"The number {shorten(token)} is past every period. Check the rhythm.")
    return int(match[1] + digits)


def _latex(command: re.Match[str]) -> str:
    if command[1] not in _LATEX:
        raise InputError(
            f"The LaTeX command {shorten(command[0])} is not understood. Write it out."
        )
    return _LATEX[command[1]]


def tidy(text: str) -> Typed:
    if len(text) > MAX_CHARACTERS:
        raise InputError(
            f"The rhythm has {len(text):,} characters, past the limit of {MAX_CHARACTERS:,}. "
            "Give one rhythm at a time."
        )
    if not text.strip("xX~ \"'"):  # in TidalCycles a tilde is a rest, and in LaTeX a space
        text = text.replace("~", ".")
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda run: "^" + run[0].translate(_SUPERSCRIPTS), text)
    text = re.sub(r"(?<=[\d)}])\s?×\s?(?=[({I])", "*", text)
    text = unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY)
    text = _FONT.sub(lambda font: f" {font[1] or font[2] or ''}", " ".join(text.split()))
    text = re.sub(r"\\[dt]?frac ?" + r"\{((?:[^{}]|\{\d+\})*)\} ?" * 2, r"(\1)/(\2)", text)
    text = re.sub(r"\\([a-zA-Z]+|.)", _latex, text)
    text = " ".join(text.replace("(+)", "⊕").replace("∪", "|").replace("**", "^").split())
    for pattern, replacement in _PROGRAM_OUTPUT:
        text = re.sub(pattern, replacement, text)
    text = re.sub(r"(?<=\}) ?[uU] ?(?=\{)", "|", text)
    text = re.sub(r"(?<=[)}\]]) ?[.,;]$", "", text)  # the end of a sentence

    reading = period = None
    if prefix := _PREFIX.match(text):
        reading, text = prefix[1].lower(), text[prefix.end() :]
    if name := _NAME.match(text):
        text = text[name.end() :]
    if modulus := _MODULUS.search(text, max(0, len(text) - 60)):
        period = whole_number(next(filter(None, modulus.group(*_MODULUS_GROUPS))))
        text = text[: modulus.start()]
    return Typed(text.strip(), period, reading)
