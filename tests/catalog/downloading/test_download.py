import hashlib
import json
import shutil
from pathlib import Path

import pytest
from helpers import free_port, serving, snapshot, start
from records import content, forge_table

from vuza.catalog import build, download, info, verify
from vuza.catalog.hosts.retrying import ATTEMPTS
from vuza.catalog.storage.folder import open_catalog
from vuza.generator import Construction, InputError, VuzaError


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """`built(folder, *requests)` is a build of each request in turn. None is done twice."""
    done = {}

    def copy(folder, *requests):
        if (key := repr(requests)) not in done:
            done[key] = tmp_path_factory.mktemp("built") / "catalog"
            if requests[1:]:
                copy(done[key], *requests[:-1])
            build(**requests[-1], catalog=done[key], jobs=1)
        return shutil.copytree(done[key], folder)

    return copy


@pytest.fixture
def server(release):
    with serving(release) as running:
        yield running


@pytest.fixture
def mine(built, tmp_path):
    return built(tmp_path / "mine", {"periods": [168]})


def test_one_period_has_the_same_rows(server, small, vuza, tmp_path):
    assert "kB" in vuza("info", server.url).stdout
    vuza("download", f"{server.url}/", "--period", 120)
    assert content("vuza-catalog") == content(small, 120)
    assert verify("vuza-catalog", deep=True, jobs=1).complete_periods == (120,)
    assert not any("/72/" in path for path, _ in server.requests)
    assert [path.name for path in tmp_path.iterdir()] == ["vuza-catalog"]


@pytest.mark.parametrize("prefix", ["", "file://"])
def test_a_whole_catalog_has_the_same_bytes(release, small, tmp_path, prefix):
    download(f"{prefix}{release}", catalog="c")
    assert snapshot(tmp_path / "c") == snapshot(small)


def test_what_is_there_is_skipped_and_what_is_lost_is_fetched(server, small, tmp_path):
    download(server.url, [range(70, 110)], catalog="c")
    download(server.url, catalog="c")
    assert max(server.requests.count(r) for r in server.requests if "rhythms" in r[0]) == 1
    server.requests.clear()
    download(server.url, catalog="c")
    assert server.requests == [("/manifest.json", None)]
    next(tmp_path.glob("c/rhythms/120/*")).unlink()
    download(server.url, catalog="c")
    assert snapshot(tmp_path / "c") == snapshot(small)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ({"periods": [144]}, {"periods": [144], "complete": True}),
        ({"periods": [144], "complete": True}, {"periods": [144]}),
        ({"periods": [144], "complete": True, "max_rows": 100}, {"periods": [72, 144]}),
        (
            {"constructions": [Construction(4, 2, 3, 3, 2)]},
            {"constructions": [Construction(2, 2, 3, 3, 4)]},
        ),
        (
            {"constructions": [Construction(2, 2, 3, 3, 4)]},
            {"periods": [144], "complete": True, "max_rows": 100},
        ),
    ],
)
def test_merging_equals_building_both(built, ours, theirs):
    for folder, requests in (("ours", [ours]), ("theirs", [theirs]), ("both", [ours, theirs])):
        built(folder, *requests)
    download("theirs", catalog="ours")
    assert content("ours") == content("both")
    assert verify("ours", jobs=1).ok


def target(release):
    return next(release.glob("rhythms/108/18-*"))


FILE_FAULTS = {
    "connection was cut": lambda h, data: h.reply(data[:10], length=len(data)),
    "HTTP 404": lambda h, data: h.reply(b"", 404),
    "HTTP 403": lambda h, data: h.reply(b"", 403),
    "HTTP 500.*4 attempts": lambda h, data: h.reply(b"", 500),
    "SHA-256": lambda h, data: h.reply(data[:99] + bytes([data[99] ^ 1]) + data[100:]),
    "HTML page": lambda h, data: h.reply(b"<!doctype html><h1>Sign in</h1>"),
    "Git LFS": lambda h, data: h.reply(b"version https://git-lfs.github.com/spec/v1\n"),
    "longer than": lambda h, data: h.reply(data + b"\0"),
    "ended after 50": lambda h, data: h.reply(data[:50]),
}


@pytest.mark.parametrize("cause", FILE_FAULTS)
def test_a_bad_file_changes_nothing(server, release, mine, small, cause):
    file, before = target(release), snapshot(mine)
    server.fault = lambda h: h.path.endswith(file.name) and FILE_FAULTS[cause](h, file.read_bytes())
    with pytest.raises(VuzaError, match=cause):
        download(server.url, [72, 108], catalog=mine)
    assert snapshot(mine) == before
    fruitful = cause in ("connection was cut", "ended after 50")  # so the first is not counted
    assert sum(path.endswith(file.name) for path, _ in server.requests) <= ATTEMPTS + fruitful
    server.fault = None
    download(server.url, [72, 108], catalog=mine)
    assert content(mine, 108) == content(small, 108)
    assert sum("/72/12-" in path for path, _ in server.requests) == 1


@pytest.mark.parametrize("honours_ranges", [True, False])
def test_passing_faults_are_retried_from_where_they_struck(network, release, small, honours_ranges):
    file = target(release)
    data = file.read_bytes()
    replies = [
        lambda h: h.reply(b"", 503),
        lambda h: h.reply(data, cut=1000),
        lambda h: honours_ranges and h.part(data, 1000),
    ]
    server = network.host()
    server.fault = lambda h: h.path.endswith(file.name) and replies.pop(0)(h)
    download(server.url, [108], catalog="c")
    assert (f"/rhythms/108/{file.name}", "bytes=1000-") in [
        (request.path, request.headers["Range"]) for request in server.requests
    ]
    assert content("c") == content(small, 108)


