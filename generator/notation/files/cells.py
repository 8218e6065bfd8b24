"""Cut a line into cells, and tell what each looks like before it is read."""

import re

from ...rhythms.codes import CODE
from ...rhythms.labels import LABEL
from ..tidying import MODULUS, NAME
from ..typed_text import DATE, MAX_CHARACTERS, MISSING, PLAIN_LIST, unmarked

# One number, as against a word of bits.
NUMBER = re.compile(r"(?![01]{4,}$|0[01]+$)-?\d+(?:\.\d*|,0)?(?:[eE][+-]?\d+)?")
PATTERN = re.compile(r"(?=.*[xX●•■█*1])(?:[-xX●•■█*._·○□oO~| ]{2,}|[01]{4,}|0[01]+)")
PART_OF_LIST = re.compile(
    r"""\d\.?(?:[\ ,;+|]|\\[,;\ ])++-?\d | \d[,\ ]++(?:\.\ ?\.|…|\\\w?dots)
      | [\[{]\ *-?\d+\ *\\?[\]}] | (?<!\S)\d\d?-\d\d?-\d\d?\b | ^polynomial:
      | [a-zA-Z](?:\^|\*\*)\{?\d
      | \b1\ ?\+\ ?[a-z]\b | [a-z][²³⁴-⁹¹] | (?<![a-zA-Z])I_\{?\d | (?:Phi|Φ)_?\{?\d
      | (?i:true|false),?\ (?i:true|false) | [vV]\d+[kK]\d+[rR] | \d\.\d+\.\w{16}
      | (?:[<⟨〈]|\\langle)\ *\d+\ *(?:[>⟩〉]|\\r) | (?<![\w/:.])\d+(?:[Zℤ]|\ ?\\(?:mathbb|Z))""",
    re.VERBOSE,
)
LIKE_WORD = r"\b(?=[^\W_]{12})[a-zA-Z]*+\d++[a-zA-Z]++\d|\d\.\w{16}"  # a code or label, mistyped
_WORD = re.compile(r"(?<![\\a-zA-Z])[a-zA-Z]{3,}|[^\W\da-zA-Z_Φ⁰¹²³⁴-⁹]{2,}")
_NOTATIONS_WORD = re.compile(
    r"(?i)mod(?:ulo)?|phi|array|(?:frozen)?set|list|quote|true|false|u?int|dtype|[xo]+|period|"
    f"onsets|durations|{MISSING}"
)
# A flat list is passed in one step. LaTeX's thin spaces, "\," and "\;", are not delimiters.
_PASSED = r"""[(\[{][^(\[{)\]}"]*+[)\]}]|(?<!\\)"[^"]*+"|\\[,;]|(?:[<⟨]|\\langle)[\d, ]++"""
_PREFIXED = re.compile(r"(?:onsets|durations|binary|pattern|polynomial): ")


def split(text: str, delimiter: str) -> list[str]:
    """Outside brackets and quotes. `delimiter` is a pattern with no groups of its own."""
    pieces, depth, start = [], 0, 0
    for mark in re.finditer(rf"({delimiter})|{_PASSED}|([(\[{{])|([)\]}}])", text):
        if mark.lastindex == 1 and not depth:
            pieces.append(text[start : mark.start()])
            start = mark.end()
        depth = max(0, depth + (mark.lastindex == 2) - (mark.lastindex == 3))
    return [*pieces, text[start:]]


def inside_brackets(text: str) -> str:
    """What one pair of brackets round the whole text holds, if there is one."""
    enclosed = text[:1] + text[-1:] in ("()", "[]", "{}")
    return text[1:-1] if enclosed and len(split(text, r"(?<=[)\]}])(?!\Z)")) == 1 else ""


def split_name(text: str) -> tuple[str, str]:
    """The name in front, if there is one, and the rest."""
    named = ("=" in text or ":" in text or "<-" in text) and not _PREFIXED.match(text)
    if named and len(text) < MAX_CHARACTERS and (name := NAME.match(plain := unmarked(text))):
        return name["name"], plain[name.end() :].strip()
    return "", text


def is_list(cell: str) -> bool:
    """A rhythm in any notation, as against words or one number. It need not parse.

    A date is one too, since a spreadsheet makes dates of durations.
    """
    if PLAIN_LIST.fullmatch(cell):
        return True
    text = split_name(cell)[1].strip("`'\"$ ")
    text = text[: end.start()] if (end := MODULUS.search(text, max(1, len(text) - 60))) else text
    if prefix := _PREFIXED.match(text):
        return not NUMBER.fullmatch(text, prefix.end())
    word = inside_brackets(text) or text
    is_word = any(kind.fullmatch(word) for kind in (PATTERN, LABEL, CODE, DATE))
    no_words = all(map(_NOTATIONS_WORD.fullmatch, _WORD.findall(text)))
    return is_word or (no_words and bool(PART_OF_LIST.search(text)))
