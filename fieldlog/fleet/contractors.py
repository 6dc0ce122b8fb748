"""Which contractor is slow? Arrival and restoration times, pooled over each contractor's tests."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from math import fsum
from typing import NamedTuple

from fieldlog.assessment.result import Assessment
from fieldlog.fleet.answer import Answer, Heading, Line, some_names
from fieldlog.fleet.spellings import by_name
from fieldlog.i18n import _, pgettext
from fieldlog.records.paperwork_edits import details_of
from fieldlog.text.names import alphabetical, name_key
from fieldlog.text.numbers import format_hours, format_number
from fieldlog.verdict.operating import HOUR

# With fewer cases, one bad day would decide a contractor's place.
LEAST_TO_RANK = 5


class Times(NamedTuple):
    """One kind of delay. Sums, so that those of several tests can be added."""

    cases: int = 0  # finished waits
    hours: float = 0.0
    worst: float | None = None
    judged: int = 0  # waits held against a limit: the finished ones, and those already past it
    within: int = 0
    overdue: int = 0  # unfinished waits that are already past the limit

    @property
    def mean(self) -> float | None:
        return self.hours / self.cases if self.cases else None

    @property
    def share_within(self) -> float | None:
        return self.within / self.judged if self.judged else None


class Service(NamedTuple):
    """How one test's counted failures were attended to."""

    test: str
    contractor: str
    failures: int
    arrival: Times
    restoration: Times


@dataclass(frozen=True, slots=True)
class Contractor:
    name: str
    tests: tuple[str, ...]
    failures: int
    arrival: Times
    restoration: Times

    @property
    def ranked(self) -> bool:
        return self.arrival.cases >= LEAST_TO_RANK


@dataclass(frozen=True, slots=True)
class Comparison:
    contractors: tuple[Contractor, ...]  # the slowest to arrive first, then those with too few cases
    unassigned: tuple[str, ...]  # the tests that name no contractor


def service_of(result: Assessment) -> Service:
    """Returns one test's delays, measured as its indicators measure them."""
    end = min(result.at, result.log.settings.closed or result.at)

    def times(key: str, finished: Iterable[float | None], waiting_since: Iterable[datetime | None]) -> Times:
        hours, limit = [each for each in finished if each is not None], result.indicators[key].limit
        measured = Times(len(hours), fsum(hours), max(hours, default=None))
        if limit is None:
            return measured
        # Without these, a crew that never comes would look better than one that comes late.
        overdue = sum((end - since) / HOUR > limit for since in waiting_since if since)
        within = sum(each <= limit for each in hours)
        return measured._replace(judged=len(hours) + overdue, within=within, overdue=overdue)

    broken = [point.entry.record for point in result.open_repairs if point.number]
    unvisited = [each for each in broken if not (came := each.arrived or each.repair_started) or came > end]
    return Service(
        result.log.name,
        details_of(result.log).contractor.strip(),
        result.failures,
        times(
            "arrival", (each.arrival_hours for each in result.counted), (each.reported for each in unvisited)
        ),
        times(
            "restoration", (each.restoration_hours for each in result.counted), (each.when for each in broken)
        ),
    )


def compare_contractors(services: Iterable[Service]) -> Comparison:
    """Returns each contractor's pooled delays. Spellings of one name count together."""
    in_order = sorted(services, key=lambda service: alphabetical(service.test))
    contractors = [
        Contractor(
            name,
            tuple(each.test for each in own),
            sum(each.failures for each in own),
            _pooled([each.arrival for each in own]),
            _pooled([each.restoration for each in own]),
        )
        for name, own in by_name((each.contractor, each) for each in in_order if each.contractor)
    ]
    contractors.sort(
        key=lambda each: (not each.ranked, -(each.arrival.mean or 0) * each.ranked, alphabetical(each.name))
    )
    return Comparison(tuple(contractors), tuple(each.test for each in in_order if not each.contractor))


