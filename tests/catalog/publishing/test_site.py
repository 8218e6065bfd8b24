"""The site's pages, read as a browser with no script reads them."""

import re
import shlex
import shutil
import subprocess
import sys
from fractions import Fraction
from html import unescape
from urllib.parse import parse_qs, urlsplit

import plain
import pyarrow.parquet as pq
import pytest
from expected import DATA, table as reference
from helpers import rows, snapshot

from vuza.catalog import build, download, publish
from vuza.catalog.publishing.site import assets
from vuza.catalog.publishing.standing import Release
from vuza.catalog.publishing.templating import fill
from vuza.catalog.storage.folder import open_catalog, shipped_folder
from vuza.generator import InputError, parse_rhythm
from vuza.generator.evidence import Evidence, account

TWICE = ("formula", "counter")
# The ways behind each period's totals in `varied`, in the order of their marks.
WAYS = {72: (*TWICE, "lists"), 168: (*TWICE, "plain"), 180: TWICE, 252: ("formula",)}


def said_of(*ways, proved=True):
    return account(Evidence(ways, proved))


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


def section(page, name):
    (found,) = re.findall(rf'<section id="{name}">(.*?)</section>', page, re.DOTALL)
    return found


def accounts_in(markup):
    return [*map(text_of, re.findall(r'<p class="account.*?</b>(.*?)</p>', markup))]


@pytest.mark.parametrize("name", ["index.html", "totals.html"])
def test_the_front_page_never_passes_a_count_for_a_total(site, varied, name):
    (listed,) = rows(varied, "SELECT canon_count, rhythm_count FROM periods WHERE period = 144")
    assert table(read(site, name), "periods") == [
        ["72", "36", "9", "6, 12", "listed", "1"],
        ["108", "at least 504", "at least 253", "", "constructions only", ""],
        ["120", "928", "62", "6, 10, 12, 20", "listed", "1"],
        ["144", *(f"at least {count:,}" for count in listed), "", "constructions only", ""],
        ["168", "10,464", "216", "6, 12, 14, 28", "counted", "2"],
        ["180", "1,781,136", "285,342", "6, 10, 12, 15, 18, 30", "counted", "3"],
        ["200", "not counted", "not counted", "", "constructions only", ""],
        ["252", "1,744,111,104", "290,369,583", "6, 12, 14, 18, 21, 42", "counted", "4"],
    ]


def test_the_front_page_and_the_card_give_each_tables_reach(site, varied):
    reach = {name: has for name, has, *_ in table(read(site, "index.html"), "tables")}
    assert reach.keys() == {path.stem for path in site.glob("tables/*")}
    for name, has in reach.items():
        periods = pq.read_table(site / f"tables/{name}.parquet")["period"].to_pylist()
        assert {*map(int, re.findall(r"\d+", has))} == {*periods}
        assert f"`tables/{name}.csv`. It has {has}." in read(site, "README.md")
    lists = "the whole of periods 72, 120, and only a part of periods 108, 144, 180"
    kinds = "the whole of periods 72, 120, 168, and only the smaller voice of period 180"
    assert (reach["kind_totals"], reach["class_totals"]) == (kinds, "periods 72, 120, 168")
    assert reach["kinds"] == lists and f"have {lists}." in text_of(read(site, "index.html"))


def test_a_long_reach_is_counted():
    release = Release(open_catalog(shipped_folder()), 2001, None)
    assert release.reach("totals") == "all 677 periods, from 72 to 5000"
    assert release.reach("families") == "217 periods, from 72 to 2000"


def test_a_page_has_its_classes(site):
    page, known = read(site, 168), [row for row in reference("classes") if row["period"] == "168"]
    totals = {(int(row["size"]), row["class"]): row for row in known}
    for what in ("canons", "rhythms"):
        shown = {row[0]: row[1:] for row in table(page, f"classes-of-{what}")}
        sums = [sum(map(number, column)) for column in zip(*[*shown.values()][:-1], strict=True)]
        assert [*map(number, shown.pop("All"))] == sums
        assert shown == {
            str(168 // size if what == "canons" else size): [
                f"{int(totals[size, name][what]):,}"
                for name in ("affine", "palindromic", "primitive")
            ]
            for size in (6, 12, 14, 28)
        }
    assert "no second count" in page and "no second count" not in read(site, 72)
    assert "vuza census 180 --by-class counts them" in text_of(read(site, 180))


