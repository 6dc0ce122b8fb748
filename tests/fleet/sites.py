"""Builders for tests of several sites."""

from datetime import timedelta

from fieldlog.records.logged import DeviceCount
from fieldlog.records.paperwork_edits import set_details
from tests.support import at, failure, start_test


def site(journal, name, *records, contractor="", **chosen):
    log = start_test(journal, *records, name=name, **chosen)
    return journal.save(log.id, set_details(log, {"contractor": contractor})) if contractor else log


def served(day, crew_hours, repair_hours=1, **more):
    """A failure that was reported at once."""
    arrived = at(day) + timedelta(hours=crew_hours)
    return failure(
        day, reported=day, arrived=arrived, restored=arrived + timedelta(hours=repair_hours), **more
    )


def swapped(day, element, **more):
    """A failure with no downtime."""
    return failure(day, restored=day, element=element, **more)


def count(element, number):
    return DeviceCount(element=element, count=number)
