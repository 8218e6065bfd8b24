"""A release's Data Package descriptor (version 2).

Frictionless rejects every Parquet list as an "array", and every Parquet table that declares its
"bytes". So lists have the type "any", and only the manifest gives sizes.
"""

import json

from ..record.manifest import APPLICATION, File, Manifest
from ..storage.columns import columns

_FIELD_TYPES = {
    "INTEGER": "integer",
    "BIGINT": "integer",
    "DOUBLE": "number",
    "BOOLEAN": "boolean",
    "VARCHAR": "string",
    "INTEGER[]": "any",
    "VARCHAR[]": "any",
}


def _resource(file: File, version: int) -> dict[str, object]:
    fields = [
        {
            "name": column.name,
            "type": _FIELD_TYPES[column.type],
            "description": column.description
            + " A list of integers." * (column.type == "INTEGER[]"),
        }
        for column in columns(file.path.partition("/")[0], version)
    ]
    return {
        "name": file.path.removesuffix(".parquet").replace("/", "-"),
        "type": "table",
        "path": file.path,
        "format": "parquet",
        "mediatype": "application/vnd.apache.parquet",
        "hash": f"sha256:{file.sha256}",
        "schema": {"fields": fields},
    }


def descriptor(manifest: Manifest) -> str:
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
            _resource(file, manifest.format_version)
            for file in manifest.files()
            if file.path.endswith(".parquet")
        ],
    }
    return json.dumps(package, indent=1) + "\n"
