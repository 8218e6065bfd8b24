"""The published page, in headless Chromium."""

import os
import shutil

import plain
import pytest
from helpers import rows, serving
from playwright.sync_api import expect, sync_playwright

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
RECORD_TONES = """
    window.tones = [];
    const start = OscillatorNode.prototype.start;
    OscillatorNode.prototype.start = function (time) {
        tones.push([time, this.frequency.value]);
        start.call(this, time);
    };
"""


@pytest.fixture(scope="module")
def browser():
    path = next(
        filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
    )
    if not path and not os.environ.get("VUZA_REQUIRE_BROWSER"):
        pytest.skip("Chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=FLAGS)


@pytest.fixture
def page(browser, release):
    with serving(release) as server, browser.new_page() as page:
        errors, requests = [], []
        page.on("pageerror", lambda error: errors.append(error))
        page.on("request", lambda request: requests.append(request.url))
        page.add_init_script(RECORD_TONES)
        page.goto(server.url)
        yield page
        assert errors == []
        assert requests == [f"{server.url}/"]


def shown(page, side):
    return list(map(int, page.inner_text(f"#{side}-onsets").split()))


def test_periods_and_links(page, release):
    assert page.locator("tbody tr").first.inner_text().split()[:4] == ["72", "complete", "9", "36"]
    assert "partial" in page.locator("tbody tr").nth(1).inner_text()
    links = {link.get_attribute("href") for link in page.locator("a:not([href^='#'])").all()}
    assert all((release / link).is_file() for link in links)
    assert {path.relative_to(release).as_posix() for path in release.rglob("*.parquet")} < links


def test_every_canon_offered_is_listed_and_drawn(page, small):
    listed = set(rows(small, "SELECT inner_label, outer_label FROM canons"))
    for n in (72, 144):
        page.select_option("#period", str(n))
        offered = set()
        for i in range(page.locator("#canon option").count()):
            page.select_option("#canon", index=i)
            offered.add((page.inner_text("#inner-label"), page.inner_text("#outer-label")))
            assert plain.tiles(n, shown(page, "inner"), shown(page, "outer"))
            beats = page.eval_on_selector_all(".note", "all => all.map(r => r.x.baseVal.value)")
            assert sorted(beats) == list(range(n))
        assert len(offered) == 12
        assert offered <= listed


def test_choosing_and_hearing_by_keyboard(page):
    for key in ("Tab", "ArrowDown", "Tab", "ArrowDown", "Tab", "End", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#play")).to_have_text("Stop")
    assert page.inner_text("#inner-label").startswith("108.")
    page.wait_for_function("tones.length >= 12")
    page.keyboard.press("Space")
    expect(page.locator("#play")).to_have_text("Play")
    inner, outer = shown(page, "inner"), shown(page, "outer")
    voice_at = {(a + b) % 108: voice for voice, b in enumerate(outer) for a in inner}
    heard = {(voice_at[beat], hertz) for beat, (_, hertz) in enumerate(page.evaluate("tones")[:12])}
    assert (
        len(heard) == len({voice for voice, _ in heard}) == len({hertz for _, hertz in heard}) > 1
    )


def test_a_period_links_to_its_canons(page):
    page.get_by_role("link", name="See canons of period 120").press("Enter")
    assert page.inner_text("#inner-label").startswith("120.")
    expect(page.locator("#canon")).to_be_focused()


def test_nothing_overflows_a_phone(page):
    page.set_viewport_size({"width": 320, "height": 640})
    page.select_option("#period", "144")
    for summary in page.locator("summary").all():
        summary.click()
    assert page.evaluate("document.documentElement.scrollWidth") <= 320
