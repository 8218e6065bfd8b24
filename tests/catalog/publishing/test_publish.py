import hashlib
import json
import re
import shutil
import subprocess
import sys

import duckdb
import frictionless
import fsspec
import pytest
import yaml
from helpers import everything, snapshot
from moto.server import ThreadedMotoServer

from vuza.catalog import CatalogError, build, download, info, publish
from vuza.catalog.publishing.destination import Destination
from vuza.generator import InputError, VuzaError


def test_the_descriptor_validates(release):
    report = frictionless.validate(str(release / "datapackage.json"))
    assert report.valid, report.flatten(["message"])[:3]
    package = json.loads((release / "datapackage.json").read_text())
    assert package["licenses"][0]["name"] == "CC0-1.0"
    files = {path: data for path, data in snapshot(release).items() if path.endswith(".parquet")}
    hashes = {path: f"sha256:{hashlib.sha256(data).hexdigest()}" for path, data in files.items()}
    assert {resource["path"]: resource["hash"] for resource in package["resources"]} == hashes


def test_the_card_runs_in_bare_duckdb(release, monkeypatch):
    monkeypatch.chdir(release)
    card = (release / "README.md").read_text()
    examples = re.findall(r"```sql\n(.*?)```", card, re.DOTALL)
    assert len(examples) == 4
    assert all(duckdb.connect().execute(sql).fetchall() for sql in examples)
    front = yaml.safe_load(card.split("---\n")[1])
    assert front["license"] == "cc0-1.0"
    assert [bool(list(release.glob(c["data_files"]))) for c in front["configs"]] == [True] * 5
    assert hashlib.sha256((release / "manifest.json").read_bytes()).hexdigest() in card


def test_publishing_again_sends_only_what_changed(copy, tmp_path):
    assert publish("site", catalog=copy).sent[-1] == "manifest.json"
    assert publish("site", catalog=copy).sent == ()
    build([168], catalog=copy)
    again = publish("site", catalog=copy)
    assert {path.split("/")[1] for path in again.sent if path.startswith("rhythms")} == {"168"}
    assert again.removed
    publish("fresh", catalog=copy)
    assert snapshot(tmp_path / "site") == snapshot(tmp_path / "fresh")


def test_a_reader_never_meets_half_a_release(copy, small, monkeypatch):
    publish("site", catalog=copy)
    build([168], catalog=copy)
    write, seen = Destination.write, []

    def watched(self, name, content):
        seen.append(info("site").periods)
        write(self, name, content)

    monkeypatch.setattr(Destination, "write", watched)
    publish("site", catalog=copy)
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


@pytest.fixture
def bucket(monkeypatch):
    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    settings = {
        "AWS_ENDPOINT_URL": "http://{}:{}".format(*server.get_host_and_port()),
        "AWS_ACCESS_KEY_ID": "testing",
        "AWS_SECRET_ACCESS_KEY": "testing",
        "AWS_DEFAULT_REGION": "us-east-1",
        "AWS_EC2_METADATA_DISABLED": "true",
    }
    for name, value in settings.items():
        monkeypatch.setenv(name, value)
    s3 = fsspec.filesystem("s3", skip_instance_cache=True, use_listings_cache=False)
    s3.mkdir("canons")
    yield s3
    server.stop()


def test_s3(bucket, copy):
    publish("s3://canons/v1", catalog=copy)
    assert bucket.info("canons/v1/index.html")["ContentType"].startswith("text/html")
    assert publish("s3://canons/v1", catalog=copy).sent == ()
    build([168], catalog=copy)
    assert publish("s3://canons/v1", catalog=copy).removed
    assert info("s3://canons/v1").periods == info(copy).periods
    download("s3://canons/v1", catalog="mine")
    assert everything("mine") == everything(copy)
    with pytest.raises(InputError, match="did not write it"):
        publish("s3://canons", catalog=copy)
    with pytest.raises(VuzaError, match="Cannot publish"):
        publish("s3://no-such-bucket/v1", catalog=copy)


def test_a_missing_extra_gets_its_install_command(small):
    script = "import sys; sys.modules['s3fs'] = None; from vuza.cli import main; main()"
    command = [sys.executable, "-c", script, "publish", "s3://canons", "--catalog", small]
    assert 'pip install ".[s3]"' in subprocess.run(command, capture_output=True, text=True).stderr