def test_the_chart_has_each_total_on_a_log_scale(site, varied):
    page, totals = (
        read(site, "index.html"),
        dict(rows(varied, "SELECT period, canon_total FROM totals")),
    )
    dots = re.findall(r'Period (\d+)</title><circle cx="(.*?)%" cy="(.*?)"', page)
    assert [period for period, *_ in dots] == ["72", "120", "168", "180", "252"]
    heights = {int(k): float(y) for y, k in re.findall(r'y2="(.*?)".*\n.*dy="-6">(\d+)<', page)}
    for period, x, y in dots:
        assert float(x) == pytest.approx(int(period) / 3, abs=0.01)
        power = 2 * (heights[0] - float(y)) / (heights[0] - heights[2])
        assert 10**power == pytest.approx(int(totals[int(period)]), rel=0.03)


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
    lists = {site / file.path for x in open_catalog(site).manifest.listings for file in x.files}
    assert lists | set(site.glob("tables/*")) < reached
    assert set(site.rglob("*.html")) < reached


@pytest.mark.parametrize("n", [72, 180])
def test_a_page_has_what_its_sql_gives(site, varied, n):
    page = read(site, n)
    answers = [rows(varied, sql) for sql in commands(page, "sql")]
    sizes, *_, constructions, families, kinds, listed = answers
    assert all(answers) and {voices**2 < n for voices, *_ in kinds} == {False, n == 72}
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
    page = fill("period/kinds.html", n="<b>", known={"rows": {"kind_totals": []}})
    assert "&lt;b&gt;" in page and "<b>" not in page


@pytest.mark.parametrize("n", [72, 144, 168, 252])
def test_the_shown_commands_build_the_period_again(site, varied, vuza, n):
    page = read(site, n)
    for command in commands(section(page, "reproduce"), "sh"):
        if command.split()[1] in ("build", "census"):
            said = vuza(*shlex.split(command)[1:], "--jobs", 1).stderr
            if "--by-size" in command and "not refereed" in said:
                assert "not refereed" in accounts_in(page)[0]
    for view in ("periods", "totals_by_size", "constructions"):
        sql = f"FROM partial.{view} WHERE period = {n}"
        assert rows("afresh", sql) == rows(varied, sql)


def test_a_period_that_is_not_counted_has_listed_examples(site, varied):
    page = read(site, 144)
    listed = set(
        rows(varied, "SELECT inner_label, outer_label FROM partial.canons WHERE period = 144")
    )
    offered = [pair for row in cells(page, "voices") for pair in linked(row[-1])]
    assert len(set(offered)) == 3 * len(cells(page, "voices"))
    assert all(plain.tiles(144, a.onsets, b.onsets) for a, b in offered)
    assert {(a.label, b.label) for a, b in offered} <= listed
    assert "not the period's totals" in page
    assert "vuza sample" not in page


@pytest.mark.parametrize(
    ("n", "said", "unsaid"),
    [
        (72, ["1 witness,", "Every Vuza rhythm of", "Fripertinger"], ["No rhythm is"]),
        (168, ["No rhythm is listed", "A search of", "period is of one"], ["period is listed"]),
        (180, ["only the kinds of the smaller voice"], ["period is of one"]),
        (144, ["not known to be whole"], ["that the totals count"]),
        (180, ["that the totals count"], ["not known", "have others", "Fripertinger", "--plain"]),
        (200, ["only constructions", "None is stored"], ["refereed", "check.py", "Fripertinger"]),
        (108, ["None is shown, since this catalog has not counted", "only a part of the"], []),
        (252, ["no families or examples", "check.py"], ["A search of", "FROM families", "kind"]),
    ],
)
def test_a_page_claims_only_what_its_record_shows(site, n, said, unsaid):
    text = text_of(read(site, n))
    assert [words for words in (*said, *unsaid) if words in text] == said


def test_the_front_page_and_the_card_give_each_account_under_its_mark(site):
    front, card = text_of(read(site, "index.html")), read(site, "README.md")
    for mark, ways in enumerate(WAYS.values(), 1):
        assert f" {mark}{said_of(*ways)}" in front and f"\n{mark}. {said_of(*ways)}\n" in card
    assert "| 168 | counted | 216 | 10,464 | 2 | 0 | 0 |" in card
    assert "| 4 | 252 |" in card and "\n| 252 |" not in card
    assert f"kinds of periods 168, 180: {said_of('counter')}" in card


@pytest.mark.parametrize("n", WAYS)
def test_a_page_opens_with_the_account_of_its_totals(site, n):
    assert accounts_in(read(site, n))[0] == said_of(*WAYS[n])


