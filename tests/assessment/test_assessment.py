from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.clock import Clock, running_spans
from engine.sequential.decision import decide
from engine.sequential.plan import wald_plan
from fieldlog.assessment.assess import assess
from fieldlog.journal.store import Journal
from fieldlog.plans.agreed import PlanRequest, agree
from fieldlog.records.changes import add, revise, void
from fieldlog.records.logged import Failure
from fieldlog.records.settings import Installation
from fieldlog.views.sentences import decision_sentence, verdict_sentence
from tests.support import at, example_hours, failure, hours_test, movement, pause, site_test, start_test, work

HOUR = timedelta(hours=1)
START = at("2010-01-01")


def plan(**chosen):
    return agree(PlanRequest(**chosen))


def codes(result):
    return [notice.code for notice in result.warnings]


def test_lines_match_the_methodology():
    lines = wald_plan()
    assert (lines.a, lines.l0, lines.r0, lines.rmin) == pytest.approx(
        (1.23315, 3.41902, 2.77259, 8.79862), abs=5e-6
    )


spans = st.lists(st.tuples(st.integers(-5, 45), st.integers(-5, 45)), max_size=6)


@given(st.lists(st.tuples(st.integers(0, 20), spans), min_size=1, max_size=3))
def test_clock_equals_counting_hour_by_hour(installations):
    clock = Clock.of(span for start, stops in installations for span in running_spans(start, 40, stops))
    counted = [0]
    for hour in range(40):
        running = sum(
            start <= hour and not any(a <= hour < b for a, b in stops) for start, stops in installations
        )
        counted.append(counted[-1] + running)
    assert [clock.total_at(hour) for hour in range(41)] == counted
    for total in set(counted) - {0}:
        assert clock.time_of(total) == counted.index(total)


def test_the_first_decision_stands_until_a_record_is_corrected(journal):
    log = hours_test(journal, example_hours("rejected"))
    result = assess(log)
    assert (result.decision, result.decided.failures, result.failures) == ("reject", 5, 11)
    log = journal.save(log.id, [void(entry, "another site") for entry in log.of(Failure)[:9]])
    assert assess(log).decision == "continue"


def test_a_faultless_installation_becomes_assured_on_the_promised_day(journal):
    log = hours_test(journal, [])
    promised = assess(log, START + HOUR).prospect.assured_time
    assert (promised - START) / HOUR == pytest.approx(4138 * (2.77259 + 1 / 1.23315), abs=0.1)
    before, after = assess(log, promised - HOUR), assess(log, promised + HOUR)
    assert (before.assured, after.assured, after.decision) == (False, True, "continue")
    assert "assured since 2011-09-10" in decision_sentence(after)
    assert assess(journal.save(log.id, [add(failure(promised + HOUR))])).decision == "accept"


@pytest.mark.parametrize("hours", [1, 3000, 9000])
def test_exactly_the_promised_number_of_failures_rejects(journal, hours):
    log, then = hours_test(journal, []), START + hours * HOUR
    needed = assess(log, then).prospect.failures_to_reject
    log = journal.save(log.id, [add(failure(then)) for _ in range(needed - 1)])
    assert assess(log, then).decision == "continue"
    assert assess(journal.save(log.id, [add(failure(then))]), then).decision == "reject"


def test_continuous_acceptance_is_dated_past_outages_and_pauses(journal):
    records = (
        pause("2024-01-02", "2024-01-03"),
        failure("2024-01-04 00:00", restored="2024-01-04 05:00", excluded="external"),
    )
    result = assess(start_test(journal, *records, mttf=100, plan=plan(rule="continuous")))
    assert result.decided.operating_hours == pytest.approx(277.259, abs=1e-3)
    assert (result.decided.time - at("2024-01-01")) / HOUR == pytest.approx(277.259 + 29, abs=1e-3)


@pytest.mark.parametrize(("rule", "hours"), [("continuous", 4138 * 8.79862), ("at-failure", 40255)])
def test_hold_until_rmin(journal, rule, hours):
    log = hours_test(journal, example_hours("accepted"), plan=plan(rule=rule, hold_until_rmin=True))
    assert assess(log).decided.operating_hours == pytest.approx(hours, abs=0.1)


def test_a_test_keeps_its_stored_lines(journal):
    agreed = plan().model_copy(update={"l0": 1.5})
    assert assess(hours_test(journal, [10, 20], plan=agreed)).decision == "reject"


def test_an_earlier_status_ignores_later_stages_and_clips_the_outage(journal):
    result = assess(site_test(journal), at("2024-02-11 08:00"))
    assert result.operating_hours == 40 * 24 + 8
    assert (result.failures, len(result.open_repairs), codes(result)) == (1, 1, [])
    assert [result.indicators[key].count for key in ("detection", "arrival", "restoration")] == [1, 0, 0]
    assert [spare.stock for spare in result.spares] == [9, 2]


def test_an_open_failure_does_not_stop_the_clock_but_an_open_pause_does(journal):
    result = assess(start_test(journal, failure("2024-01-02"), pause("2024-01-05")), at("2024-02-01"))
    assert (result.operating_hours, codes(result), result.paused) == (
        96,
        ["open-failure", "open-pause"],
        True,
    )
    assert result.prospect.assured_time is None
    assert "h of operation" in decision_sentence(result)


