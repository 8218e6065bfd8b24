"""Answer a request: canons that plain code has checked, or what would help if there is none."""

import math
import operator
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice

from ..census.families import SplitCount
from ..census.split import splits
from ..census.totals import Totals, totals_of
from ..checks.canons import check_canon
from ..drawing.families import check_voices, work_out
from ..evidence import Evidence, accounts, several
from ..methods.deadline import Deadline
from ..rhythms.errors import CUT_SHORT, IncompleteError, InputError, OverBudgetError, VuzaError
from ..workers.progress import Progress
from .candidates import FIRST_BUDGET
from .request import Request, as_option, span
from .search import PATIENCE, Search, Voices
from .wishes import MEASURED, Wish, has_room

MAX_COUNT = 100_000
_LONG = 1000  # past this period, working out all the families takes longer than an easy search
HINT_SECONDS = 3.0


@dataclass(frozen=True)
class Finding:
    """What a search found. It is true if it has canons, and if not, none exists."""

    canons: tuple[Voices, ...]  # each an inner and an outer voice, in normal form
    least: int | None  # their value for the wish that asks for the least, once that is proved
    complete: bool  # False only in the `found` of an `IncompleteError`
    notes: tuple[str, ...]  # what a person should know, such as what a proof rests on

    def __bool__(self) -> bool:
        return bool(self.canons)


@dataclass
class Answer:
    """One search of the requests' periods in turn, up to the first that has a canon."""

    requests: Sequence[Request]
    count: int
    seed: int
    timeout: float | None
    progress: Progress
    vouch: Callable[[Totals, int | None], Evidence]  # for the totals with so many voices

    def __post_init__(self) -> None:
        if not 1 <= operator.index(self.count) <= MAX_COUNT:
            raise InputError(f"--count must be between 1 and {MAX_COUNT:,}, not {self.count}.")
        self.deadline = Deadline(self.timeout)
        self.notes: list[str] = []  # once the canons have ended
        self._claims: list[str] = []  # each as it is proved
        self._searched: list[Totals] = []
        self._spare: list[Voices] = []  # the best so far, until some canon is given
        self._least: int | None = None
        self._loss = ""  # what the answer would lack, if the search ended now

    def finding(self) -> Finding:
        canons: list[Voices] = []
        try:
            canons.extend(self.canons())
        except IncompleteError as error:
            if canons:
                error.found = Finding(tuple(canons), self._least, False, tuple(self.notes))
            raise
        return Finding(tuple(canons), self._least, True, tuple(self.notes))

    def canons(self) -> Generator[Voices, None, None]:
        """Each as it comes. If the search is cut short, the best so far comes before the error."""
        advice: list[str] = []
        try:
            for request in self.requests:
                n, self._claims = request.period, request.refusal(below=request.period)
                self._loss = f"before a canon{request.where} was found or shown not to exist"
                self.deadline.check()
                if not request.ranging:
                    check_voices(n, request.voices)
                    if easy := self._with_fewest_voices(request):
                        yield easy
                        return
                elif not any(_voices_with_room(request)):
                    continue
                counts = work_out(n, None, self.progress, self.deadline, request.voices)
                self._searched.append(totals_of(counts))
                if (yield from self._of_period(request, counts)):
                    return
            self._claims = request.refusal(below=math.inf)
            if not request.ranging:
                self._loss = "before all was tried that might help"
                soon = Deadline(self.deadline.left(HINT_SECONDS))
                advice += hints(request, counts, self.seed, soon)
        except CUT_SHORT as stop:
            yield from self._spare
            raise self.deadline.cut_short(stop, self._loss) from None
        finally:
            # Only a claim has grounds. A canon is checked by itself.
            searched = self._searched if self._claims else ()
            grounds = {totals.period: self.vouch(totals, request.voices) for totals in searched}
            self.notes = [*self._claims, *accounts(grounds), *advice]
            for note in self.notes:
                self.progress.note(note)

    def _with_fewest_voices(self, request: Request) -> Voices | None:
        """If any one canon will do and such a one is easy, the other sizes are not worked out."""
        n, is_free = request.period, self.count == 1 and not (request.voices or request.least)
        if not (fewest := n > _LONG and is_free and min(_voices_with_room(request), default=0)):
            return None
        counts = work_out(n, None, self.progress, self.deadline, fewest)
        narrow = replace(request, voices=fewest)
        with Search(counts, narrow, self.seed, self.deadline) as search, suppress(OverBudgetError):
            canon = search.first(n, 4 * FIRST_BUDGET)
            return canon and _checked(canon, request, n)
        return None

    def _of_period(
        self, request: Request, counts: Sequence[SplitCount]
    ) -> Generator[Voices, None, bool]:
        """It returns whether there were any."""
        where, given = request.where, 0
        with Search(counts, request, self.seed, self.deadline, self.progress) as search:
            for best, bound in search.improving():
                self._spare = [_checked(best, request, bound)]
                if request.ranging:
                    least = f"the least that has such a canon is {request.period}"
                    self._claims = [f"Of {span(request.periods)}, {least}."]
                if request.least:
                    option = request.option_at(bound)
                    found = f"{option} is only the best found{where}"
                    self._loss = f"so {found}. It is not proved to be the least"
            if not self._spare:
                return False
            if request.least:
                self._least = bound
                self._claims.append(f"The least that can be met{where} is {option}.")
            more = f"of {self.count:,} canons found{where}. There may be more"
            self._loss = f"with 1 {more}"
            self.progress.stage(f"Finding {several(self.count, 'canon')}", self.count)
            for given, canon in enumerate(islice(search.canons(bound, best), self.count), 1):
                self._spare, self._loss = [], f"with {given:,} {more}"
                yield _checked(canon, request, bound)
                self.progress.advance(1)
        if given < self.count:
            found = f"{given:,} of the {self.count:,} asked for"
            self._claims.append(f"That is all that exist{where}: {found}.")
        return True


