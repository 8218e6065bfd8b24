"""Rhythms written as direct sums of sets.

union    = sum ("|" sum)*
sum      = multiple (("⊕" | "+") multiple)*
multiple = set | NUMBER ["*"] set | NUMBER "Z" | NUMBER
set      = "I" NUMBER | "{" union "}" | "{" (NUMBER | "...")* "}"

Values are lists, so that a beat reached twice is noticed.
"""

from collections import Counter
from math import gcd

from ..rhythms.errors import InputError
from ..rhythms.rhythm import MAX_PERIOD
from .tokens import CLOSING, ELLIPSES, Tokens

_MAX_WORK = 500_000  # onsets written, over all the steps of one expression


def read_sets(text: str, period: int | None) -> list[int]:
    """The onsets in Z_period, or in Z if the period is None."""
    tokens = Tokens(text, period, signed=True, budget=_MAX_WORK)
    onsets = _union(tokens)
    tokens.expect("")
    return _wrapped(tokens, onsets)


def _wrapped(tokens: Tokens, onsets: list[int]) -> list[int]:
    return [onset % tokens.period for onset in onsets] if tokens.period else onsets


def _spend(tokens: Tokens, onsets: int) -> None:
    if onsets > 2 * (tokens.period or MAX_PERIOD):
        raise InputError(
            "The expression has more terms than a rhythm of period "
            f"{tokens.period or MAX_PERIOD} can. Check it, and --period."
        )
    tokens.spend(onsets)


def _union(tokens: Tokens) -> list[int]:
    onsets = _direct_sum(tokens)
    while tokens.accept("|"):
        onsets += _direct_sum(tokens)
    return onsets


def _direct_sum(tokens: Tokens) -> list[int]:
    onsets = _multiple(tokens)
    while tokens.accept("⊕", "+") or tokens.peek().startswith("-"):
        term = _multiple(tokens)
        _spend(tokens, len(onsets) * len(term))
        onsets = _wrapped(tokens, [a + b for a in onsets for b in term])
        if len(set(onsets)) < len(onsets):
            ((beat, _),) = Counter(onsets).most_common(1)
            raise InputError(f"The sum is not direct: {beat} is repeated. Check its terms.")
    return onsets


def _multiple(tokens: Tokens) -> list[int]:
    """A set, a number times a set, or a bare number, which translates."""
    if tokens.peek() == "-":
        return [tokens.number()]
    if not tokens.at_number():
        return _set(tokens)
    factor = tokens.number()
    if tokens.accept("Z"):
        return _subgroup(tokens, factor)
    if not (tokens.accept("*", "·") or tokens.peek() in (*CLOSING, "I")):
        tokens.beat(abs(factor))
        return [factor]
    onsets = _set(tokens)
    _spend(tokens, len(onsets))
    return _wrapped(tokens, [factor * onset for onset in onsets])


def _subgroup(tokens: Tokens, generator: int) -> list[int]:
    if not (n := tokens.period):
        raise InputError(f"{generator}Z is not a finite set. Add --period to take it in Z_n.")
    if tokens.accept("_") and tokens.bracketed() != n:
        raise InputError(f"The subgroup is not one of Z_{n}. Check --period.")
    _spend(tokens, n // (step := gcd(generator, n)))
    return list(range(0, n, step))


def _set(tokens: Tokens) -> list[int]:
    if tokens.accept("I"):  # I_k is {0, 1, ..., k-1}
        tokens.accept("_")
        if (length := tokens.bracketed()) < 1:
            raise InputError(f"I_{length} has no onsets. I_k is the set 0, 1, ..., k-1.")
        _spend(tokens, length)
        return list(range(tokens.beat(length - 1) + 1))
    closing = tokens.open()
    if not closing:
        raise tokens.unexpected("a set")
    if not tokens.at_number() or tokens.peek(1) in (*CLOSING, "I", "Z", "*", "·", "⊕", "+"):
        onsets = _union(tokens)
    else:
        onsets = _members(tokens)
    tokens.close(closing)
    return onsets


def _members(tokens: Tokens) -> list[int]:
    onsets: list[int] = []
    step, run_ended = 1, 0
    while tokens.at_number() or tokens.peek() in ELLIPSES:
        if tokens.accept(*ELLIPSES):
            tokens.accept(",", ";")
            # A run that shows only its first member keeps the step of the run before.
            step = onsets[-1] - onsets[-2] if len(onsets) > run_ended + 1 else step
            onsets += tokens.run(onsets[-1], tokens.beat(tokens.bracketed()), step)
            run_ended = len(onsets)
        else:
            onsets.append(tokens.beat(tokens.number()))
        tokens.accept(",", ";")
    return onsets
