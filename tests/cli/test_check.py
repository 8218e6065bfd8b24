import csv
import io
import json
import subprocess
import sys
from pathlib import Path

import pyarrow.parquet as pq
import pytest
from expected import DATA, INNER, OUTER

from vuza.cli import options
from vuza.cli.layouts import canons_on_screen
from vuza.generator import Rhythm, complements, format_rhythm, parse_rhythm, read_rhythms

A, B = "(8 8 2 8 8 38)", format_rhythm(OUTER)
ENDINGS = ("txt", "csv", "json", "parquet", "tex")
NOTATIONS = [(), *(("--notation", name) for name in options.NOTATIONS)]


def checked(vuza, *arguments, **others):
    return json.loads(vuza("check", *arguments, "--format", "json", **others).stdout)


def voices(rows):
    names = ("onsets", "inner_onsets", "outer_onsets")
    return [[Rhythm(row["period"], row[k]) for k in names if row.get(k)] for row in rows]


def test_the_label_needs_no_catalog(vuza):
    result = vuza("check", "0 1 5", "--period", 9, "--catalog", "absent")
    assert Rhythm(9, [0, 1, 5]).label in result.stdout
    assert result.stderr == ""


def test_checking_imports_nothing_heavy():
    script = (
        f"import sys, vuza.cli; vuza.cli.main(['check', '{A}'], standalone_mode=False);"
        "vuza.cli.main(['check', '0 2', '--integers'], standalone_mode=False);"
        "print({'sympy', 'duckdb', 'pyarrow', 'numba'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).endswith("set()\n")


@pytest.mark.parametrize(
    "command",
    [
        ("query", "FROM canons WHERE period = 72 ORDER BY ALL LIMIT 3"),
        ("query", "FROM witnesses WHERE period = 72 ORDER BY ALL"),
        ("query", "FROM complements WHERE period = 72 ORDER BY ALL"),
        ("constructions", 72, "--jobs", 1),
    ],
    ids=lambda command: str(command[1])[:12],
)
def test_what_other_commands_write_reads_back(vuza, small, monkeypatch, command):
    monkeypatch.setenv("VUZA_CATALOG", str(small))
    expected = voices(json.loads(vuza(*command, "--format", "json").stdout))
    pairs = len(expected[0]) == 2
    for i, notation in enumerate(NOTATIONS if pairs else [(), NOTATIONS[2], NOTATIONS[-1]]):
        for ending in ENDINGS if not notation else [ENDINGS[i % 5]]:
            vuza(*command, *notation, "--output", f"o.{ending}")
            found = voices(checked(vuza, "--file", f"o.{ending}"))
            if "label" in notation:
                assert [[a.label for a in row] for row in found] == [
                    [a.label for a in row] for row in expected
                ]
            else:
                assert found == expected


@pytest.mark.parametrize("notation", options.NOTATIONS)
def test_complements_read_back(vuza, small, notation):
    printed = vuza("complements", A, "--notation", notation).stdout
    rows = checked(vuza, "--file", "-", "--period", 72, "--catalog", small, input=printed)
    assert voices(rows) == [[b] for b in complements(INNER)]


@pytest.mark.parametrize("notation", [n for n in NOTATIONS if "label" not in n], ids=str)
def test_every_short_rhythm_reads_back_from_a_report(vuza, notation):
    """A column called onsets may hold (3 1 2), which as onsets would be another rhythm."""
    short = [
        Rhythm(n, [beat for beat in range(n) if bits >> beat & 1])
        for n in (1, 2, 3, 6)
        for bits in range(1, 1 << n, 1 if n < 6 else 3)
    ]
    wide = Rhythm(130, [0, *range(3, 130, 2)])  # wider than a table pads its columns
    expected = [*((a,) for a in short), (wide,), (wide, wide), *((a, a) for a in short[:11])]
    rows = (
        {"period": row[0].period, "name": "=A1  b"}
        | dict(zip(names, (a.onsets for a in row), strict=True))
        for row in expected
        for names in [["onsets"] if len(row) == 1 else ["inner_onsets", "outer_onsets"]]
    )
    Path("in.jsonl").write_text("\n".join(map(json.dumps, rows)))
    for ending in ENDINGS:
        flags = (*notation, "--catalog", "absent", "--output", f"o.{ending}")
        vuza("check", "--file", "in.jsonl", *flags, status=1)
        entries = list(read_rhythms(Path(f"o.{ending}").read_bytes()))
        assert [(entry.rhythms, entry.note) for entry in entries] == [(a, None) for a in expected]
        assert {dict(entry.columns)["name"] for entry in entries} == {
            "=A1 b" if ending == "tex" else "=A1  b"
        }


def test_a_description_reads_back(vuza):
    for flags in ([], ["--factor"], ["--notation", "label"]):
        printed = vuza("check", "0 1 5", "--period", 9, *flags).stdout
        assert voices(checked(vuza, "--file", "-", input=printed)) == [[Rhythm(9, [0, 1, 5])]]


def test_other_columns_are_kept_as_text(vuza):
    text = f"name,period,size,label,onsets\n=cmd(),72,12,mine,{B}\n007,72,12,,{B}\n"
    printed = vuza("check", "--file", "-", "--format", "csv", input=text).stdout
    rows = list(csv.DictReader(io.StringIO(printed)))
    assert list(rows[0])[-3:] == ["code", "name", "given_label"]  # its size is ours
    assert [(row["name"], row["given_label"]) for row in rows] == [("'=cmd()", "mine"), ("007", "")]


def test_a_label_that_the_catalog_lacks_spoils_only_its_line(vuza, small):
    text = f"72.6.{'0' * 16}\n{OUTER.label} {INNER.label}\n"
    arguments = ("check", "--file", "-", "--format", "json", "--catalog", small)
    result = vuza(*arguments, input=text, status=2)
    assert [row["vuza_canon"] for row in json.loads(result.stdout)] == [True]
    assert "Line 1: The catalog has no rhythm" in result.stderr


def test_integers(vuza):
    (row,) = checked(vuza, "0 4 8 9 13 17", "--integers")
    assert (row["tiles"], row["period"], row["complement"]) == (True, 6, [0])
    assert "lacks T1" in vuza("check", "0 1 3", "--integers", status=1).stdout
    assert "period              4\n" in vuza("check", "--integers", "--", "-1 1").stdout
    assert "one set" in vuza("check", "0 1", "0 2", "--integers", status=2).stderr
    assert "limit of 50,000" in vuza("check", "0 60000", "--integers", status=2).stderr


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_file_of_integers_reads_back(vuza, ending):
    text = "first: {0,4,8} + {0,9}\n0 1 3\n0 0 1 7\n-3 -1\n"
    result = vuza(
        "check", "--file", "-", "--integers", "--output", f"o.{ending}", input=text, status=2
    )
    assert "Line 3" in result.stderr
    rows = checked(vuza, "--file", f"o.{ending}", "--integers", status=1)
    assert [(row["onsets"], row["period"], row["name"]) for row in rows] == [
        ([0, 4, 8, 9, 13, 17], 6, "first"),
        ([0, 1, 3], None, ""),
        ([-3, -1], 4, ""),
    ]


def test_factor(vuza):
    assert "factors             Phi_2 * Phi_8\n" in vuza("check", "xx..xx..", "--factor").stdout
    (row,) = checked(vuza, A, B, "--factor")
    assert [parse_rhythm(row[f"{voice}_factors"], 72) for voice in ("inner", "outer")] == [
        INNER,
        OUTER,
    ]


def test_a_label_comes_with_a_code(vuza):
    lone = Rhythm(9, [1, 2, 6])
    assert (
        f"code                {lone.code}\n"
        in vuza("check", "1 2 6 mod 9", "--as", "onsets").stdout
    )
    assert checked(vuza, A, "--catalog", "absent")[0]["code"] == INNER.code
    for header, cell, kept in [("name", "mine", "name"), ("code", "K12", "given_code")]:
        (row,) = checked(vuza, "--file", "-", input=f"{header},n,onsets\n{cell},9,1 2 6")
        assert list(row.items())[-2:] == [("code", lone.code), (kept, cell)]
    (row,) = checked(vuza, "--file", "-", input=f"code,n,onsets\n{lone.code},9,1 2 6")
    assert list(row)[-2:] == ["label", "code"]


def test_a_sample_that_is_not_listed_has_codes_that_check(vuza):
    drawn = vuza("sample", 360, "--seed", 1, "--notation", "label", "--format", "csv")
    (row,) = csv.DictReader(io.StringIO(drawn.stdout))
    assert list(row)[4:] == ["inner_onsets", "outer_onsets", "inner_code", "outer_code"]
    assert parse_rhythm(row["outer_code"]).label == row["outer_label"]
    assert "reads back only from a catalog" in drawn.stderr
    assert checked(vuza, "--file", "-", input=drawn.stdout)[0]["vuza_canon"]


def test_a_rhythm_without_t2_says_what_that_rests_on(vuza):
    result = vuza("check", "{0,3,6} + {0,16} + 25I_5 mod 36000")
    assert "tiles               no\n" in result.stdout
    assert "order theorem" in result.stderr
    assert result.stderr in vuza("check", "{0,3,6} + {0,16} + 25I_5", "--integers", status=1).stdout


def test_a_pair_in_one_argument(vuza):
    (row,) = checked(vuza, "Z_8 = {0,1,4,5} + {0,2}", status=1)
    assert (row["inner_onsets"], row["outer_onsets"], row["tiles"]) == ([0, 1, 4, 5], [0, 2], True)
    assert "is a Vuza canon" in vuza("check", f"A = {A}, B = {B}").stdout


def test_a_subgroup_is_a_voice(vuza):
    assert "is a canon" in vuza("check", "{0,1,2,3}", "⟨4⟩", "--period", 12, status=1).stdout


def test_voices_that_their_letters_swap(vuza):
    result = vuza("check", "R={0,2}, S={0,1,4,5}", "--period", 8, status=1)
    assert "swapped by their letters: 'S' is read as the inner" in result.stderr
    assert not vuza("check", "S={0,1,4,5}, R={0,2}", "--period", 8, status=1).stderr


MISREADS = list(map(json.loads, (DATA / "misreads.jsonl").read_text().splitlines()))


@pytest.mark.parametrize("case", MISREADS, ids=lambda case: case["what"])
def test_what_could_be_misread(vuza, case):
    given = [case["argument"]] if "argument" in case else ["--file", "-"]
    arguments = ("check", *given, *case["options"], "--format", "json", "--catalog", "absent")
    result = vuza(*arguments, input=case.get("file"), status=2 if case["may_refuse"] else 0)
    meant = [[Rhythm(n, onsets) for onsets in row] for n, *row in case["reads_as"]]
    assert voices(json.loads(result.stdout or "[]")) == ([] if case["may_refuse"] else meant)


@pytest.mark.parametrize("columns", [40, 500])
def test_canons_as_a_terminal_shows_them(monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", str(columns))
    names = ["period", "voices", "inner_label", "outer_label", "inner_onsets", "outer_onsets"]
    row = [72, 12, INNER.label, OUTER.label, INNER.onsets, OUTER.onsets]
    text = "".join(canons_on_screen(names, iter([row, row])))
    assert [entry.rhythms for entry in read_rhythms(text.encode())] == [(INNER, OUTER)] * 2


@pytest.mark.parametrize("count", [1, 3])
def test_wide_latex_reads_back(vuza, count):
    """One row is set as paragraphs, and several as tables side by side."""
    drawn = ("sample", 900, "--count", count, "--seed", 1)
    expected = voices(json.loads(vuza(*drawn, "--format", "json").stdout))
    text = vuza(*drawn, "--format", "latex").stdout
    assert text.count("\\begin{longtable}") != 1
    assert voices(checked(vuza, "--file", "-", input=text)) == expected


def test_a_slice_of_drawn_canons(vuza):
    vuza("sample", 360, "--count", 30, "--seed", 1, "--output", "all.parquet")
    pq.write_table(some := pq.read_table("all.parquet").slice(10, 15), "some.parquet")
    rows = checked(vuza, "--file", "some.parquet")
    assert voices(rows) == voices(some.to_pylist())
    assert [row["vuza_canon"] for row in rows] == [True] * 15


@pytest.mark.parametrize("text", [f"period,onsets\n72,{B}\n", "period,onsets\n72,0 99\n"])
def test_the_output_may_not_replace_the_file(vuza, text):
    Path("mine.csv").write_text(text)
    Path("link.csv").symlink_to("mine.csv")
    for name in ("mine.csv", "link.csv"):
        assert "reads it" in vuza("check", "--file", "mine.csv", "--output", name, status=2).stderr
    assert Path("mine.csv").read_text() == text


def test_a_spectrum(vuza):
    assert "spectrum            0 1 4 5\n" in vuza("check", "xx..xx..").stdout
    assert vuza("check", "A = xx..xx..").stdout == vuza("check", "xx..xx..").stdout
    assert checked(vuza, "xx.x....", "--catalog", "absent")[0]["spectrum"] is None


def test_empty_lists_have_a_type_in_parquet(vuza):
    vuza("check", "x...", "--output", "one.parquet")
    vuza("census", 72, "--output", "census.parquet")
    assert pq.read_schema("one.parquet").field("divisors").type.value_type == "int64"
    assert pq.read_schema("census.parquet").field("checks").type.value_type == "string"
