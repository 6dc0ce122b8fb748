"""The design report, against the figures and sections of the methodology's two projects."""

import html
import re
import shutil

import pytest

from fieldlog.design.report.operation import adopted_period
from fieldlog.design.report.specification import proposed_bound
from tests.design.building import ADDRESSABLE, ALARM, SUPPRESSION

REQUIRED = ("--min-mttf", 2160, "--max-mttr", 120, "--min-service-life", 87600)


@pytest.fixture
def report(fieldlog, tmp_path):
    def printed(path, *flags, language="en"):
        fieldlog("--lang", language, "model", "report", path, "-o", tmp_path / "r.html", *flags)
        body = (tmp_path / "r.html").read_text(encoding="utf-8").split("<body", 1)[1]
        return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", body)).split())

    return printed


def test_the_suppression_report_has_the_published_results(report):
    text = report(SUPPRESSION, *REQUIRED)
    for words in (
        "0.9197 × 0.9838 = 0.9048 ≥ 0.9 met",
        "0.8574 × 0.9779 = 0.8384 ≥ 0.8 met",
        "104.2 h ≤ 120 h met",
        "(all elements) 0.9980",
        "АГС-8/2 70 12 17.1 6",
        "all but: АГС-8/2; Маяк-24-3М",
        "maintenance: С2000-АСПТ вер. 3.51; С2000-ПТ вер. 2.50; Сигнал 20;",
        "Акб DTM 12045; Акб DTM 1240; Акб DTM 1226 21403 h once in 2 years, or when the capacity falls below 80%",
        "2407 h every quarter",
        "meets every requirement",
    ):
        assert words in text
    assert "does not meet" not in text


def test_the_sections_come_in_the_methodologys_order(report):
    text, at = report(ALARM, *REQUIRED), 0
    for words in (
        "Protected facility",
        "1. Required values",
        "GOST standards of series 27",
        "A failure is either",
        "Non-restorable equipment",
        "4. Reliability tree",
        "Limit state",
        "0.8333 × 0.9618 = 0.8014",
        "MTBF (standby) 3521 h",
        "Single kit",
        "Continuous, by the level of stock",
        "ИП 212-189 63 9 14.3 5",
        "Replacement of batteries: Акб 35285 h once in 4 years",
        "7. Conclusion",
        "8. Test programme",
        "chairs the commission",
        "recorded but not counted",
        "3.41902; -2.77259",
        "8.79862",
        "≤ 62.7 h",
        "the test repeated",
        "Annex B",
        "Conformity to item 1",
    ):
        at = text.index(words, at)


def test_a_negative_conclusion_gives_its_reasons(report):
    text = report(SUPPRESSION, "--min-readiness", 0.85, "--max-arrival", 2)
    reasons = text[text.index("7. Conclusion") : text.index("8. Test programme")]
    assert (
        "АУПС: operational readiness through an alarm of 1 h is 0.8384, against the required ≥ 0.85"
        in reasons
    )
    assert "MTTA is 4 h, against the required ≤ 2 h" in reasons
    assert "АУПT" not in reasons


def test_the_details_come_from_the_model_or_the_command(fieldlog, report, tmp_path):
    path = shutil.copyfile(ADDRESSABLE, tmp_path / "m.xml")
    fieldlog("model", "set", path, "--facility", "<b>Depot", "--address", "Old St", "--monitoring", "central")
    text = report(path, "--address", "New St")
    for words in ("<b>Depot", "New St", "by central monitoring", "batteries: DT1240"):
        assert words in text
    assert "Old St" not in text


def test_the_specification_marks_only_the_values_that_it_proposes(report):
    text = report(ALARM, "--part", "specification", "--min-mttf", 2160)
    assert "≥ 2160 h Система" in text
    assert "≤ 63 h *" in text
    assert "Reliability tree" not in text


@pytest.mark.parametrize("language", ["ru", "uk"])
def test_no_english_is_left_in_a_translated_report(report, language):
    text = report(ALARM, *REQUIRED, "--monitoring", "staff", "--no-spares-credit", language=language)
    names = {"fieldlog", "Reliab", "Tlim", "Kiaf", "Rmin", "alarm", "project"}
    assert set(re.findall("[A-Za-z][a-z]{3,}", text)) <= names


@pytest.mark.parametrize(
    ("hours", "words"),
    [
        (100.9, "once in 100 h"),
        (2191, "every month"),
        (3458, "every quarter"),
        (8766, "every year"),
        (33559, "once in 3.5 years"),
    ],
)
def test_an_adopted_period_never_exceeds_the_calculated_one(hours, words):
    assert adopted_period(hours) == words


def test_a_proposed_bound_is_one_that_the_design_meets():
    assert [
        proposed_bound(*each)
        for each in (("min_mttf", 3458), ("max_mttr", 104.2), ("min_service_life", 145358))
    ] == [
        3400,
        110,
        16 * 8766,
    ]


def test_the_batteries_limits_stand_with_their_replacement(report):
    text = report(ALARM, "--part", "calculation", "--battery-limits", "7 Ah: 30 mΩ")
    assert "below 80% Limits of the batteries' capacity and internal resistance — 7 Ah: 30 mΩ" in text
