import hashlib
import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from fieldlog.errors import InvalidInput, UserError
from fieldlog.journal import audit, rows
from fieldlog.journal.saving import ChangedMeanwhile
from fieldlog.journal.store import Journal
from fieldlog.records.changes import add, revise, void
from fieldlog.records.logged import Failure, Movement
from fieldlog.records.paperwork import Details, details_id
from fieldlog.records.revision import Revision, digest_of, short_id
from tests.journal.engines import dump, revisions_of, sql
from tests.support import at, failure, movement, settings, site_test, start_test, work


@pytest.fixture
def log(journal):
    return start_test(journal, failure("2024-02-01 10:00", element="loop"))


def only_failure(log):
    (entry,) = log.of(Failure, voided=True)
    return entry


def test_what_was_saved_is_read_back_by_another_process(journal, database):
    saved = site_test(journal)
    with Journal(database, create=False) as other:
        loaded = other.find("site")
    assert loaded.entries == saved.entries
    assert loaded.digest == saved.digest


@pytest.mark.parametrize(
    "text", ["обрыв [/]", "'; DROP TABLE revision; -- %s :x ? \\", "a\0b", "🔥\n\t\u2028"]
)
def test_text_is_kept_as_typed(journal, database, text):
    start_test(journal, failure("2024-02-01", note=text))
    with Journal(database) as other:
        assert only_failure(other.find("Site")).record.note == text


def test_a_correction_adds_a_row_and_changes_none(journal, database, log):
    before = dump(database)
    journal.save(log.id, [revise(only_failure(log), {"element": "panel"}, "misread")])
    for old, new in zip(before, dump(database), strict=True):
        assert new[:-1] == old


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE revision SET author = 'x'",
        "DELETE FROM revision",
        "UPDATE seal SET chain = ''",
        "DELETE FROM seal",
    ],
)
def test_the_database_itself_refuses_changes(database, log, statement):
    with pytest.raises(Exception, match="append-only"):
        sql(database, statement)


def test_ids_seals_and_digest_follow_the_documented_recipes(journal, database, log):
    log = journal.save(log.id, [revise(only_failure(log), {"cause": "обрыв"})])
    stored, seals = dump(database)

    def sha256(text):
        return hashlib.sha256(text.encode()).hexdigest()

    ids = [sha256(json.dumps(list(row[2:]), separators=(",", ":"))) for row in stored]
    assert ids == [row[1] for row in stored]
    first = sha256(f"\n{ids[0]}\n{ids[1]}")
    assert seals == [(2, first), (3, sha256(f"{first}\n{ids[2]}"))]
    assert log.digest == sha256("\n".join(sorted(ids)))
    assert (
        journal.database.fingerprints(None)
        == journal.database.fingerprints([log.id])
        == {log.id: digest_of(ids)}
    )


@pytest.mark.parametrize("part", Revision._fields[1:])
def test_every_part_of_a_revision_is_hashed(part):
    revision = Revision(*"abcdefghij").sealed()
    assert revision._replace(**{part: "other"}).content_hash() != revision.id


def test_history_names_parent_author_time_and_reason(database, log, set_clock):
    set_clock("2024-03-01 12:00")
    with Journal(database, author="Оля") as other:
        entry = only_failure(other.save(log.id, [revise(only_failure(log), {"element": "panel"}, "misread")]))
    first, second = entry.revisions
    assert (second.parent_ids, second.values) == ([first.id], {"element": "panel"})
    assert (second.author, second.written, second.reason) == ("Оля", "2024-03-01T10:00:00+00:00", "misread")


def test_completing_needs_no_reason(journal, log):
    saved = journal.save(log.id, [revise(only_failure(log), {"restored": at("2024-02-02")})])
    assert not only_failure(saved).record.is_open


@pytest.mark.parametrize("values", [{"element": "panel"}, {"element": ""}, {"excluded": "external"}, None])
def test_going_against_the_record_needs_a_reason(journal, log, values):
    entry = only_failure(log)
    with pytest.raises(InvalidInput, match="Give a reason"):
        journal.save(log.id, [revise(entry, values) if values else void(entry, " ")])
    assert journal.load(log.id).digest == log.digest


def test_a_voided_record_keeps_its_history_and_can_be_put_back(journal, log):
    voided = journal.save(log.id, [void(only_failure(log), "a drill")])
    assert not voided.of(Failure)
    with pytest.raises(InvalidInput, match="Put it back"):
        journal.save(log.id, [revise(only_failure(voided), {"note": "x"})])
    back = journal.save(log.id, [void(only_failure(voided), "it was real", voided=False)])
    assert [each.reason for each in back.of(Failure)[0].revisions] == ["", "a drill", "it was real"]


