"""A wrong type gets a clear error from each public function."""

from pathlib import Path

import pytest
from expected import INNER

from vuza import catalog, generator, queries


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: generator.count_complements([0, 8, 16]), r"Rhythm\(period, \[0, 8, 16\]\)"),
        (lambda: generator.complements("0 8 16"), "parse_rhythm"),
        (lambda: generator.complements(INNER, limit="3"), "limit must be"),
        (lambda: generator.count_complements(INNER, timeout="3"), "timeout must be"),
        (lambda: generator.count_complements(INNER, solver=None), "solver must be"),
        (lambda: generator.sample_complements(INNER, 1.5), "k must be"),
        (lambda: catalog.build(72), r"a list such as \[72"),
        (lambda: catalog.build(["72"]), "period must be"),
        (lambda: catalog.build(constructions=[(2, 2, 3, 3, 2)]), r"Construction\(2"),
        (lambda: catalog.build([72], catalog=5), "catalog must be"),
        (lambda: catalog.build([72], max_rows="9"), "max_rows must be"),
        (lambda: catalog.build([72], jobs="2"), "jobs must be"),
        (lambda: catalog.build([72], progress=print), "progress must be"),
        (lambda: catalog.census(72), "a list such as"),
        (lambda: list(catalog.count_constructions(72)), "a list such as"),
        (lambda: catalog.download(None), "source must be"),
        (lambda: catalog.download("shipped", 72), "a list such as"),
        (lambda: catalog.download("shipped", ["72"]), "period must be"),
        (lambda: catalog.info(72), "source must be"),
        (lambda: catalog.publish(None), "destination must be"),
        (lambda: catalog.verify(72), "catalog must be"),
        (lambda: queries.connect(72), "catalog must be"),
        (lambda: queries.query(None), "sql must be"),
        (lambda: queries.query("summary", [72]), "a dict such as"),
        (lambda: queries.find_rhythm(INNER), "label must be"),
        (lambda: queries.sample_canons("72"), "period must be"),
        (lambda: queries.sample_canons(72, voices="6"), "voices must be"),
    ],
)
def test_a_wrong_type_is_explained(call, cause):
    with pytest.raises(generator.InputError, match=cause):
        call()
    assert not list(Path().iterdir())
