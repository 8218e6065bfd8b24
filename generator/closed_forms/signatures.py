"""A signature as people type it, and the periods that have it."""

import re
from collections.abc import Iterable, Sequence
from operator import index
from typing import NamedTuple

from ..rhythms.arithmetic import FIRST_PRIMES, exponent, least_period, primes, signature
from ..rhythms.construction import check_vuza_period, is_vuza_period
from ..rhythms.errors import InputError, quoted
from ..rhythms.rhythm import MAX_PERIOD

Signature = tuple[int, ...]
LETTERS = "pqrstu"  # the primes, in the order of their exponents

_DIGITS, _RAISED = "0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"
_POWER = r"([a-z](?:_[0-9]|_\{[0-9]\})?)(?: ?\^? ?([0-9]+|\{[0-9]+\}|\([0-9]+\)))?[ *·⋅×.]*"


class Asked(NamedTuple):
    signature: Signature
    letters: tuple[str, ...]  # for the prime of each exponent
    period: int | None = None  # if it was one that was given


def read(given: int | str | Sequence[int]) -> Asked:
    """
    >>> read("p^2 q^3")
    Asked(signature=(3, 2), letters=('q', 'p'), period=None)
    >>> read(108)
    Asked(signature=(3, 2), letters=('p', 'q'), period=108)
    """
    value = _typed(given) if isinstance(given, str) else given
    if not isinstance(value, Iterable):
        found = signature(period := check_vuza_period(index(value)))
        return Asked(found, tuple(LETTERS[: len(found)]), period)
    if isinstance(value, dict):
        letters = tuple(sorted(value, key=lambda letter: (-value[letter], letter)))
        return Asked(_checked(value.values()), letters)
    return Asked(found := _checked(value), tuple(LETTERS[: len(found)]))


def _checked(exponents: Iterable[int]) -> Signature:
    found = tuple(sorted(map(index, exponents), reverse=True))
    if min(found, default=0) < 1:
        raise InputError("A signature is the exponents of a period, each 1 or more, as in 3,2.")
    too_many = len(found) > len(FIRST_PRIMES) or found[0] > MAX_PERIOD.bit_length()
    if too_many or least_period(found) > MAX_PERIOD:
        raise InputError(
            f"No period up to {MAX_PERIOD:,} has that signature, and formulas go no further. "
            "Give fewer or smaller exponents, as in 3,2."
        )
    if not is_vuza_period(least_period(found)):
        raise InputError(
            f"No period {spelt(found)} has Vuza canons. "
            "Only the multiples of p^3 q^2, p^3 q r, p^2 q^2 r, p^2 q r s and p q r s t do."
        )
    return found


def _typed(text: str) -> int | list[int] | dict[str, int]:
    plain = re.sub(r"\\cdot|\\times|\\,|\$", " ", text).lower().replace("**", "^")
    plain = " ".join(plain.translate(str.maketrans(_RAISED, _DIGITS)).split())
    if len(plain) < 200:
        # 2³ is not 23, and 1,800 is not a signature.
        if re.fullmatch(r"[0-9]+|[0-9]{1,2},[0-9]{3}", text.strip()):
            return int(text.replace(",", ""))
        if (
            re.fullmatch(r"[(\[]? ?[0-9]+(?:(?: ?, ?| )[0-9]+)*,? ?[)\]]?", plain)
            and text.isascii()
        ):
            return list(map(int, re.findall("[0-9]+", plain)))
        if re.fullmatch(f"(?:{_POWER})+", plain):
            powers = re.findall(_POWER, re.sub(r"_{([0-9])}", r"_\1", plain))
            letters = {letter for letter, _ in powers}
            # A word is not a product of primes.
            if len(letters) == len(powers) and (not plain.isalpha() or letters <= set(LETTERS)):
                if "f" in letters:
                    raise InputError("In a formula f is a function. Choose another letter.")
                return {letter: int(power.strip("{}()") or 1) for letter, power in powers}
    raise InputError(
        f"{quoted(text)} is not a period or a signature. Give one period, like 72, "
        "or the exponents of different primes, like 3,2 or p^3q^2."
    )


def ranked_primes(period: int) -> tuple[int, ...]:
    """The values of p, q, and so on.

    >>> ranked_primes(300)
    (2, 5, 3)
    """
    return tuple(sorted(primes(period), key=lambda p: -exponent(p, period)))


def spelt(exponents: Iterable[int], primes: Sequence[object] = LETTERS, times: str = " ") -> str:
    """
    >>> spelt((3, 0, 1)), spelt((3, 2), (2, 3), " * ")
    ('p^3 r', '2^3 * 3^2')
    """
    powers = zip(primes, exponents, strict=False)
    return times.join(f"{p}^{e}" if e > 1 else f"{p}" for p, e in powers if e)
