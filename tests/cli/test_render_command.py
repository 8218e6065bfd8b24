import re
import shlex
from pathlib import Path

import mido
import pytest
from expected import INNER, OUTER

from vuza.generator import check_canon, parse_pair
from vuza.render import Canon, draw, render
from vuza.render.instruments import INSTRUMENTS

PAIR = ("(8 8 2 8 8 38)", "0 1 5 6 12 25 29 36 42 48 49 53")


def test_each_option_is_a_keyword_of_the_library(vuza):
    style = {
        "metre": "2+2+3/8",
        "subdivision": 8,
        "instruments": "flute,cello",
        "melody": "C4,D4,G4",
        "start": 5,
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
    assert vuza("render", "--help").stdout.partition("Instruments:")[2].split() == [*INSTRUMENTS]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "two rhythms"),
        ([PAIR[0]], "two rhythms"),
        ([*PAIR, "--sample", 72], "Leave out INNER"),
        (["--sample", 72, "--period", 72], "Leave out"),
        ([*PAIR, "--seed", 0], "Add --sample"),
        ([*PAIR, "--voices", 6], "Add --sample"),
        ([*PAIR, "--legato", "--metre", "3/4"], "--legato, --metre need a file"),
        ([*PAIR, "--instruments", "floot", "--output", "c.mid"], "nearest are: flute"),
        (["--sample", 72, "--voices", 5], "6.*12"),
        (["--sample", 73], "72 and 108"),
    ],
)
def test_refusals(vuza, arguments, cause):
    assert re.search(cause, vuza("render", *arguments, status=2).stderr)


def test_a_sampled_canon_can_be_made_again(vuza):
    drawing = ("render", "--sample", 108, "--voices", 6)
    printed = vuza(*drawing, "--output", "fresh.mid").stdout
    told = dict(line.split(maxsplit=1) for line in printed.splitlines())
    assert len(mido.MidiFile("fresh.mid").tracks) == 6

    assert vuza(*drawing, "--seed", told["seed"], "--output", "seeded.mid").stdout == printed
    _, command, *rhythms = shlex.split(told["again"])
    vuza(command, *rhythms, "--output", "typed.mid")
    assert len({path.read_bytes() for path in Path().glob("*.mid")}) == 1

    inner, outer = parse_pair(*rhythms)
    assert check_canon(inner, outer).is_vuza
    assert (inner.label, outer.label) == (told["inner"], told["outer"])


def test_one_beat_is_not_passed_off_as_a_vuza_canon(vuza):
    assert "only one beat" in vuza("render", "(1)", "(1)", "--as", "durations").stderr
