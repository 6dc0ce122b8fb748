"""One failure, edited on laptops that did not know of each other."""

import hashlib
import json
from itertools import permutations

import pytest
from hypothesis import given, strategies

from fieldlog.errors import DamagedDatabase
from fieldlog.records.merge import extended, fold
from fieldlog.records.revision import Revision, encode_changes
from tests.support import failure

TEN, ELEVEN, NOON = "2024-02-01T10:00:00Z", "2024-02-01T11:00:00Z", "2024-02-01T12:00:00Z"
# Ids are hashes, so either laptop's may sort first.
either_order = pytest.mark.parametrize(("anna", "boris"), ["ab", "ba"])


def edit(name, *parents, **values):
    """A revision whose id is `name`, by someone who had seen `parents`."""
    seen = " ".join(sorted(parent.id for parent in parents))
    return Revision(name, "test", "record", "failure", seen, encode_changes(values), "", "", "", "")


def merged(*revisions):
    """Returns the entry, which must be the same in whatever order the revisions arrive."""
    entry, *others = (fold(order) for order in permutations(revisions))
    assert others == [entry] * len(others)
    return entry


def disputes(entry):
    return {each.field: [rival.values.get(each.field) for rival in each.rivals] for each in entry.conflicts}


LOGGED = edit("0", occurred=TEN, detected=ELEVEN, cause="dust")


def test_one_revision_is_the_record_as_it_was_logged():
    assert merged(LOGGED) == ("record", failure(TEN, detected=ELEVEN, cause="dust"), False, (LOGGED,), ())


def test_edits_of_different_fields_are_both_kept():
    cause, note = edit("a", LOGGED, cause="mice"), edit("b", LOGGED, note="hum")
    record = failure(TEN, detected=ELEVEN, cause="mice", note="hum")
    assert merged(LOGGED, cause, note) == ("record", record, False, (LOGGED, cause, note), ())


@either_order
def test_an_edit_overrides_whatever_its_author_had_seen(anna, boris):
    mice = edit(anna, LOGGED, cause="mice")
    note = edit("n", mice, note="hum")
    entry = merged(LOGGED, mice, note, edit(boris, note, cause=""))
    assert (entry.record.cause, disputes(entry)) == ("", {})


def test_two_values_of_one_field_are_a_conflict_until_someone_who_saw_both_chooses():
    mice, water = edit("a", LOGGED, cause="mice"), edit("b", LOGGED, cause="water")
    entry = merged(LOGGED, mice, water)
    assert (entry.record.cause, disputes(entry)) == ("mice", {"cause": ["mice", "water"]})
    entry = merged(LOGGED, mice, water, edit("1", mice, water, cause="water"))
    assert (entry.record.cause, disputes(entry)) == ("water", {})


def test_the_same_value_typed_twice_is_no_conflict():
    entry = merged(LOGGED, edit("a", LOGGED, cause="mice"), edit("b", LOGGED, cause="mice"))
    assert (entry.record.cause, disputes(entry)) == ("mice", {})


@either_order
@pytest.mark.parametrize(("field", "blank", "value"), [("cause", "", "mice"), ("occurred", None, ELEVEN)])
def test_a_value_beats_a_blank(anna, boris, field, blank, value):
    cleared, changed = edit(anna, LOGGED, **{field: blank}), edit(boris, LOGGED, **{field: value})
    entry = merged(LOGGED, cleared, changed)
    assert entry.record == merged(LOGGED, changed).record
    assert disputes(entry) == {field: [value, blank]}


def test_a_voided_record_raises_its_conflict_only_when_it_is_put_back():
    mice, water = edit("a", LOGGED, cause="mice"), edit("b", LOGGED, cause="water")
    voiding = edit("c", mice, water, voided=True)
    entry = merged(LOGGED, mice, water, voiding)
    assert (entry.voided, disputes(entry)) == (True, {})
    entry = merged(LOGGED, mice, water, voiding, edit("d", voiding, voided=False))
    assert (entry.voided, disputes(entry)) == (False, {"cause": ["mice", "water"]})


