"""The site's script, in headless Chromium."""

import os
import re
import shlex
import shutil
from itertools import pairwise
from urllib.parse import quote

import mido
import pytest
from expected import INNER, OUTER
from helpers import serving
from playwright.sync_api import expect, sync_playwright

from vuza.catalog import build, info, publish
from vuza.catalog.publishing.site.links import fragment
from vuza.generator import Rhythm

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
# Loopback counts as secure, so this takes away what a page on plain http lacks.
PLAIN_HTTP = "delete Navigator.prototype.clipboard; delete Crypto.prototype.subtle;"
RECORD_TONES = """
    window.tones = [];
    const start = OscillatorNode.prototype.start;
    OscillatorNode.prototype.start = function (time) {
        tones.push([time, Math.round(69 + 12 * Math.log2(this.frequency.value / 440))]);
        start.call(this, time);
    };
"""
UNSTORED = fragment(INNER, OUTER)


@pytest.fixture(scope="module")
def browser():
    path = next(
        filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
    )
    if not path and not os.environ.get("VUZA_REQUIRE_BROWSER"):
        pytest.skip("Chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=FLAGS)


@pytest.fixture(scope="module")
def address(site):
    """Of a host that has the site at a sub-path, and serves no folder."""
    with serving(site.parents[1]) as server:
        server.fault = lambda handler: handler.path.endswith("/") and handler.reply(b"", 404)
        yield f"{server.url}/{quote(site.parent.name)}/{quote(site.name)}/"


@pytest.fixture(scope="module")
def tab(browser, address):
    with browser.new_page(base_url=address) as page:
        page.add_init_script(RECORD_TONES + PLAIN_HTTP)
        page.set_default_timeout(15_000)
        yield page


@pytest.fixture
def page(tab, address, tmp_path_factory):
    """A test fails if the script does, or if anything is loaded from outside the site."""
    faults, home = [], (address, tmp_path_factory.getbasetemp().as_uri())
    watchers = {
        "pageerror": lambda error: faults.append(error),
        "response": lambda response: response.status < 400 or faults.append(response.url),
        "request": lambda request: request.url.startswith(home) or faults.append(request.url),
    }
    for event, watcher in watchers.items():
        tab.on(event, watcher)
    yield tab
    tab.goto("about:blank")
    for event, watcher in watchers.items():
        tab.remove_listener(event, watcher)
    assert faults == []


def shown(page):
    """The two rhythms, after a check of their labels against the library's."""
    texts = page.evaluate(
        """["inner", "outer"].map(side => ["label", "onsets"].map(
            part => document.getElementById(`${side}-${part}`).textContent))"""
    )
    period = int(texts[0][0].split(".")[0])
    pair = [Rhythm(period, map(int, re.findall(r"\d+", onsets))) for _, onsets in texts]
    assert [label for label, _ in texts] == [rhythm.label for rhythm in pair]
    return tuple(pair)


def follow(page, link):
    """Change the fragment, and wait until the page has heard of it."""
    page.evaluate(
        """link => new Promise(done => {
            addEventListener("hashchange", () => done(), {once: true});
            location.hash = link;
        })""",
        link,
    )


def copied(page, button):
    page.click(button)
    expect(page.locator("#done")).to_contain_text(f"Copied the {button.partition('-')[2]}")
    field = page.locator("[name=inner]")
    field.clear()
    field.press("ControlOrMeta+V")
    return field.input_value()


def blocks(size, voices):
    """A canon in which each voice plays its notes in a row."""
    return Rhythm(size * voices, range(size)), Rhythm(size * voices, range(0, size * voices, size))


def test_browsing_by_period_and_voices(page):
    page.goto("canon.html")
    assert page.locator("#pick-period option").all_inner_texts()[-2:] == ["168", "180"]
    for n, voices, kind in ((168, 14, "a sample"), (144, 12, "an example"), (180, 30, "a sample")):
        page.select_option("#pick-period", str(n))
        page.select_option("#pick-voices", str(voices))
        page.select_option("#pick-canon", index=2)
        inner, outer = shown(page)
        assert (outer.period, outer.size) == (n, voices)
        assert kind in page.text_content("#origin")
        assert page.url == page.get_attribute("#permalink", "href")
        assert page.url.endswith(f"/canon.html#{fragment(inner, outer)}")
    page.click("#swap")
    page.reload()
    assert shown(page) == (outer, inner)
    assert "--voices 6 " in page.text_content("#sample-command")


def test_the_pictures_have_each_note_in_its_place(page):
    page.goto(f"canon.html#{UNSTORED}")
    voices = [[(a + b) % 72 for a in INNER.onsets] for b in OUTER.onsets]
    paths = page.eval_on_selector_all(".notes", "all => all.map(path => path.getAttribute('d'))")
    places = [list(map(float, re.findall(r"M([\d.]+)", path))) for path in paths]
    left, right = min(map(min, places)), max(map(max, places))
    assert [[round(71 * (x - left) / (right - left)) for x in row] for row in places] == voices
    page.click("#as-circle")
    turns = page.eval_on_selector_all(
        ".voice:has(circle)",
        """all => all.map(voice => [...voice.querySelectorAll("circle")].map(
            dot => Math.atan2(dot.cx.baseVal.value, -dot.cy.baseVal.value) / 2 / Math.PI))""",
    )
    assert [[round(72 * turn) % 72 for turn in row] for row in turns] == voices
    follow(page, fragment(*blocks(30, 20)))
    assert page.locator(".circle .ticks").count() == 20


def test_playing_and_muting_by_keyboard(page, vuza):
    page.goto("index.html")
    page.focus("#play")
    keys = ["Tab", "Tab", "ArrowDown", "Tab", "End", *["Tab"] * 5, "ArrowRight", "Space"]
    for key in (*keys, *["Shift+Tab"] * 8, "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#play")).to_have_text("Stop")
    page.wait_for_function("tones.length >= 16")
    expect(page.locator(".playhead")).to_be_visible()
    page.keyboard.press("Space")
    expect(page.locator("#play")).to_have_text("Play")
    expect(page.locator(".playhead")).to_be_hidden()
    assert page.locator(".muted").get_attribute("data-voice") == "1"

    vuza(*shlex.split(page.text_content("#command"))[1:])
    file = mido.MidiFile("canon.mid")
    del file.tracks[1]
    tones = page.evaluate("tones")[:16]
    assert [key for _, key in tones] == [m.note for m in file if m.type == "note_on"][:16]
    # A busy machine can only lengthen a gap.
    assert min(b[0] - a[0] for a, b in pairwise(tones)) == pytest.approx(15 / 240)


