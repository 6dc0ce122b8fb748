"""Which MTTF the act says was required, designed and tested, and that it reads as a paper and not a program."""

import re
from pathlib import Path

import pytest
from pypdf import PdfReader

from tests.documents.reading import text_of
from tests.support import PROJECT_MODEL


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def from_model(fieldlog):
    def act_after(*options, failures=0, language="en"):
        fieldlog("new", "Site", "--model", PROJECT_MODEL, "--start", "2024-01-01", "--tz", "UTC", *options)
        fieldlog("details", "Site", "--required-mttf", "2160", "--date", "2024-03-02")
        for day in range(1, failures + 1):
            fieldlog("log", "failure", "Site", "--detected", f"2024-01-0{day} 10:00")
        fieldlog("close", "Site", "--at", "2024-02-01")
        fieldlog("close", "Site", "--reopen", "--reason", "too early")
        fieldlog("close", "Site", "--at", "2024-03-01")
        fieldlog("act", "Site", "-o", "act.html", "--lang", language)
        return text_of(Path("act.html"))

    return act_after


def test_a_test_of_replacements_names_all_three_figures(from_model):
    text = from_model("--no-spares-credit")
    assert (
        "Required MTTF (specification) at least 2160 h Design MTTF 3458 h MTTF under test (accept level Rα) 667 h"
        in text
    )
    assert "meets the requirement" in text and "same design without credit for spares: 667 h" in text


def test_a_rejecting_act_has_its_verdict_and_the_warning_about_spares_on_the_first_page(fieldlog, from_model):
    assert "checks the design MTTF itself" in from_model(failures=5)
    fieldlog("act", "Site", "-o", "act.pdf")
    first = " ".join(PdfReader("act.pdf").pages[0].extract_text().split())
    assert "Verdict: fails" in first and "Without credit for spares the MTTF is 667" in first
    assert "something fails about every 448 h." in first and "beforehand" not in first


def test_an_mttf_agreed_below_the_requirement_is_pointed_out(from_model):
    text = from_model("--mttf", "1000")
    assert "set apart from the design" in text and "does not by itself confirm the requirement" in text


def test_a_repeat_without_the_model_still_tells_the_tested_mttf_from_the_designed(fieldlog, from_model):
    from_model("--no-spares-credit")
    for name, options, designed in (("Same", [], 3458), ("Other", ["--mttf", "5000"], 5000)):
        fieldlog("repeat", "Site", name, "--start", "2024-04-01", *options)
        fieldlog("act", name, "-o", "act.html")
        assert f"at least 2160 h Design MTTF {designed} h" in text_of(Path("act.html"))


def test_no_program_text_reaches_the_russian_act(from_model):
    text = from_model(failures=1, language="ru")
    assert not re.findall(r"at-failure|→|Запишите|Данные на|3457,9\d*|62,73\d*", text)
    assert "≤ 62,7 " in text and "Коэффициент оперативной готовности" in text
