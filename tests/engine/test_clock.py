"""Operating time, in round numbers."""

import pytest

from engine.clock import Clock, running_spans


@pytest.mark.parametrize(
    ("stops", "running"),
    [
        ([], [(10, 20)]),
        ([(12, 13), (15, 16)], [(10, 12), (13, 15), (16, 20)]),
        ([(14, 17), (12, 15), (13, 14)], [(10, 12), (17, 20)]),  # overlapping, and out of order
        ([(10, 12), (12, 14), (18, 20)], [(14, 18)]),  # touching the ends and each other
        ([(1, 2), (5, 11), (19, 25)], [(11, 19)]),
        ([(1, 10), (20, 21), (30, 31)], [(10, 20)]),
        ([(12, 12), (14, 13), (18, 19)], [(10, 18), (19, 20)]),  # a stop of no length stops nothing
        ([(0, 30)], []),
    ],
)
def test_an_installation_runs_from_10_to_20_except_while_it_is_stopped(stops, running):
    assert list(running_spans(10, 20, stops)) == running


def test_an_installation_that_has_not_started_does_not_run():
    assert list(running_spans(20, 10, [(12, 13)])) == []


# One installation runs from 10 to 20 and from 30 to 40. Another runs from 15 to 20.
CLOCK_SPANS = [(10, 20), (30, 40), (15, 20)]


@pytest.mark.parametrize(
    ("time", "total"), [(0, 0), (10, 0), (12, 2), (15, 5), (17, 9), (20, 15), (25, 15), (35, 20), (99, 25)]
)
def test_the_times_of_installations_add(time, total):
    assert Clock.of(CLOCK_SPANS).total_at(time) == total


@pytest.mark.parametrize(("total", "time"), [(2, 12), (9, 17), (15, 20), (16, 31), (25, 40)])
def test_a_total_is_dated_when_it_was_first_reached(total, time):
    assert Clock.of(CLOCK_SPANS).time_of(total) == time


def test_a_total_that_was_never_reached_is_dated_when_the_clock_stopped():
    assert Clock.of(CLOCK_SPANS).time_of(26) == 40


def test_a_clock_that_never_ran_shows_nothing():
    assert Clock.of([]).total_at(10) == 0
