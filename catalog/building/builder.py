"""Build a catalog, or add to one: the constructions first, then the census if it is asked for."""

import shutil
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from numbers import Real

from msgspec.structs import replace

from ...generator import Construction, InputError, Rhythm
from ...generator import constructions as constructions_of
from ...generator.census import splits
from ...generator.methods import DEFAULT_SOLVER
from ...generator.rhythms.arguments import check_several, check_type, wrong_type
from ...generator.search import Method, Solved, check_method
from ..progress import Progress, listener
from ..record.contents import Source, contents, kind_of
from ..record.manifest import (
    Count,
    Counted,
    Kind,
    KindCount,
    Listing,
    Period,
    SolvedSplit,
    Tally,
    Voice,
)
from ..storage.folder import Location, folder_to_write
from ..storage.store import PARTIAL, Store, existing_manifest, writing
from ..summary import Summary, summarize
from ..workers import Workers, start_workers
from .counting import check_periods, counting_stage, note_unproved
from .plan import Job, estimate, new_jobs, repair_job
from .tasks import Setting, Written, count_task, shard_task, split_task, tally_task, versions

DEFAULT_MAX_ROWS = 1_000_000
# Up to here the solver finds witnesses in seconds, which prove completeness a second way.
LAST_SOLVED_PERIOD = 320
_COMMIT_SECONDS = 0.5
_MOST_CONSTRUCTIONS = 100_000  # each takes over 200 bytes of the manifest


