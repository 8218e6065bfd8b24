import re
import shlex
import subprocess
from pathlib import Path

import mido
import music21
import pytest
from expected import INNER, OUTER

from vuza.cli.options import NOTATIONS
from vuza.generator import Rhythm, check_canon, parse_pair, parse_rhythm
from vuza.queries import find_canons, sample_canons
from vuza.render import Canon, draw, render
from vuza.render.instruments import NAMED, PERCUSSION

PAIR = ("(8 8 2 8 8 38)", "0 1 5 6 12 25 29 36 42 48 49 53")


def test_each_option_is_a_keyword_of_the_library(vuza):
    style = {
        "metre": "2+2+3/8",
        "subdivision": 8,
        "instruments": "flute,cello",
        "melody": "C4,D4,G4",
        "start": 5,
        "players": 12,
        "title": "Étude",
    }
    flags = [word for name, value in style.items() for word in (f"--{name}", value)]
    assert not vuza("render", *PAIR, *flags, "--legato", "--output", "a.musicxml").output
    render(Canon(INNER, OUTER), "b.musicxml", legato=True, **style)
    assert Path("a.musicxml").read_bytes() == Path("b.musicxml").read_bytes()


def test_the_grid_takes_a_start(vuza):
    assert vuza("render", *PAIR, "--start", 5).stdout == draw(Canon(INNER, OUTER), start=5) + "\n"


def test_a_remark_is_one_plain_line(vuza):
    result = vuza("render", *PAIR, "--legato", "--output", "c.svg")
    assert result.stderr == "A .svg file has no use for --legato.\n"


def test_the_help_lists_every_instrument(vuza):
    listed = vuza("render", "--help").stdout.partition("Unpitched percussion:")[2]
    assert listed.split() == [
        *PERCUSSION,
        "Instruments:",
        *(n for n in NAMED if n not in PERCUSSION),
    ]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "two rhythms"),
        ([PAIR[0]], "one rhythm.*vuza complements"),
        ([0, 1, 5], "in quotes"),
        (["c.csv"], "or --file"),
        ([*PAIR, "--row", 1], "Add --file"),
        ([*PAIR, "--file", "-"], "or --file"),
        (["--sample", 72, "--file", "-"], "Leave out.*--file"),
        ([*PAIR, "--parts", "parts"], "--parts needs a file. Add --output"),
        ([*PAIR, "--sample", 72], "Leave out INNER"),
        (["--sample", 72, "--period", 72], "Leave out"),
        ([*PAIR, "--seed", 0], "Add --sample"),
        ([*PAIR, "--voices", 6], "Add --sample"),
        ([*PAIR, "--inner", "longest=8"], "--inner is for a drawn canon"),
        (["--sample", 72, "--timeout", 0], "positive"),
        (["--sample", 72, "--outer", "loud"], "longest"),
        ([*PAIR, "--legato", "--metre", "3/4"], "--legato, --metre need a file"),
        ([*PAIR, "--instruments", "floot", "--output", "c.mid"], "nearest are: flute"),
        (["--sample", 72, "--voices", 5], "6.*12"),
        (["--sample", 73], "72 and 108"),
    ],
)
def test_refusals(vuza, arguments, cause):
    assert re.search(cause, vuza("render", *arguments, status=2).stderr)


def told(result):
    return dict(line.split(maxsplit=1) for line in result.stdout.splitlines()[:4])


def test_a_seed_makes_the_same_draw(vuza):
    drawing = ("render", "--sample", 108, "--voices", 6, "--output", "c.mid")
    first = told(vuza(*drawing))
    assert told(vuza(*drawing, "--seed", first["seed"])) == first
    assert len(mido.MidiFile("c.mid").tracks) == 6
    inner, outer = parse_pair(*shlex.split(first["again"])[2:4])
    assert check_canon(inner, outer).is_vuza
    assert (inner.label, outer.label) == (first["inner"].split()[0], first["outer"].split()[0])
    assert outer.onsets[0] == 0 and outer.durations[-1] == max(outer.durations)


def test_a_label_has_its_code(vuza):
    lines = told(vuza("render", "--sample", 360, "--voices", 6, "--seed", 1))
    label, code = lines["inner"].split()
    assert parse_rhythm(code).label == label
    assert code in lines["again"]


