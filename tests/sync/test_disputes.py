"""What a merge flags, and settling it."""

import pytest

from fieldlog.assessment.assess import assess
from fieldlog.errors import InvalidInput
from fieldlog.records.changes import add, revise
from fieldlog.records.logged import Failure, Movement
from fieldlog.records.paperwork import Details, details_id
from fieldlog.records.revision import short_id
from fieldlog.records.settings import Installation
from fieldlog.sync.run import sync
from tests.support import at, failure, movement, start_test


def flags(log):
    return [notice.code for notice in assess(log).warnings_on("dispute")]


def test_edits_to_different_fields_merge(laptops):
    laptops.edit(laptops.anna, cause="damp", note="same")
    laptops.edit(laptops.boris, restored=at("2024-02-02"), note="same")
    log = laptops.sync()
    record = log.entries[laptops.failure].record
    assert (record.cause, record.restored, flags(log)) == ("damp", at("2024-02-02"), [])


@pytest.mark.parametrize("choice", [0, 1])
def test_two_values_are_both_kept_and_flagged_until_someone_chooses(laptops, fieldlog, choice):
    laptops.edit(laptops.anna, cause="обрыв [/]")
    laptops.edit(laptops.boris, cause="mice")
    assert "1 question needs a decision" in fieldlog("sync", laptops.boris.location).err
    laptops.edit(laptops.boris, note="an edit to another field settles nothing")
    laptops.sync()
    assert "conflict" in [each["code"] for each in fieldlog("status", "Site", "--json").json["warnings"]]
    (question,) = fieldlog("conflicts", "--json").json
    assert question["id"] == laptops.questions(laptops.boris)[0].id
    listed = fieldlog("conflicts", "Site").out
    assert all(
        text in listed for text in ("обрыв [/] — Anna", "mice — Boris", f"resolve Site {question['id']}")
    )

    assert "from 1 to 2" in fieldlog("resolve", "Site", question["id"], 3, code=1).err
    fieldlog("resolve", "Site", question["id"], choice + 1, "--reason", "asked both")
    log = laptops.sync()
    entry = log.entries[laptops.failure]
    assert question["choices"][choice]["text"].startswith(entry.record.cause)
    assert (entry.revisions[-1].reason, flags(log)) == ("asked both", [])
    assert "no open question" in fieldlog("resolve", "Site", question["id"], 1, code=1).err
    assert fieldlog("conflicts").out == "Nothing to decide.\n"


@pytest.mark.parametrize("clock", ["2024-03-01", "2099-01-01"])
def test_a_wrong_clock_neither_settles_a_conflict_nor_undoes_a_correction(laptops, set_clock, clock):
    set_clock("2030-01-01")
    laptops.edit(laptops.anna, cause="damp", note="first")
    set_clock(clock)
    laptops.edit(laptops.boris, cause="mice")
    laptops.sync()
    laptops.edit(laptops.boris, note="second")
    entry = laptops.sync().entries[laptops.failure]
    assert ([each.field for each in entry.conflicts], entry.record.note) == (["cause"], "second")


def test_the_act_flags_a_conflict_and_a_duplicate_until_they_are_settled(laptops, fieldlog, tmp_path):
    def act():
        fieldlog("act", "Site", "-o", tmp_path / "act.html")
        text = (tmp_path / "act.html").read_text("utf-8")
        return "changed differently on two computers" in text, "logged twice" in text

    for journal in (laptops.anna, laptops.boris):
        laptops.edit(journal, cause=journal.author)
        laptops.add(journal, failure("2024-05-01"))
    laptops.sync()
    assert act() == (True, True)
    for question in laptops.questions():
        fieldlog("resolve", "Site", question.id, 1)
    assert act() == (False, False)
    assert "issued acts: 2" in fieldlog("verify").out


def test_opposite_answers_on_two_laptops_are_a_conflict_again(laptops):
    laptops.edit(laptops.anna, cause="damp")
    laptops.edit(laptops.boris, cause="mice")
    laptops.sync()
    laptops.answer(0, laptops.anna)
    laptops.answer(1, laptops.boris)
    assert flags(laptops.sync()) == ["conflict"]


def test_an_edit_cannot_bury_a_rival_that_its_author_never_saw(laptops):
    laptops.edit(laptops.boris, element="")
    laptops.edit(laptops.anna, element="panel")
    opened = laptops.anna.load(laptops.test).entries[laptops.failure]
    laptops.sync()
    with pytest.raises(InvalidInput, match="just brought another value"):
        laptops.anna.save(laptops.test, [revise(opened, {"element": "siren"}, "checked")])


