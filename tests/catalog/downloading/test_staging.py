"""The staging folder, and files that are open, under the rules of POSIX and those of Windows."""

import sys
from pathlib import Path

import psutil
import pytest

from vuza.catalog import download
from vuza.catalog.downloading import downloader
from vuza.generator import files


def test_a_catalog_at_the_root_of_a_disk():
    root = Path(sys.executable).resolve().parents[-1]
    assert downloader._staging(root) == root / ".download"


def test_no_open_file_is_renamed_or_left_behind(release, tmp_path, monkeypatch):
    def as_on_windows(action):
        def act(*paths, **options):
            held = {Path(file.path) for file in psutil.Process().open_files()}
            if held.intersection(paths):
                raise PermissionError(13, "The file is being used by another process")
            return action(*paths, **options)

        return act

    for name in ("unlink", "replace"):
        monkeypatch.setattr(Path, name, as_on_windows(getattr(Path, name)))
    assert download(release, [72], catalog="c").periods
    assert [path.name for path in tmp_path.iterdir()] == ["c"]


@pytest.mark.parametrize("refusals", [2, 3])
def test_a_file_that_a_reader_holds_is_waited_for(tmp_path, monkeypatch, refusals):
    replace, pauses = Path.replace, []

    def busy(source, target):
        if len(pauses) < refusals:
            raise PermissionError(13, "Access is denied", str(source))
        return replace(source, target)

    def write():
        with files.replacing(path) as temporary:
            temporary.write_text("new")

    monkeypatch.setattr(files, "_BUSY_PAUSES", (1, 2))
    monkeypatch.setattr(files, "sleep", pauses.append)
    monkeypatch.setattr(Path, "replace", busy)
    (path := tmp_path / "manifest.json").write_text("old")
    if refusals > 2:
        with pytest.raises(PermissionError, match=r"manifest\.json"):
            write()
    else:
        write()
    assert pauses == [1, 2]
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old" if refusals > 2 else "new"]
