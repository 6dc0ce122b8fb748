"""The examples that `fieldlog demo` opens. Their dates are counted back from today."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from fieldlog.i18n import _
from fieldlog.journal.store import Journal
from fieldlog.plans.agreed import PlanRequest, agree
from fieldlog.records.actions import record_changes
from fieldlog.records.changes import Change, add
from fieldlog.records.logged import Failure, Movement, Work
from fieldlog.records.settings import Settings
from fieldlog.text import times

HOUR, DAY = timedelta(hours=1), timedelta(days=1)

# Operating hours at each failure in the three examples of the Arkhangelsk PPA methodology (2020).
EXAMPLE_MTTF = 4138
REJECTED = (697, 943, 2711, 3025, 3762, 5557, 5873, 6484, 7113, 8641, 9625)
UNDECIDED = (1446, 2956, 6562, 8930, 10167, 11741, 17619, 18928, 23366, 25572, 27846)
ACCEPTED = (303, 6479, 16430, 21638, 30015, 31976, 40255, 49833, 56475, 62885, 69434)

SITE_DAYS = 700
DETECTOR, SIGN, CALL_POINT = "ИП 212-189", "Молния 12 ВЫХОД", "ИПР 3СУ"


def fill(journal: Journal) -> None:
    now = times.utc_now().replace(minute=0, second=0, microsecond=0)
    zone, plan = times.local_zone_name(fallback="UTC"), agree(PlanRequest())
    examples = {
        _("Example 1: rejected"): REJECTED,
        _("Example 2: undecided"): UNDECIDED,
        _("Example 3: accepted"): ACCEPTED,
    }
    for name, hours in examples.items():
        start = now - (hours[-1] + 240) * HOUR
        failures = [add(Failure(occurred=start + each * HOUR, no_downtime=True)) for each in hours]
        journal.create(Settings(name=name, mttf=EXAMPLE_MTTF, start=start, zone=zone, plan=plan), failures)
    start = now - SITE_DAYS * DAY
    site = Settings(
        name=_("Warehouse fire alarm"),
        mttf=3458,
        start=start,
        zone=zone,
        plan=plan,
        max_detection=0.3,
        max_arrival=48,
        max_restoration=62.7,
        max_supply=360,
        max_maintenance_period=720,
    )
    journal.create(site, [*_site_failures(start), *_site_service(start)])


def _site_failures(start: datetime) -> Iterator[Change]:
    # Day, element, cause, then hours to the request, the crew and the end of the repair, and spares taken.
    story = (
        (41.3, DETECTOR, _("dust in the smoke chamber"), 0.25, 26, 1.25, 1, None),
        (189.9, SIGN, _("does not light"), 0.3, 11, 1.7, 1, None),
        (262.6, DETECTOR, _("flooded by a burst pipe"), 0.5, 17.5, 4, 2, "external"),
        (371.4, CALL_POINT, _("broken wire at the terminal"), 0.1, 6, 3, 0, None),
        (540.2, DETECTOR, _("false alarms"), 0.4, 31, 0.5, 1, None),
    )
    for day, element, cause, request, crew, repair, taken, excluded in story:
        occurred = start + round(day * 24) * HOUR
        values = {
            "occurred": occurred,
            "detected": occurred + timedelta(minutes=5),
            "reported": occurred + request * HOUR,
            "arrived": occurred + (request + crew) * HOUR,
            "repair_hours": repair,
            "element": element,
            "cause": cause,
            "excluded": excluded,
        }
        yield from record_changes(Failure, values, spares=[(element, taken)] if taken else [])
    detected = start + SITE_DAYS * DAY - 5 * HOUR
    yield add(
        Failure(
            detected=detected,
            reported=detected + HOUR / 5,
            element=DETECTOR,
            cause=_("no answer on the loop"),
        )
    )


def _site_service(start: datetime) -> Iterator[Change]:
    for element, size, threshold in ((DETECTOR, 9, 5), (SIGN, 2, 1), (CALL_POINT, 2, 1)):
        yield add(Movement(time=start, movement="kit", element=element, quantity=size, threshold=threshold))
    yield add(Movement(time=start + 192 * DAY, movement="order", element=SIGN, quantity=1))
    yield add(Movement(time=start + 203.25 * DAY, movement="receipt", element=SIGN, quantity=1))
    for visit, day in enumerate(range(29, SITE_DAYS, 29)):
        yield add(
            Work(arrived=start + (day + visit % 3 - 1) * DAY, kind="maintenance", hours=2.5 + visit % 3 / 2)
        )