@pytest.mark.parametrize(("choice", "counted"), [(0, 1), (1, 0)])
def test_a_voiding_against_an_edit_is_flagged_and_the_record_stands(laptops, choice, counted):
    laptops.void(laptops.anna)
    laptops.edit(laptops.boris, cause="mice")
    laptops.sync()
    laptops.edit(laptops.anna, note="a later edit is not an answer")
    log = laptops.sync()
    assert (assess(log).failures, flags(log)) == (1, ["conflict"])
    laptops.answer(choice)
    log = laptops.sync()
    assert (assess(log).failures, flags(log)) == (counted, [])


def test_voiding_on_both_laptops_is_no_conflict(laptops):
    laptops.edit(laptops.boris, cause="mice")
    laptops.void(laptops.anna)
    laptops.void(laptops.boris)
    log = laptops.sync()
    assert (log.of(Failure), flags(log)) == ([], [])


def test_a_failure_keeps_a_time_when_each_laptop_clears_a_different_one(laptops):
    laptops.edit(laptops.anna, occurred=None)
    laptops.edit(laptops.boris, detected=None)
    log = laptops.sync()
    assert (assess(log).failures, flags(log)) == (1, ["conflict"])
    assert flags(laptops.answer(0)) == []


def test_a_record_begun_on_both_laptops_merges_field_by_field(laptops):
    key = details_id(laptops.test)
    laptops.anna.save(laptops.test, [add(Details(chair="Ivanenko", copies=2), key)])
    laptops.boris.save(laptops.test, [add(Details(place="Kyiv", copies=3), key)])
    record = laptops.sync().entries[key].record
    assert (record.chair, record.place) == ("Ivanenko", "Kyiv")
    assert sorted(choice.text[0] for choice in laptops.questions()[0].choices) == ["2", "3"]
    assert flags(laptops.answer(1)) == []


@pytest.mark.parametrize(
    ("other", "flagged"),
    [
        ({"occurred": "2024-05-01 10:00", "element": "ИП-212"}, True),
        ({"occurred": "2024-05-01 13:00", "element": "ип-212 №7"}, True),
        ({"occurred": "2024-05-01 08:00"}, True),
        ({"detected": "2024-05-02 09:10", "element": "ИП-212"}, True),
        ({"occurred": "2024-05-01 10:10", "element": "smoke detector"}, True),
        ({"occurred": "2024-05-01 11:00", "element": "pump"}, False),
        ({"occurred": "2024-05-01 13:01", "element": "ИП-212"}, False),
        ({"occurred": "2024-05-01 10:00", "element": "ИП-212", "excluded": "external"}, False),
    ],
)
def test_what_looks_like_one_failure_on_two_laptops(laptops, other, flagged):
    laptops.boris.author = laptops.anna.author  # a shared login must not hide it
    laptops.add(laptops.anna, failure("2024-05-01 10:00", detected="2024-05-02 09:00", element="ИП-212"))
    laptops.add(laptops.boris, failure(**other))
    assert flags(laptops.sync()) == ["likely-duplicate"] * flagged


def test_one_persons_failures_are_flagged_only_if_they_are_the_same(laptops):
    laptops.add(laptops.anna, failure("2024-02-01 10:05", element="loop"))
    assert not laptops.questions()
    laptops.add(laptops.anna, failure("2024-02-01 10:05", element="loop"))
    assert [question.code for question in laptops.questions()] == ["likely-duplicate"]


def test_failures_of_two_installations_are_not_duplicates(laptops):
    second = laptops.add(laptops.boris, Installation(name="2", start=at("2024-01-01")))
    laptops.add(laptops.boris, failure("2024-02-01 10:00", element="loop", installation=second))
    assert flags(laptops.sync()) == []


@pytest.fixture
def twice(laptops):
    repeat = failure("2024-02-01 10:20", reported="2024-02-01 10:30", restored="2024-02-02", cause="mice")
    key = laptops.add(laptops.boris, repeat)
    laptops.add(laptops.boris, movement("2024-02-02", "withdrawal", "fuse", 1, used_for=key))
    assert assess(laptops.sync()).failures == 2
    return laptops


def test_one_failure_is_counted_once_with_what_both_knew(twice, fieldlog):
    assert "stay withdrawn" in fieldlog("resolve", "Site", twice.questions()[0].id, 1).err
    log = twice.sync()
    (kept,) = log.of(Failure)
    assert (kept.id, kept.record.cause, kept.record.restored) == (twice.failure, "mice", at("2024-02-02"))
    assert kept.record.reported is None  # it would come before the detection
    assert flags(log) == []


def test_two_real_failures_are_not_asked_about_again_on_any_laptop(twice):
    twice.answer(2)
    log = twice.sync()
    assert (assess(log).failures, flags(log)) == (2, [])


