"""A period's tally as a file of its own, so that the manifest stays small: JSON, under gzip."""

import gzip
import hashlib
import zlib
from collections.abc import Callable
from pathlib import Path

import msgspec
from msgspec.structs import replace

from ..record.contents import contents
from ..record.manifest import TALLIES, File, Period, Tally, validate_tally
from .files import damage, replacing, staged

_MAX_TEXT_BYTES = 1 << 28


def with_abstract(period: Period, staging: Path) -> Period:
    """Write a whole period's tally to `staging`, and bring its abstract up to date."""
    if period.tally is None:
        return replace(period, abstract=None)
    data = gzip.compress(msgspec.json.encode(period.tally), mtime=0)
    digest = hashlib.sha256(data).hexdigest()
    rows = sum(len(split.families) for split in period.tally.splits) + len(period.tally.kinds)
    file = File(f"{TALLIES}/{period.period}-{digest[:16]}.tally", rows, len(data), digest)
    with replacing(staged(staging, file)) as temporary:
        temporary.write_bytes(data)
    return replace(period, abstract=contents(period).abstract(file))


def read_tally(period: Period, place: Callable[[File], Path]) -> Period | str:
    """The period whole, or else what is wrong with the file that its abstract names."""
    if period.abstract is None:
        return period
    if fault := damage(path := place(period.abstract.file), period.abstract.file):
        return fault
    try:
        unzipper = zlib.decompressobj(16 + zlib.MAX_WBITS)
        text = unzipper.decompress(path.read_bytes(), _MAX_TEXT_BYTES)
        validate_tally(period.period, tally := msgspec.json.decode(text, type=Tally))
    except (zlib.error, msgspec.DecodeError, ValueError, RecursionError) as error:
        return f"is not a valid tally: {error}"
    return replace(period, tally=tally)
