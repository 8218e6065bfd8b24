"""Strip what surrounds a typed rhythm: LaTeX, Lisp quoting, typography, a name, a modulus."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal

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
        "≔": "=",
    }
)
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
# How programs print a list, rewritten as a bare one.
_PROGRAM_OUTPUT = (
    (r"^(?:Out ?\[\d+\] ?[=:] ?)", ""),
    (r"^Rhythm\(period=(\d+), onsets=\(([^()]*)\)\)$", r"onsets: {\2} mod \1"),
    (r"^Poly\((.*), ?\w, domain= ?ZZ ?\)$", r"\1"),
    (r"(?i)\b(?:phi|cyclotomic(?:_poly)?) ?[(\[](\d+), ?(\w(?:\^\d+)?)[)\]]", r"Φ_\1(\2)"),
    (r"(?<![a-zA-Z])[Pp]hi(?=_|\d)", "Φ"),
    (r"^\( ?(?:set[qf]|def(?:ine|var|parameter)?) [^ ()]+ (\([^()]*\)) ?\)$", r"\1"),
    (r"np\.u?int\d+\((\d+)\)", r"\1"),
    (
        r"^(?:(?:np|numpy)\.array|array|frozenset|[sS]et)\(([\[{][^()]*[\]}])(?:, dtype=\w+)?\)$",
        r"\1",
    ),
    (r"^vec!(?=\[)", ""),
    (r"^c\(([^()]*)\)$", r"[\1]"),
    (r"(?i)\btrue\b", "1"),
    (r"(?i)\bfalse\b", "0"),
    (r"^(?:#\(|\( ?list\b|\( ?quote\b)", "("),
    (r"(?<=\)) ?; ?[a-zA-Z;][^()]*$", ""),  # a Lisp comment
    (r"^<([^<>]*)>$", r"[\1]"),
)
_REWRITES = [(re.compile(pattern), replacement) for pattern, replacement in _PROGRAM_OUTPUT]
_NOTATION_NAMES = "onsets|durations|binary|pattern|polynomial"
_PREFIX = re.compile(rf"({_NOTATION_NAMES})\b(?! ?\d{{1,3}} ?[:=]) ?[:=]? ?", re.IGNORECASE)
# A few words and then a sign: "A(x) =", "motif A:", "const int a[] =", "A <-".
NAME = re.compile(
    r"""(?P<name> [^\W\d] (?: [\w'’*] | [-.\ ]{1,2}(?=\w) | \{[\w,\ ]{1,20}\}(?<!\ \{\d\}) ){0,60}?
        (?: \ ?\([^\W\d][\w\ .=]{0,30}\) | \[\d*\] )? )
    \ ?(?: :\ ?[^\W\d][\w\[\]<>]{2,20}\ = | :?= | <- | : )\ ?""",
    re.VERBOSE,
)
PERIOD_WORDS = r"(?i:period|modul(?:us|o)|mod|cycle|order|n)|M"
_ORDER = r"Z ?[_/]? ?\{?(\d+)\}? ?Z?"
# "n = 72", "mod 72" or "Z_72", in front of a rhythm or within its name.
_STATED = re.compile(rf"\b(?:(?:{PERIOD_WORDS}) ?[=:] ?|(?i:period|mod(?:ulo)?) )(\d+)|\b{_ORDER}")
_MODULUS = re.compile(
    r"""[,;]?\ ?(?P<open>\(\ ?)?
    (?: mod(?:ulo)?\ ?\{?\ ?(?:\(?\ ?[a-zA-Z]\ ?\^\ ?\{?(?P<degree>\d+)\}?\ ?-\ ?1\ ?\)?
                              |(?P<modulus>\d+))\ ?\}?
      | (?:(?<![a-zA-Z])(?:with\ |of\ )?period\ ?[=:]?|(?<![a-zA-Z])[nN]\ ?=)\ ?(?P<period>\d+)
      | (?<=[})\]])_\{?(?P<subscript>\d+)\}?
      | (?:in|[⊂⊆∈])\ ?Z\ ?[_/]?\ ?\{?(?P<order>\d+)\}?\ ?Z? )
    (?(open)\ ?\))$""",
    re.VERBOSE,
)


_MODULUS_GROUPS = ("degree", "modulus", "period", "subscript", "order")


@dataclass(frozen=True)
class Typed:
    body: str
    period: int | None  # if the text names one
    reading: str | None  # if the text names one


def shorten(text: str) -> str:
    """Typed text as an error message quotes it."""
    return repr(text if len(text) <= 30 else text[:27] + "...")


def whole_number(token: str) -> int:
    """Spreadsheets and NumPy write 72 as 72.0, 72. or 7.20E+01 too."""
    if len(token) < 10 and token.isascii() and token.isdigit():
        return int(token)
    numeral = re.fullmatch(r"[+-]?[0-9]+(?:\.[0-9]*)?(?:[eE][+-]?[0-9]{1,3})?", token)
    value = Decimal(token) if numeral else None
    if value is None or value != value.to_integral_value():
        shown = token if re.fullmatch(r"[-+.\w/]{1,20}", token) else shorten(token)
        raise InputError(f"{shown} is not a whole number. Count beats in whole numbers.")
    if token.endswith(".000"):
        raise InputError(f"Is {shorten(token)} in thousands? Write it with digits alone.")
    if value.copy_abs() >= 10**9:
        raise InputError(f"The number {shorten(token)} is past every period. Check the rhythm.")
    return int(value)


def _latex(command: re.Match[str]) -> str:
    if command[1] not in _LATEX:
        raise InputError(
            f"The LaTeX command {shorten(command[0])} is not understood. Write it out."
        )
    return _LATEX[command[1]]


def plain_text(text: str) -> str:
    """Without typography and LaTeX, and with single spaces."""
    if not text.isascii():
        text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda run: "^" + run[0].translate(_SUPERSCRIPTS), text)
        text = re.sub(r"(?<=[\d)}])\s?×\s?(?=[({IΦ])", "*", text)
        text = unicodedata.normalize("NFKC", text)
    text = " ".join(text.translate(_TYPOGRAPHY).split())
    if "\\" in text:
        text = _FONT.sub(lambda font: f" {font[1] or font[2] or ''}", text)
        text = re.sub(r"\\[dt]?frac ?" + r"\{((?:[^{}]|\{\d+\})*)\} ?" * 2, r"(\1)/(\2)", text)
        text = " ".join(re.sub(r"\\([a-zA-Z]+|.)", _latex, text).split())
    return text


def stated_period(text: str) -> str | None:
    """The digits of the period that a name or a title states."""
    found = {match[1] or match[2] for match in _STATED.finditer(text)}
    return found.pop() if len(found) == 1 else None


def tidy(text: str) -> Typed:
    if len(text) > MAX_CHARACTERS:
        raise InputError(
            f"The rhythm has {len(text):,} characters, past the limit of {MAX_CHARACTERS:,}. "
            "Give one rhythm at a time."
        )
    if not text.strip("xX~ \"'"):  # in TidalCycles a tilde is a rest, and in LaTeX a space
        text = text.replace("~", ".")
    text = plain_text(text).replace("(+)", "⊕").replace("∪", "|")
    if "**" in text and re.search("[1-9]|[a-zA-Z]\\*\\*0", text):  # if not, they are two strokes
        text = text.replace("**", "^")
    text, reading, periods = _unnamed(_rewritten(text))
    text = re.sub(r"(?<=\}) ?[uU] ?(?=\{)", "|", text)
    if modulus := _MODULUS.search(text, max(0, len(text) - 60)):
        periods.add(whole_number(next(filter(None, modulus.group(*_MODULUS_GROUPS)))))
        text = text[: modulus.start()]
        if not text.strip():
            raise InputError(f"{shorten(modulus[0])} is a period, with no onsets. Add the rhythm.")
    if len(periods) > 1:
        raise InputError(f"The rhythm names periods {min(periods)} and {max(periods)}. Keep one.")
    return Typed(text.strip(), min(periods, default=None), reading)


def _rewritten(text: str) -> str:
    text = re.sub(r"(?<=[)}\]]) ?[.,;:]$|(?<=\d);$", "", text)  # the end of a sentence or statement
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return text


def _unnamed(text: str) -> tuple[str, str | None, set[int]]:
    """Take off what stands in front: a period, a notation and a name, which may state either."""
    reading, periods, whole = None, set(), text
    if (stated := _STATED.match(text)) and (end := re.match(r" ?[:,;] ?| ", text[stated.end() :])):
        # In "n = 8 8 2" the letter is a name, and the first number belongs to the list.
        rest = text[stated.end() + end.end() :]
        if ":" in end[0] or not rest[:1].isdigit():
            periods.add(whole_number(stated[1] or stated[2]))
            text = rest
    if prefix := _PREFIX.match(text):
        reading, text = prefix[1].lower(), text[prefix.end() :]
    if name := NAME.match(text):
        text = text[name.end() :]
        if re.fullmatch(PERIOD_WORDS, name["name"]) and re.fullmatch(r"[\d.]+", text):
            raise InputError(f"{shorten(whole)} is a period, with no onsets. Add the rhythm.")
        if digits := stated_period(name["name"]):
            periods.add(whole_number(digits))
        if word := re.search("(?i)onsets|durations", name["name"]):
            reading = reading or word[0].lower()
        if not reading and (prefix := _PREFIX.match(text)):
            reading, text = prefix[1].lower(), text[prefix.end() :]
    return (text if text is whole else _rewritten(text)), reading, periods
