"""A release's README, which is also its Hugging Face dataset card, and its Data Package."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Mapping

from ...generator.evidence import Evidence
from ..record.manifest import TABLES, Manifest
from ..storage.columns import StoredColumn, columns
from .stable import TABLE_FOLDER
from .standing import Release
from .templating import fill

DESCRIPTOR = "datapackage.json"


def _tables(manifest: Manifest) -> dict[str, tuple[StoredColumn, ...]]:
    held = (*TABLES[: len(manifest.tables)], "rhythms")
    return {table: columns(table, manifest.format_version) for table in held}


def card(release: Release) -> str:
    tables = _tables(release.manifest)
    with_rows = {file.path.partition("/")[0] for file in release.manifest.files() if file.rows}
    kinds = defaultdict[Evidence, list[int]](list)
    for one in release.periods:
        if one.evidence and one.held.has_kinds:
            kinds[one.evidence.of_kinds].append(one.period)
    return fill(
        "card.md",
        release=release,
        kinds=kinds,
        tables=tables,
        filled=[table for table in tables if table in with_rows],
        default=next(table for table in ("rhythms", "totals", "periods") if table in with_rows),
    )


def descriptor(manifest: Manifest, stable: Mapping[str, bytes]) -> str:
    hashes = {file.path: file.sha256 for file in manifest.files() if file.path.endswith(".parquet")}
    hashes |= {path: hashlib.sha256(data).hexdigest() for path, data in stable.items()}
    tables, files = _tables(manifest), []
    for path, sha256 in hashes.items():
        name = re.split("[/.]", path.removeprefix(f"{TABLE_FOLDER}/"))[0]
        files.append((path, sha256, tables.get(name)))
    return fill(DESCRIPTOR, files=files)


def describes(text: bytes, path: str) -> bool:
    """Whether an earlier release's descriptor names a file."""
    return re.search(rb'"path":\s*"%b"' % re.escape(path).encode(), text) is not None
