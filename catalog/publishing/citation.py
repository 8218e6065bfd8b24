"""An author's name as BibTeX reads it. Whatever was typed stays text."""

import re
import unicodedata

from ...generator import InputError
from ...generator.rhythms.arguments import check_text

# BibTeX counts even an escaped brace, so braces too are given by name.
_NAMED = {
    **{"{": "braceleft", "}": "braceright", "\\": "backslash", "<": "less", ">": "greater"},
    **{"^": "asciicircum", "~": "asciitilde", "|": "bar"},
}
_PERSON = re.compile(r"(?!.*\band\b)([^\W\d_]++(\.?[ -](?=.)|[.'’])?)+", re.IGNORECASE)


def bibtex_authors(author: str) -> str:
    """A name that BibTeX might misread, or turn round at a comma, is kept whole by braces.

    >>> print(bibtex_authors("A. Łoś and R&D, Room 2"))
    A. {\\relax Ł}o{\\relax ś} and {R{\\&}D, Room 2}
    """
    text = " ".join(unicodedata.normalize("NFC", check_text(author, "author")).split())
    if not text or not text.isprintable():
        raise InputError("--author must be a name in printable characters. Give one, or drop it.")
    spelt = ((name, re.sub(r"[ -~]|(?<!\w{3}).", _spelt, name)) for name in text.split(" and "))
    return " and ".join(tex if _PERSON.fullmatch(name) else f"{{{tex}}}" for name, tex in spelt)


def _spelt(character: re.Match[str]) -> str:
    if (c := character[0]) in _NAMED:
        return f"{{\\text{_NAMED[c]}}}"
    if not c.isascii():  # labels take a word's first three bytes, but never cut such a group
        return f"{{\\relax {c}}}"
    return f"{{\\{c}}}" if c in "&%#$_" else c
