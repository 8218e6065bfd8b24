"""The public censuses. The generator counts, and what it finds is compared with what is shipped."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Literal, TypedDict, TypeVar, Unpack, get_args

from ..generator import InputError
from ..generator.census.running import Census
from ..generator.census.totals import ClassTotals, KindTotals, Totals, by_size
from ..generator.census.wished import COUNTABLE, Selection
from ..generator.evidence import Evidence, accounts
from ..generator.finding.wishes import parse_wish
from ..generator.rhythms.arithmetic import divisors
from ..generator.rhythms.conditions import t2_is_proved
from ..generator.rhythms.errors import check_choice, quoted
from ..generator.workers.progress import Progress
from .building.confirming import Stored
from .storage.folder import shipped_folder

T = TypeVar("T")
UpTo = Literal["translation", "affine"]


class Options(TypedDict, total=False):
    solver: str
    jobs: int | None
    scheduler: str | None
    timeout: float | None
    progress: Progress | None


def census(
    periods: Iterable[int],
    *,
    inner: Iterable[str] = (),
    outer: Iterable[str] = (),
    up_to: UpTo = "translation",
    plain: bool = False,
    counter: bool = False,
    **options: Unpack[Options],
) -> Iterator[Totals]:
    """The exact totals of each period, in order, computed afresh.

    `inner` and `outer` are wishes: "palindromic", "primitive" and "divisor=D", each also with
    "not-". The canons are then those whose voices meet them. The rhythms are the Vuza rhythms that
    meet the inner ones, whatever their partners. `up_to` "affine" counts their affine classes.
    Totals of all canons up to translation are compared with the shipped catalog's.

    They are counted by formula, unless `counter` or `plain` asks for one of those slower ways.
    If time runs out, the periods that finished are given, and `IncompleteError` names the rest.

    >>> [(totals.rhythm_total, totals.canon_total) for totals in census([72, 108], jobs=1)]
    [(9, 36), (255, 1512)]
    >>> next(census([108], inner=["palindromic"], outer=["palindromic"], jobs=1)).canon_total
    180
    """
    run = Census(periods, plain, counter, **options)
    check_choice(up_to, "up_to", get_args(UpTo))
    wanted = []
    for voice, texts in (("inner", inner), ("outer", outer)):
        texts = [texts] if isinstance(texts, str) else texts
        wishes = frozenset(_countable(voice, text, run.periods) for text in texts)
        wanted.append(Selection(wishes, up_to == "affine"))
    if wanted == [Selection()] * 2:
        shipped = Stored(shipped_folder())
        return _checked(run, run.totals(*wanted), shipped.joined, shipped.notes)
    return _checked(run, run.totals(*wanted), lambda _: None, partial(_notes, run.way))


def census_by_class(
    periods: Iterable[int],
    *,
    plain: bool = False,
    counter: bool = False,
    **options: Unpack[Options],
) -> Iterator[ClassTotals]:
    """The rows of `class_totals`, in order, computed afresh. The options are those of `census`.

    >>> [(row.size, row.affine_rhythm_total) for row in census_by_class([72], jobs=1)]
    [(6, 1), (12, 2)]
    """
    run = Census(periods, plain, counter, **options)
    check, notes = Stored(shipped_folder()).check_classes, partial(_notes, run.way)
    return chain.from_iterable(_checked(run, run.classes(), check, notes))


def census_by_kind(
    periods: Iterable[int], *, larger: bool = True, **options: Unpack[Options]
) -> Iterator[KindTotals]:
    """Every kind, in order, computed afresh. The options are those of `census`.

    Those with size² > period can take far longer than the rest. `larger=False` leaves them out.

    >>> [(k.size, k.rhythm_total, k.complement_total) for k in census_by_kind([72], jobs=1)]
    [(6, 3, 6), (12, 4, 3), (12, 2, 3)]
    """
    from ..generator.kinds import split_kinds  # its examples are drawn, which is slow to load

    run = Census(periods, False, False, **options)
    shipped = Stored(shipped_folder())

    def check(kinds: list[KindTotals]) -> None:
        n, sums = kinds[0].period, [(k.size, k.rhythm_total, k.canon_total) for k in kinds]
        shipped.check_sizes(n, by_size(n, sums), lambda size: larger or size * size <= n)

    task = partial(split_kinds, larger={False, larger}, solver=run.solver)
    found = run.in_order("Counting the kinds of {}", "larger kinds" if larger else "kinds", task)
    kinds = (sorted(chain(*parts)) for parts in found)
    return chain.from_iterable(_checked(run, kinds, check, partial(_notes, "counter")))


def _countable(voice: str, text: str, periods: list[int]) -> str:
    """A divisor need only be one of some period's. At the others no rhythm has it."""
    numbers = [int(digits) for digits in re.findall("[1-9][0-9]{0,8}", text)]
    n = max(periods, key=lambda n: all(d < n and not n % d for d in numbers), default=72)
    if (wish := parse_wish(text, n)).name.removeprefix("not-") in COUNTABLE:
        return str(wish)
    test = f"list_max(durations({voice}_onsets, period)) <= {n // 4}"
    raise InputError(
        f"A census cannot count {quoted(str(wish))}. It counts palindromic, primitive and "
        "divisor=D, each also with not-. Estimate the share of others from draws. For "
        f"longest={n // 4}:\n"
        f'  vuza query "select avg(({test})::int) from sample_canons({n}, count := 10000)"'
    )


def _checked(
    run: Census,
    counted: Iterator[T],
    check: Callable[[T], object],
    notes: Callable[[list[T]], Iterable[str]],
) -> Iterator[T]:
    """Each period once it is checked. What they rest on is said last, also if they are not all."""
    given = []
    try:
        for one in counted:
            check(one)
            given.append(one)
            yield one
    finally:
        for note in notes(given):
            run.progress.note(note)


def _notes(way: str, given: Iterable[Totals | Sequence[ClassTotals | KindTotals]]) -> list[str]:
    """For counts that no other way has vouched for."""
    periods = (one.period if isinstance(one, Totals) else one[0].period for one in given)
    proved = {n: all(t2_is_proved(size, n) for size in divisors(n)) for n in periods}
    return accounts({n: Evidence((way,), own) for n, own in proved.items()})
