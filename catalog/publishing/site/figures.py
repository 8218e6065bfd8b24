"""Numbers as a page shows them. Totals pass every float, so they go through `Decimal`."""

from decimal import Decimal
from itertools import count

from ...verifying.row_checks import primes_of
from .markup import Html, joined, tag

_READABLE = 10**12  # past this, the eye cannot tell a number's size from its digits
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def exact(number: int) -> Html:
    """Every digit. A long number may break after a comma."""
    digits = f"{Decimal(number):,}"
    return Html(digits if number < _READABLE else digits.replace(",", ",<wbr>"))


def _scientific(number: int) -> list[str]:
    return f"{Decimal(number):.2e}".split("e+")


def figure(number: int) -> Html:
    """Every digit, under the number's rough size if it is long.

    >>> figure(1512), figure(9_999 * 10**12).partition("</span>")[0]
    ('1,512', '<span class="rough">≈ 1.00 × 10<sup>16</sup>')
    """
    if number < _READABLE:
        return exact(number)
    mantissa, power = _scientific(number)
    rough = tag("span", f"≈ {mantissa} × 10", tag("sup", power), class_="rough")
    return joined([rough, tag("span", exact(number), class_="digits")], " ")


def roughly(number: int) -> str:
    """For a sentence.

    >>> roughly(1512), roughly(2**64)
    ('1,512', 'roughly 1.84 × 10¹⁹')
    """
    if number < _READABLE:
        return f"{number:,}"
    mantissa, power = _scientific(number)
    return f"roughly {mantissa} × 10{power.translate(_RAISED)}"


def several(number: int, one: str, many: str = "") -> str:
    """
    >>> several(1, "split"), several(1200, "family", "families")
    ('1 split', '1,200 families')
    """
    return f"{Decimal(number):,} {one if number == 1 else many or one + 's'}"


def factored(n: int) -> Html:
    """
    >>> factored(120)
    '2<sup>3</sup> · 3 · 5'
    """
    powers = ((p, next(e for e in count(1) if n % p ** (e + 1))) for p in primes_of(n))
    return joined((joined([p, tag("sup", e) if e > 1 else ""]) for p, e in powers), " · ")