@pytest.mark.parametrize("ending", [".mid", ".musicxml", ".wav", ".svg"])
def test_the_printed_command_writes_the_same_file_with_no_catalog(vuza, small, ending):
    style = {
        "--output": f"-my canon's $HOME{ending}",
        "--title": '-Étude "1" `x` \\ * !',
        "--tempo": 400.1234567,
        "--metre": "2 + 2+3/8",
        "--subdivision": 32,
        "--cycles": 2,
        "--entries": "staggered",
        "--start": 7,
        "--players": 3,
        "--parts": "the parts",
        "--instruments": "Wood Block; flute,clap",
        "--layout": "circle",
        "--legato": None,
    }
    style |= {"--melody": "C4,F#4"} if ending == ".mid" else {"--pitches": "C5 F#5"}
    words = [word for pair in style.items() for word in pair if word is not None]
    drawing = ("--sample", 120, "--voices", 6, "--seed", 2, "--catalog", small)
    again = told(vuza("render", *drawing, *words))["again"]
    written, parts = Path(style["--output"]).rename("first"), Path("the parts").rename("firsts")
    shell = subprocess.run(["sh", "-c", f"printf '%s\\n' {again}"], capture_output=True, text=True)
    _, *command = shell.stdout.splitlines()
    assert {word for word in command if word.startswith("--")} == set(style)
    vuza(*command)
    assert Path(style["--output"]).read_bytes() == written.read_bytes()
    assert [Path("the parts", p.name).read_bytes() == p.read_bytes() for p in parts.iterdir()] == [
        True
    ] * 3


def test_a_canon_that_is_wished_for_becomes_a_score(vuza):
    wishes = ("--sample", 360, "--voices", 6, "--inner", "longest=8", "--seed", 1)
    again = told(
        vuza("render", *wishes, "--instruments", "wood-block,claves", "--output", "c.musicxml")
    )
    _, *command = shlex.split(again["again"])
    inner, outer = parse_pair(*command[1:3])
    assert check_canon(inner, outer).is_vuza
    assert max(inner.durations) <= 8 and outer.size == 6
    written = Path("c.musicxml").rename("first")
    vuza(*command)
    assert Path("c.musicxml").read_bytes() == written.read_bytes()


def test_a_wished_span_is_the_one_that_is_played(vuza):
    lines = told(vuza("render", "--sample", 72, "--inner", "span=34", "--seed", 1))
    assert parse_rhythm(lines["again"].split()[2]).onsets[-1] <= 34


def test_no_file_is_written_if_no_canon_meets_the_wishes(vuza):
    assert not vuza(
        "render", "--sample", 72, "--inner", "longest=7", "--output", "c.mid", status=1
    ).stdout
    assert not Path("c.mid").exists()


def test_the_printed_command_draws_the_same_grid(vuza):
    drawn = vuza("render", "--sample", 72, "--seed", 1, "--players", 2, "--start", 3)
    grid = vuza(*shlex.split(told(drawn)["again"])[1:]).stdout
    assert drawn.stdout.endswith(grid) and "Player 2" in grid


def test_labels_begin_where_the_entries_are_closest_and_codes_as_they_are(vuza):
    loose = Canon(OUTER.normal_form(), INNER.normal_form())
    assert (loose.outer.onsets[-1], loose.closest().outer.onsets[-1]) == (64, 34)
    as_it_is, closest = draw(loose) + "\n", draw(loose.closest()) + "\n"
    codes = loose.inner.code, loose.outer.code
    onsets = [" ".join(map(str, rhythm.onsets)) for rhythm in (loose.inner, loose.outer)]
    assert vuza("render", OUTER.label, INNER.label).stdout == closest
    assert vuza("render", *codes, "--closest").output == closest
    assert vuza("render", *onsets, "--period", 72).output == as_it_is
    assert vuza("render", OUTER.label, onsets[1]).stdout == as_it_is
    exact = vuza("render", *codes)
    assert exact.stdout == as_it_is
    assert exact.stderr == "The entries span 64 beats. With --closest they would span 34.\n"


def test_one_beat_is_not_passed_off_as_a_vuza_canon(vuza):
    assert "only one beat" in vuza("render", "(1)", "(1)", "--as", "durations").stderr


def test_a_pair_may_be_one_argument(vuza):
    grid = vuza("render", *PAIR).stdout
    assert vuza("render", f"Z_72 = {set(INNER.onsets)} + {set(OUTER.onsets)}").output == grid
    labels = vuza("render", f"A = {OUTER.label}, B = {INNER.label}").stdout
    assert labels == draw(Canon(OUTER.normal_form(), INNER).closest()) + "\n"
    swapped = vuza("render", "R={0,2}, S={0,1,4,5}", "--period", 8)
    assert "1 xx..xx.." in swapped.stdout
    assert (
        swapped.stderr.splitlines()[0]
        in vuza("check", "R={0,2}, S={0,1,4,5}", "--period", 8, status=1).stderr
    )


def struck(grid):
    """The beats of each voice."""
    rows = [line.split()[-1] for line in grid.splitlines() if re.fullmatch(r" *\d+ [x.]+", line)]
    return [[beat for beat, mark in enumerate(row) if mark == "x"] for row in rows]


