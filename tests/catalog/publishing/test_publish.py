import hashlib
import json
import re
import shutil
from importlib.metadata import version as installed
from pathlib import Path

import duckdb
import frictionless
import fsspec
import pyarrow.parquet as pq
import pytest
import yaml
from expected import DATA
from fsspec.implementations.memory import MemoryFileSystem
from helpers import snapshot
from loopback import sealed  # noqa: F401

from vuza.catalog import CatalogError, build, download, info, publish
from vuza.catalog.publishing import publisher
from vuza.catalog.publishing.destination import Destination, open_destination
from vuza.catalog.record.manifest import TABLES
from vuza.catalog.storage.views import VIEWS
from vuza.generator import InputError
from vuza.queries import connect


def test_the_descriptor_validates(release):
    report = frictionless.validate(str(release / "datapackage.json"))
    assert report.valid, report.flatten(["message"])[:3]
    package = json.loads((release / "datapackage.json").read_text())
    assert package["licenses"][0]["name"] == "CC0-1.0"
    endings = (".parquet", ".csv", ".sql")
    files = {path: data for path, data in snapshot(release).items() if path.endswith(endings)}
    hashes = {path: f"sha256:{hashlib.sha256(data).hexdigest()}" for path, data in files.items()}
    assert {resource["path"]: resource["hash"] for resource in package["resources"]} == hashes


@pytest.mark.parametrize("version", [1, 2])
def test_older_formats_are_described_as_they_are(version):
    publish("site", catalog=DATA / f"format-{version}")
    for resource in json.loads(Path("site/datapackage.json").read_text())["resources"]:
        if resource["format"] == "parquet":
            names = [field["name"] for field in resource["schema"]["fields"]]
            assert names == pq.read_schema(Path("site", resource["path"])).names


def bare_duckdb():
    return duckdb.connect(config={"autoinstall_known_extensions": False})


def test_the_card_runs_in_bare_duckdb(release, monkeypatch):
    monkeypatch.chdir(release)
    card, database = (release / "README.md").read_text(), bare_duckdb()
    database.execute(Path("views.sql").read_text())
    examples = re.findall(r"```sql\n(.*?)```", card, re.DOTALL)
    _, kinds, palindromes, canons = (database.execute(sql).fetchall() for sql in examples)
    assert {row[0] for row in kinds} == {row[0] for row in palindromes} == {72, 120}
    assert len(canons) == 10
    front = yaml.safe_load(card.split("---\n")[1])
    assert front["license"] == "cc0-1.0"
    assert [bool(list(release.glob(c["data_files"]))) for c in front["configs"]] == [True] * 9


@pytest.mark.parametrize("version", [1, 2, 3])
def test_the_published_sql_makes_the_views(release, version, monkeypatch):
    if version < 3:
        publish(release := Path("site").absolute(), catalog=DATA / f"format-{version}")
    monkeypatch.chdir(release)
    with bare_duckdb() as bare, connect(release) as ours:
        bare.execute(Path("views.sql").read_text())
        for view in VIEWS:
            sql = f"FROM {view} ORDER BY ALL"
            assert bare.sql(sql).fetchall() == ours.sql(sql).fetchall()
        assert bare.sql("SELECT count(*) FROM canons WHERE period = 72").fetchall() == [(36,)]


@pytest.mark.parametrize("table", TABLES)
def test_a_stable_address_has_the_table_in_both_forms(release, table):
    (stored,) = release.glob(f"{table}/*.parquet")
    assert (release / f"tables/{table}.parquet").read_bytes() == stored.read_bytes()
    parquet = (database := bare_duckdb()).read_parquet(str(stored))
    csv = database.read_csv(str(release / f"tables/{table}.csv"), dtype=[*map(str, parquet.types)])
    assert (csv.columns, csv.fetchall()) == (parquet.columns, parquet.fetchall())


def test_the_citation_names_the_release(release):
    (entry,) = re.findall(r"```bibtex\n(.*?)\n```", (release / "README.md").read_text(), re.DOTALL)
    assert entry in (release / "index.html").read_text()
    assert entry.count("{") == entry.count("}")
    assert re.findall(r"^  (\w+) = ", entry, re.MULTILINE) == ["title", "howpublished", "note"]
    assert hashlib.sha256((release / "manifest.json").read_bytes()).hexdigest() in entry
    assert f"vuza-catalog-{installed('vuza-catalog')}" in entry


def test_it_says_how_to_get_the_shipped_periods(copy, vuza, monkeypatch):
    monkeypatch.setattr(publisher, "shipped_folder", lambda: DATA / "format-2")
    said = vuza("publish", "site", "--catalog", copy).stderr
    assert "leaves out the totals of 1 period" in said
    assert f"`vuza download shipped --catalog {copy}`" in said
    download(DATA / "format-2", catalog=copy)
    assert "leaves out" not in vuza("publish", "site", "--catalog", copy).stderr


@pytest.fixture(scope="module")
def larger(small, tmp_path_factory):
    folder = shutil.copytree(small, tmp_path_factory.mktemp("larger") / "catalog")
    build([168], catalog=folder, jobs=1)
    return folder


