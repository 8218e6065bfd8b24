"""The place that a release is written to: a folder, or anything that fsspec can write."""

import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..record.manifest import TABLES, File
from ..storage.files import damage, replacing

_MEDIA_TYPES = {
    ".html": "text/html; charset=utf-8",
    ".json": "application/json",
    ".md": "text/markdown; charset=utf-8",
}


@dataclass(frozen=True)
class Destination:
    """On a disk a file is written aside and renamed. An object store shows one only when whole."""

    system: Any
    root: str

    @property
    def local(self) -> Path | None:
        return Path(self.root) if "file" in self.system.protocol else None

    def names(self) -> list[str]:
        paths = self.system.ls(self.root, detail=False) if self.system.exists(self.root) else []
        return [
            path.rstrip("/").rpartition("/")[2] for path in paths if path.rstrip("/") != self.root
        ]

    def data_files(self) -> dict[str, int]:
        found = {}
        for folder in ("rhythms", *TABLES):
            for path, entry in self.system.find(f"{self.root}/{folder}", detail=True).items():
                found[path.removeprefix(f"{self.root}/")] = entry["size"]
        return found

    def read(self, name: str) -> bytes | None:
        try:
            return bytes(self.system.cat_file(f"{self.root}/{name}"))
        except FileNotFoundError:
            return None

    def write(self, name: str, content: bytes | Path) -> None:
        if self.local:
            (self.local / name).parent.mkdir(parents=True, exist_ok=True)
            with replacing(self.local / name) as temporary:
                if isinstance(content, Path):
                    shutil.copyfile(content, temporary)
                else:
                    temporary.write_bytes(content)
            return
        path = f"{self.root}/{name}"
        if "s3" not in self.system.protocol:  # there it would make a bucket of a mistyped name
            self.system.makedirs(path.rpartition("/")[0], exist_ok=True)
            options = {}
        else:
            options = {
                "ContentType": _MEDIA_TYPES.get(Path(name).suffix, "application/octet-stream")
            }
        data = content.read_bytes() if isinstance(content, Path) else content
        self.system.pipe_file(path, data, **options)

    def has(self, file: File, sizes: dict[str, int]) -> bool:
        """A name holds its file's hash, so far away the right size is enough."""
        return (
            not damage(self.local / file.path, file)
            if self.local
            else sizes.get(file.path) == file.bytes
        )