def edited(change):
    def edit(data):
        change(manifest := json.loads(data))
        return json.dumps(manifest).encode()

    return edit


def with_path(path):
    return edited(lambda m: m["listings"][0]["files"][0].update(path=path))


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda data: data[:-20], "not a valid"),
        (lambda data: b"\xff\xfe\x00", "not a valid"),
        (lambda data: b'{"a":' + b"[" * 200_000, "not a valid"),
        (lambda data: b"<html>Sign in</html>", "web page"),
        (lambda data: data + b" " * (33 << 20), "past the limit"),
        (edited(lambda m: m.update(format_version=1000, periods=7)), "newer"),
        (edited(lambda m: m.update(format_version=0, periods=[])), "no format version 0"),
        (edited(lambda m: m["listings"][0].update(period="72; DROP TABLE")), "Expected `int`"),
        (edited(lambda m: m["listings"].append(m["listings"][0])), "twice"),
        (edited(lambda m: m["listings"][0].update(period=108)), "not one of that period"),
        (edited(lambda m: m["listings"][0].update(rhythm=[])), "not one of that period"),
        (edited(lambda m: m["listings"][0]["rhythm"].reverse()), "not one of that period"),
        (edited(lambda m: m["tables"].pop()), "must name the tables"),
        (edited(lambda m: m["origins"][0].update(solver="<script>")), "not a valid"),
        (with_path("../../evil.parquet"), "outside the catalog"),
        (with_path("/tmp/evil.parquet"), "outside the catalog"),
        (with_path("rhythms/72/../../../evil.parquet"), "outside the catalog"),
        (with_path("rhythms/72/..\\evil.parquet"), "outside the catalog"),
        (with_path("rhythms/72/x');--.parquet"), "outside the catalog"),
    ],
)
def test_a_bad_manifest_changes_nothing(server, release, mine, tmp_path, edit, cause):
    before = snapshot(tmp_path)
    server.fault = lambda h: h.reply(edit((release / "manifest.json").read_bytes()))
    for action in (lambda: download(server.url, catalog=mine), lambda: info(server.url)):
        with pytest.raises(VuzaError, match=cause):
            action()
    assert snapshot(tmp_path) == before


@pytest.mark.parametrize(
    ("table", "edit"),
    [
        ("constructions", lambda row: [row | {"complement_count": "7"}]),
        ("kinds", lambda *rows: [row | {"divisors": row["divisors"][1:]} for row in rows]),
        ("kinds", lambda a, b: [a | {"rhythm_count": 2}, b | {"rhythm_count": 4}]),
    ],
)
def test_a_source_that_agrees_with_itself_but_not_with_its_files_or_ours(built, table, edit):
    ours = built(Path("c"), {"periods": [72], "max_rows": 0})
    source = built(Path("source"), {"periods": [72], "max_rows": 6 * (table == "kinds")})
    forge_table(source, 72, table, lambda *rows: edit(*(r for r in rows if r.get("complete", 1))))
    before = snapshot(ours)
    with pytest.raises(VuzaError, match=r"disagree on the count|not of the kinds that its tables"):
        download(source, catalog=ours)
    assert snapshot(ours) == before


def test_a_file_with_the_right_hash_must_still_be_our_parquet(server, release, tmp_path):
    junk = b"PAR1 not really"
    record = {"bytes": len(junk), "sha256": hashlib.sha256(junk).hexdigest()}
    edit = edited(lambda m: m["tables"][0].update(record))
    manifest = edit((release / "manifest.json").read_bytes())
    server.fault = lambda h: h.reply(manifest if h.path.endswith(".json") else junk)
    with pytest.raises(VuzaError, match="not a Parquet file"):
        download(server.url, catalog="c")
    assert not list(tmp_path.iterdir())


def test_sources_that_have_nothing_to_give(server, tmp_path):
    with pytest.raises(InputError, match=r"no period 168\. It has: 72, 108, 120, 144"):
        download(server.url, [168])
    with pytest.raises(VuzaError, match="no catalog at"):
        download(f"{server.url}/elsewhere")
    with pytest.raises(VuzaError, match="refused") as error:
        download(f"http://me:secret@127.0.0.1:{free_port()}")
    assert "secret" not in str(error.value)
    with pytest.raises(InputError, match="no catalog at"):
        download("nowhere")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("rows", [12, 48])
def test_overlapping_lists_survive_any_repair(rows, built):
    """At 144 a list of 12 lies inside one of 60, which then stores only the other 48."""
    request = {"periods": [144], "complete": True}
    built("c", request | {"max_rows": 12})
    download(built("source", request | {"max_rows": 1000}), catalog="c")
    whole, listings = content("c"), open_catalog("c").manifest.listings
    (file,) = next(x.files for x in listings if (x.size, x.files[0].rows) == (12, rows))
    Path("c", file.path).unlink()
    with pytest.raises(VuzaError, match=r"is missing\. Run `vuza build 144 --max-rows 0"):
        download("source", catalog="c")  # which has those rows only among others
    build([144], max_rows=0, catalog="c", jobs=1)
    assert content("c") == whole == content("source")
    assert verify("c", jobs=1)


def test_downloads_at_once(release, small):
    runs = [
        start("download", release, "--period", n, "--catalog", "c") for n in (72, 108, 120, 144)
    ]
    assert [(run.communicate(timeout=60), run.returncode)[1] for run in runs] == [0] * 4
    assert content("c") == content(small)
    assert not Path(".c.download").exists()
