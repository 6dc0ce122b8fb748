"""Eight made-up sites, each of which shows a manager something."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from fieldlog.assessment.assess import assess
from fieldlog.demo.story import DAY, DETECTOR, HOUR, SIGN, SITE_TERMS, Setting, Story
from fieldlog.documents.act.compose import compose_act
from fieldlog.documents.act.issuing import act_record
from fieldlog.i18n import N_, _
from fieldlog.records.actions import record_changes
from fieldlog.records.base import Record
from fieldlog.records.changes import add, revise
from fieldlog.records.logged import DeviceCount, Failure, Movement, Work
from fieldlog.records.paperwork import Details, details_id

# Named as in the catalogue, so that its measured MTTF has a figure to be compared with.
POWER = N_("Backup power supply")
# Each contractor's hours from a request to the crew's arrival, taken in turn.
_CONTRACTORS = {
    N_("Alfa Service"): (31, 58, 44, 66, 27, 52),
    N_("Bastion"): (9, 20, 5, 14),
    N_("Vector"): (70, 22),
}
_SLOW, _QUICK, _NEW = _CONTRACTORS
_TROUBLES = {
    DETECTOR: (N_("corridor, floor 2"), N_("dust in the smoke chamber")),
    POWER: (N_("switch room"), N_("does not charge the battery")),
    SIGN: (N_("east exit"), N_("does not light")),
}
_KIT, _MONTH_DAYS, _REPAIR_HOURS = 2, 30, 2
# A spare that was taken in these last days has not been ordered yet.
_UNORDERED_DAYS = 20


class DemoSite(NamedTuple):
    name: str
    contractor: str
    days: int  # since the start
    detectors: int
    failures: dict[int, str]  # the element that failed so many days ago
    quiet_days: int = 0  # the last days, in which there was no maintenance
    late_days: int = 0  # how late its last failure was entered


_BOILER_HOUSE = DemoSite(
    N_("Boiler house"), _SLOW, 240, 12, {210: POWER, 180: DETECTOR, 140: POWER, 105: SIGN, 75: POWER}, 45
)
_SITES = (
    DemoSite(
        N_("School No. 5"), _SLOW, 500, 30, {420: DETECTOR, 300: POWER, 170: DETECTOR, 90: POWER, 3: POWER}
    ),
    DemoSite(
        N_("Shopping centre"),
        _SLOW,
        300,
        36,
        {260: DETECTOR, 200: POWER, 150: DETECTOR, 100: SIGN, 50: POWER, 5: DETECTOR},
    ),
    DemoSite(N_("Sports hall"), _SLOW, 350, 14, {230: DETECTOR, 12: POWER}),
    DemoSite(
        N_("Clinic"), _QUICK, 600, 28, {480: DETECTOR, 310: POWER, 140: DETECTOR, 25: DETECTOR}, late_days=22
    ),
    DemoSite(N_("Library"), _QUICK, 700, 16, {380: DETECTOR}),
    DemoSite(N_("Office block"), _QUICK, 400, 20, {270: DETECTOR, 110: SIGN}),
    DemoSite(N_("Kindergarten"), _NEW, 250, 10, {160: DETECTOR, 70: POWER}, quiet_days=30),
)
# A failure of these last days still awaits its crew.
_OPEN_DAYS = 3


def other_sites(setting: Setting) -> Iterator[Story]:
    yield from (_story(setting, site) for site in _SITES)
    yield _changed_after_its_act(setting)


def _story(setting: Setting, site: DemoSite) -> Story:
    start = setting.now - site.days * DAY
    equipment: list[Record] = []
    for element, count in ((DETECTOR, site.detectors), (POWER, 2), (SIGN, 3)):
        kit = Movement(time=start, movement="kit", element=_(element), quantity=_KIT, threshold=_KIT - 1)
        equipment += [kit, DeviceCount(element=_(element), count=count)]
    story = Story(setting, _(site.name), start, *equipment, **SITE_TERMS, max_maintenance_period=744)
    story.enter(start, [add(Details(contractor=_(site.contractor)), details_id(story.id))])
    for day in range(_MONTH_DAYS, site.days - site.quiet_days, _MONTH_DAYS):
        story.add(Work(arrived=start + day * DAY, kind="maintenance", hours=2))
    delays = _CONTRACTORS[site.contractor]
    for number, (days, element) in enumerate(site.failures.items()):
        occurred = setting.now - days * DAY - 3 * number * HOUR
        late = site.late_days if days == min(site.failures) else 0
        crew_hours = None if days <= _OPEN_DAYS else delays[number % len(delays)]
        _failure(story, occurred, element, crew_hours, late)
        if days > _UNORDERED_DAYS:
            story.add(Movement(time=occurred + 4 * DAY, movement="order", element=_(element), quantity=1))
            story.add(Movement(time=occurred + 13 * DAY, movement="receipt", element=_(element), quantity=1))
    return story


def _failure(story: Story, occurred: datetime, element: str, crew_hours: int | None, late_days: int) -> None:
    location, cause = _TROUBLES[element]
    reported = occurred + HOUR / 4
    values = {
        "occurred": occurred,
        "reported": reported,
        "element": _(element),
        "location": _(location),
        "cause": _(cause),
    }
    if crew_hours is None:
        story.enter(reported, record_changes(Failure, values))
    else:
        arrived = reported + crew_hours * HOUR
        values |= {"arrived": arrived, "restored": (restored := arrived + _REPAIR_HOURS * HOUR)}
        story.enter(restored + late_days * DAY, record_changes(Failure, values, spares=[(_(element), 1)]))


def _changed_after_its_act(setting: Setting) -> Story:
    """Returns a rejected test, closed with an act, whose contractor then excluded one of its failures."""
    story, closed = _story(setting, _BOILER_HOUSE), setting.now - _BOILER_HOUSE.quiet_days * DAY
    story.enter(closed, [revise(story.log.settings_entry, {"closed": closed})], _("chair"))
    result = assess(log := story.log, closed)
    story.enter(closed, [add(act_record(result, compose_act(result)))], _("chair"))
    excluded = revise(log.of(Failure)[2], {"excluded": "external"}, _("a surge in the mains"))
    story.enter(setting.now - 4 * DAY, [excluded], _(_SLOW))
    return story
