"""The site's pages, read as a browser with no script reads them."""

import re
import shlex
import shutil
from html import unescape
from urllib.parse import parse_qs, urlsplit

import plain
import pytest
from expected import DATA
from helpers import rows, snapshot

from vuza.catalog import build, publish
from vuza.catalog.publishing.site import assets, examples
from vuza.catalog.publishing.site.period_page import period_page
from vuza.catalog.publishing.site.standing import standing
from vuza.catalog.record.contents import Contents
from vuza.catalog.storage.folder import read_manifest
from vuza.generator import InputError, parse_rhythm
from vuza.generator.census import Split


def text_of(markup):
    return " ".join(unescape(re.sub(r"<[^>]*>", "", markup)).split())


def read(site, name):
    return (site / (f"period/{name}.html" if isinstance(name, int) else name)).read_text("utf-8")


def cells(page, name):
    (body,) = re.findall(rf'<table class="{name}">.*?<tbody>(.*?)</tbody>', page, re.DOTALL)
    return [re.findall(r"<t[hd][^>]*>(.*?)</t[hd]>", row) for row in body.splitlines()]


def table(page, name):
    return [list(map(text_of, row)) for row in cells(page, name)]


def number(text):
    return int(text.split()[-1].replace(",", ""))


def linked(markup):
    links = (parse_qs(unescape(link)) for link in re.findall(r'canon\.html#([^"]*)', markup))
    return [
        tuple(parse_rhythm(f"durations: {link[side][0]}") for side in ("inner", "outer"))
        for link in links
    ]


def commands(page, language):
    blocks = re.findall(rf'<pre class="{language}">(.*?)</pre>', page)
    return [text_of(line) for line in re.findall(r"<code>(.*?)</code>", "".join(blocks))]


def test_the_front_page_never_passes_a_count_for_a_total(site, varied):
    (listed,) = rows(varied, "SELECT canon_count, rhythm_count FROM periods WHERE period = 144")
    assert table(read(site, "index.html"), "periods") == [
        ["72", "36", "9", "6–12", "complete"],
        ["108", "at least 504", "at least 253", "", "partial"],
        ["120", "928", "62", "6–20", "complete"],
        ["144", *(f"at least {count:,}" for count in listed), "", "partial"],
        ["168", "10,464", "216", "6–28", "counted"],
        ["180", "1,781,136", "285,342", "6–30", "counted"],
        ["200", "not counted", "not counted", "", "constructions only"],
    ]


def test_the_chart_has_each_total_on_a_log_scale(site):
    page = read(site, "index.html")
    dots = re.findall(r'Period (\d+): ([\d,]+) canons</title><circle cx="(.*?)%" cy="(.*?)"', page)
    assert [period for period, *_ in dots] == ["72", "120", "168", "180"]
    heights = {int(k): float(y) for y, k in re.findall(r'y2="(.*?)".*\n.*dy="-6">(\d+)<', page)}
    for period, total, x, y in dots:
        assert float(x) == int(period) / 2
        power = (heights[0] - float(y)) / (heights[0] - heights[1])
        assert 10**power == pytest.approx(number(total), rel=0.03)


def test_every_link_leads_to_a_file_and_every_table_has_a_link(site):
    reached = set()
    for page in site.rglob("*.html"):
        for link in re.findall(r' (?:href|src)="(?!data:,)(.*?)"', page.read_text("utf-8")):
            scheme, host, path, _, anchor = urlsplit(link)
            assert not scheme and not host and not path.startswith("/")
            reached.add(target := (page.parent / path).resolve() if path else page)
            assert target.is_file()
            if anchor and "=" not in anchor:
                assert f' id="{anchor}"' in target.read_text("utf-8")
    manifest = read_manifest(site)
    lists = (file for period in manifest.periods for file in (*period.listed_files(), period.seeds))
    assert {site / file.path for file in (*manifest.tables, *lists) if file} < reached
    assert set(site.rglob("*.html")) < reached


@pytest.mark.parametrize("n", [72, 180])
def test_a_page_has_what_its_sql_gives(site, varied, n):
    page = read(site, n)
    sizes, constructions, families, *listed = (rows(varied, sql) for sql in commands(page, "sql"))
    shown = table(page, "voices")
    assert [tuple(map(number, row[:4])) for row in shown] == sorted(
        tuple(map(int, row)) for row in sizes
    )
    if n == 180:
        assert [(number(r[0]), number(r[4])) for r in shown if r[4] != "none"] == listed[0]
    assert [
        (r[0], r[1].rpartition("}")[2], number(r[2])) for r in table(page, "constructions")
    ] == [(", ".join(map(str, row[:5])), row[5], int(row[6])) for row in constructions]
    assert sorted(
        [number(r[0]), *([*map(int, re.findall(r"\d+", c))] for c in r[1:3]), *map(number, r[3:5])]
        for r in table(page, "families")
    ) == sorted([*row[:3], *map(int, row[3:])] for row in families)
    pairs = [linked(row[-1])[0] for row in cells(page, "families")]
    stored = rows(varied, f"SELECT onsets, partner_onsets FROM families WHERE period = {n}")
    assert sorted(([*a.onsets], [*b.onsets]) for a, b in pairs) == sorted(stored)


