"""A list of numbers may be onsets, durations or bits. Never guess between two."""

from itertools import accumulate, pairwise

from ..rhythms.errors import InputError, quoted
from ..rhythms.rhythm import Rhythm, support
from .typed_text import whole_number

_MEND = "Check the rhythm and the period."


class NeedsPeriodError(InputError):
    """The text does not tell its own period."""


class TwoWaysError(InputError):
    """The text reads as two different rhythms."""


def required(period: int | None, what: str) -> int:
    if period is None:
        raise NeedsPeriodError(f"{what} need --period, the number of beats in the cycle.")
    return period


def read_list(
    body: str, tokens: list[str], period: int | None, wanted: str | None, wraps: bool = False
) -> Rhythm:
    """`tokens` are the numbers in `body`. With `wraps`, those of a set are reduced."""
    bits = not "".join(tokens).strip("01")
    listed = (body[0] == "{" or "0" in tokens) and ("," in body or not bits)
    is_set = wanted == "onsets" or (listed and not wanted)
    if wraps and is_set and period and len(beats := {*map(whole_number, tokens)}) == len(tokens):
        return Rhythm(period, [beat % period for beat in beats])
    if wanted in ("onsets", "durations", "polynomial"):
        return _read_as(wanted, tokens, period, rests=True)
    if wanted in ("binary", "pattern") if bits else tokens[0] == "0":
        return _read_as("binary" if bits else "onsets", tokens, period)
    found, errors = {}, []
    for way in _ways(body, tokens, period):
        try:
            found[way] = _read_as(way, tokens, period)
        except InputError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    if body[0] == "{" and "onsets" in found:  # braces make it a set
        return found["onsets"]
    if len(set(found.values())) > 1:
        ways, flags = " or ".join(found), " or --as ".join(found)
        raise TwoWaysError(f"Is {quoted(body)} {ways}? It reads either way. Add --as {flags}.")
    return found.popitem()[1]


def _ways(body: str, tokens: list[str], period: int | None) -> tuple[str, ...]:
    """How the list could be meant, the likeliest way first."""
    digits, bar = "".join(tokens), len(tokens[0])
    if not digits.strip("01"):
        one_word = len(digits) > 1 and body == tokens[0]
        padded = any(len(token) > 1 and token[0] == "0" for token in tokens)
        if padded or (not period and (one_word or bar == len(digits) > 5)):
            return ("binary",)
        barred = all(len(token) == bar for token in tokens[:-1]) and len(tokens[-1]) <= bar
        in_bars = barred and (len(digits) == period or (len(tokens) > 1 and bar > 2))
        if one_word or in_bars or len(digits) == len(tokens) > 2:
            return "binary", "onsets", "durations"
    values = list(map(whole_number, tokens))
    if 0 in values or (min(values) < 0 and period not in (None, sum(map(abs, values)))):
        return ("onsets",)
    rising = len(values) > 1 and all(a < b for a, b in pairwise(values))
    lisp = body[0] == "(" and "," not in body  # how OpenMusic writes durations
    distinct = len(set(values)) == len(values)
    if not period and ((rising and not lisp) or (body[0] == "{" and distinct) or body.isdigit()):
        raise NeedsPeriodError(
            f"Is {quoted(body)} onsets or durations? "
            "Add --period for onsets, or --as durations for durations."
        )
    if not (period and distinct) or min(values) < 0 or (lisp and values != sorted(values)):
        return ("durations",)
    return "onsets", "durations"


def _read_as(way: str, tokens: list[str], period: int | None, rests: bool = False) -> Rhythm:
    digits = "".join(tokens)
    if way == "binary":
        if period not in (None, len(digits)):
            raise InputError(f"The pattern has {len(digits)} beats, not {period}. {_MEND}")
        if "1" not in digits:
            raise InputError("The pattern has only rests, so no onsets. Mark strokes with x or 1.")
        return Rhythm(len(digits), (beat for beat, bit in enumerate(digits) if bit == "1"))
    if way == "polynomial":  # its coefficients, of which the last zeros may be left out
        terms = dict(enumerate(map(whole_number, tokens if digits.strip("01") else digits)))
        return Rhythm(period or len(terms), support(terms))
    values = list(map(whole_number, tokens))
    if way == "onsets":
        return Rhythm(required(period, "These look like onsets, and onsets"), values)
    if min(values) < 0 and not rests:  # as in OpenMusic, but only among known durations
        raise InputError(f"{min(values)} is negative. For rests in durations, add --as durations.")
    if 0 in values:
        raise InputError("A duration cannot be 0. If these are onsets, give --period.")
    if period is None and len(values) == 1 and values[0] > 9:
        mend = "Put spaces between them, or give the period."
        raise NeedsPeriodError(f"Is {values[0]} one duration, or one for each digit? {mend}")
    *starts, total = accumulate(map(abs, values), initial=0)
    if period not in (None, total):
        raise InputError(f"The durations sum to {total}, not {period}. {_MEND}")
    return Rhythm(total, [start for start, value in zip(starts, values, strict=True) if value > 0])