def build(
    periods: Iterable[int] = (),
    *,
    constructions: Iterable[Construction] = (),
    catalog: Location = None,
    complete: bool = False,
    max_rows: int = DEFAULT_MAX_ROWS,
    method: Method = "auto",
    solver: str = DEFAULT_SOLVER,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Summary:
    """Add every construction of the periods, and the constructions named, to a catalog.

    `complete` also counts every Vuza canon of the periods. A rhythm with more than `max_rows`
    complements is counted and not listed. What the catalog has is skipped, and a run that was
    cut short resumes. The summary covers the periods asked for.
    """
    whole = check_periods(periods)
    chosen = _constructions(whole, constructions)
    if not chosen:
        raise InputError(
            "Nothing to build. Give a period, as in `vuza build 72`, or --construction."
        )
    if complete and not whole:
        raise InputError("--complete needs a period, as in `vuza build 72 --complete`.")
    if not isinstance(max_rows, Real):  # 1e6 and math.inf will do
        raise wrong_type(max_rows, "max_rows", "a number")
    if max_rows < 0:
        raise InputError(f"--max-rows must be 0 or more, not {max_rows}.")
    folder, progress = folder_to_write(catalog), listener(progress)
    setting = Setting(folder / PARTIAL, method, check_method(method, solver), versions())
    existing_manifest(folder)
    touched = sorted({construction.period for construction in chosen})
    with start_workers(jobs, scheduler) as workers, writing(folder, progress) as store:
        progress.note(_scale(touched, chosen, whole if complete else []))
        fresh = [setting.staging(n) for n in touched if not setting.staging(n).exists()]
        for staging in fresh:
            staging.mkdir(parents=True)
        run = _Run(store, workers, setting, max_rows, progress)
        run.repair(touched)
        try:
            run.add_constructions(chosen)
        except InputError:  # refused, so there is nothing to resume
            for staging in fresh:
                shutil.rmtree(staging)
            raise
        if complete:
            run.add_tallies(whole)
            run.add_witnesses([n for n in whole if n <= LAST_SOLVED_PERIOD])
            run.list_voices(whole)
        store.sweep()
        shutil.rmtree(setting.partial, ignore_errors=True)  # with what any stopped build left
        return summarize(folder, map(store.period, touched))


def _constructions(periods: list[int], named: Iterable[Construction]) -> list[Construction]:
    mend = "Make one with Construction(2, 2, 3, 3, 2)."
    given = check_several(named, "constructions", "[Construction(2, 2, 3, 3, 2)]")
    chosen = {check_type(one, Construction, "A construction", mend) for one in given}
    for n in periods:
        chosen.update(constructions_of(n))
        if len(chosen) > _MOST_CONSTRUCTIONS:
            raise InputError(
                f"By period {n} this build has over {_MOST_CONSTRUCTIONS:,} constructions, which "
                "is more than a manifest can hold. Share the periods among several catalogs."
            )
    return sorted(chosen)


def _scale(periods: list[int], chosen: list[Construction], whole: list[int]) -> str:
    def several(count: int, thing: str) -> str:
        return f"{count:,} {thing}{'s' * (count != 1)}"

    census = f", and the census of {several(len(whole), 'period')}" * bool(whole)
    return (
        f"This build has {several(len(chosen), 'construction')} in "
        f"{several(len(periods), 'period')}{census}."
    )


@dataclass
class _Run:
    store: Store
    workers: Workers
    setting: Setting
    max_rows: int
    progress: Progress
    changed: dict[int, Period] = field(default_factory=dict)
    due: float = field(default_factory=lambda: time.monotonic() + _COMMIT_SECONDS)

    def period(self, n: int) -> Period:
        return self.changed.get(n) or self.store.period(n)

    def commit(self) -> None:
        if self.changed:
            self.store.commit(self.changed.values(), *map(self.setting.staging, self.changed))
            self.changed = {}

    def commit_if_due(self) -> None:
        """A commit rewrites the small tables, so quick results share one."""
        if self.changed and (start := time.monotonic()) > self.due:
            self.commit()
            self.due = time.monotonic() + max(_COMMIT_SECONDS, 10 * (time.monotonic() - start))

    def repair(self, periods: list[int]) -> None:
        """Make again the files of these periods that have been deleted."""
        if not (missing := self.store.missing()):
            return
        self.changed = {n: held for n in periods if (held := self.period(n)).constructions}
        broken = {
            Rhythm(n, listing.source): listing.count.value
            for n in periods
            for listing in self.period(n).listings
            if any(file.path in missing for file in listing.files)
        }
        found = self.count(list(broken), max(broken.values(), default=0)).values()
        self.write([repair_job(self.period(s.rhythm.period), s) for _, s in found if s])

    def add_constructions(self, chosen: list[Construction]) -> None:
        known = {
            counted.construction: source
            for n in {construction.period for construction in chosen}
            for counted, source in zip(
                self.period(n).constructions, contents(self.period(n)).constructions, strict=True
            )
        }
        rhythms = {
            c: c.rhythm.normal_form() for c in chosen if c not in known or self.fits(known[c])
        }
        found = self.count(list(rhythms.values()), self.max_rows)
        for construction, rhythm in rhythms.items():
            if construction not in known:
                period = self.period(construction.period)
                counted = (
                    *period.constructions,
                    Counted(construction.parameters, found[rhythm][0]),
                )
                ordered = tuple(sorted(counted, key=lambda entry: entry.parameters))
                self.changed[period.period] = replace(period, constructions=ordered)
        self.write(self.jobs(solved for _, solved in found.values()))

    def add_tallies(self, periods: list[int]) -> None:
        by_period = [splits(n) for n in periods if self.period(n).tally is None]
        note_unproved(periods, self.progress)
        self.progress.stage(counting_stage(by_period), sum(map(len, by_period)))
        results = self.workers.map(
            partial(tally_task, self.setting, split) for own in by_period for split in own
        )
        origin = self.setting.origin("families", "regions", self.setting.solver)
        for own in by_period:
            counted = []
            for result in islice(results, len(own)):
                counted.append(result)
                self.progress.advance(1)
            n = own[0].period
            self.changed[n] = replace(self.period(n), tally=Tally(tuple(counted), origin))
            self.commit_if_due()

    def add_witnesses(self, periods: list[int]) -> None:
        open_splits = [s for n in periods if self.period(n).census is None for s in splits(n)]
        self.progress.stage("Finding witnesses", len(open_splits))
        witnesses = []
        for result in self.workers.map(partial(split_task, self.setting, s) for s in open_splits):
            witnesses.append(result)
            self.progress.advance(1)

        voices = [
            Rhythm(split.period, onsets)
            for split, result in zip(open_splits, witnesses, strict=True)
            for pair in result.pairs
            for onsets in pair
        ]
        least = _least_of_each_kind(voices)
        found = self.count(sorted(least.values()), 0)

        def counted(n: int, onsets: tuple[int, ...]) -> Voice:
            return Voice(onsets, found[least[n, kind_of(Rhythm(n, onsets))]][0])

        for split, result in zip(open_splits, witnesses, strict=True):
            n, period = split.period, self.period(split.period)
            pairs = tuple((counted(n, a), counted(n, b)) for a, b in result.pairs)
            census = (*(period.census or ()), SolvedSplit(split.inner, pairs, result.origin))
            self.changed[n] = replace(period, census=census)

    def list_voices(self, periods: list[int]) -> None:
        held = map(contents, map(self.period, periods))
        voices = [voice.rhythm for one in held for voice in one.voices if self.fits(voice)]
        found = self.count(sorted(_least_of_each_kind(voices).values()), self.max_rows)
        self.write(self.jobs(solved for _, solved in found.values()))

    def fits(self, source: Source) -> bool:
        return not source.listed and source.count.value <= self.max_rows

    def count(
        self, rhythms: list[Rhythm], max_rows: int
    ) -> dict[Rhythm, tuple[Count, Solved | None]]:
        found = dict.fromkeys(rhythms)
        self.progress.stage("Counting complements", len(found))
        results = self.workers.map(partial(count_task, self.setting, r, max_rows) for r in found)
        counts = {}
        for rhythm, result in zip(found, results, strict=True):
            counts[rhythm] = result
            self.progress.advance(1)
        return counts

    def jobs(self, wanted: Iterable[Solved | None]) -> list[Job]:
        by_period = defaultdict(list)
        for solved in filter(None, wanted):
            by_period[solved.rhythm.period].append(solved)
        return [job for n in sorted(by_period) for job in new_jobs(self.period(n), by_period[n])]

    def write(self, jobs: list[Job]) -> None:
        words = estimate(jobs, self.setting.partial)
        self.progress.stage(f"Listing {words}", sum(job.solved.count for job in jobs))
        shards = [job.shards(divisible=self.setting.method == "auto") for job in jobs]
        results = self.workers.map(
            partial(shard_task, self.setting, shard) for some in shards for shard in some
        )
        for job, some in zip(jobs, shards, strict=True):
            if self.setting.method != "auto":
                self.commit()
            parts = []
            for shard, written in zip(some, islice(results, len(some)), strict=True):
                parts.append(written)
                self.progress.advance(sum(stop - start for start, stop in shard.ranges))
                if len(parts) == len(some):
                    self.add_listing(job, parts)
                self.commit_if_due()
        self.commit()

    def add_listing(self, job: Job, parts: list[Written]) -> None:
        source = job.solved.rhythm
        period = self.period(source.period)
        listings = {listing.source: listing for listing in period.listings}
        listings[source.onsets] = Listing(
            source.onsets,
            Count(str(job.solved.count), parts[0].origin),
            tuple(_total_kinds(parts)),
            tuple(file for part in parts for file in part.files),
        )
        # One that added nothing is not recorded, since a resumed build would have skipped it.
        kept = tuple(listing for listing in listings.values() if listing.files)
        self.changed[source.period] = replace(period, listings=kept)


def _least_of_each_kind(rhythms: list[Rhythm]) -> dict[tuple[int, Kind], Rhythm]:
    """Rhythms of one kind have the same complements, so the least stands for them all."""
    return {(one.period, kind_of(one)): one for one in sorted(rhythms, reverse=True)}


def _total_kinds(parts: list[Written]) -> Iterator[KindCount]:
    counts: Counter[Kind] = Counter()
    for part in parts:
        counts.update({stored.kind: stored.rhythms for stored in part.kinds})
    return (KindCount(*item) for item in sorted(counts.items()))
