"""Cut a line into cells, and tell what each looks like before it is read."""

import re
from functools import cache

from ...rhythms.codes import CODE
from ...rhythms.labels import LABEL
from ..tidying import NAME
from ..typed_text import MAX_CHARACTERS, MISSING, unmarked
from .lines import QUOTED

NUMBER = re.compile(r"\d+(?:\.\d*)?(?:[eE][+-]?\d+)?")
PATTERN = re.compile(r"(?=.*[xX●•■█*1])(?:[-xX●•■█*._·○□oO~| ]{2,}|[01]{4,}|0[01]+)")
_LIST = re.compile(
    r"""\d\.?(?:[\ ,;+|]|\\[,;\ ])++-?\d | \d[,\ ]++(?:\.\.|…|\\\w?dots) | [\[{]\ *-?\d+\ *\\?[\]}]
      | ^0$ | ^\d\d?-\d\d?-\d\d?\b(?!\d) | [a-zA-Z](?:\^|\*\*)\{?\d
      | \b1\ ?\+\ ?[a-z]\b | [a-z][²³⁴-⁹¹] | \bI_\{?\d | (?:Phi|Φ)_?
      | (?i:true|false),?\ (?i:true|false)
      | (?:[<⟨〈]|\\langle)\ *\d+\ *(?:[>⟩〉]|\\r) | (?<![\w/:.])\d+(?:[Zℤ]|\ ?\\(?:mathbb|Z))""",
    re.VERBOSE,
)
_WORD = re.compile(r"(?<![\\a-zA-Z])[a-zA-Z]{3,}|[^\W\da-zA-Z_Φ⁰¹²³⁴-⁹]{2,}")
_NOTATIONS_WORD = re.compile(
    r"(?i)mod(?:ulo)?|phi|array|(?:frozen)?set|list|quote|true|false|u?int|dtype|[xo]+|period|"
    + MISSING
)
_FILLER = re.compile(rf"^{MISSING}$|(?<=\d)\.00?$|(?:(?<=^\d)|(?<=^\d\d)),0$")
_PREFIXED = re.compile(r"(?:onsets|durations|binary|pattern|polynomial): ")
_BETWEEN_LISTS = r"""(?x:
    (?<=[)\]}>⟩])\$?(?:\s*|\ and\ |\ /\ |\ ?\\q?quad\ ?)(?=['$]?(?:\\left)?\\?[(\[{<⟨])  # {..} {..}
  | (?<=[)\]}\d])\$?\s+(?:and\ )?(?=\$?[^\W\d]\w{0,20}\ ?=)  # n=4 A={..} B={..}
  | (?<=\d)\ +(?='?[(\[])  # 72 [..]
  | (?<=\.\w{16})\ +(?=\d) | (?<=\w{12})\ +(?=[vV]\d+[kK])  # two labels or codes
)"""


@cache
def _marks(delimiter: str) -> re.Pattern[str]:
    # A flat list is passed in one step. LaTeX's thin spaces, "\," and "\;", are not delimiters.
    flat = r"[(\[{][^(\[{)\]}\"]*+[)\]}]"
    return re.compile(rf"({delimiter})|{flat}|{QUOTED}|\\[,;]|([(\[{{])|([)\]}}])")


def split(text: str, delimiter: str) -> list[str]:
    """Outside brackets and quotes. `delimiter` is a pattern with no groups of its own."""
    pieces, depth, start = [], 0, 0
    for mark in _marks(delimiter).finditer(text):
        if mark.lastindex == 1 and not depth:
            pieces.append(text[start : mark.start()])
            start = mark.end()
        elif mark.lastindex == 2:
            depth += 1
        elif mark.lastindex == 3:
            depth = max(0, depth - 1)
    return [*pieces, text[start:]]


def _inside_brackets(text: str) -> str:
    """What one pair of brackets round the whole text holds, if there is one."""
    enclosed = text[:1] + text[-1:] in ("()", "[]", "{}")
    return text[1:-1] if enclosed and len(split(text, r"(?<=[)\]}])(?!\Z)")) == 1 else ""


def pieces(text: str, delimiter: str) -> list[str]:
    """The cells that are not blank. Lists that stand side by side need no delimiter."""
    found = []
    for cell in split(text, delimiter):
        product = "+" in cell or "^" in cell  # that is what polynomials side by side are
        found += [cell] if product else split(cell, _BETWEEN_LISTS)
    return [piece.strip() for piece in found if piece.strip(' \t\n"')]


def filled(cells: list[str]) -> list[str]:
    """Up to their padding, with "" for NA and 8 for 8.0."""
    plain = [_FILLER.sub("", cell) for cell in cells]
    while plain and not plain[-1]:
        plain.pop()
    return plain


def is_member(cell: str) -> bool:
    """One number, as against a rhythm's bits."""
    return bool(NUMBER.fullmatch(cell.removeprefix("-"))) and not PATTERN.fullmatch(cell)


def holds_list(text: str) -> bool:
    return bool(_LIST.search(text) or CODE.fullmatch(text))


def looks_like_rhythm(text: str) -> bool:
    """As against a name, a remark or a single number. It need not parse."""
    if _PREFIXED.match(text := text.strip("`'\"$ ")):
        return True
    if _LIST.search(text):
        return all(map(_NOTATIONS_WORD.fullmatch, _WORD.findall(text)))
    return any(word.fullmatch(_inside_brackets(text) or text) for word in (PATTERN, LABEL, CODE))


def split_name(text: str) -> tuple[str, str]:
    """The name in front, if there is one, and the rest."""
    if ("=" in text or ":" in text or "<-" in text) and not _PREFIXED.match(text):
        plain = unmarked(text) if len(text) < MAX_CHARACTERS else text
        if name := NAME.match(plain):
            return name["name"], plain[name.end() :].strip()
    return "", text


def is_list(cell: str) -> bool:
    """A rhythm or a list of them, with or without a name."""
    value = split_name(cell)[1]
    return looks_like_rhythm(value) or bool(re.search(r"[\[({]\s*\d", _inside_brackets(value)))


def members(text: str, name: str) -> list[tuple[int, str]]:
    """The parts of a list that holds lists, such as ([0,1], [0,2]), and how far down each is."""
    before = re.match(r"[^(\[{]*?[=:-]\s*'?(?=[(\[{])" if name else "'?", text)
    inside = before and _inside_brackets(text[before.end() :].strip())
    if not before or not inside or not re.search(r"""[(\[{"']""", inside):
        return []
    parts, at, lines = [], 0, before[0].count("\n")
    for part in pieces(inside, "[,;]"):
        start = inside.index(part, at)
        lines, at = lines + inside.count("\n", at, start), start
        parts.append((lines, part))
    if len(parts) == 1:  # a list of one pair, as against a rhythm in spare brackets
        only = _inside_brackets(parts[0][1])
        return parts if "[" in only and len(pieces(only, "[,;]")) > 1 else []
    return parts if any(is_list(part) for _, part in parts) else []