def test_a_check_of_the_sums_does_not_speak_for_kinds_or_families(site):
    page = read(site, 168)
    assert "not refereed" not in accounts_in(page)[0]
    for name in ("kinds", "families"):
        assert accounts_in(section(page, name)) == [said_of("counter")]


def test_totals_alone_have_a_light_page_with_every_digit(site, varied):
    page = read(site, 252)
    (sizes,) = (rows(varied, sql) for sql in commands(page, "sql"))
    shown = [tuple(map(number, row)) for row in table(page, "voices")]
    assert shown == sorted(tuple(map(int, row)) for row in sizes)
    assert 'id="player"' not in page and len(page.encode()) < 12_000
    assert not any("[252]" in script.read_text("utf-8") for script in site.glob("assets/*.js"))


@pytest.mark.parametrize("n", [72, 120, 252])
def test_the_formula_gives_the_total_at_the_primes_named(site, varied, n):
    shown = section(read(site, n), "formula")
    primes = {
        name: Fraction(p)
        for name, p in re.findall(r"(\w) = (\d+)[,. ]", text_of(shown.split("</p>")[0]) + " ")
    }
    (text,) = re.findall(r'<pre class="equations">(.*?)</pre>', shown, re.DOTALL)
    names = dict(primes)
    for equation in re.split(r"\n(?=\S)", unescape(text).replace("^", "**")):
        left, right = equation.split(" = ")
        name, _, arguments = left.rstrip(")").partition("(")
        names[name] = (f"lambda {arguments}: " if arguments else "") + f"({right})"
    for name, value in reversed([*names.items()][len(primes) :]):
        names[name] = eval(value, names)
    assert [(str(names["canons"]),)] == rows(
        varied, f"SELECT canon_total FROM totals WHERE period = {n}"
    )
    assert "<math" in shown and "It is an identity" in shown
    assert accounts_in(shown) == [said_of()]


def test_the_shown_commands_check_the_total(site, vuza):
    prove, check, theorem = map(shlex.split, commands(section(read(site, 72), "check"), "sh"))
    vuza(*prove[1:])
    said = subprocess.run([sys.executable, *check[1:]], capture_output=True, text=True, check=True)
    assert {"9", "36"} <= set(re.findall(r"\d+", said.stdout))
    assert (DATA.parents[1] / theorem[0]).is_file()


def test_totals_without_a_proof_of_t2_say_so(tmp_path):
    download("shipped", [2700], catalog="unproved")
    publish("site", catalog="unproved")
    page, front, card = (read(tmp_path / "site", x) for x in (2700, "index.html", "README.md"))
    unproved = said_of(*open_catalog("unproved").period(2700).totals.counted_by, proved=False)
    assert "T2" in unproved and accounts_in(page)[0] == unproved
    assert unproved in text_of(front) and unproved in card
    assert "refereed theorems." not in page
    assert "no formula for the periods p3q2r2 that is short" in text_of(section(page, "formula"))


def test_a_catalog_in_format_1_takes_its_totals_from_complete_lists(tmp_path):
    publish("site", catalog=DATA / "format-1")
    first, *_, second = table(read(tmp_path / "site", "index.html"), "periods")
    assert first == ["72", "36", "9", "6, 12", "listed", "1"]
    assert second[1].startswith("at least") and second[4] == "constructions only"
    page = read(tmp_path / "site", 72)
    assert accounts_in(page)[0] == said_of("lists")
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
    assert stale in publish(old_site, catalog=varied, replace=True).removed
    marker = {".vuza-release": b"of format 1"}
    assert snapshot(old_site) == snapshot(site) | theirs | marker
    build([72], max_rows=0, catalog="least", jobs=1)
    assert "period/168.html" in publish(old_site, catalog="least", replace=True).removed
    assert {p.name for p in old_site.glob("period/*")} == {"72.html", "2025.html", "a.txt"}


@pytest.mark.parametrize("name", ["canon.html", "totals.html", "views.sql", "tables/totals.csv"])
def test_someone_elses_file_is_not_overwritten(old_site, small, name):
    (old_site / name).parent.mkdir(exist_ok=True)
    (old_site / name).write_text("mine")
    before = snapshot(old_site)
    with pytest.raises(InputError, match=f"{name} that `vuza publish` did not write"):
        publish(old_site, catalog=small, replace=True)
    assert snapshot(old_site) == before


def test_the_joined_script_declares_no_name_twice():
    """A second function would silently replace the first."""
    names = re.findall(r"^(?:async )?(?:function|class|const|let) (\w+)", assets.SCRIPT.text, re.M)
    assert len(names) == len(set(names)) > 50