def test_one_refused_change_refuses_the_whole_save(journal, database, log):
    before = dump(database)
    repair = revise(only_failure(log), {"restored": at("2024-02-02")})
    with pytest.raises(InvalidInput, match="would be -1"):
        journal.save(log.id, [repair, add(movement("2024-02-02", "withdrawal", "loop", 1))])
    assert dump(database) == before


def test_an_interruption_after_the_insert_leaves_nothing(journal, database, log, monkeypatch):
    before, append = dump(database), rows.append

    def interrupted(connection, revisions):
        append(connection, revisions)
        raise KeyboardInterrupt

    monkeypatch.setattr(rows, "append", interrupted)
    with pytest.raises(KeyboardInterrupt):
        journal.save(log.id, [add(work("2024-03-01")), add(work("2024-04-01"))])
    assert dump(database) == before
    assert journal.load(log.id).digest == log.digest


def test_a_dry_run_and_a_repeated_save_write_nothing(journal, database, log):
    change, before = add(work("2024-03-01")), dump(database)
    assert len(journal.save(log.id, [change], dry_run=True).entries) == 3
    assert dump(database) == before
    assert journal.save(log.id, [change]).digest == journal.save(log.id, [change]).digest


def test_two_users_may_edit_different_fields_but_not_overwrite_one(journal, database, log):
    seen = only_failure(log)
    with Journal(database) as other:
        other.save(log.id, [revise(seen, {"cause": "damp"})])
    with pytest.raises(ChangedMeanwhile, match="damp"):
        journal.save(log.id, [revise(seen, {"cause": "mice"})])
    record = only_failure(journal.save(log.id, [revise(seen, {"note": "cellar"})])).record
    assert (record.cause, record.note) == ("damp", "cellar")


def test_a_name_is_taken_whatever_its_case_until_its_test_is_voided(journal):
    log = start_test(journal, name="Склад")
    with pytest.raises(InvalidInput, match="already a test"):
        start_test(journal, name="СКЛАД ")
    journal.save(log.id, [void(log.settings_entry, "a trial")])
    again = start_test(journal, name="СКЛАД")
    assert journal.find("склад").id == again.id
    voided = journal.find(short_id(log.id))
    with pytest.raises(InvalidInput, match="already a test"):
        journal.save(log.id, [void(voided.settings_entry, "no", voided=False)])


def test_an_unknown_name_gets_a_suggestion(journal, log):
    with pytest.raises(UserError, match="Did you mean “Site”"):
        journal.find("Sites")


def test_a_second_settings_record_cannot_enter_a_test(journal, log):
    with pytest.raises(ValueError, match="cannot be a test"):
        journal.save(log.id, [add(settings("Other"))])


def test_another_writer_is_noticed(journal, database, log):
    quiet = start_test(journal, name="Quiet")
    version = journal.version()
    assert journal.load(log.id) is journal.load(log.id)
    assert journal.version() == version
    with Journal(database) as other:
        saved = other.save(log.id, [add(work("2024-03-01"))])
    assert journal.version() > version
    assert journal.changed_since(version) == {log.id}
    assert {each.id: each.digest for each in journal.logs()} == {log.id: saved.digest, quiet.id: quiet.digest}


def test_threads_share_one_journal(journal):
    log = start_test(journal, movement("2024-01-01", "kit", "fuse", 5, 1))

    def take(_number):
        try:
            return bool(journal.save(log.id, [add(movement("2024-02-01", "withdrawal", "fuse", 1))]))
        except InvalidInput:
            return False

    with ThreadPoolExecutor(8) as pool:
        assert sum(pool.map(take, range(16))) == 5
    assert len(journal.load(log.id).of(Movement)) == 6
    assert len(revisions_of(journal.load(log.id))) == 7


def test_two_users_may_start_the_one_details_record(journal, log):
    key = details_id(log.id)
    journal.save(log.id, [add(Details(chair="Ivanenko"), key)])
    with pytest.raises(ChangedMeanwhile):
        journal.save(log.id, [add(Details(chair="Petrenko"), key)])
    record = journal.save(log.id, [add(Details(place="Kyiv"), key)]).entries[key].record
    assert (record.chair, record.place) == ("Ivanenko", "Kyiv")


def test_a_save_can_insist_that_nobody_wrote_meanwhile(journal, log):
    saved = journal.save(log.id, [add(work("2024-03-01"))], based_on=log)
    with pytest.raises(UserError, match="just changed this test"):
        journal.save(log.id, [add(work("2024-03-01"))], based_on=log)
    assert journal.load(log.id).digest == saved.digest


def test_a_log_that_is_read_in_parts_is_the_same(journal, database, monkeypatch):
    saved = site_test(journal)
    monkeypatch.setattr(rows, "_CHUNK", 4)
    with Journal(database) as other:
        assert other.load(saved.id).entries == saved.entries
        assert audit.all_revisions(other.database) == revisions_of(saved)
