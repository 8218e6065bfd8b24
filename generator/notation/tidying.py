"""What surrounds a typed rhythm: a program's syntax, a name, a notation, and a period, which may
also have a line or a cell to itself."""

import re
from functools import lru_cache

from ..rhythms.codes import CODE
from ..rhythms.errors import InputError, quoted
from ..rhythms.rhythm import check_period
from .typed_text import MAX_CHARACTERS, PADDING, plain_text, unmarked, whole_number

# How programs print a list, rewritten as a bare one.
_REWRITES = (
    (r"(?<=[)}\]]) ?[.,;:]$|(?<=\d);$", ""),  # the end of a sentence or statement
    (r"^(?:Out ?\[\d+\] ?[=:] ?)", ""),
    (r"^Rhythm\(period=(\d+), onsets=\(([^()]*)\)\)$", r"onsets: {\2} mod \1"),
    (r"^Poly\((.*), ?\w, domain= ?ZZ ?\)$", r"\1"),
    (r"(?i)\b(?:phi|cyclotomic(?:_poly)?) ?[(\[](\d+), ?(\w(?:\^\d+)?)[)\]]", r"Φ_\1(\2)"),
    (r"(?<![a-zA-Z])[Pp]hi(?=_|\d)", "Φ"),
    (r"^\( ?(?:set[qf]|def(?:ine|var|parameter)?) [^ ()]+ (\([^()]*\)) ?\)$", r"\1"),
    (r"np\.u?int\d+\((\d+)\)", r"\1"),
    (r"^(?:(?:np\.|numpy\.)?array|frozenset|[sS]et)\(([\[{][^()]*[\]}])(?:, dtype=\w+)?\)$", r"\1"),
    (r"^vec!(?=\[)", ""),
    (r"^c\(([^()]*)\)$", r"[\1]"),
    (r"(?i)\btrue\b", "1"),
    (r"(?i)\bfalse\b", "0"),
    (r"^(?:#\(|\( ?list\b|\( ?quote\b)", "("),
    (r"(?<=\)) ?; ?(?!\w+ ?[=:] ?[\d\[{])[a-zA-Z;][^()]*$", ""),  # a Lisp comment
    (PADDING.pattern, ""),
    (r"(?:^|(?<=[ +⊕|]))<(?! ?-?\d+ ?>)([^<>]*)>", r"[\1]"),  # but <4> is a subgroup
)
_PREFIX = re.compile(
    r"(?i)(onsets|durations|binary|pattern|polynomial)\b(?! ?\d{1,3} ?[:=]) ?[:=]? ?"
)
# A few words and then a sign: "A(x) =", "motif A:", "const int a[] =", "A <-".
NAME = re.compile(
    r"""(?P<name> [^\W\d] (?: [\w'’*] | [-.\ ]{1,2}(?=\w) | \{[\w,\ ]{1,20}\}(?<!\ \{\d\}) ){0,60}?
        (?: \ ?\([^\W\d][\w\ .=]{0,30}\) | \[\d*\] )? )
    \ ?(?: :\ ?[^\W\d][\w\[\]<>]{2,20}\ = | :?= | <- | : )\ ?""",
    re.VERBOSE,
)
# In TidalCycles a tilde is a rest. Anywhere else it is LaTeX's space.
_TIDAL = re.compile(r"""(?:[^~=:]*[=:])?[xX~\s|,;"'`()\[\]{}]*""")
_PERIOD_WORDS = r"(?i:period|modul(?:us|o)|mod|cycle|order|n)|M"
_GROUP = r"Z\ ?[_/]?\ ?\{?(\d+)\}?\ ?Z?"
_STATED = re.compile(rf"\b(?:(?:{_PERIOD_WORDS}) ?[=:] ?|(?i:period|mod(?:ulo)?) )(\d+)|\b{_GROUP}")
# After a rhythm. Its first number is the period.
MODULUS = re.compile(
    rf"""[,;]?\ ?(\(\ ?)?
    (?: mod(?:ulo)?\ ?\{{?\ ?(?:\(?\ ?[a-zA-Z]\ ?\^\ ?\{{?\d+\}}?\ ?-\ ?1\ ?\)?|\d+)\ ?\}}?
      | (?<![a-zA-Z])(?:(?:with\ |of\ )?period\ ?[=:]?|[nN]\ ?=)\ ?\d+
      | (?<=[}})\]>])_\{{?\d+\}}?
      | (?:in|[⊂⊆∈])\ ?{_GROUP} )
    (?(1)\ ?\))\.?$""",
    re.VERBOSE,
)
_ALONE = re.compile(
    rf"""(?:(?i:let|for|in|with|const|int)\ )?
    (?: (?i:period\ )?(?:{_PERIOD_WORDS})\ ?(?::?=|<-|[:,;])\ ?([+-]*\d[^\ :,;]*|\d+[\ ,]\d{{3}})
      | (?i:period|mod(?:ulo|ulus)?)\ (\d+) | {_GROUP} )
    (?:\ beats)?\ ?[:.,;]*""",
    re.VERBOSE,
)


