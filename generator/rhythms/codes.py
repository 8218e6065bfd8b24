"""Codes: a rhythm's period and exact onsets in one word. The definition is permanent.

A code is "v", the period n, "k", the size k, "r", the rank, and six check digits. The rank of the
onsets a_1 < ... < a_k is the sum of C(a_i, i), in as many digits of Crockford's base 32 as
C(n, k) - 1 takes. Every character is a digit of that base, and the check digits make the whole
word 1 modulo a prime. A wrong digit or a swap changes the word by no multiple of that prime.
"""

import re
from bisect import bisect_right
from collections.abc import Sequence
from functools import lru_cache
from itertools import count
from math import comb, perm

import numpy as np

from .errors import InputError, quoted
from .labels import ALPHABET, in_base_32
from .rows import Array, Rows, modulo

# What was meant as a code, though a character may be wrong: any two of its three letters.
CODE = re.compile(
    r"""v\d++k\d++r \w*+\W?\w*+
      | (?=\w{11}) (?: v\d++k | [a-z\d]{0,5}\d[a-z]?k\d++r | v\d++(?:[a-z]{1,2}\d++)?r ) \w*+""",
    re.ASCII | re.IGNORECASE | re.VERBOSE,
)
_EXACT = re.compile(r"v([1-9]\d{0,8})k([1-9]\d{0,8})r([0-9a-hjkmnp-tv-z]{7,})", re.ASCII)
_PAIRS = [a + b for a in ALPHABET for b in ALPHABET]
_AS_PYTHON = bytes.maketrans(ALPHABET.encode(), b"0123456789abcdefghijklmnopqrstuv")
_PRIME = 2**30 - 35
_CHECKS = 6


def _value(digits: str) -> int:
    return int(digits.encode().translate(_AS_PYTHON), 32)


@lru_cache(maxsize=256)
def _frame(n: int, size: int) -> tuple[str, int, int, int]:
    """A code's head, its number of other digits, the check for rank 0, and the number of ranks."""
    head, ranks = f"v{n}k{size}r", comb(n, size)
    width = ((ranks - 1).bit_length() + 4) // 5 or 1
    return head, width + _CHECKS, (1 - (_value(head) << 5 * (width + _CHECKS))) % _PRIME, ranks


def code_of(n: int, onsets: Sequence[int]) -> str:
    """The onsets are sorted.

    >>> code_of(72, [0, 8, 16, 18, 26, 34])
    'v72k6r01b55wwe6sgw'
    """
    head, width, check, _ = _frame(n, len(onsets))
    tail = _rank(onsets) << 5 * _CHECKS
    tail += (check - tail) % _PRIME
    pairs = [_PAIRS[tail >> shift & 1023] for shift in range((width - 1) // 2 * 10, -1, -10)]
    return head + "".join(pairs)[-width:]


def code_bytes(rows: Rows, n: int) -> Array:
    """The codes of sorted rows, as ASCII, a code a row."""
    many, size = rows.shape
    if many < 64 + n // 10:  # too few to repay a table of all the terms
        words = "".join(code_of(n, onsets) for onsets in rows.tolist())
        return np.frombuffer(words.encode(), np.uint8).reshape(many, -1)
    head, width, check, _ = _frame(n, size)
    # A number is limbs of 40 bits, the lowest first. What outgrows them is in no rhythm's rank.
    tails = np.zeros((many, (width + 7) // 8), np.int64)
    table, used = np.zeros((tails.shape[1], n + 1), np.int64), 1
    table[0] = 32**_CHECKS
    for column in np.ascontiguousarray(rows.T):
        used += bool(table[:used][-1].any())
        terms = table[:used]
        sums = terms[:, :-1].cumsum(axis=1)  # the next C(beat, i), by Pascal's rule
        terms[:, 0], terms[:, 1:] = 0, sums & 2**40 - 1
        terms[1:, 1:] += sums[:-1] >> 40
        first = column.min()
        tails += table[:, first : column.max() + 1].T.take(column - first, axis=0)
    limbs, checks = np.ascontiguousarray(tails.T), np.full(many, check)
    for k in range(len(limbs)):
        limbs[k + 1 : k + 2] += limbs[k] >> 40
        limbs[k] &= 2**40 - 1
        checks = modulo(checks - modulo(limbs[k], _PRIME) * pow(2**40, k, _PRIME), _PRIME)
    limbs[0] += checks
    return in_base_32(head, limbs[::-1].T, width)


def decoded(code: str, longest: int) -> tuple[int, list[int]]:
    """The period, which may be at most `longest`, and the onsets."""
    word = code.lower()
    if (parts := _EXACT.fullmatch(word)) and _value(word) % _PRIME == 1:
        n, size = int(parts[1]), int(parts[2])
        if n > longest:
            raise InputError(f"The code has period {n}, which is past the limit of {longest:,}.")
        _, width, _, ranks = _frame(n, size)
        rank, check = divmod(_value(parts[3]), 32**_CHECKS)
        if len(parts[3]) == width and rank < ranks and check < _PRIME:
            return n, _onsets(n, size, rank)
    letters = " A code has no i, l, o or u." if re.search("[ilou]", word) else ""
    raise InputError(
        f"{quoted(code)} is not a valid code: a character is wrong, missing or out of place."
        f"{letters} Copy it again, whole."
    )


def _rank(onsets: Sequence[int]) -> int:
    if len(onsets) <= 200:
        return sum(map(comb, onsets, count(1)))
    # Each term is the one before times a ratio of small numbers.
    rank = term = last = 0
    for i, onset in enumerate(onsets, 1):
        if term:
            gap = onset - last
            term = term * perm(onset, gap) // (i * perm(onset - i, gap - 1))
        else:
            term = comb(onset, i)
        rank, last = rank + term, onset
    return rank


def _onsets(n: int, size: int, rank: int) -> list[int]:
    """From the last down: onset i is the largest b for which C(b, i) is within the rank left."""
    onsets = []
    beat, term = n, _frame(n, size)[3]
    for i in range(size, 0, -1):
        if beat > 16 * i * i:  # the onsets are far apart
            beat = bisect_right(range(beat + 1), rank, key=lambda b: comb(b, i)) - 1
            term = comb(beat, i)
        while term > rank:
            beat, term = beat - 1, term * (beat - i) // beat
        onsets.append(beat)
        rank -= term
        beat, term = beat - 1, term * i // (beat or 1)
    return onsets
