"""Closing an assured test accepts it."""

import math
import random
from statistics import fmean, stdev

import pytest
from pytest import approx

from engine.sequential.decision import assured_r, decide
from engine.sequential.figures import figures
from engine.sequential.stopped import stopped_limits
from tests.engine.simulation import PLANS, WALD, margin

NEW = ("new", "Site", "--mttf", 1000, "--start", "2020-01-01", "--tz", "UTC")
# r0 + 1/a = 3.58352 design MTTFs after the start.
ASSURED = "2020-05-29T07:31"


def waiting_and_closing(plan, rate, chance, delay=0.0):
    """Returns how one random test ends if it waits for a failure, and if it is closed `delay` after it is assured."""
    path, closed = [], None
    while not (waited := decide(plan, path, path[-1] if path else 0.0)):
        last = path[-1] if path else 0.0
        following, closing = last + chance.expovariate(rate), max(last, assured_r(plan, len(path))) + delay
        if closing < following:
            closed = decide(plan, path, closing, closed=True)
        path.append(following)
    return waited, closed or waited


@pytest.mark.parametrize("name", ["at-failure", "at-failure, held", "at-failure, truncated"])
def test_closing_never_changes_the_outcome_and_so_keeps_the_risks(name):
    plan, chance = PLANS[name], random.Random(1)
    for rate in (1.0, plan.ratio):
        ends = [waiting_and_closing(plan, rate, chance) for _run in range(1000)]
        assert all(waited.decision == closed.decision and closed.r <= waited.r for waited, closed in ends)
        assert any(closed.by_closing for _waited, closed in ends)


def test_the_mean_length_falls_from_13_15_to_12_34():
    chance = random.Random(2)
    ends = [waiting_and_closing(WALD, 1.0, chance) for _run in range(4000)]
    exact = figures(WALD)
    assert (exact.at_accept_level.mean, exact.mean_if_closed) == approx((13.15, 12.34), abs=0.005)
    for sample, mean in (
        ([closed.r for _waited, closed in ends], exact.mean_if_closed),
        ([waited.r - closed.r for waited, closed in ends], exact.at_accept_level.mean - exact.mean_if_closed),
    ):
        assert fmean(sample) == approx(mean, abs=4 * stdev(sample) / math.sqrt(len(sample)))
    rejected = fmean(closed.decision == "reject" for _waited, closed in ends)
    assert rejected == approx(0.18890, abs=margin(0.1889, len(ends)))


def test_the_limits_of_the_mttf_still_cover_it_when_tests_are_closed():
    chance, runs = random.Random(3), 300
    ends = [waiting_and_closing(WALD, 1 / 1.5, chance, delay=0.5)[1] for _run in range(runs)]
    limits = [stopped_limits(WALD, stop, 0.9) for stop in ends]
    covered = fmean(lower <= 1.5 <= (upper or math.inf) for lower, upper in limits)
    assert covered >= 0.9 - margin(0.9, runs)


def test_six_faultless_years_are_accepted_by_closing_and_reopening_undoes_it(fieldlog, set_clock):
    set_clock("2026-01-01 02:00")
    fieldlog(*NEW)
    fieldlog("log", "work", "Site", "--arrived", "now", "--kind", "maintenance")
    running = fieldlog("status", "Site", "--json").json
    assert (running["decision"], running["assured"]) == ("continue", True)
    assert running["assured_since"].startswith(ASSURED)
    assert running["forecast"]["as_designed"]["p90"]["time"].startswith(ASSURED)
    text = fieldlog("status", "Site").out
    assert "assured since 2020-05-29" in text and "Close the test" in text and "likely" not in text

    fieldlog("close", "Site")
    closed = fieldlog("status", "Site", "--json", "--check").json
    assert (closed["decision"], closed["verdict"], closed["assured"]) == ("accept", "conforms", False)
    assert closed["decided"] == {
        "failures": 0,
        "operating_hours": 52608,
        "time": "2026-01-01T00:00:00+00:00",
        "by_closing": True,
    }
    # With no failure in T hours, the 95% lower limit is T / ln 20.
    assert (closed["mttf"]["lower"], closed["mttf"]["upper"]) == (approx(52608 / math.log(20)), None)
    assert "had been assured since 2020-05-29" in fieldlog("status", "Site").out
    before = fieldlog("status", "Site", "--json", "--at", "2025-01-01").json
    assert (before["decision"], before["assured"]) == ("continue", True)

    fieldlog("close", "Site", "--reopen", "--reason", "too soon")
    assert fieldlog("status", "Site", "--json").json["decision"] == "continue"


@pytest.mark.parametrize(
    ("options", "closing", "decision"),
    [
        ((), "2020-05-29 07:31", "continue"),
        ((), "2020-05-29 07:32", "accept"),
        # Rmin is 8798.6 hours.
        (("--hold-until-rmin",), "2021-01-01 14:00", "continue"),
        (("--hold-until-rmin",), "2021-01-01 15:00", "accept"),
        (("--truncate",), "2020-05-29 07:32", "accept"),
        (("--rule", "continuous"), "2020-04-20", "continue"),
    ],
)
def test_only_a_test_assured_at_its_closing_is_accepted(fieldlog, options, closing, decision):
    fieldlog(*NEW, *options)
    fieldlog("close", "Site", "--at", closing)
    assert fieldlog("status", "Site", "--json").json["decision"] == decision


def test_a_test_one_failure_short_of_its_cut_is_not_accepted_by_closing():
    plan = PLANS["at-failure, truncated"]
    path = [count / plan.a for count in range(1, plan.max_failures)]
    assert decide(plan, path, plan.max_r - 0.01, closed=True) is None


def test_an_accepted_closing_still_needs_the_indicators(fieldlog):
    fieldlog(*NEW, "--max-arrival", 48)
    fieldlog("log", "failure", "Site", "--detected", "2020-02-01", "--restored", "2020-02-01")
    fieldlog("close", "Site", "--at", "2021-01-01")
    status = fieldlog("status", "Site", "--json").json
    assert (status["decision"], status["verdict"]) == ("accept", "pending")
