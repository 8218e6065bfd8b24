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
from vuza.catalog.publishing.site import assets
from vuza.catalog.publishing.templating import fill
from vuza.catalog.record import contents as record
from vuza.catalog.storage.folder import read_manifest
from vuza.generator import InputError, parse_rhythm
from vuza.generator.census import Split

PREPRINTS = [
    "not refereed (Prajapati, arXiv:2609.22280)",
    "not refereed (Li et al., arXiv:2609.14026)",
]


def text_of(markup):
    return " ".join(unescape(re.sub(r"<[^>]*>", "", markup)).split())


def read(site, name):
    return (site / (f"period/{name}.html" if isinstance(name, int) else name)).read_text("utf-8")


def cells(page, name):
    (body,) = re.findall(rf'<table class="{name}"..*?<tbody>(.*?)</tbody>', page, re.DOTALL)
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
        ["72", "36", "9", "6, 12", "listed", "lists"],
        ["108", "at least 504", "at least 253", "", "constructions only", ""],
        ["120", "928", "62", "6, 10, 12, 20", "listed", "lists"],
        ["144", *(f"at least {count:,}" for count in listed), "", "constructions only", ""],
        ["168", "10,464", "216", "6, 12, 14, 28", "counted", "plain"],
        ["180", "1,781,136", "285,342", "6, 10, 12, 15, 18, 30", "counted", "fibre lemma alone"],
        ["200", "not counted", "not counted", "", "constructions only", ""],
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
    assert {site / file.path for file in lists if file} | set(site.glob("tables/*")) < reached
    assert set(site.rglob("*.html")) < reached


@pytest.mark.parametrize("n", [72, 180])
def test_a_page_has_what_its_sql_gives(site, varied, n):
    page = read(site, n)
    sizes, constructions, families, _, listed = (rows(varied, sql) for sql in commands(page, "sql"))
    shown = table(page, "voices")
    assert [tuple(map(number, row[:4])) for row in shown] == sorted(
        tuple(map(int, row)) for row in sizes
    )
    if n == 180:
        assert [(number(r[0]), number(r[4])) for r in shown if r[4] != "0"] == listed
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
def test_a_counted_period_has_different_examples_for_all_voices(site, n):
    for row in cells(read(site, n), "voices"):
        pairs = linked(row[-1])
        assert len(set(pairs)) == len(pairs) > 1
        assert {b.size for _, b in pairs} == {number(row[0])}
        assert all(plain.is_vuza_canon(n, a.onsets, b.onsets) for a, b in pairs)


def test_no_two_links_of_a_page_share_a_name(site):
    for page in site.rglob("*.html"):
        targets = {}
        for tag, text in re.findall(r"(<a [^>]*>)(.*?)</a>", page.read_text("utf-8"), re.DOTALL):
            (href,), name = re.findall('href="(.*?)"', tag), re.findall('aria-label="(.*?)"', tag)
            assert targets.setdefault(name[0] if name else text_of(text), href) == href, page


def test_every_value_in_a_page_stays_text():
    page = fill("period/kinds.html", n="<b>", has={"kinds": []})
    assert "&lt;b&gt;" in page and "<b>" not in page


@pytest.mark.parametrize("n", [72, 144, 168])
def test_the_shown_commands_build_the_period_again(site, varied, vuza, n):
    for command in commands(read(site, n), "sh"):
        if command.split()[1] in ("build", "census"):
            vuza(*shlex.split(command)[1:], "--jobs", 1)
    for view in ("periods", "totals_by_size", "constructions"):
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
    assert "vuza sample" not in page


@pytest.mark.parametrize(
    ("n", "said", "unsaid"),
    [
        (72, ["1 witness,", "Every Vuza rhythm of", "Fripertinger", "lists:"], ["plain:", "lemma"]),
        (168, ["T2 is proved", "No rhythm is listed", "plain:"], ["Every Vuza rhythm of", "alone"]),
        (180, ["not known to be whole", "lemma alone", *PREPRINTS], ["Fripertinger", "plain:"]),
        (200, ["only constructions", "None is stored"], ["T2", "lemma", "Fripertinger"]),
    ],
)
def test_a_page_claims_only_what_its_record_shows(site, n, said, unsaid):
    text = text_of(read(site, n))
    assert [words for words in (*said, *unsaid) if words in text] == said


def test_the_front_page_and_the_card_say_what_rests_on_the_lemma(site):
    front, card = (" ".join(read(site, name).split()) for name in ("index.html", "README.md"))
    assert all(words in text for words in PREPRINTS for text in (front, card))
    assert "The totals of 1 period rest on the fibre lemma alone" in front
    assert "rest on the fibre lemma alone: 180." in card
    assert "| 168 | counted | 216 | 10,464 | plain | 0 | 0 |" in card


def test_totals_without_a_proof_of_t2_say_so(monkeypatch, tmp_path):
    monkeypatch.setattr(Split, "t2_proved", False)
    record.contents.cache_clear()
    try:
        build([72], complete=True, catalog="unproved", jobs=1)
        publish("site", catalog="unproved")
    finally:
        record.contents.cache_clear()
    page, front, card = (read(tmp_path / "site", x) for x in (72, "index.html", "README.md"))
    assert "T2 is not proved" in page and "that has T2 is listed" in page
    assert "T2 is proved" not in page and "badge listed" not in page + front
    assert table(front, "periods")[0][4] == "counted T2 not proved"
    assert "T2 is not proved at 72" in card


def test_a_catalog_in_format_1_takes_its_totals_from_complete_lists(tmp_path):
    publish("site", catalog=DATA / "format-1")
    first, *_, second = table(read(tmp_path / "site", "index.html"), "periods")
    assert first == ["72", "36", "9", "6, 12", "listed", "lists"]
    assert second[1].startswith("at least") and second[4] == "constructions only"
    page = read(tmp_path / "site", 72)
    assert [row[:3] for row in table(page, "voices")] == [["6", "12", "18"], ["12", "6", "18"]]
    assert all(rows(DATA / "format-1", sql) for sql in commands(page, "sql"))


@pytest.fixture
def old_site(tmp_path):
    """What format 1 published."""
    folder = shutil.copytree(DATA / "format-1", tmp_path / "site")
    for name in (".vuza-release", "index.html", "README.md", "datapackage.json"):
        (folder / name).write_text("of format 1")
    return folder


def test_only_our_own_stale_files_are_removed(old_site, site, varied):
    theirs = dict.fromkeys(
        ["CNAME", "period/2025.html", "period/a.txt", "assets/a.js", "tables/a.csv"], b"mine"
    )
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
    assert "tables/families.csv" in publish(old_site, catalog=DATA / "format-1").removed


@pytest.mark.parametrize("name", ["canon.html", "views.sql", "tables/totals.csv"])
def test_someone_elses_file_is_not_overwritten(old_site, small, name):
    (old_site / name).parent.mkdir(exist_ok=True)
    (old_site / name).write_text("mine")
    before = snapshot(old_site)
    with pytest.raises(InputError, match=f"{name} that `vuza publish` did not write"):
        publish(old_site, catalog=small)
    assert snapshot(old_site) == before


def test_the_joined_script_declares_no_name_twice():
    """A second function would silently replace the first."""
    names = re.findall(
        r"^(?:async )?(?:function|class|const|let) (\w+)", assets.script().text, re.M
    )
    assert len(names) == len(set(names)) > 50
