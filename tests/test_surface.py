from expected import DATA
from surface import surface


def test_nothing_released_has_gone():
    released = (DATA / "surface.txt").read_text().splitlines()
    assert "vuza build --max-rows VALUE" in released
    assert set(released) - set(surface()) == set()
