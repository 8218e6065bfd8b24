"""The formula of a signature's total: derive it, tidy it, and say what it rests on."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from math import prod

from ..census.split import splits
from ..evidence import Evidence, account
from ..rhythms.arithmetic import least_period
from ..rhythms.errors import InputError, StuckError, VuzaError, check_choice
from ..workers.progress import Progress
from .derivation import Of, derived, patterns_of
from .equations import Equation, text
from .expansion import Polynomial, Ring
from .naming import assembled
from .signatures import LETTERS, Signature, ranked_primes, read, spelt
from .tidying import Tidier
from .typesetting import LATEX, MATHML, program, typeset

LONGEST_TEXT = 3_000  # characters
# Past any of these a formula is far longer than that, and no work goes into its looks.
_MOST_DIVISORS = 32
_MOST_LEVELS = 8
_MOST_PRODUCTS = 100


class _NoFormulaError(VuzaError):
    pass


@dataclass(frozen=True)
class Formula:
    """The Vuza rhythms or ordered canons of a signature, up to translation of each voice.

    Its primes differ. Unless other letters were typed, they are p, q, r, s, t and u, in the order
    of their exponents, largest first.
    """

    signature: tuple[int, ...]
    letters: tuple[str, ...]  # for the prime of each exponent
    of: Of
    period: int | None  # the one that it was asked for by
    identity: bool  # whether it is shown for all primes, and not only tested at random points
    is_short: bool  # whether it is given as text, LaTeX and MathML
    _equations: list[Equation] = field(repr=False, compare=False)
    _for_program: list[Equation] = field(repr=False, compare=False)

    @property
    def evidence(self) -> Evidence:
        every = splits(least_period(self.signature))
        return Evidence(("formula",), all(split.t2_proved for split in every))

    @property
    def _spelt(self) -> str:
        exponents = dict(sorted(zip(self.letters, self.signature, strict=True)))
        return spelt(list(exponents.values()), list(exponents))

    @property
    def notes(self) -> list[str]:
        """What it counts, which prime is which, how far it is shown, and what it rests on."""
        what = "ordered Vuza canons" if self.of == "canons" else "Vuza rhythms"
        each = " of each voice" * (self.of == "canons")
        notes = [f"The {what} of period {self._spelt}, up to translation{each}."]
        if self.period:
            values = zip(LETTERS, ranked_primes(self.period), strict=False)
            notes.append(f"Period {self.period} has {', '.join(f'{x} = {p}' for x, p in values)}.")
        notes.append(
            "It is an identity for all distinct primes: each count that it takes as 0 expands to 0."
            if self.identity
            else "It was only tested at random points, and is not shown for all primes. "
            "`vuza census` counts a period exactly."
        )
        return [*notes, account(self.evidence)]

    def text(self) -> str:
        """Equations: the total first, and then the names that it uses."""
        return text(self._readable())

    def latex(self) -> str:
        """An `aligned` environment, for display mathematics with amsmath."""
        return typeset(self._readable(), LATEX)

    def mathml(self) -> str:
        """One `math` element, in presentation MathML."""
        return typeset(self._readable(), MATHML)

    def python(self) -> str:
        """A program with no imports, which defines `total(p, q, ...)` in exact integers.

        Its arguments are in the order of the alphabet.
        """
        return program(self._for_program, sorted(self.letters), self.notes)

    def _readable(self) -> list[Equation]:
        if not self.is_short:
            raise InputError(
                f"The formula for the {self.of} of {self._spelt} is too long to read: "
                f"{len(text(self._equations)):,} characters, where the limit is {LONGEST_TEXT:,}. "
                "Use --format python."
            )
        return self._equations


def formula(
    period_or_signature: int | str | Sequence[int],
    of: Of = "canons",
    *,
    progress: Progress | None = None,
) -> Formula:
    """The total of every period that has these exponents.

    >>> print(formula("p^3 q^2", of="rhythms").notes[0])
    The Vuza rhythms of period p^3 q^2, up to translation.
    """
    signature, letters, period = read(period_or_signature)
    check_choice(of, "total", ("canons", "rhythms"))
    ring, patterns, identity = Ring(), patterns_of(signature), True
    products: list[tuple[int, list[Polynomial]]] = []
    progress = progress or Progress()
    progress.stage(f"Deriving the formula of {spelt(signature)}", len(patterns))
    while patterns:  # each is let go with its counts
        pattern, weight = patterns.popitem()
        try:
            summands, zeros = derived(pattern, of)
        except StuckError:
            raise _NoFormulaError(
                f"The rules give no formula for the {of} of {spelt(signature)}. `vuza census` "
                "counts one such period at a time, by the same rules with finite sums, and on the "
                f"counter where those fail. Try: vuza census {period or least_period(signature)}"
            ) from None
        identity = identity and all(map(ring.vanishes, zeros))
        products += [(weight, list(map(ring.expanded, summand))) for summand in summands]
        ring.forget_counts()
        progress.advance(1)
    progress.stage("Gathering its terms", 1)
    thorough = _is_small(signature) and len(products) <= _MOST_PRODUCTS
    both = assembled(signature, of, Tidier(ring, thorough), products)
    progress.advance(1)
    is_short = thorough and len(text(both[0])) <= LONGEST_TEXT
    typed = dict(zip(LETTERS, letters, strict=False))
    shown, exact = ([own.renamed(typed) for own in equations] for equations in both)
    return Formula(signature, letters, of, period, identity, is_short, shown, exact)


def short_formula(signature: int | str | Sequence[int], of: Of = "canons") -> Formula | None:
    """As `formula` if that gives a short one. Otherwise None, and soon."""
    with suppress(_NoFormulaError):
        if _is_small(read(signature).signature) and (found := formula(signature, of)).is_short:
            return found
    return None


def _is_small(signature: Signature) -> bool:
    return prod(e + 1 for e in signature) <= _MOST_DIVISORS and sum(signature) <= _MOST_LEVELS