def test_publishing_again_sends_only_what_changed(small, larger, tmp_path):
    assert publish("site", catalog=small).sent[-1] == "manifest.json"
    assert publish("site", catalog=small).sent == ()
    again = publish("site", catalog=larger)
    assert {path.split("/")[1] for path in again.sent if path.startswith("rhythms")} == {"168"}
    assert again.removed
    publish("fresh", catalog=larger)
    assert snapshot(tmp_path / "site") == snapshot(tmp_path / "fresh")


def test_a_reader_never_meets_half_a_release(release, small, larger, monkeypatch):
    shutil.copytree(release, "site")
    write, seen = Destination.write, []

    def watched(self, name, content):
        seen.append(info("site").periods)
        write(self, name, content)

    monkeypatch.setattr(Destination, "write", watched)
    publish("site", catalog=larger)
    assert set(seen) == {info(small).periods}
    assert len(info("site").periods) == 5


def test_a_first_publication_that_was_cut_short_goes_on(release, small, tmp_path):
    site = shutil.copytree(release, tmp_path / "site")
    (site / "manifest.json").unlink()
    assert publish(site, catalog=small).sent == ("manifest.json",)


@pytest.mark.parametrize("name", ["index.html", "manifest.json", "notes/todo.txt", ".profile"])
def test_other_folders_are_never_overwritten(small, tmp_path, name):
    (path := tmp_path / "theirs" / name).parent.mkdir(parents=True)
    path.write_text("mine")
    with pytest.raises(InputError, match="did not write it"):
        publish("theirs", catalog=small)
    assert snapshot(tmp_path / "theirs") == {name: b"mine"}


def test_a_catalog_is_not_a_release(small, copy):
    with pytest.raises(InputError, match="did not write it"):
        publish(copy, catalog=small)


def test_a_damaged_catalog_is_not_published(copy, tmp_path):
    next(copy.glob("rhythms/72/*")).write_text("oops")
    with pytest.raises(CatalogError, match="does not verify"):
        publish("site", catalog=copy)
    assert not (tmp_path / "site").exists()


@pytest.mark.parametrize("cache", ["", "filecache::", "simplecache::blockcache://::"])
def test_a_cache_in_the_url_changes_nothing(small, release, tmp_path, cache):
    """The path is one that could be made on the disk too."""
    url = f"memory://{tmp_path.as_posix()}/site"
    assert publish(cache + url, catalog=small).sent[-1] == "manifest.json"
    assert not list(tmp_path.iterdir())
    assert dict(fsspec.get_mapper(url)) == snapshot(release)
    assert download(cache + url, [72], catalog="c").periods == info(small).periods[:1]


@pytest.mark.parametrize("url", ["zip://site::file://a.zip", "dir::memory://me:secret@a"])
def test_other_chains_are_refused(small, tmp_path, url):
    with pytest.raises(InputError, match="chained URL") as error:
        publish(url, catalog=small)
    assert "secret" not in str(error.value)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["profile", "nots3"])
def test_a_protocol_is_not_known_by_a_part_of_its_name(tmp_path, name):
    class Store(MemoryFileSystem):
        protocol = name

        @classmethod
        def _strip_protocol(cls, path):
            return path.removeprefix(f"{name}://")

        def pipe_file(self, path, value):  # it takes none of the options of S3
            self.written = {path: value}

    fsspec.register_implementation(name, Store, clobber=True)
    (target := open_destination(f"{name}://{tmp_path.as_posix()}")).write("a.json", b"1")
    assert target.system.written == {f"{tmp_path.as_posix()}/a.json": b"1"}
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("url", "words"),
    [
        ("hf://datasets/o/n", "o/n site . --repo-type dataset"),
        ("filecache::hf://o/n/", "o/n site . --repo-type model"),
        ("hf://datasets/o/n@v2/a b/c", "o/n site 'a b/c' --repo-type dataset --revision v2"),
        ("hf://spaces/o/n@refs/pr/1", "o/n site . --repo-type space --revision refs/pr/1"),
    ],
)
def test_hugging_face_gets_the_command_that_commits_a_folder(small, vuza, url, words):
    errors = vuza("publish", url, "--catalog", small, status=2).stderr
    assert errors.endswith(f'hf upload {words} --delete "*/*.parquet"\n')


def test_any_spelling_of_a_folder(small, release, tmp_path):
    shutil.copytree(release, tmp_path / "site")
    for place in ("site/", "site/../site", f"file://{tmp_path}/site/", "simplecache::file://site"):
        (tmp_path / "site/kinds/0123456789abcdef.parquet").write_bytes(b"old")
        result = publish(place, catalog=small)
        assert (result.sent, result.removed) == ((), ("kinds/0123456789abcdef.parquet",))


def test_what_a_desktop_leaves_is_no_content(small, tmp_path):
    (tmp_path / "site").mkdir()
    for name in (".DS_Store", "Thumbs.db", "desktop.ini"):
        (tmp_path / "site" / name).touch()
    assert publish("site", catalog=small).sent
