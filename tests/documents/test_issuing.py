import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from fieldlog.documents.act import compose, issuing
from fieldlog.documents.content import Document
from fieldlog.documents.writing import FORMATS, render
from fieldlog.errors import StorageError, UserError
from fieldlog.journal.store import Journal
from fieldlog.records.changes import add
from fieldlog.records.log import Log
from fieldlog.records.logged import Failure
from fieldlog.records.merge import extended
from fieldlog.records.paperwork import IssuedAct
from fieldlog.records.paperwork_edits import details_of, set_details
from fieldlog.records.revision import digest_of, short_id
from tests.documents.reading import squeezed, text_of
from tests.support import failure, site_test, start_test


@pytest.fixture(autouse=True)
def in_july(tmp_path, monkeypatch, set_clock):
    monkeypatch.chdir(tmp_path)
    set_clock("2024-07-01 10:00")


@pytest.fixture
def site(journal, in_july):
    return site_test(journal)


def issued(journal, **chosen):
    return journal.find("Site").of(IssuedAct, **chosen)


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize(
    ("language", "title"),
    [
        ("en", "reliability test act"),
        ("ru", "акт испытаний на надежность"),
        ("uk", "акт випробувань на надійність"),
    ],
)
def test_an_act_needs_no_paperwork_and_has_its_own_language(fieldlog, site, suffix, language, title):
    ran = fieldlog("act", "Site", "-o", f"act.{suffix}", "--lang", language)
    text = text_of(Path(f"act.{suffix}"))
    assert title in text and site.digest in text and squeezed("не светится [шлейф 2]") in squeezed(text)
    assert "Issued act" in ran.err and not ran.out


def test_the_issue_holds_the_heads_that_give_its_digest(fieldlog, journal, site):
    fieldlog("correct", "Site", site.of(Failure)[0].id, "--cause", "dust", "--reason", "lab")
    fieldlog("act", "Site", "-o", "act.html")
    log = journal.find("Site")
    (act,) = log.of(IssuedAct)
    revisions = {each.id: each for entry in log.entries.values() for each in entry.revisions}
    reached, waiting = set(), list(act.record.heads)
    while waiting:
        reached.add(key := waiting.pop())
        waiting += revisions[key].parent_ids
    assert digest_of(reached) == act.record.digest == log.digest


def test_verify_knows_the_printed_digest_after_later_changes(fieldlog, site):
    fieldlog("act", "Site", "-o", "act.html")
    fieldlog("log", "failure", "Site", "--detected", "2024-06-30")
    fieldlog("verify", "--digest", site.digest)
    assert fieldlog("verify", "--digest", site.digest[::-1], code=None).code


def test_a_reprint_is_the_same_after_corrections_and_in_a_later_version(
    fieldlog, journal, site, set_clock, monkeypatch
):
    fieldlog("--lang", "ru", "act", "Site", "-o", "first.html")
    set_clock("2025-01-01")
    fieldlog("void", "Site", site.of(Failure)[0].id, "--reason", "mistake")
    fieldlog("details", "Site", "--chair", "New chair")
    monkeypatch.setattr(compose, "__version__", "9.0")
    fieldlog("act", "Site", "-o", "second.html")
    first, second = (short_id(entry.id) for entry in issued(journal))
    listed = fieldlog("act", "Site", "--list").out
    assert first in listed and second in listed
    fieldlog("act", "Site", "--reprint", first, "-o", "again.html")
    fieldlog("act", "Site", "--reprint", "last", "-o", "last.html")
    first, second, again, last = (
        Path(f"{name}.html").read_bytes() for name in ("first", "second", "again", "last")
    )
    assert first == again != second == last
    assert len(issued(journal)) == 2


@pytest.mark.parametrize("suffix", FORMATS)
def test_an_act_stored_by_format_1_still_prints(suffix):
    stored = Path(__file__).with_name("act-format-1.json").read_text(encoding="utf-8")
    path = Path(f"old.{suffix}")
    path.write_bytes(render(Document.from_json(stored), suffix))
    assert squeezed("Interim reliability test act") in squeezed(text_of(path))


def test_nothing_new_is_recorded_when_nothing_differs(fieldlog, journal, site, set_clock):
    fieldlog("act", "Site", "-o", "a.html")
    set_clock("2024-07-01 16:00")
    assert "just as it was issued" in fieldlog("act", "Site", "-o", "b.html").err
    fieldlog("act", "Site", "-o", "c.html", "--at", "2024-07-01 10:00")
    assert Path("a.html").read_bytes() == Path("b.html").read_bytes() == Path("c.html").read_bytes()
    assert len(issued(journal)) == 1
    set_clock("2024-07-02 10:00")
    fieldlog("act", "Site", "-o", "d.html")
    assert len(issued(journal)) == 2


def test_an_act_as_of_the_morning_is_not_reused_once_a_failure_followed(fieldlog, journal, site):
    journal.save(site.id, [add(failure("2024-07-01 09:00", cause="later that day"))])
    fieldlog("act", "Site", "-o", "morning.html", "--at", "2024-07-01 08:00")
    fieldlog("act", "Site", "-o", "now.html")
    assert "later that day" not in text_of(Path("morning.html"))
    assert "later that day" in text_of(Path("now.html"))