def _voices_with_room(request: Request) -> Iterator[int]:
    """The numbers of voices that the wishes may allow. It needs no families, which may be slow."""
    for split in splits(n := request.period):
        for side in request.sides(split):
            if all(has_room(request.wishes(role), split.size(side ^ role), n) for role in (0, 1)):
                yield split.size(1 - side)


def _checked(canon: Voices, request: Request, bound: int) -> Voices:
    """By the definitions, with no use of the CNF or of the families."""
    inner, outer = canon
    met = all(wish.within(bound).holds(canon[role]) for role, wish in request.each)
    if not (met and check_canon(inner, outer) and request.voices in (None, outer.size)):
        raise VuzaError(
            f"The search gave {inner.code} and {outer.code}, which are not a Vuza canon with these "
            "wishes. Run `vuza verify` on the catalog. If it passes, this is a fault in vuza."
        )
    return canon


def hints(
    request: Request, counts: Sequence[SplitCount], seed: int, deadline: Deadline
) -> Iterator[str]:
    """What can be proved before the deadline. Nothing else is said."""

    def first(other: Request, counts: Sequence[SplitCount] = counts) -> Voices | None:
        with Search(counts, other, seed, deadline) as search:
            return search.first(other.period, PATIENCE)

    asked = [(role, wish) for role, wish in request.each if not wish.is_least]
    culprits = []
    with suppress(IncompleteError):
        for one in asked if len(asked) > 1 else ():
            with suppress(OverBudgetError):
                if not first(request.asking([one])):
                    culprits.append(one)
                    yield f"{as_option(*one)} is already impossible by itself."
        for role, wish in culprits or asked:
            others = [] if culprits else [one for one in asked if one != (role, wish)]
            with suppress(OverBudgetError):
                if wish.name in MEASURED:
                    loosened = request.asking([*others, (role, Wish(wish.name))])
                    with Search(counts, loosened, seed, deadline) as search:
                        yield from _nearest(search)
                elif others and first(request.asking(others)):
                    yield f"There is one without {as_option(role, wish)}."
        with suppress(OverBudgetError):
            every = work_out(request.period, None, Progress(), deadline) if request.voices else ()
            if canon := first(replace(request.asking(asked), voices=None), every):
                yield f"There is one with --voices {canon[1].size}."


def _nearest(search: Search) -> Iterator[str]:
    request, best = search.request, ""
    company = "With the other wishes" if len(request.each) > 1 else "With no other wish"
    try:
        for _, value in search.improving():
            best = request.option_at(value)
    except IncompleteError:
        if best:
            yield f"{company}, {best} can be met, and perhaps better."
        raise
    if best:
        yield f"{company}, the best that can be met is {best}."
