"""Draw a listed rhythm of a kind without reading the whole list. `random-canon` calls this."""

from bisect import bisect_right
from functools import cache
from itertools import accumulate
from typing import Any

from ...catalog.internal import File, Opened, kind_number, new_database, read_parquet
from ...generator.methods import Chance

_READ_WHOLE = 2_000_000  # rows


def drawn_rhythm(opened: Opened, kind: int, partner: int, seed: int) -> dict[str, Any] | None:
    """Uniform among the kind's rows, whatever the seed draws of the partner. None if unlisted."""
    listed = {
        kind_number(period.period, stored.kind): (list(listing.files), stored.rhythms)
        for period in opened.manifest.periods
        for listing in period.listings
        for stored in listing.kinds
    }
    long = {k for k, (files, _) in listed.items() if sum(f.rows for f in files) > _READ_WHOLE}
    if kind not in listed or None in (partner, seed):
        return None
    files, rhythms = listed[kind]
    if kind not in long:
        return _least_hashed(opened, files, kind, str(seed))
    # Two draws by position from one run of chance would pick the same place in both lists.
    chance = Chance(~seed if partner in long and partner < kind else seed)
    return _by_position(opened, files, kind, rhythms, chance)


def _least_hashed(opened: Opened, files: list[File], kind: int, seed: str) -> dict[str, Any]:
    """This depends on the rhythms alone, and not on how they are stored."""
    with new_database() as database:
        ((label, onsets),) = database.execute(
            f"SELECT label, onsets FROM {read_parquet(opened.folder, files)} WHERE kind = $kind "
            "ORDER BY md5_number_lower($seed || ':' || label) LIMIT 1",
            {"kind": kind, "seed": seed},
        ).fetchall()
    return {"label": label, "onsets": onsets}


def _by_position(
    opened: Opened, files: list[File], kind: int, rhythms: int, chance: Chance
) -> dict[str, Any]:
    """Try rows by chance until one is of the kind. A file that is met again is not read again."""
    ends = list(accumulate(file.rows for file in files))
    with new_database() as database:

        @cache
        def found(i: int) -> int:
            sql = f"SELECT count(*) FROM {read_parquet(opened.folder, [files[i]])} WHERE kind = $1"
            return int(database.execute(sql, [kind]).fetchall()[0][0])

        if ends[-1] > rhythms * len(files):  # so rare that every file would be met
            ends = list(accumulate(map(found, range(len(files)))))
        while True:
            rank = chance.below(ends[-1])
            i = bisect_right(ends, rank)
            if (rank := rank - (ends[i - 1] if i else 0)) < found(i):
                break
        source = read_parquet(opened.folder, [files[i]])
        ((row,),) = database.execute(
            f"SELECT file_row_number FROM {source} WHERE kind = $1 ORDER BY ALL LIMIT 1 OFFSET $2",
            [kind, rank],
        ).fetchall()
        sql = f"SELECT label, onsets FROM {source} WHERE file_row_number = {row}"
        ((label, onsets),) = database.execute(sql).fetchall()
    return {"label": label, "onsets": onsets}
