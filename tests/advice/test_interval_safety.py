"""`advise interval` on logs drawn from a known law. FIELDLOG_TEST_LOGS=200 runs the full simulation."""

import math
import os
from dataclasses import replace
from datetime import timedelta
from random import Random

import pytest

from engine.advice.bootstrap import Evidence, optimum_range
from engine.advice.lifetime import Exponential
from engine.advice.optima import optima
from fieldlog.advice.all_models import MODELS
from fieldlog.advice.interval import maintenance_model
from fieldlog.advice.interval_choice import is_worthwhile
from fieldlog.assessment.assess import assess
from fieldlog.journal.saving import prepare
from fieldlog.records.changes import add
from fieldlog.records.logged import Failure, FalseAlarm, Work
from tests.support import at, settings

INTERVAL = MODELS["interval"]
LOGS = int(os.environ.get("FIELDLOG_TEST_LOGS", 0))
START, HOUR = at("2000-01-01"), timedelta(hours=1)
MTTF = 1460
SERVICE = {"check_hours": "3", "response_hours": "12", "repair_hours": "3"}
# With a cost of the user's own, a saving may be advised. This one equals the example.
OWN_COSTS = {"visit_cost": "500"}
# Giving `signalled` also turns off the check against the log's availability.
BOOTSTRAP_ALONE = {"signalled": "0.7", **OWN_COSTS}


def assessed(intervals, period, random, *more, signalled=None, **limits):
    """Failures after these hours of operation, each repaired in about 15 h, with regular maintenance.

    With `signalled`, the log says when each failure occurred, and the rest stay hidden until the next visit.
    """
    records, time = [], START
    for hours in intervals:
        time += hours * HOUR
        occurred = None if signalled is None else time
        if signalled is not None and random.random() > signalled:
            time = START + math.ceil((time - START) / HOUR / period) * period * HOUR
        arrived = time + random.expovariate(1 / 12) * HOUR
        restored = arrived + random.expovariate(1 / 3) * HOUR
        records.append(
            Failure(occurred=occurred, detected=time, reported=time, arrived=arrived, restored=restored)
        )
        time = restored
    visits = range(1, int((time - START) / HOUR / period) + 1)
    records += [
        Work(arrived=START + number * period * HOUR, kind="maintenance", hours=3) for number in visits
    ]
    first = add(settings(mttf=MTTF, start=START, **limits))
    _revisions, log = prepare(
        first.record_id, None, [first, *map(add, [*records, *more])], "tester", "", time
    )
    return assess(log, time)


def exponential_log(failures, period, random, mttf=MTTF, signalled=None):
    intervals = [random.expovariate(1 / mttf) for _failure in range(failures)]
    return assessed(intervals, period, random, signalled=signalled)


def true_model(**given):
    return maintenance_model(INTERVAL.gather({"mttf": str(MTTF), "law": "exponential", **SERVICE, **given}))


def codes(advice):
    return {warning.code for warning in advice.warnings}


def is_changed_needlessly(given, log, truth):
    """Whether a change is advised that, by the true model, is no better than the present period."""
    known = INTERVAL.gather(given, log)
    model = maintenance_model(known)
    found = optima(model, 24, 8760, 0.9, points=40)
    # The slow bootstrap can only hold a change back, so it is skipped where no period would be worth one.
    if not any(
        is_worthwhile(model.outcome(known["period"]), each, 0.9)
        for each in (found.lowest_cost, found.highest_utilisation)
    ):
        return False
    figures = INTERVAL.advise(given, log).finding.figures
    old, new = truth.outcome(known["period"]), truth.outcome(figures["recommended_period"])
    shortfalls = [round(max(0, 0.9 - each.utilisation), 6) for each in (old, new)]
    return figures["change_advised"] and (shortfalls[1], new.cost) >= (shortfalls[0], old.cost)


# Each MTTF with its best period (None) and with 720 h. The everyday run takes only the first case, where
# the best period lies on the floor of utilisation and a small error matters most.
CASES = [(mttf, period) for period in (None, 720) for mttf in (500, MTTF, 4000)]


@pytest.mark.parametrize(("mttf", "period"), CASES if LOGS else CASES[:1])
@pytest.mark.parametrize("has_occurred", [False, True], ids=["detected only", "with occurred"])
def test_a_period_is_seldom_changed_needlessly(mttf, period, has_occurred):
    truth, random, logs = true_model(mttf=str(mttf)), Random(1), LOGS or 21
    period = period or optima(truth, 24, 8760, 0.9).best.period
    given, signalled = (OWN_COSTS, 0.7) if has_occurred else (BOOTSTRAP_ALONE, None)
    changes = {
        size: sum(
            is_changed_needlessly(given, exponential_log(size, period, random, mttf, signalled), truth)
            for _log in range(logs)
        )
        for size in ((5, 10, 15, 30) if LOGS else (5,))
    }
    print(f"MTTF {mttf}, period {period:.0f}, occurred {has_occurred}: of {logs} logs, {changes}")
    assert max(changes.values()) < 0.1 * logs