@pytest.mark.parametrize(
    "pair",
    [(INNER, OUTER), blocks(3, 25), blocks(7, 50), blocks(2, 1000), blocks(1000, 2)],
    ids=lambda pair: f"{pair[1].size} voices",
)
def test_the_saved_midi_is_that_of_the_shown_command(page, vuza, pair):
    page.goto(f"canon.html#{fragment(*pair)}")
    assert shown(page) == pair
    page.fill("#tempo", "133")
    with page.expect_download() as download:
        page.click("#save")
    vuza(*shlex.split(page.text_content("#command"))[1:])
    ours, theirs = mido.MidiFile(download.value.path()), mido.MidiFile("canon.mid")
    assert (ours.ticks_per_beat, ours.tracks) == (theirs.ticks_per_beat, theirs.tracks)


def test_copying(page, address):
    page.goto(f"canon.html#{UNSTORED}")
    assert "not one of this site's examples" in page.text_content("#origin")
    assert copied(page, "#copy-labels") == f"{INNER.label} {OUTER.label}"
    assert copied(page, "#copy-command") == page.text_content("#command")
    assert copied(page, "#copy-link") == f"{address}canon.html#{UNSTORED}"


def test_a_link_is_checked_and_stays_text(page):
    page.goto("canon.html")
    refused = {
        "inner=1-3&outer=1-3": "Voices 1 and 2 both strike beat 1",
        "inner=1-3&outer=2-3": "lasts 4 beats, but the entries last 5",
        "inner=1-3&outer=4": "2 × 1 is not 4",
        "inner=1-3": "entries are missing",
        "%E0%A4%A": "rhythm are missing",
        "inner=0-4&outer=2-2": "whole numbers",
        "inner=-1-3&outer=2-2": "whole numbers",
        "inner=1e0-3&outer=2-2": "whole numbers",
        "inner=<b id=markup>&outer=2-2": "whole numbers",
        "inner=50001&outer=1": "past the limit of 1,000 onsets a rhythm, in 50,000 beats",
        f"inner={'9' * 400}&outer=1": "past the limit",
        fragment(*blocks(2, 1001)): "past the limit",
        f"{UNSTORED}&{'x' * 100_000}": "past the limit",
    }
    for link, words in refused.items():
        follow(page, link)
        assert words in page.inner_text("#refusal")
        assert page.is_hidden("#player")
    assert page.locator("#markup").count() == 0
    follow(page, fragment(*blocks(3, 4)))
    assert "not a Vuza canon: the entries repeat every 3 beats" in page.inner_text("#verdict")
    assert page.is_hidden("#refusal")
    follow(page, fragment(*blocks(1, 1)))
    assert "not a Vuza canon: the cycle has only one beat" in page.inner_text("#verdict")


