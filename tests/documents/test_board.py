import os
import re
import shutil

import pytest

from tests.fleet.sites import count, served, site
from tests.support import at, failure, movement, site_test, start_test

HOSTILE = "<script>document.title='x'</script> & {{7*7}} #let $"


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not path and not os.environ.get("CI"):
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def board(examples, fieldlog, tmp_path):
    element = "Ж" * 200
    site(
        examples,
        HOSTILE,
        movement("2026-01-01", "kit", element, 2, 1),
        movement("2026-01-02", "withdrawal", element, 1),
        count(HOSTILE, 3),
        failure("2026-06-14", element=HOSTILE, location=HOSTILE),
        contractor=HOSTILE,
        start="2026-01-01",
    )
    fieldlog("board", "-o", tmp_path / "board.html")
    return (tmp_path / "board.html").as_uri()


def shown(page):
    return [name.split()[-1] for name in page.locator("article:not([hidden]) h2").all_text_contents()]


def test_the_page_sorts_filters_and_asks_for_nothing(browser, board):
    page, requests, errors = browser.new_page(), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(board)
    assert shown(page)[:4] == ["5", "$", "alarm", "Kindergarten"]
    page.select_option("#order", "name")
    assert shown(page)[:6] == ["$", "house", "Clinic", "rejected", "undecided", "accepted"]
    page.click("button[value=reorder]")
    assert shown(page) == ["$", "centre", "hall", "alarm"]
    for search in ("alarm WAREH", "фдфкь цфкур", "bastion ип 212"):
        page.fill("#search", search)
        assert shown(page) == ["alarm"]
    page.fill("#search", "nowhere")
    assert page.is_visible("#nothing")
    assert "<time" not in page.text_content("main")
    assert (requests, errors, page.title()) == ([board], [], "Reliability tests")
    page.click("#today a:text('Library')")
    assert page.locator("article:target h2").inner_text() == "Library"


def test_it_reads_on_a_phone_and_without_scripts(browser, board):
    page = browser.new_page(viewport={"width": 340, "height": 3000}, java_script_enabled=False)
    page.goto(board)
    assert HOSTILE in page.locator("h2").all_text_contents()
    for summary in page.locator("summary").all():
        summary.click()
    for section in ("today", "changes", "contractors", "devices", "orders"):
        assert HOSTILE in page.inner_text(f"#{section}")
    assert page.locator("script").count() == 1
    assert page.evaluate("document.documentElement.scrollWidth") == 340
    assert page.evaluate(
        "[...document.querySelectorAll('article, section, tr')].every(a => a.scrollWidth <= a.clientWidth)"
    )


def test_the_board_gives_the_commands_answers_and_draws_them_to_scale(browser, board, fieldlog):
    page = browser.new_page()
    page.goto(board)
    for question in ("today", "changes", "contractors", "devices", "orders"):
        summary = fieldlog("fleet", question).out.splitlines()[0]
        assert page.inner_text(f"#{question} > p >> nth=0") == summary
    slow, quick = fieldlog("fleet", "contractors", "--json").json[:2]
    bars = [bar.bounding_box()["width"] for bar in page.locator(".bar.arrival").all()]
    assert bars[0] / bars[1] == pytest.approx(slow["arrival_mean"] / quick["arrival_mean"], rel=0.01)
    limits, expected = (page.locator(f".row.worse .{name}").bounding_box() for name in ("limits", "expected"))
    assert limits["x"] + limits["width"] < expected["x"]


def test_a_card_states_its_verdict_once(browser, board):
    page = browser.new_page()
    page.goto(board)
    card = page.locator("article", has_text="Example 1").text_content()
    assert (card.count("fails"), card.count("REJECT")) == (1, 0)


def test_a_board_for_one_contractor_names_no_other_s_site(examples, fieldlog, tmp_path):
    fieldlog("board", "-o", tmp_path / "b.html", "--search", "Vector")
    page = (tmp_path / "b.html").read_text(encoding="utf-8")
    assert [test.record.name for test in examples.tests() if test.record.name in page] == ["Kindergarten"]
    assert "only some of the tests: “Vector”" in page


def test_a_closed_test_s_card_says_why_it_fails_though_accepted(journal, fieldlog, tmp_path):
    site(journal, "Site", served("2024-03-01", 30), mttf=100, max_arrival=5, closed=at("2024-04-01"))
    fieldlog("board", "-o", tmp_path / "b.html")
    assert "exceed their limits: Crew arrival" in (tmp_path / "b.html").read_text(encoding="utf-8")


def test_every_concern_is_named(journal, fieldlog, tmp_path):
    site_test(journal, max_arrival=5)
    fieldlog("board", "-o", tmp_path / "b.html", "--at", "2024-08-01")
    page = re.sub("</?time>", "", (tmp_path / "b.html").read_text(encoding="utf-8"))
    for words in (
        "Open repairs: 1, the oldest since 2024-06-20.",
        "ИП 212-189: awaits the crew (41 d)",
        "Crew arrival (MTTA) 12 h, limit 5 h",
        "overdue since 2024-07-26",
        "ИП 212-189 × 4",
        "chance of acceptance",
    ):
        assert words in page


def test_the_longer_a_repair_is_open_the_more_urgent(journal, fieldlog):
    for name, day in (("A", "2024-06-01"), ("B", "2024-02-01")):
        start_test(journal, failure(day), name=name)
    assert [each["test"] for each in fieldlog("status", "--json").json] == ["B", "A"]


def test_a_failed_write_leaves_the_old_board(journal, fieldlog, tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    start_test(journal)
    target = tmp_path / "out" / "board.html"
    target.parent.mkdir()
    target.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    assert "No space left" in fieldlog("board", "-o", target, code=1).err
    assert [path.read_text() for path in target.parent.iterdir()] == ["old"]