def test_a_failure_is_not_lost_when_each_laptop_voids_the_other_copy(laptops):
    for journal in (laptops.anna, laptops.boris):
        laptops.add(journal, failure("2024-05-01", element="pump"))
    laptops.sync()
    laptops.answer(0, laptops.anna)
    laptops.answer(1, laptops.boris)
    assert flags(laptops.sync()) == ["voided-twice"]
    log = laptops.answer(0)
    assert (assess(log).failures, flags(log)) == (2, [])


@pytest.mark.parametrize(("choice", "counted", "cause"), [(0, 1, "mice"), (1, 2, "")])
def test_one_failure_on_this_laptop_and_two_on_that_is_a_conflict(twice, choice, counted, cause):
    twice.answer(0, twice.anna)
    twice.answer(2, twice.boris)
    assert flags(twice.sync()) == ["conflict"]
    twice.answer(choice, twice.boris)
    log = twice.sync()
    assert (assess(log).failures, log.entries[twice.failure].record.cause, flags(log)) == (counted, cause, [])


def test_opposite_answers_to_rival_rulings_are_asked_about_again(twice):
    twice.answer(0, twice.anna)
    twice.answer(2, twice.boris)
    twice.sync()
    twice.answer(0, twice.anna)
    twice.answer(1, twice.boris)
    assert flags(twice.sync()) == ["likely-duplicate"]


def test_the_last_spare_taken_on_both_laptops_is_flagged_and_blocks_nothing(laptops):
    laptops.add(laptops.anna, movement("2024-03-01", "withdrawal", "fuse", 1))
    second = laptops.add(laptops.boris, movement("2024-03-02", "withdrawal", "FUSE", 1))
    log = laptops.sync()
    assert (len(log.of(Movement)), assess(log).spares[0].stock, flags(log)) == (3, -1, ["negative-stock"])
    laptops.add(laptops.anna, movement("2024-04-01", "receipt", "fuse", 1))
    laptops.void(laptops.anna, second)
    assert flags(laptops.sync()) == []


def test_two_tests_of_one_name_are_both_kept_until_one_is_renamed(laptops, fieldlog):
    ours = start_test(laptops.anna, name="Depot")
    theirs = start_test(laptops.boris, failure("2024-02-01"), name="DEPOT")
    sync(laptops.anna, laptops.boris.location)
    assert [flags(laptops.anna.load(each.id)) for each in (ours, theirs)] == [["same-name"]] * 2
    assert short_id(theirs.id) in fieldlog("status", "Depot", code=1).err
    assert f"fieldlog amend {short_id(theirs.id)}" in fieldlog("conflicts").out
    fieldlog("amend", short_id(theirs.id), "--name", "Depot 2", "--reason", "two sites")
    assert fieldlog("conflicts", "--json").json == []


def out_of_order(laptops):
    laptops.edit(laptops.anna, arrived=at("2024-02-05"))
    laptops.edit(laptops.boris, restored=at("2024-02-03"))


def after_the_end(laptops):
    laptops.edit(laptops.anna, laptops.test, closed=at("2024-06-01"))
    laptops.add(laptops.boris, failure("2024-07-01"))


def on_a_voided_installation(laptops):
    second = laptops.add(laptops.anna, Installation(name="2", start=at("2024-01-01")))
    laptops.sync()
    laptops.void(laptops.anna, second)
    laptops.add(laptops.boris, failure("2024-07-01", installation=second))


def ordered_twice(laptops):
    for journal in (laptops.anna, laptops.boris):
        laptops.add(journal, movement("2024-03-01", "order", "fuse", 1))


def installed_twice(laptops):
    for journal in (laptops.anna, laptops.boris):
        laptops.add(journal, Installation(name="East wing", start=at("2024-03-01")))


@pytest.mark.parametrize(
    "diverge", [out_of_order, after_the_end, on_a_voided_installation, ordered_twice, installed_twice]
)
def test_records_that_a_merge_leaves_invalid_are_flagged(laptops, diverge):
    diverge(laptops)
    assert not laptops.questions(laptops.anna) + laptops.questions(laptops.boris)
    assert flags(laptops.sync()) == ["invalid-record"]
    laptops.edit(laptops.anna, note="other work goes on")


def test_rival_plans_are_shown_by_what_differs_and_chosen_whole(laptops, fieldlog):
    fieldlog("amend", "Site", "--beta", 0.1, "--rule", "calibrated", "--truncate", "--reason", "agreed")
    fieldlog("--db", laptops.boris.location, "amend", "Site", "--rule", "continuous", "--reason", "agreed")
    plans = [journal.load(laptops.test).settings.plan for journal in (laptops.anna, laptops.boris)]
    laptops.sync()
    texts = [choice.text for choice in laptops.questions()[0].choices]
    assert all("β = " in text and "d = " not in text and "steps" not in text for text in texts)
    chosen = next(index for index, text in enumerate(texts) if "lines with exact risks" in text)
    assert laptops.answer(chosen).settings.plan == plans[0]
