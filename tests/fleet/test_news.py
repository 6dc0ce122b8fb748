"""What changed since last week?"""

import pytest

from fieldlog.plans.agreed import PlanRequest, agree
from fieldlog.records.changes import add, revise, void
from fieldlog.records.logged import Failure
from tests.fleet.sites import served, site, swapped
from tests.support import LOGS, at, failure, work


@pytest.fixture
def changes(fieldlog):
    def ask(*options):
        return [
            (row["test"], row["kind"], row["what"])
            for row in fieldlog("fleet", "changes", "--json", *options).json
        ]

    return ask


def test_a_week_across_sites(journal, fieldlog, set_clock, changes):
    set_clock("2024-06-01")
    first = site(journal, "A", failure("2024-05-31", element="Panel"))
    second = site(journal, "B", swapped("2024-05-30", "Sign"))
    site(journal, "Quiet", swapped("2024-05-30", "Sign"))
    set_clock("2024-06-12")
    journal.save(first.id, [revise(first.of(Failure)[0], {"restored": at("2024-06-11")})])
    journal.save(first.id, [add(failure("2024-06-12", element="Detector", location="hall"))])
    journal.save(first.id, [add(work("2024-06-11"))])
    journal.save(second.id, [add(served("2024-03-01", 2, element="Pump"))])
    journal.save(second.id, [revise(second.of(Failure)[0], {"excluded": "external"}, "storm")])
    set_clock("2024-06-15")
    assert changes() == [
        ("B", "correction", "Sign: Excluded: outside influence"),
        ("B", "late", "Failure: Pump, dated 2024-03-01"),
        ("A", "failure", "Detector, hall"),
        ("A", "repair", "Panel"),
    ]
    out = fieldlog("fleet", "changes").out
    assert "Failures: 2. Repairs: 2. Decisions: 0. Late entries: 1. Corrections: 1." in out
    assert "are not listed: 1." in out
    assert changes("--since", "-1d") == []
    assert {row[0] for row in changes("--since", "2024-05-20") if row[1] == "paperwork"} == {
        "A",
        "B",
        "Quiet",
    }


def test_time_alone_can_bring_a_decision(journal, set_clock, changes):
    set_clock("2024-01-01")
    # With no failure, 100 h are accepted after 277 h, and assured under the default rule after 358 h.
    site(journal, "Continuous", mttf=100, plan=agree(PlanRequest(rule="continuous")))
    site(journal, "Default", mttf=100)
    set_clock("2024-01-18")
    assert changes() == [
        ("Default", "decision", "ASSURED (was: no decision)"),
        ("Continuous", "decision", "ACCEPT, conforms, with reservations (was: no decision)"),
    ]
    set_clock("2024-02-01")
    assert changes() == []


def test_undoing_a_decision_of_long_ago_is_news(journal, set_clock, changes):
    set_clock("2024-02-01")
    log = site(journal, "Site", *(swapped(f"2024-01-0{day}", "Sign") for day in (2, 3, 4, 5)))
    set_clock("2024-06-01")
    journal.save(log.id, [void(log.of(Failure)[0], "typed twice")])
    assert changes() == [
        ("Site", "decision", "no decision (was: REJECT)"),
        ("Site", "correction", "Sign: voided"),
    ]


def test_naming_a_contractor_does_not_redate_a_decision(journal, fieldlog, set_clock):
    set_clock("2024-03-01")
    log = site(journal, "A", *(swapped(f"2024-01-0{day}", "Sign") for day in range(2, 6)))
    set_clock("2024-06-12")
    journal.save(log.id, [void(log.of(Failure)[0], "a drill")])
    set_clock("2024-06-14")
    fieldlog("details", "A", "--contractor", "Alfa")
    rows = fieldlog("fleet", "changes", "--json").json
    assert [row["time"][:10] for row in rows if row["kind"] == "decision"] == ["2024-06-12"]


def test_an_import_and_a_voided_test_are_one_line_each(journal, fieldlog, set_clock, changes):
    set_clock("2024-01-01")
    site(journal, "Site")
    gone = site(journal, "Gone")
    set_clock("2024-07-01")
    fieldlog("import", "Site", LOGS / "site-failures.csv")
    journal.save(gone.id, [void(gone.settings_entry, "a mistake")])
    (voided, imported) = changes()
    assert voided == ("Gone", "correction", "the whole test was voided")
    assert imported[:2] == ("Site", "import")
    assert imported[2].startswith("site-failures.csv") and imported[2].endswith("new failures: 5")


def test_a_bad_period_is_refused(journal, fieldlog):
    site(journal, "Site")
    assert "is not a time" in fieldlog("fleet", "changes", "--since", "soon", code=1).err
    assert "earlier time" in fieldlog("fleet", "changes", "--since", "2999-01-01", code=1).err


def test_an_old_entry_is_news_in_the_week_when_a_sync_brings_it(
    journal, fieldlog, set_clock, changes, tmp_path
):
    set_clock("2024-05-01")
    site(journal, "Site")
    gone = site(journal, "Gone")
    fieldlog("sync", laptop := tmp_path / "laptop.db")
    set_clock("2024-06-01")
    for day in (28, 29, 30):
        fieldlog(
            "--db", laptop, "log", "failure", "Site", "--detected", f"2024-05-{day}", "--element", "Pump"
        )
    fieldlog("--db", laptop, "void", "Gone", gone.id, "--reason", "a mistake")
    fieldlog("--db", laptop, "new", "Other", "--mttf", "3458", "--start", "2024-05-01")
    fieldlog("--db", laptop, "log", "failure", "Other", "--detected", "2024-05-30")
    set_clock("2024-06-11")
    fieldlog("sync", laptop)
    set_clock("2024-06-12")
    assert changes() == [
        ("Gone", "correction", "the whole test was voided"),
        *[("Site", "failure", "Pump")] * 3,
        ("Other", "paperwork", "new test; records: 2, new failures: 1"),
    ]
    assert fieldlog("--db", laptop, "fleet", "changes", "--json").json == []
    for options, count in (((), 4), (("--at", "2024-06-10"), 0)):
        fieldlog("board", "-o", page := tmp_path / "board.html", *options)
        assert (f"Failures: {count}. Repairs" in page.read_text(encoding="utf-8")) == bool(count)
    set_clock("2024-06-19")
    assert changes() == []


def test_a_decision_that_a_late_sync_brings_is_news(journal, fieldlog, set_clock, changes, tmp_path):
    set_clock("2024-01-06")
    site(journal, "Site")
    fieldlog("sync", laptop := tmp_path / "laptop.db")
    for day in (2, 3, 4, 5):
        fieldlog("--db", laptop, "log", "failure", "Site", "--detected", f"2024-01-0{day}")
    set_clock("2024-02-01")
    fieldlog("sync", laptop)
    assert changes()[0] == ("Site", "decision", "REJECT (was: no decision)")
