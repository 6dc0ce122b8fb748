"""The methodology's three worked examples, and the warehouse that the guides use."""

from collections.abc import Iterator
from datetime import timedelta

from fieldlog.demo.story import CALL_POINT, DAY, DETECTOR, HOUR, SIGN, SITE_TERMS, Setting, Story
from fieldlog.i18n import _
from fieldlog.records.actions import record_changes
from fieldlog.records.changes import add
from fieldlog.records.logged import DeviceCount, Failure, FalseAlarm, Movement, Work
from fieldlog.records.paperwork import Details, details_id

# Operating hours at each failure in the three examples of the Arkhangelsk PPA methodology (2020).
EXAMPLE_MTTF = 4138
REJECTED = (697, 943, 2711, 3025, 3762, 5557, 5873, 6484, 7113, 8641, 9625)
UNDECIDED = (1446, 2956, 6562, 8930, 10167, 11741, 17619, 18928, 23366, 25572, 27846)
ACCEPTED = (303, 6479, 16430, 21638, 30015, 31976, 40255, 49833, 56475, 62885, 69434)

SITE_DAYS = 700


def worked_examples(setting: Setting) -> Iterator[Story]:
    examples = {
        _("Example 1: rejected"): REJECTED,
        _("Example 2: undecided"): UNDECIDED,
        _("Example 3: accepted"): ACCEPTED,
    }
    for name, hours in examples.items():
        story = Story(setting, name, setting.now - (hours[-1] + 240) * HOUR, mttf=EXAMPLE_MTTF)
        for each in hours:
            story.add(Failure(occurred=story.start + each * HOUR, no_downtime=True))
        yield story


def warehouse(setting: Setting) -> Story:
    """Returns a site with every kind of record, and a detector that failed five hours ago."""
    start = setting.now - SITE_DAYS * DAY
    equipment = []
    for element, count, size, threshold in ((DETECTOR, 24, 9, 5), (SIGN, 4, 2, 1), (CALL_POINT, 3, 2, 1)):
        kit = Movement(time=start, movement="kit", element=element, quantity=size, threshold=threshold)
        equipment += [kit, DeviceCount(element=element, count=count)]
    name = _("Warehouse fire alarm")
    story = Story(setting, name, start, *equipment, **SITE_TERMS, max_maintenance_period=720)
    story.enter(start, [add(Details(contractor=_("Bastion")), details_id(story.id))])
    _failures(story)
    _service(story)
    for day, cause in ((118.4, _("welding fumes")), (455.6, _("exhaust of a lorry"))):
        time = start + round(day * 24) * HOUR
        story.add(FalseAlarm(time=time, element=DETECTOR, location=_("loading bay"), cause=cause))
    return story


def _failures(story: Story) -> None:
    # Day, element, place, cause, then hours to the request, the crew and the end of the repair, and spares taken.
    failures = (
        (41.3, DETECTOR, _("rack aisle 3"), _("dust in the smoke chamber"), 0.25, 26, 1.25, 1, None),
        (189.9, SIGN, _("east exit"), _("does not light"), 0.3, 11, 1.7, 1, None),
        (262.6, DETECTOR, _("basement"), _("flooded by a burst pipe"), 0.5, 17.5, 4, 2, "external"),
        (371.4, CALL_POINT, _("main entrance"), _("broken wire at the terminal"), 0.1, 6, 3, 0, None),
        (540.2, DETECTOR, _("loading bay"), _("false alarms"), 0.4, 31, 0.5, 1, None),
    )
    for day, element, location, cause, request, crew, repair, taken, excluded in failures:
        occurred = story.start + round(day * 24) * HOUR
        values = {
            "occurred": occurred,
            "detected": occurred + timedelta(minutes=5),
            "reported": occurred + request * HOUR,
            "arrived": occurred + (request + crew) * HOUR,
            "repair_hours": repair,
            "element": element,
            "location": location,
            "cause": cause,
            "excluded": excluded,
        }
        changes = record_changes(Failure, values, spares=[(element, taken)] if taken else [])
        story.enter(occurred + (request + crew + repair) * HOUR, changes)
    detected = story.start + SITE_DAYS * DAY - 5 * HOUR
    story.add(
        Failure(
            detected=detected,
            reported=detected + HOUR / 5,
            element=DETECTOR,
            location=_("rack aisle 3"),
            cause=_("no answer on the loop"),
        )
    )


def _service(story: Story) -> None:
    start = story.start
    story.add(Movement(time=start + 192 * DAY, movement="order", element=SIGN, quantity=1))
    story.add(Movement(time=start + 203.25 * DAY, movement="receipt", element=SIGN, quantity=1))
    for visit, day in enumerate(range(29, SITE_DAYS, 29)):
        story.add(
            Work(arrived=start + (day + visit % 3 - 1) * DAY, kind="maintenance", hours=2.5 + visit % 3 / 2)
        )
