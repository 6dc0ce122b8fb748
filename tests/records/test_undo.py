from fieldlog.records.actions import repair_visit, same_fault_again
from fieldlog.records.changes import revise, void
from fieldlog.records.logged import Failure, Movement, Work
from fieldlog.records.undo import last_batch, take_back
from tests.support import KYIV, at, failure, movement, start_test


def in_force(log):
    return {key: entry.record for key, entry in log.entries.items() if not entry.voided}


def undone(journal, log):
    return journal.save(log.id, take_back(log, last_batch(log, "tester"), "a slip").changes)


def test_every_kind_of_save_is_taken_back_with_its_history_kept(journal):
    log = start_test(journal, movement("2024-01-01", "kit", "fuse", 2, 0), failure("2024-02-01", note="hum"))
    before = in_force(log)
    for save in (
        lambda entry: repair_visit({"arrived": at("2024-02-02"), "hours": 1}, [entry], spares=[("fuse", 1)]),
        lambda entry: [void(entry, "a drill")],
        lambda entry: [revise(entry, {"occurred": at("2024-01-20"), "excluded": "external"}, "checked")],
        lambda entry: [same_fault_again(entry, failure("2024-02-03", cause="again"), KYIV)],
    ):
        saved = journal.save(log.id, save(log.of(Failure)[0]))
        assert in_force(saved) != before
        log = undone(journal, saved)
        assert in_force(log) == before
    assert len(log.of(Failure)[0].revisions) == 9
    assert [len(log.of(model, voided=True)) for model in (Work, Movement)] == [1, 2]


def test_a_value_that_another_has_since_changed_is_kept(journal):
    log = start_test(journal, failure("2024-02-01"))
    log = journal.save(log.id, [revise(log.of(Failure)[0], {"cause": "dust", "note": "hum"})])
    journal.author = "other"
    log = journal.save(log.id, [revise(log.of(Failure)[0], {"cause": "water"}, "checked")])
    assert undone(journal, log).of(Failure)[0].record == failure("2024-02-01", cause="water")