def test_protection_is_not_given_up_to_save_example_costs():
    log = exponential_log(15, 720, Random(7), mttf=8000, signalled=1)
    kept, changed = (INTERVAL.advise(given, log).finding for given in ({}, OWN_COSTS))
    assert kept.figures["change_advised"] is False and "Give your own costs" in kept.answer
    assert changed.figures["recommended_period"] == kept.figures["optimum_range"][0] > 720


def test_a_log_without_maintenance_is_held_against_the_usual_month():
    advice = INTERVAL.advise({}, assessed([300], 1e9, Random(8)))
    assert advice.finding.answer.startswith("Keep servicing every 720 h")
    assert any("Present period, h = 720" in each.message for each in advice.warnings)


def test_a_period_over_the_limit_is_brought_down_to_it_and_no_further():
    log = assessed([MTTF] * 3, 800, Random(9), max_maintenance_period=720)
    assert INTERVAL.advise({}, log).finding.answer.startswith(
        "Service every 720 h in place of 800 h: the design"
    )


def test_five_signalled_failures_out_of_five_do_not_prove_that_all_are():
    model = true_model(signalled="1")
    exact, estimated = (optimum_range(model, (24, 8760), 0.9, Evidence(30, detections=n)) for n in (0, 5))
    assert estimated[0] < optima(true_model(signalled="0.8"), 24, 8760, 0.9).best.period < exact[0]


def test_a_wasteful_period_is_changed_to_one_that_is_truly_cheaper():
    truth, random = true_model(), Random(2)
    for _log in range(5):
        figures = INTERVAL.advise(BOOTSTRAP_ALONE, exponential_log(15, 100, random)).finding.figures
        assert figures["recommended_period"] == figures["optimum_range"][0] > 100
        assert truth.outcome(figures["recommended_period"]).cost < 0.8 * truth.outcome(100).cost


def test_the_range_covers_the_true_optimum_nineteen_times_in_twenty():
    truth, random = true_model(), Random(3)
    best = optima(truth, 24, 8760, 0).best.period
    fitted = (replace(truth, law=Exponential(random.gammavariate(8, MTTF / 8))) for _log in range(30))
    ranges = [optimum_range(model, (24, 8760), 0, Evidence(8)) for model in fitted]
    assert 26 <= sum(low <= best <= high for low, high in ranges) < 30


def test_one_short_interval_does_not_bring_in_the_dn_law_and_a_panic():
    intervals = [1500, 900, 2800, 400, 1300, 2100, 700, 3300, 1100, 600, 1900, 1400, 800, 6, 1000]
    result = assessed(intervals, 720, Random(4))
    advice = INTERVAL.advise({}, result)
    assert advice.inputs["law"].value == "exponential"
    assert advice.finding.figures["recommended_period"] == pytest.approx(720)
    assert advice.finding.answer.startswith("Keep servicing every 720 h")
    assert INTERVAL.advise({}, result).finding.figures == advice.finding.figures
    # Even a user who insists on DN is told that it contradicts the log.
    insisted = INTERVAL.advise({"law": "dn"}, result)
    assert "model_disagrees" in codes(insisted)
    assert insisted.finding.figures["change_advised"] is False
    assert (
        insisted.finding.figures["observed_availability"]
        > 0.98
        > insisted.finding.figures["modelled_availability"]
    )


def test_clear_wear_brings_in_the_dn_law():
    random = Random(5)
    advice = INTERVAL.advise({}, assessed([random.gauss(MTTF, 300) for _failure in range(15)], 720, random))
    assert advice.inputs["law"].value == "dn"
    assert advice.inputs["cv"].value == pytest.approx(300 / MTTF, rel=0.4)


def test_the_log_supplies_false_alarms_and_the_share_signalled():
    found = [(100, 0), (200, 0.5), (300, 0), (400, 50)]
    more = [
        *(
            Failure(occurred=START + hours * HOUR, detected=START + (hours + late) * HOUR)
            for hours, late in [*found, (500, 1)]
        ),
        *(FalseAlarm(time=START + hours * HOUR) for hours in (10, 20, 30)),
    ]
    known = INTERVAL.gather({}, assessed([4380], 720, Random(6), *more))
    assert (known["signalled"], known["false_alarms"]) == (0.8, pytest.approx(6))
