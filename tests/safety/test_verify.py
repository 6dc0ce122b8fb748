import pytest

from fieldlog.journal.store import Journal
from fieldlog.records.changes import add, revise
from fieldlog.records.logged import Failure
from fieldlog.records.paperwork import IssuedAct
from fieldlog.records.revision import Revision
from tests.journal.engines import dump, is_server, sql, tamper
from tests.support import at, failure, start_test, work


@pytest.fixture
def database(office):
    return office


def issue_act(journal, log):
    heads = tuple(head for entry in log.digested for head in entry.heads)
    return journal.save(log.id, [add(IssuedAct(at=at("2024-07-01"), digest=log.digest, heads=heads))])


@pytest.fixture
def log(journal):
    """Rows 1 and 2 are one save; 3 revises 2; 4 is a work."""
    log = start_test(journal, failure("2024-02-01"))
    journal.save(log.id, [revise(log.of(Failure)[0], {"cause": "damp"})])
    return journal.save(log.id, [add(work("2024-03-01"))])


def test_a_sound_database_passes(fieldlog, journal, log):
    issue_act(journal, log)
    assert "is sound. Tests: 1; revisions: 5; issued acts: 1." in fieldlog("verify").out


@pytest.mark.parametrize("column", Revision._fields)
def test_an_edit_to_any_column_is_found(fieldlog, database, log, column):
    tamper(database, f"UPDATE revision SET {column} = {column} || '0' WHERE seq = 3")
    assert "does not match its hash" in fieldlog("verify", code=1).out


@pytest.mark.parametrize(
    ("statements", "finding"),
    [
        (["DELETE FROM revision WHERE seq = 1"], "test that is missing"),
        (["DELETE FROM revision WHERE seq = 2"], "lacks an earlier revision"),
        (["DELETE FROM revision WHERE seq = 3"], "missing from rows 3–3: 1"),
        (["DELETE FROM revision WHERE seq = 4"], "missing from rows 4–4: 1"),
        (["DELETE FROM revision"], "missing from rows 1–2: 2"),
        (
            ["DELETE FROM revision WHERE seq = 3", "DELETE FROM seal WHERE seq = 3"],
            "missing from rows 3–4: 1",
        ),
        (["DELETE FROM seal WHERE seq = 4"], "did not save: 1"),
        (["DROP TABLE seal", "CREATE TABLE seal (n INTEGER)"], "cannot be read"),
    ],
)
def test_what_is_missing_is_found(fieldlog, database, log, statements, finding):
    tamper(database, *statements)
    assert finding in fieldlog("verify", code=1).out


def test_a_lifted_guard_is_found(fieldlog, database, log):
    sql(database, f"DROP TRIGGER {'append_only ON seal' if is_server(database) else 'seal_no_delete'}")
    assert "changed outside fieldlog" in fieldlog("verify", code=1).out


def test_a_deleted_last_revision_is_still_found_after_later_saves(fieldlog, database, log):
    tamper(database, "DELETE FROM revision WHERE seq = 4")
    fieldlog("log", "failure", "Site", "--detected", "2024-05-01")
    assert "missing from rows 4–4" in fieldlog("verify", code=1).out


def test_an_edit_with_its_hash_recomputed_is_found(fieldlog, database, log):
    forged = Revision(*dump(database)[0][2][1:])._replace(author="someone").sealed()
    tamper(database, f"UPDATE revision SET id = '{forged.id}', author = 'someone' WHERE seq = 3")
    assert "not the ones that were saved" in fieldlog("verify", code=1).out


def test_the_digest_on_an_act_is_checked_however_it_is_typed(fieldlog, journal, log):
    issue_act(journal, log)
    later = journal.save(log.id, [add(work("2024-08-01"))])
    typed = " ".join(log.digest[start : start + 4] for start in range(0, 64, 4)).upper().replace("C", "С")
    assert "revisions added since: 1" in fieldlog("verify", "--digest", typed).out
    assert "as it is now" in fieldlog("verify", "--digest", later.digest[:32]).out
    assert "No act or test here" in fieldlog("verify", "--digest", log.digest[::-1], code=1).err
    for bad in ("", log.digest[:31], "z" * 64):
        assert "A digest is 64 characters" in fieldlog("verify", "--digest", bad, code=1).err


def test_a_history_rewritten_with_all_its_seals_is_caught_by_the_act(
    fieldlog, journal, database, log, tmp_path
):
    issue_act(journal, log)
    stored = [Revision(*row[1:]) for row in dump(database)[0]]
    with Journal(without_work := tmp_path / "forged.db") as forged:
        forged.receive(each for each in stored if each.kind != "work")
    assert "behind the act" in fieldlog("--db", without_work, "verify", code=1).out

    with Journal(without_act := tmp_path / "forged again.db") as forged:
        forged.receive(each for each in stored if each.kind not in ("work", "act"))
    fieldlog("--db", without_act, "verify")  # the limit that the manual states
    fieldlog("--db", without_act, "verify", "--digest", log.digest, code=1)


@pytest.mark.parametrize("logged", ["before the act", "after the act", "never"])
def test_an_act_that_is_out_of_date_is_genuine_but_the_present_verdict_is_given(
    fieldlog, journal, log, logged
):
    failures = [add(failure(f"2024-07-{day}", restored=f"2024-07-{day} 01:00")) for day in range(10, 20)]
    if logged == "before the act":
        log = journal.save(log.id, failures)
    issue_act(journal, log)
    if logged == "after the act":
        journal.save(log.id, failures)
    shown = fieldlog("verify", "--digest", log.digest).out
    assert ("Later records exist" in shown) == (logged != "never")
    assert f"The present verdict of “Site” is “{'pending' if logged == 'never' else 'fails'}”." in shown
