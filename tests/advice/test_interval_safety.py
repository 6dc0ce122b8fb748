"""`advise interval` on logs drawn from a known law. FIELDLOG_TEST_LOGS sets how many logs of each size."""

import os
from dataclasses import replace
from datetime import timedelta
from random import Random

import pytest

from engine.advice.bootstrap import optimum_range
from engine.advice.lifetime import Exponential
from engine.advice.optima import optima
from fieldlog.advice.all_models import MODELS
from fieldlog.advice.interval import maintenance_model
from fieldlog.assessment.assess import assess
from fieldlog.journal.saving import prepare
from fieldlog.records.changes import add
from fieldlog.records.logged import Failure, FalseAlarm, Work
from tests.support import at, settings

INTERVAL = MODELS["interval"]
LOGS = int(os.environ.get("FIELDLOG_TEST_LOGS", 12))
START, HOUR = at("2000-01-01"), timedelta(hours=1)
MTTF = 1460
SERVICE = {"check_hours": "3", "response_hours": "12", "repair_hours": "3"}


def assessed(intervals, period, random, *more):
    """Failures after these hours of operation, each repaired in about 15 h, with regular maintenance."""
    records, time = [], START
    for hours in intervals:
        time += hours * HOUR
        arrived = time + random.expovariate(1 / 12) * HOUR
        restored = arrived + random.expovariate(1 / 3) * HOUR
        records.append(Failure(detected=time, reported=time, arrived=arrived, restored=restored))
        time = restored
    visits = range(1, int((time - START) / HOUR / period) + 1)
    records += [
        Work(arrived=START + number * period * HOUR, kind="maintenance", hours=3) for number in visits
    ]
    first = add(settings(mttf=MTTF, start=START))
    _revisions, log = prepare(
        first.record_id, None, [first, *map(add, [*records, *more])], "tester", "", time
    )
    return assess(log, time)


def exponential_log(failures, period, random, *more):
    return assessed([random.expovariate(1 / MTTF) for _failure in range(failures)], period, random, *more)


def true_model(**given):
    return maintenance_model(INTERVAL.gather({"mttf": str(MTTF), "law": "exponential", **SERVICE, **given}))


def codes(advice):
    return {warning.code for warning in advice.warnings}


# Giving `signalled` turns off the check against the log's availability, so the bootstrap stands alone.
@pytest.mark.parametrize("given", [{}, {"signalled": "0.7"}], ids=["defaults", "bootstrap alone"])
def test_a_period_that_is_already_the_best_is_seldom_changed(given):
    best = optima(true_model(), 24, 8760, 0.9).best.period
    random, sizes = Random(1), (5, 10, 15, 30)
    changes = {
        size: sum(
            bool(
                INTERVAL.advise(given, exponential_log(size, best, random)).finding.figures["change_advised"]
            )
            for _log in range(LOGS)
        )
        for size in sizes
    }
    print(f"best period {best:.0f} h; needless changes in {LOGS} logs of each size: {changes}")
    assert sum(changes.values()) < 0.1 * LOGS * len(sizes)


def test_a_wasteful_period_is_changed_to_one_that_is_truly_cheaper():
    truth, random = true_model(), Random(2)
    for _log in range(5):
        figures = INTERVAL.advise({"signalled": "0.7"}, exponential_log(15, 100, random)).finding.figures
        assert figures["recommended_period"] == figures["optimum_range"][0] > 100
        assert truth.outcome(figures["recommended_period"]).cost < 0.8 * truth.outcome(100).cost


def test_the_range_covers_the_true_optimum_nine_times_in_ten():
    truth, random = true_model(), Random(3)
    best = optima(truth, 24, 8760, 0).best.period
    fitted = (replace(truth, law=Exponential(random.gammavariate(8, MTTF / 8))) for _log in range(30))
    ranges = [optimum_range(model, (24, 8760), 0, 8) for model in fitted]
    assert 23 <= sum(low <= best <= high for low, high in ranges) < 30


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