def tidy(text: str) -> tuple[str, int | None, str | None, bool]:
    """The bare rhythm, any period and notation that it names, and whether "mod n" ends it."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"The text is past the limit of {MAX_CHARACTERS:,} characters. Split it.")
    if CODE.fullmatch(text):  # a slip near its end must not turn the rest into a name
        return text, None, None, False
    text = plain_text(text.replace("~", ".") if _TIDAL.fullmatch(text) else text)
    if "**" in text and re.search(r"[1-9]|[a-zA-Z]\*\*0", text):  # if not, they are two strokes
        text = text.replace("**", "^")
    text = whole = _rewritten(text.replace("(+)", "⊕").replace("∪", "|"))
    if period_statement(text):
        raise InputError(f"{quoted(text)} is a period, with no onsets. Add the rhythm.")
    period, text = leading_period(text)
    stated, notation = [period], None
    if prefix := _PREFIX.match(text):
        notation, text = prefix[1], text[prefix.end() :]
    if name := NAME.match(text):
        text = text[name.end() :]
        stated.append(stated_period(name["name"]))
        if not notation and (word := re.search("(?i)onsets|durations", name["name"])):
            notation = word[0]
        elif not notation and (prefix := _PREFIX.match(text)):
            notation, text = prefix[1], text[prefix.end() :]
    text = re.sub(r"(?<=\}) ?[uU] ?(?=\{)", "|", text if text == whole else _rewritten(text))
    if modulus := MODULUS.search(text, max(0, len(text) - 60)):
        stated.append(re.findall(r"\d+", modulus[0])[0])
        text = text[: modulus.start()]
    stated += re.findall(r"\d ?Z ?[_/] ?\{? ?(\d+)", text)  # the subgroup 4Z_12
    if len(periods := set(map(whole_number, filter(None, stated)))) > 1:
        raise InputError(f"The rhythm names periods {min(periods)} and {max(periods)}. Keep one.")
    wraps = bool(modulus and "mod" in modulus[0])
    return text.strip(), min(periods, default=None), notation and notation.lower(), wraps


def _rewritten(text: str) -> str:
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    return text


def leading_period(text: str) -> tuple[str | None, str]:
    """The digits of "n = 72", "mod 72" or "Z_72" in front of a rhythm, and the rest."""
    if (stated := _STATED.match(text)) and (end := re.match(r" ?[:,;] ?| ", text[stated.end() :])):
        rest = text[stated.end() + end.end() :]
        # In "n = 8 8 2" the letter is a name, and the first number belongs to the list.
        if ":" in end[0] or not rest[:1].isdigit():
            return stated[1] or stated[2], rest
    return None, text


def stated_period(text: str) -> str | None:
    """The digits of the period that a name or a title mentions."""
    found = {match[1] or match[2] for match in _STATED.finditer(text)}
    return found.pop() if len(found) == 1 else None


def period_statement(text: str) -> str | None:
    """The period, as typed, if the text is only "n = 72", "period 72", "Z_72" or the like."""
    match = _ALONE.fullmatch(unmarked(text)) if len(text) < 80 else None
    return match[match.lastindex or 0].rstrip(".") if match else None


@lru_cache(maxsize=1 << 10)
def read_period(text: str) -> int:
    """The period in a cell, however a spreadsheet has written it."""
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
    if digits and len(digits[1].replace(".", "")) < len(str(period)):
        raise InputError(f"Was the period {quoted(text)} rounded? Write it with digits alone.")
    return check_period(period)
