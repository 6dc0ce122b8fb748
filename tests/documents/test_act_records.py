"""Every kind of record and every declared field reaches the act."""

import pytest

from fieldlog.records.actions import Part, repair_visit
from fieldlog.records.changes import add
from fieldlog.records.declaration import fields_of
from fieldlog.records.kinds import LOGGED_KINDS
from fieldlog.records.logged import DeviceCount, Failure, FalseAlarm
from fieldlog.records.paperwork import Details
from fieldlog.records.paperwork_edits import DETAIL_FIELDS, details_id
from fieldlog.records.settings import Installation
from fieldlog.records.undo import last_batch, take_back
from tests.documents.reading import act_of, table_with
from tests.support import at, failure, movement, pause, start_test, work

JULY = "2024-07-01"
STAGES = ("detected", "reported", "arrived", "repair_started", "restored")
SAMPLES = (
    failure("2024-02-01 08:00", **{name: f"2024-02-01 1{index}:00" for index, name in enumerate(STAGES)}),
    work("2024-03-01", hours=2),
    movement("2024-01-01", "kit", "Bell", 9, 2),
    pause("2024-04-01", "2024-04-02"),
    Installation(name="North", start=at("2024-01-01"), end=at("2024-06-01")),
    FalseAlarm(time=at("2024-05-01")),
    DeviceCount(element="Bell", count=5),
    Details(),
)


def another_value(spec, record, log):
    value = getattr(record, spec.name)
    match spec.type:
        case "time":
            return value.replace(minute=7) if value else at("2024-07-02")
        case "choice":
            return next(key for key in spec.choices if key != value)
        case "installation":
            return log.of(Installation)[0].id
        case "hours" | "count" | "number":
            return (value or 0) + 1
    if spec.name == "conclusions":
        return {"text": "another", "written_for": {"decision": "continue", "verdict": "pending"}}
    return "another"


@pytest.mark.parametrize("model", [*LOGGED_KINDS, Details])
def test_the_act_shows_every_declared_field(journal, model):
    """A new kind needs a sample here and a place in the act; a new field needs the place."""
    (sample,) = (each for each in SAMPLES if isinstance(each, model))
    log = start_test(journal, *SAMPLES[:-1])
    log = journal.save(log.id, [add(Details(place="Kyiv"), details_id(log.id))])
    (entry,) = log.of(model)

    def act_with(**values):
        record = model.model_validate(sample.with_values(values))
        changed = type(log)(log.id, {**log.entries, entry.id: entry._replace(record=record)})
        act = act_of(changed, JULY)
        # The annex of changes would repeat any field, and so prove nothing.
        return [act.title, *(block for block in act.blocks if "When and by whom" not in repr(block))]

    plain = act_with()
    unseen = [
        spec.name
        for spec in fields_of(model)
        if act_with(**{spec.name: another_value(spec, sample, log)}) == plain
    ]
    assert unseen == []


def test_every_detail_can_be_typed():
    assert set(DETAIL_FIELDS) == set(fields_of(Details))


def test_false_alarms_are_shown_with_their_rate_and_not_counted(journal):
    alarm = FalseAlarm(time=at("2024-02-01"), location="kitchen", cause="steam")
    act = act_of(
        start_test(journal, alarm, DeviceCount(element="Smoke detector", count=50)), "2024-12-31 06:00"
    )
    assert table_with(act, "Date/time of false alarm")[0]["Location"] == "kitchen"
    assert table_with(act, "Number installed")[0]["Number installed"] == "50"
    assert "2 a year per 100 detectors" in act.to_json() and "No failures were counted" in act.to_json()


def test_one_visit_for_several_failures_is_one_row_with_its_parts(journal):
    early = failure("2024-02-01", arrived="2024-02-01 10:00")
    log = start_test(journal, movement("2024-01-01", "kit", "Bell", 9, 2), early, failure("2024-02-02"))
    values = {"arrived": at("2024-02-05 10:00"), "hours": 2}
    changes = repair_visit(values, log.of(Failure), spares=[Part("Bell"), Part("Relay", 2, outside=True)])
    act = act_of(journal.save(log.id, changes), JULY)
    assert [list(row.values())[1:] for row in table_with(act, "Kind of work")] == [
        [
            "2024-02-05 10:00",
            "repair (failures 1, 2)",
            "2.00",
            "Bell ×\u00a01\nRelay ×\u00a02 (from outside the kit)",
        ]
    ]
    assert [row["Total in the kit"] for row in table_with(act, "Total in the kit")] == ["9", "8", "—"]


@pytest.mark.parametrize(
    ("element", "time", "taken"),
    [
        ("bell", "2024-02-01 11:00", "Bell ×\u00a01"),
        ("bell", "2024-02-01 12:00", "Bell ×\u00a01"),
        ("", "2024-02-01 11:00", "Bell ×\u00a01"),
        ("bell", "2024-02-01 12:01", "—"),
        ("Panel", "2024-02-01 11:00", "—"),
    ],
)
def test_a_withdrawal_during_a_repair_of_that_element_belongs_to_it(journal, element, time, taken):
    repaired = failure("2024-02-01", arrived="2024-02-01 10:00", restored="2024-02-01 12:00", element=element)
    log = start_test(
        journal,
        movement("2024-01-01", "kit", "Bell", 9, 2),
        repaired,
        movement(time, "withdrawal", "Bell", 1),
    )
    act = act_of(log, JULY)
    assert table_with(act, "Kind of work")[0]["Taken from the kit (name, quantity)"] == taken
    assert ("logged apart from these works" in act.to_json()) == (taken == "—")


def test_a_limit_in_months_is_printed_in_months(journal):
    act = act_of(start_test(journal, max_maintenance_period=744), JULY)
    assert table_with(act, "Parameter")[1]["Required value (h)"] == "≤\u00a0744 (1 month)"


@pytest.mark.parametrize("record", [failure("2024-02-01"), DeviceCount(element="Bell", count=5)])
def test_a_save_that_was_taken_back_is_listed_as_any_voiding(journal, record):
    log = journal.save(start_test(journal).id, [add(record)])
    log = journal.save(log.id, take_back(log, last_batch(log, "tester"), "taken back at once").changes)
    (row,) = table_with(act_of(log, JULY), "What was changed")
    assert (row["What was changed"], row["Reason"]) == ("voided", "taken back at once")