@pytest.mark.parametrize("n", [72, 180])
def test_the_shown_commands_draw_the_samples(site, vuza, n):
    page = read(site, n)
    download, _, *others = commands(page, "sh")
    vuza(*shlex.split(download.replace("SITE", shlex.quote(str(site))))[1:])
    draws = [command for command in others if " sample " in command]
    for row, command in zip(cells(page, "voices"), draws, strict=True):
        printed = vuza(*shlex.split(command)[1:], "--format", "csv").stdout.splitlines()[1:]
        labels = list(dict.fromkeys(tuple(line.split(",")[2:4]) for line in printed))
        assert [(a.label, b.label) for a, b in linked(row[-1])] == labels
        assert len(labels) == 3


@pytest.mark.parametrize("n", [72, 144, 168])
def test_the_shown_commands_build_the_period_again(site, varied, vuza, n):
    for command in commands(read(site, n), "sh"):
        if command.split()[1] in ("build", "census"):
            vuza(*shlex.split(command)[1:], "--jobs", 1)
    for view in ("periods", "totals", "constructions"):
        sql = f"FROM {view} WHERE period = {n}"
        assert rows("afresh", sql) == rows(varied, sql)


def test_a_period_that_is_not_counted_has_listed_examples(site, varied):
    page = read(site, 144)
    listed = set(rows(varied, "SELECT inner_label, outer_label FROM canons WHERE period = 144"))
    offered = [pair for row in cells(page, "voices") for pair in linked(row[-1])]
    assert len(set(offered)) == 3 * len(cells(page, "voices"))
    assert all(plain.tiles(144, a.onsets, b.onsets) for a, b in offered)
    assert {(a.label, b.label) for a, b in offered} <= listed
    assert "not the period's totals" in page
    assert "Sample 1" not in page and "vuza sample" not in page


@pytest.mark.parametrize(
    ("n", "said", "unsaid"),
    [
        (72, ["witnesses", "T2 is proved", "Every Vuza rhythm of", "Fripertinger"], ["own checks"]),
        (168, ["T2 is proved", "None is stored", "Fripertinger"], ["Every Vuza rhythm of"]),
        (180, ["T2 is proved", "not known to be whole", "own checks"], ["Fripertinger"]),
        (200, ["only constructions", "None is stored"], ["T2", "own checks", "Fripertinger"]),
    ],
)
def test_a_page_claims_only_what_its_record_shows(site, n, said, unsaid):
    text = text_of(read(site, n))
    assert [words for words in (*said, *unsaid) if words in text] == said


def test_totals_without_a_proof_of_t2_say_so(varied, monkeypatch):
    monkeypatch.setattr(Split, "t2_proved", False)
    held = Contents(period := read_manifest(varied).periods[0])
    page = period_page(held, standing(held), examples._examples(varied, period), None, None)
    assert "counted with T2" in page and "T2 is not proved" in page and "18 that have T2" in page
    assert "T2 is proved" not in page and "badge complete" not in page


def test_a_catalog_in_format_1_takes_its_totals_from_complete_lists(tmp_path):
    publish("site", catalog=DATA / "format-1")
    first, *_, second = table(read(tmp_path / "site", "index.html"), "periods")
    assert first == ["72", "36", "9", "6–12", "complete"]
    assert second[1].startswith("at least") and second[-1] == "partial"
    page = read(tmp_path / "site", 72)
    assert [row[:3] for row in table(page, "voices")] == [["6", "12", "18"], ["12", "6", "18"]]
    assert all(rows(DATA / "format-1", sql) for sql in commands(page, "sql"))


def test_workers_draw_the_same_site(site, varied, tmp_path, monkeypatch):
    monkeypatch.setattr(examples, "_FEW_PERIODS", 1)
    assert publish(shutil.copytree(site, tmp_path / "site"), catalog=varied).sent == ()


@pytest.fixture
def old_site(tmp_path):
    """What format 1 published."""
    folder = shutil.copytree(DATA / "format-1", tmp_path / "site")
    for name in (".vuza-release", "index.html", "README.md", "datapackage.json"):
        (folder / name).write_text("of format 1")
    return folder


def test_only_our_own_stale_files_are_removed(old_site, site, varied):
    theirs = dict.fromkeys(["CNAME", "period/2025.html", "period/a.txt", "assets/a.js"], b"mine")
    stale = "assets/vuza-0123456789abcdef.js"
    for name, content in {**theirs, stale: b""}.items():
        (old_site / name).parent.mkdir(exist_ok=True)
        (old_site / name).write_bytes(content)
    assert stale in publish(old_site, catalog=varied).removed
    marker = {".vuza-release": b"of format 1"}
    assert snapshot(old_site) == snapshot(site) | theirs | marker
    build([72], max_rows=0, catalog="least", jobs=1)
    assert "period/168.html" in publish(old_site, catalog="least").removed
    assert {p.name for p in old_site.glob("period/*")} == {"72.html", "2025.html", "a.txt"}


def test_someone_elses_page_is_not_overwritten(old_site, small):
    (old_site / "canon.html").write_text("mine")
    before = snapshot(old_site)
    with pytest.raises(InputError, match=r"canon\.html that `vuza publish` did not write"):
        publish(old_site, catalog=small)
    assert snapshot(old_site) == before


def test_the_joined_script_declares_no_name_twice():
    """A second function would silently replace the first."""
    names = re.findall(
        r"^(?:async )?(?:function|class|const|let) (\w+)", assets.script().text, re.M
    )
    assert len(names) == len(set(names)) > 50
