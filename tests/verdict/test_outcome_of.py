"""The quick outcome, as logged and replotted. R counts days: L failures reject at R ≤ L − 2, and accept from 3 + L."""

import pytest

from fieldlog.verdict.measure import Replot, outcome_of
from fieldlog.verdict.outcome import Outcome
from tests.support import at, failure
from tests.verdict.sites import CONTINUOUS, SECOND, second_installation, status

UNDECIDED, ASSURED = Outcome(), Outcome(assured=True)
CONFORMS, REJECTED = Outcome("accept", verdict="conforms"), Outcome("reject", verdict="fails")


def replotted(result, **changes):
    return outcome_of(result.log, result.at, Replot(**changes))


@pytest.mark.parametrize(
    ("time", "closed", "failures", "expected"),
    [
        ("2024-01-04 23:00", None, [], UNDECIDED),
        ("2024-01-05", None, [], ASSURED),
        ("2024-01-05", "2024-01-05", [], CONFORMS),
        ("2024-01-05", None, ["2024-01-02"], UNDECIDED),
        ("2024-01-06", None, ["2024-01-02"], ASSURED),
        ("2024-01-06", None, ["2024-01-02"] * 3, REJECTED),
    ],
)
def test_it_is_the_outcome_of_the_whole_measurement(time, closed, failures, expected):
    result = status(time, *map(failure, failures), closed=at(closed))
    assert (outcome_of(result.log, result.at), result.outcome) == (expected, expected)


def test_added_failures_count_on_the_plot_and_leave_the_limits_alone():
    result = status("2024-01-05", plan=CONTINUOUS, max_restoration=1)
    assert replotted(result, added=[at("2024-01-02")]) == CONFORMS
    assert replotted(result, added=[at("2024-01-02")] * 2) == UNDECIDED
    assert replotted(result, added=[at("2024-01-02")] * 3) == REJECTED


def test_a_failure_moved_earlier_can_reject():
    result = status("2024-01-04", failure("2024-01-02"), failure("2024-01-02"), failure("2024-01-03"))
    assert (result.outcome, replotted(result, moved={"002": at("2024-01-02")})) == (UNDECIDED, REJECTED)


def test_only_the_named_installations_time_is_stopped():
    result = status("2024-01-03", second_installation(), plan=CONTINUOUS)
    assert replotted(result, until={SECOND: at("2024-01-02")}) == CONFORMS
    assert replotted(result, until={SECOND: at("2024-01-01 23:00")}) == UNDECIDED