def test_a_record_that_both_laptops_voided_is_voided():
    note = edit("a", LOGGED, note="hum")
    entry = merged(LOGGED, note, edit("b", note, voided=True), edit("c", LOGGED, voided=True))
    assert (entry.voided, disputes(entry)) == (True, {})


@either_order
def test_edits_made_without_knowing_of_a_voiding_keep_the_record(anna, boris):
    voiding, note = edit(anna, LOGGED, voided=True), edit(boris, LOGGED, note="hum")
    entry = merged(LOGGED, voiding, note, edit("c", note, cause="mice"))
    assert (entry.voided, entry.conflicts) == (False, (("voided", (note, voiding)),))


@either_order
def test_putting_a_record_back_beats_voiding_it_again(anna, boris):
    voiding = edit("1", LOGGED, voided=True)
    back, again = edit(anna, voiding, voided=False), edit(boris, voiding, voided=True)
    entry = merged(LOGGED, voiding, back, again, edit("c", LOGGED, note="hum"))
    assert (entry.voided, entry.conflicts) == (False, (("voided", (back, again)),))


def test_a_record_that_two_laptops_made_from_one_row_can_be_voided_on_one():
    twin = edit("1", **LOGGED.values)
    assert merged(LOGGED, twin, edit("a", LOGGED, voided=True)).voided


def test_a_failure_whose_two_times_were_each_cleared_gets_the_latest_one_back():
    moved = edit("1", LOGGED, detected=NOON, cause="mice", arrived=NOON)
    no_detection = edit("a", moved, detected=None, arrived=None)
    no_occurrence = edit("b", moved, occurred=None, voided=False)
    entry = merged(LOGGED, moved, no_detection, no_occurrence)
    assert entry.record == failure(detected=NOON, cause="mice")
    assert disputes(entry) == {"detected": [NOON, None]}


def test_the_history_lists_parents_first_and_otherwise_goes_by_id():
    late, early = edit("z", LOGGED, note="hum"), edit("m", LOGGED, cause="mice")
    joined = edit("a", late, early, element="loop")
    assert merged(LOGGED, late, early, joined).revisions == (LOGGED, early, late, joined)


@pytest.mark.parametrize(
    "revisions",
    [
        [edit("a", LOGGED, detected=NOON)],
        [LOGGED, edit("b", edit("a", LOGGED), note="hum")],
        [LOGGED, edit("a", LOGGED, detected="soon")],
        [LOGGED._replace(kind="rumour")],
    ],
    ids=["no first revision", "a missing parent", "a bad value", "an unknown kind"],
)
def test_a_history_that_makes_no_record_is_damage(revisions):
    with pytest.raises(DamagedDatabase) as refusal:
        fold(revisions)
    assert str(refusal.value) == (
        "Record record is damaged or was altered. Run `fieldlog verify`, then restore a backup."
    )


def test_new_revisions_join_the_history_of_their_record():
    first = LOGGED.sealed()
    note, other = edit("", first, note="hum").sealed(), first._replace(record_id="other").sealed()
    before = extended({}, [first])
    assert extended(before, [note, other]) == {"record": fold([first, note]), "other": fold([other])}
    assert before == {"record": fold([first])}


@pytest.mark.parametrize("author", ["someone else", b"not text"])
def test_a_revision_that_was_altered_after_it_was_sealed_is_refused(author):
    with pytest.raises(DamagedDatabase, match="Record record is damaged"):
        extended({}, [LOGGED.sealed()._replace(author=author)])


def test_a_damaged_id_is_quoted_on_one_short_line():
    with pytest.raises(DamagedDatabase, match=f"^Record one {'x' * 60} is damaged"):
        extended({}, [LOGGED._replace(record_id="one\n" + "x" * 1000)])


@given(strategies.lists(strategies.text(strategies.characters()), min_size=9, max_size=9))
def test_an_id_is_the_hash_of_the_parts_as_a_json_array(parts):
    array = json.dumps(parts, separators=(",", ":"))
    assert Revision("", *parts).content_hash() == hashlib.sha256(array.encode()).hexdigest()
