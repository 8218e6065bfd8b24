"""A release's Data Package descriptor (version 2).

Frictionless rejects every Parquet list as an "array", and every Parquet table that declares its
"bytes". So lists have the type "any", and only the manifest gives sizes.
"""

import hashlib
import json
from collections.abc import Mapping
from pathlib import PurePosixPath

import msgspec

from ..record.manifest import APPLICATION, Manifest
from ..storage.columns import Column, columns
from .stable import TABLE_FOLDER

DESCRIPTOR = "datapackage.json"
_MEDIA_TYPES = {
    ".csv": "text/csv",
    ".parquet": "application/vnd.apache.parquet",
    ".sql": "application/sql",
}
_FIELD_TYPES = {
    "INTEGER": "integer",
    "BIGINT": "integer",
    "DOUBLE": "number",
    "BOOLEAN": "boolean",
    "VARCHAR": "string",
}
_LISTS = {"INTEGER[]": " A list of integers.", "VARCHAR[]": " A list of words."}


def _field(column: Column) -> dict[str, str]:
    return {
        "name": column.name,
        "type": "any" if column.type in _LISTS else _FIELD_TYPES[column.type],
        "description": column.description + _LISTS.get(column.type, ""),
    }


def _resource(path: PurePosixPath, sha256: str, format_version: int) -> dict[str, object]:
    resource: dict[str, object] = {
        "name": str(path).removesuffix(".parquet").replace("/", "-"),
        "path": str(path),
        "format": path.suffix[1:],
        "mediatype": _MEDIA_TYPES[path.suffix],
        "hash": f"sha256:{sha256}",
    }
    if path.suffix == ".sql":
        return resource
    table = path.stem if path.parts[0] == TABLE_FOLDER else path.parts[0]
    fields = list(map(_field, columns(table, format_version)))
    return resource | {"type": "table", "schema": {"fields": fields}}


def descriptor(manifest: Manifest, stable: Mapping[str, bytes]) -> str:
    hashes = {file.path: file.sha256 for file in manifest.files() if file.path.endswith(".parquet")}
    hashes |= {path: hashlib.sha256(data).hexdigest() for path, data in stable.items()}
    licence = {
        "name": "CC0-1.0",
        "title": "CC0 1.0 Universal",
        "path": "https://creativecommons.org/publicdomain/zero/1.0/",
    }
    package = {
        "$schema": "https://datapackage.org/profiles/2.0/datapackage.json",
        "name": APPLICATION,
        "title": "A catalog of Vuza canons",
        "description": "Aperiodic rhythms that tile a cycle. README.md says what is complete.",
        "keywords": ["Vuza canon", "rhythmic tiling", "cyclic group"],
        "licenses": [licence],
        "resources": [
            _resource(PurePosixPath(path), sha256, manifest.format_version)
            for path, sha256 in hashes.items()
        ],
    }
    return json.dumps(package, indent=1) + "\n"


class _Resource(msgspec.Struct):
    path: str


class _Package(msgspec.Struct):
    resources: list[_Resource]


def described_paths(text: bytes) -> set[str]:
    """The files that an earlier release's descriptor names. None, if it cannot be read."""
    try:
        return {resource.path for resource in msgspec.json.decode(text, type=_Package).resources}
    except (msgspec.DecodeError, RecursionError):
        return set()