def test_typing_a_canon(page):
    page.goto("canon.html")
    page.fill("[name=inner]", f" ({' '.join(map(str, INNER.durations))})")
    page.fill("[name=outer]", str(list(OUTER.durations)))
    page.press("[name=outer]", "Enter")
    expect(page.locator("#inner-label")).to_have_text(INNER.label)
    assert page.inner_text("#verdict") == "A Vuza canon of period 72 in 12 voices."
    assert page.url.endswith(UNSTORED)


@pytest.mark.parametrize("host", ["http", "file"])
def test_an_old_link_leads_to_its_period_and_on_to_a_download(page, site, address, vuza, host):
    root = address if host == "http" else f"{site.as_uri()}/"
    page.goto(f"{root}index.html#120", wait_until="commit")
    page.wait_for_url(f"{root}period/120.html")
    assert shown(page)[0].period == 120
    command = page.locator("pre code").first.inner_text()
    assert "$" not in command
    vuza(*shlex.split(command)[1:])
    assert info().periods == info(site).periods[2:3]
    page.get_by_role("link", name="Sample 2 with 10 voices").click()
    expect(page.locator("#pick-canon option:checked")).to_have_text("Sample 2")
    assert shown(page)[1].size == 10


def test_a_site_with_no_examples_still_shows_a_link(page, tmp_path):
    build([108], max_rows=0, catalog="counts", jobs=1)
    publish("site", catalog="counts")
    for name in ("index.html", "period/108.html", "canon.html"):
        page.goto((tmp_path / "site" / name).as_uri())
        assert page.is_hidden("#player")
    follow(page, UNSTORED)
    assert shown(page) == (INNER, OUTER)


@pytest.mark.parametrize("script", [True, False])
def test_nothing_overflows_a_phone(browser, address, script):
    phone = {"viewport": {"width": 320, "height": 640}, "java_script_enabled": script}
    with browser.new_page(base_url=address, **phone) as page:
        for name in (f"canon.html#{fragment(*blocks(30, 30))}", "period/180.html", "index.html"):
            page.goto(name)
            page.eval_on_selector_all("details", "all => all.forEach(one => one.open = true)")
            assert page.evaluate("document.documentElement.scrollWidth") <= 320
        expect(page.get_by_role("cell", name="1,781,136")).to_be_visible()
        expect(page.locator(".picture svg" if script else ".still svg")).to_be_visible()