def test_a_closed_tests_act_stays_the_same_issue(fieldlog, journal, site, set_clock):
    fieldlog("close", "Site")
    fieldlog("act", "Site", "-o", "a.html")
    set_clock("2026-01-01")
    fieldlog("act", "Site", "-o", "b.html")
    assert len(issued(journal)) == 1


@pytest.mark.parametrize("options", [["--draft"], ["--at", "2030-01-01"]])
def test_a_draft_and_a_future_act_are_marked_and_not_recorded(fieldlog, journal, site, options):
    assert "draft" in fieldlog("act", "Site", "-o", "act.pdf", *options).err
    assert "DRAFT, NOT FOR SIGNING" in text_of(Path("act.pdf"))
    assert not issued(journal)


@pytest.mark.parametrize("name", ["missing/act.pdf", "folder.pdf", "act.txt"])
def test_a_file_that_cannot_be_written_leaves_no_record(fieldlog, journal, site, name):
    Path("folder.pdf").mkdir()
    assert name in fieldlog("act", "Site", "-o", name, code=1).err.replace("\\", "/")
    assert not issued(journal, voided=True)


def test_a_failure_at_the_last_step_voids_the_issue_and_keeps_the_old_file(
    fieldlog, journal, site, monkeypatch
):
    def refuse(*_paths):
        raise PermissionError(13, "in use")

    Path("act.html").write_text("signed last year")
    monkeypatch.setattr(Path, "replace", refuse)
    assert "open in another program" in fieldlog("act", "Site", "-o", "act.html", code=1).err
    assert Path("act.html").read_text() == "signed last year"
    assert not issued(journal) and not list(Path().glob("*.part"))


def test_a_database_that_refuses_writes_gives_only_drafts_and_reprints(fieldlog, site, monkeypatch):
    def refuse(*_arguments, **_options):
        raise StorageError("It is read-only.")

    fieldlog("act", "Site", "-o", "act.html")
    before = Path("act.html").read_bytes()
    monkeypatch.setattr(Journal, "save", refuse)
    assert "was not issued" in fieldlog("act", "Site", "-o", "act.html", "--lang", "uk", code=1).err
    assert Path("act.html").read_bytes() == before
    fieldlog("act", "Site", "-o", "draft.html", "--draft")
    fieldlog("act", "Site", "-o", "again.html", "--reprint", "last")


def test_a_row_edited_outside_the_program_stops_the_act(journal, site):
    entry = site.of(Failure)[0]
    edited = entry._replace(revisions=(entry.revisions[0]._replace(author="someone else"),))
    with pytest.raises(UserError, match="altered outside"):
        issuing.issue(
            journal, replace(site, entries={**site.entries, entry.id: edited}), Path("act.pdf"), "en"
        )


def test_a_reused_number_and_an_early_date_are_pointed_out(fieldlog, site):
    fieldlog("details", "Site", "--number", "7", "--date", "2024-07-01")
    fieldlog("agree", "Site", "--reason", "seen")
    assert "Warning" not in fieldlog("act", "Site", "-o", "act.html").err
    fieldlog("details", "Site", "--date", "2024-06-01")
    warned = fieldlog("act", "Site", "-o", "act.html").err
    assert "already issued as No. 7" in warned and "dated 2024-06-01" in warned


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ([], "-o act.pdf"),
        (["--list", "--draft"], "Give it alone"),
        (["-o", "a.pdf", "--reprint", "last"], "no issued act"),
        (["-o", "a.pdf", "--reprint", "last", "--at", "now"], "Leave out"),
        (["-o", "a.pdf", "--at", "soon"], "soon"),
    ],
)
def test_bad_options_name_their_fix(fieldlog, site, options, words):
    assert words in fieldlog("act", "Site", *options, code=1).err


def test_details_are_set_shown_cleared_and_checked(fieldlog, journal, site):
    fieldlog(
        "details", "Site", "--chair", "A. Chair", "--member", "B", "--member", "C", "--staff-trained", "yes"
    )
    shown = fieldlog("details", "Site").out
    assert "A. Chair" in shown and "Other members: B\n  C" in shown and "neither confirmed" in shown
    fieldlog("details", "Site", "--chair", "")
    assert "Nothing was changed" in fieldlog("details", "Site", "--chair", "").err
    assert "Number of copies" in fieldlog("details", "Site", "--copies", "0", code=1).err
    details = details_of(journal.find("Site"))
    assert (details.chair, details.staff_trained, details.copies) == ("", "yes", None)


def test_details_begun_on_two_laptops_merge_field_by_field(journal, database):
    log = start_test(journal)
    with closing(sqlite3.connect(database)) as source, closing(sqlite3.connect("other.db")) as copy:
        source.backup(copy)
    with Journal("other.db") as other:
        theirs = other.save(log.id, set_details(log, {"address": "5 Garden St"}))
    ours = journal.save(log.id, set_details(log, {"chair": "A. Chair"}))
    revisions = {
        each for side in (ours, theirs) for entry in side.entries.values() for each in entry.revisions
    }
    merged = Log(log.id, extended({}, revisions))
    assert (details_of(merged).address, details_of(merged).chair) == ("5 Garden St", "A. Chair")
    assert not any(entry.conflicts for entry in merged.entries.values())