@pytest.mark.parametrize(
    ("ending", "notation"),
    [
        *((ending, "onsets") for ending in ("json", "parquet", "txt")),
        *zip(["csv", "txt", "json"] * 3, NOTATIONS, strict=True),
    ],
)
def test_a_found_row_is_played_from_its_motif(vuza, ending, notation):
    wishes = ("--inner", "motif=8,8,2", "--count", 2, "--notation", notation)
    vuza("find", 72, *wishes, "--output", f"c.{ending}")
    found = find_canons(72, 2, inner=["motif=8,8,2"]).canons[1]
    voices = struck(vuza("render", "--file", f"c.{ending}", "--row", 2).stdout)
    assert voices[0][:4] == [0, 8, 16, 18]
    assert voices == [sorted((a + b) % 72 for a in voices[0]) for b in found[1].onsets]
    assert Rhythm(72, voices[0]).normal_form() == found[0]


def test_a_sample_can_be_piped(vuza):
    rows = vuza("sample", 72, "--count", 9, "--seed", 1, "--format", "csv").stdout
    canon = Canon(*sample_canons(72, 9, seed=1)[0])
    first = vuza("render", "--file", "-", input=rows)
    assert first.stdout == draw(canon) + "\n"
    assert "row 1 of 9" in first.stderr
    said = (vuza("render", "--file", "-", "--row", k, input=rows).stderr for k in range(1, 10))
    assert any("With --closest" in text for text in said)
    closest = vuza("render", "--file", "-", "--row", 1, "--closest", input=rows)
    assert closest.output == draw(canon.closest()) + "\n"


@pytest.mark.parametrize(
    ("wishes", "first_notes", "first_entries"),
    [
        (["--inner", "motif=3,3,1,20"], [0, 3, 6, 7, 27], [0]),
        (["--inner", "motif=38,8", "--inner", "span=34"], [0, 38, 46], [0]),
        (["--inner", "motif=1,5", "--outer", "motif=38,8"], [0, 1, 6], [0, 38, 46]),
        (["--inner", "contains=0,8,16,18"], [0, 8, 16, 18], [0]),
        (["--inner", "is=(2 8 8 38 8 8)"], [0, 2, 10, 18, 56, 64], [0]),
        (["--outer", "is=(8 38 8 8 2 8)"], [0], [0, 8, 46, 54, 62, 64]),
    ],
)
def test_what_was_wished_for_begins_the_piece(vuza, wishes, first_notes, first_entries):
    style = ("--entries", "staggered")
    drawn = vuza("render", "--sample", 72, "--seed", 1, *wishes, *style)
    again = vuza(*shlex.split(told(drawn)["again"])[1:])
    found = vuza("find", 72, *wishes, "--format", "csv").stdout
    for result in (drawn, again, vuza("render", "--file", "-", *style, input=found)):
        voices = struck(result.stdout)
        assert voices[0][: len(first_notes)] == first_notes
        assert [beats[0] for beats in voices[: len(first_entries)]] == first_entries
    assert drawn.stdout.endswith(again.stdout)


def test_closest_overrules_a_motif_of_the_entries(vuza):
    wishes = ("--outer", "motif=38,8", "--closest", "--entries", "staggered")
    assert struck(vuza("render", "--sample", 72, *wishes).stdout)[-1][0] == 34


ROWS = """period,inner,outer,inner_start
4,0 1,0 2,1.0
4,0 1,0 9,
4,0 1,0 1,
4,0 1,0 2,3
Total,,,
"""


def test_the_readers_notes_are_shown_and_other_rows_may_be_bad(vuza):
    result = vuza("render", "--file", "-", input=ROWS)
    assert struck(result.stdout) == [[0, 3], [1, 2]]
    assert "Line 6: skipped, as a row of totals." in result.stderr


@pytest.mark.parametrize(
    ("text", "row", "cause"),
    [
        (ROWS, 0, "x>=1"),
        (ROWS, 2, "Line 3: .*9 is outside"),
        (ROWS, 3, "not a canon"),
        (ROWS, 4, "Line 5: inner_start is '3'"),
        (ROWS, 5, "no row 5. Its last is --row 4"),
        ("(3 3 2)\n(1 1 2)\n", 2, "Line 2: That is one rhythm"),
        ("period,inner,outer\n", 1, "no rhythms"),
    ],
)
def test_a_bad_row_is_refused(vuza, text, row, cause):
    result = vuza("render", "--file", "-", "--row", row, "--output", "c.mid", input=text, status=2)
    assert re.search(cause, result.stderr) and not Path("c.mid").exists()


def test_from_a_wish_to_three_parts(vuza):
    vuza("find", "72-400", "--inner", "contains=0,1,2", "--output", "c.csv")
    vuza("render", "--file", "c.csv", "--players", 3, "--output", "c.musicxml", "--parts", "parts")
    parts = [music21.converter.parse(p, forceSource=True) for p in sorted(Path("parts").iterdir())]
    notes = [[(4 * note.offset, note.pitch) for note in part.flatten().notes] for part in parts]
    assert [len(played) for played in notes] == [36] * 3
    assert sorted(beat for played in notes for beat, _ in played) == list(range(108))
    assert notes[0][:3] == [(beat, notes[0][0][1]) for beat in (0, 1, 2)]
