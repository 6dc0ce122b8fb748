import os
import re
import shutil

import pytest

from fieldlog import demo
from fieldlog.cli import overviews
from tests.support import failure, movement, site_test, start_test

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
def board(journal, fieldlog, tmp_path):
    demo.fill(journal)
    element = "Ж" * 200
    start_test(
        journal,
        movement("2024-01-01", "kit", element, 2, 1),
        movement("2024-01-02", "withdrawal", element, 1),
        name=HOSTILE,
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
    assert shown(page) == ["rejected", "undecided", "alarm", "$", "accepted"]
    page.select_option("#order", "name")
    assert shown(page) == ["$", "rejected", "undecided", "accepted", "alarm"]
    page.click("button[value=reorder]")
    assert shown(page) == ["$", "alarm"]
    page.fill("#search", "alarm WAREH")
    assert shown(page) == ["alarm"]
    page.fill("#search", "nowhere")
    assert page.is_visible("#nothing")
    assert "<time" not in page.text_content("main")
    assert (requests, errors, page.title()) == ([board], [], "Reliability tests")


def test_it_reads_on_a_phone_and_without_scripts(browser, board):
    page = browser.new_page(viewport={"width": 340, "height": 3000}, java_script_enabled=False)
    page.goto(board)
    assert HOSTILE in page.locator("h2").all_text_contents()
    assert page.evaluate("document.documentElement.scrollWidth") == 340
    assert page.evaluate(
        "[...document.querySelectorAll('article')].every(a => a.scrollWidth <= a.clientWidth)"
    )


def test_every_concern_is_named(journal, fieldlog, tmp_path):
    site_test(journal, max_arrival=5)
    fieldlog("board", "-o", tmp_path / "b.html", "--at", "2024-08-01")
    page = re.sub("</?time>", "", (tmp_path / "b.html").read_text(encoding="utf-8"))
    for words in (
        "Open repairs: 1, the oldest since 2024-06-20.",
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


def test_sharing_the_work_among_processes_changes_nothing(journal, fieldlog, monkeypatch):
    demo.fill(journal)
    command = "--lang", "ru", "status", "--at", "2026-01-01"
    alone = fieldlog(*command).out
    monkeypatch.setattr(overviews, "TESTS_FOR_A_PROCESS", 1)
    monkeypatch.setattr(os, "cpu_count", lambda: 2)
    assert fieldlog(*command).out == alone
    assert "is not a time" in fieldlog("status", "--at", "soon", code=1).err
