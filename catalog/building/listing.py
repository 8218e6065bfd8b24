"""The stages of a build that count the complements of single rhythms, and list those that fit."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict
from functools import partial
from itertools import groupby
from math import inf
from operator import attrgetter
from typing import NamedTuple

from ...generator import Construction, Rhythm
from ...generator.complement_search.search import Solved, solve
from ...generator.evidence import several
from ...generator.rhythms.arithmetic import decimal_text
from ..record.manifest import Kind, Listing
from ..record.rows import Row, construction_in, counted_row, kind_in, whole
from ..record.settling import with_whole_kinds
from .jobs import Job, Written, estimate, new_jobs, shard_task
from .run import Run, Setting

_period, _solved_period = attrgetter("period"), attrgetter("rhythm.period")


class Count(NamedTuple):
    """Of a rhythm's complements."""

    value: int
    engines: tuple[str, ...]
    solved: Solved | None = None  # if the list is wanted


def repair_lists(run: Run, periods: list[int]) -> None:
    """Make again the files of these periods that have been deleted."""
    missing, broken = set(run.store.opened.missing()), {}
    for period in map(run.store.period, periods):
        for i, listing in enumerate(period.listings):
            if listing.rhythm and missing.intersection(listing.files):
                broken[Rhythm(period.period, listing.rhythm)] = period.listings[:i]
    if broken:
        found = (x.solved for x in count_all(run, list(broken), inf).values() if x.solved)
        _write(run, [job for solved in found for job in new_jobs(broken[solved.rhythm], [solved])])


def add_constructions(run: Run, chosen: list[Construction]) -> None:
    periods = map(run.store.period, {construction.period for construction in chosen})
    known = {construction_in(row): row for one in periods for row in one.rows("constructions")}
    rhythms = {c: c.rhythm.normal_form() for c in chosen if c not in known or _fits(run, known[c])}
    found = count_all(run, list(rhythms.values()), run.max_rows)
    for n, new in groupby(sorted(rhythms.keys() - known.keys(), key=_period), _period):
        rows, origins = list(run.store.period(n).rows("constructions")), []
        for c in new:
            count, cells = found[rhythms[c]], asdict(c) | {"onsets": c.rhythm.onsets}
            rows.append(counted_row(rhythms[c], count.value, **cells))
            origins.append(run.setting.origin("constructions", "auto", *count.engines))
        rows.sort(key=construction_in)
        run.store.change(run.store.period(n).with_rows(origins, constructions=rows))
    _list(run, found)


def list_voices(run: Run, periods: list[int], known: dict[Rhythm, Count]) -> None:
    """List the complements of the witnesses' voices, of which some may have just been solved."""
    voices = (row for n in periods for row in run.store.period(n).rows("witnesses"))
    least = sorted(least_of_each_kind(row for row in voices if _fits(run, row)).values())
    found = known | count_all(run, [x for x in least if x not in known], run.max_rows)
    _list(run, {rhythm: found[rhythm] for rhythm in least})


def _fits(run: Run, row: Row) -> bool:
    return not row["listed"] and whole(row["complement_count"]) <= run.max_rows


def least_of_each_kind(rows: Iterable[Row]) -> dict[tuple[int, Kind], Rhythm]:
    """Rhythms of one kind have the same complements, so the least stands for them all."""
    voices = (((row["period"], kind_in(row)), Rhythm(row["period"], row["onsets"])) for row in rows)
    return dict(sorted(voices, reverse=True))


def count_all(run: Run, rhythms: list[Rhythm], max_rows: float) -> dict[Rhythm, Count]:
    tasks = {rhythm: partial(_count_task, run.setting, rhythm, max_rows) for rhythm in rhythms}
    stage = f"Counting the complements of {several(len(tasks), 'rhythm')}"
    return dict(zip(tasks, run.workers.stage(stage, tasks.values()), strict=True))


def _count_task(setting: Setting, rhythm: Rhythm, max_rows: float) -> Count:
    """Count by the reductions. If the list is wanted, keep the solved cores for its shards."""
    known = setting.recall(rhythm, tuple[str, tuple[str, ...]])
    if known and whole(known[0]) > max_rows:
        return Count(whole(known[0]), known[1])
    solved = solve(rhythm, "auto", setting.solver)
    setting.keep(rhythm, (decimal_text(solved.count), engines := tuple(solved.engines)))
    if solved.count > max_rows:
        return Count(solved.count, engines)
    ready = solved.with_cores_listed() if setting.method == "auto" else solved
    return Count(solved.count, engines, ready)


def _list(run: Run, found: dict[Rhythm, Count]) -> None:
    """The longest period first, so that no worker is left alone with a long list at the end."""
    wanted = (x.solved for x in found.values() if x.solved)
    periods = groupby(sorted(wanted, key=_solved_period, reverse=True), _solved_period)
    _write(run, [job for n, own in periods for job in new_jobs(run.store.period(n).listings, own)])


def _write(run: Run, jobs: list[Job]) -> None:
    words, auto = estimate(jobs, run.setting.partial), run.setting.method == "auto"
    shards = [(job, job.shards(divisible=auto)) for job in jobs]
    run.workers.progress.stage(f"Listing {words}", sum(job.solved.count for job in jobs))
    tasks = (partial(shard_task, run.setting, job, shard) for job, own in shards for shard in own)
    results = run.workers.map(tasks)
    for job, own in shards:
        if not auto:
            run.store.commit()
        parts = []
        for shard in own:
            parts.append(next(results))
            run.workers.progress.advance(sum(stop - start for start, stop in shard))
            if len(parts) == len(own):
                _add_listing(run, job.solved.rhythm, parts)
            run.store.commit_if_due()
    run.store.commit()


def _add_listing(run: Run, rhythm: Rhythm, parts: list[Written]) -> None:
    # One that added nothing is not recorded, since a resumed build would have skipped it.
    if files := tuple(file for part in parts for file in part.files):
        kinds = sum((Counter(dict(part.kinds)) for part in parts), Counter[Kind]())
        period = with_whole_kinds(run.store.period(rhythm.period), kinds)
        period = period.with_rows([parts[0].origin])
        run.store.change(period.with_listing(Listing(rhythm.period, rhythm.onsets, files)))