def test_installations_add_their_own_times_and_failures(journal):
    log = start_test(journal)
    second = add(Installation(name="B", start=at("2024-01-06")))
    records = (
        failure("2024-01-07", restored="2024-01-08"),
        failure("2024-01-07", restored="2024-01-09", installation=second.record_id),
        pause("2024-01-10", "2024-01-10 12:00"),
    )
    result = assess(journal.save(log.id, [second, *map(add, records)]), at("2024-01-11"))
    assert [(run.operating_hours, run.failures) for run in result.installations] == [(204, 1), (60, 1)]
    assert (result.operating_hours, result.failures) == (264, 2)


def test_closing_stops_the_clock(journal):
    result = assess(start_test(journal, closed=at("2024-01-11"), max_maintenance_period=720))
    assert (result.operating_hours, result.prospect, result.maintenance_overdue) == (240, None, False)


def test_failures_synced_in_from_after_the_closing_decide_nothing(journal, tmp_path):
    log = start_test(journal)
    with Journal(tmp_path / "laptop.db") as laptop:
        laptop.receive(log.settings_entry.revisions)
        later = laptop.save(log.id, [add(failure("2024-02-01", no_downtime=True)) for _ in range(5)])
    journal.save(log.id, [revise(log.settings_entry, {"closed": at("2024-01-11")})])
    journal.receive(entry.revisions[0] for entry in later.of(Failure))
    result = assess(journal.load(log.id))
    assert assess(later).decision == "reject"
    assert (result.decision, result.failures, codes(result)) == ("continue", 0, ["invalid-record"])


@pytest.mark.parametrize(
    ("limits", "verdict"),
    [
        ({}, "conforms"),
        ({"max_detection": 0.3}, "conforms"),
        ({"max_detection": 0.29}, "fails"),
        ({"max_supply": 360}, "conforms"),  # nothing had to be ordered
        ({"max_restoration": 60}, "pending"),
        ({"max_supply": 360, "max_detection": 0.1}, "fails"),
    ],
)
def test_verdict_after_acceptance(journal, limits, verdict):
    records = (
        failure("2024-01-02 00:00", reported="2024-01-02 00:12"),
        failure("2024-03-02 00:00", reported="2024-03-02 00:24"),
    )
    result = assess(start_test(journal, *records, mttf=100, **limits))
    assert (result.decision, result.verdict) == ("accept", verdict)


def test_lifting_a_limit_without_data_frees_the_verdict(journal):
    log = hours_test(journal, example_hours("accepted"), max_restoration=62.7)
    assert "no data for: Restoration" in verdict_sentence(assess(log))
    log = journal.save(log.id, [revise(log.settings_entry, {"max_restoration": None}, "agreed")])
    assert assess(log).verdict == "conforms"


def test_supply_without_an_order_runs_from_the_threshold(journal):
    log = start_test(
        journal,
        movement("2024-01-01", "kit", "C2000", 4, 2),
        movement("2024-01-02", "withdrawal", "с2000", 1),
        movement("2024-01-03", "withdrawal", "C2000", 1),
        movement("2024-01-04", "withdrawal", "C2000", 1),
        movement("2024-01-08", "receipt", "C2000", 3),
    )
    assert assess(log).indicators["supply"].mean == 120
    (spare,) = assess(log, at("2024-01-05")).spares
    assert (spare.stock, spare.reorder, spare.to_order) == (1, True, 3)


def test_an_order_silences_the_alert_until_it_is_wholly_delivered(journal):
    log = start_test(
        journal,
        movement("2024-01-01", "kit", "X", 9, 5),
        movement("2024-01-02", "withdrawal", "X", 8),
        movement("2024-01-03", "order", "X", 8),
        movement("2024-01-04", "receipt", "X", 2),
        movement("2024-01-06", "receipt", "X", 6),
    )
    spares = [
        assess(log, at(day)).spares[0] for day in ("2024-01-02", "2024-01-03", "2024-01-04", "2024-01-06")
    ]
    assert [(spare.reorder, spare.on_order) for spare in spares] == [
        (True, 0),
        (False, 8),
        (False, 6),
        (False, 0),
    ]
    assert assess(log).indicators["supply"].mean == 48


def test_overdue_maintenance_is_warned_of(journal):
    log = start_test(journal, work("2024-01-20"), work("2024-02-10", "repair"), max_maintenance_period=720)
    assert codes(assess(log, at("2024-02-19"))) == []
    assert codes(assess(log, at("2024-02-19 00:01"))) == ["maintenance-overdue"]


def test_closing_does_not_hide_overdue_maintenance(journal):
    log = start_test(journal, work("2024-01-20"), max_maintenance_period=720, closed=at("2024-03-01"))
    assert "overdue since 2024-02-19" in assess(log).warnings[0].message
    assert codes(assess(journal.save(log.id, [add(work("2024-02-10"))]))) == []


def test_records_ahead_of_a_slow_clock_are_warned_of(journal, set_clock):
    log = start_test(journal, failure("2024-06-01", restored="2024-06-01"))
    set_clock("2024-05-01")
    assert codes(assess(log)) == ["future-record", "clock-ahead", "silent"]


@pytest.mark.parametrize(
    ("ratio", "alpha", "beta", "l0"),
    [(3, 0.3, 0.1, 1), (3, 0.1, 0.1, 2), (2, 0.2, 0.2, 2), (2, 0.1, 0.2, 3), (2, 0.05, 0.2, 4)],
)
def test_a_point_exactly_on_the_reject_line_rejects(ratio, alpha, beta, l0):
    assert decide(wald_plan(ratio, alpha, beta), [0.0] * 5, 0.0).failures == l0