def contractors_answer(comparison: Comparison) -> Answer:
    headings = (
        Heading(_("Contractor"), "name"),
        Heading(pgettext("narrow column", "Tests"), "number", optional=True),
        Heading(_("Arrival, h"), "number"),
        Heading(_("On time"), "number"),
        Heading(pgettext("narrow column", "Restoration, h"), "number"),
        Heading(_("On time"), "number"),
        Heading(pgettext("narrow column", "Cases"), "number"),
    )
    notes = [
        _(
            "Hours are means over counted failures. On time: the share within the test's own limit; a wait that is "
            "still going on counts once it is past the limit. * marks fewer than {count} cases, too few to rank."
        ).format(count=LEAST_TO_RANK)
    ]
    lines, unassigned = [_line(each) for each in comparison.contractors], comparison.unassigned
    answer = Answer(_summary(comparison), headings, lines, notes if lines else ())
    if not unassigned:
        return answer
    message = _("Tests with no contractor are left out ({count}): {names}.")
    return replace(
        answer,
        left_out=[message.format(count=len(unassigned), names=", ".join(unassigned))],
        remedy=_(
            "To name a contractor, use the menu (F9) on the list of sites, or run `fieldlog details NAME --contractor TEXT`."
        ),
    )


def share_text(times: Times) -> str:
    """Returns the share within the limit. It reads 100% only if no case was late."""
    return f"{100 * times.within // times.judged}%" if times.judged else "—"


def _pooled(parts: Sequence[Times]) -> Times:
    return Times(
        cases=sum(part.cases for part in parts),
        hours=fsum(part.hours for part in parts),
        worst=max((part.worst for part in parts if part.worst is not None), default=None),
        judged=sum(part.judged for part in parts),
        within=sum(part.within for part in parts),
        overdue=sum(part.overdue for part in parts),
    )


def _summary(comparison: Comparison) -> str:
    ranked = [each for each in comparison.contractors if each.ranked]
    if not comparison.contractors:
        return _("No test names its contractor yet.")
    if len(ranked) < 2:
        return _("Too few cases to compare: it takes two contractors with {count} arrivals each.").format(
            count=LEAST_TO_RANK
        )
    slow, quick = (format_hours(each.arrival.mean) for each in (ranked[0], ranked[-1]))
    if slow == quick:
        return _("None is slower than another: each arrives in {hours} on average.").format(hours=slow)
    return _("Slowest to arrive: {slow}, {slow_hours} on average. Quickest: {quick}, {quick_hours}.").format(
        slow=ranked[0].name, slow_hours=slow, quick=ranked[-1].name, quick_hours=quick
    )


def _line(contractor: Contractor) -> Line:
    arrival, restoration = contractor.arrival, contractor.restoration
    cells = (
        contractor.name,
        str(len(contractor.tests)),
        format_number(arrival.mean, 1, trim=False),
        share_text(arrival),
        format_number(restoration.mean, 1, trim=False),
        share_text(restoration),
        str(arrival.cases) + ("" if contractor.ranked else "*"),
    )
    detail = (
        _times_sentence(_("Crew arrival"), arrival),
        _times_sentence(_("Restoration"), restoration),
        _("Tests ({count}): {names}.").format(
            count=len(contractor.tests), names=some_names(contractor.tests)
        ),
    )
    return Line(
        name_key(contractor.name), cells, "\n".join(detail), tone="plain" if contractor.ranked else "muted"
    )


def _times_sentence(what: str, times: Times) -> str:
    parts = [_("{what}, cases: {count}").format(what=what, count=times.cases)]
    if times.cases:
        parts.append(_("the longest {hours}").format(hours=format_hours(times.worst)))
    if times.judged:
        parts.append(_("on time {within} of {judged}").format(within=times.within, judged=times.judged))
    if times.overdue:
        parts.append(_("overdue and still waiting: {count}").format(count=times.overdue))
    return "; ".join(parts) + "."
