"""Every reading. To add one, write a function here with `@reading`: it then reaches every screen, file and act."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from fieldlog.changes.replaced import repeats, withdrawal
from fieldlog.i18n import N_, _
from fieldlog.records.declaration import label_of
from fieldlog.records.history import LATE_AFTER, Edit, first_edit, last_edit
from fieldlog.records.log import Log
from fieldlog.records.logged import EXCLUSIONS, VISIT_HOURS, Failure, Pause, Work
from fieldlog.records.panel import PanelRead
from fieldlog.records.paperwork import IssuedAct
from fieldlog.records.repairs import unexplained_parts, unexplained_visits
from fieldlog.records.revision import VOIDED
from fieldlog.reservations.first_given import Undone, amendments, corrections
from fieldlog.reservations.last_word import heard_until, last_words
from fieldlog.reservations.reading import Ground, LazyGrounds, Reader, Reading, Rule, patched, together
from fieldlog.text.numbers import format_hours
from fieldlog.text.times import format_date, format_time
from fieldlog.verdict.measure import Replot, cross_the_reject_line, outcome_of
from fieldlog.verdict.measurement import Measurement
from fieldlog.verdict.outcome import Outcome
from fieldlog.verdict.waits import maintenance_gaps, shelves_at

READINGS: dict[Rule, Reader] = {}
MISSED_VISIT = 1.5  # times the limit
# More failures at one instant than any plan needs to reject.
_MOST_PARTS = 1000


def reading(*wording: Any, **more: Any) -> Callable[[Reader], Reader]:
    """Declares a reading. The arguments are those of `Rule`."""
    return lambda read: READINGS.setdefault(Rule(*wording, **more), read)


@reading(
    "silence",
    N_("Silence"),
    N_("Nothing has been heard from {site} since {date}. Without that time {outcome}."),
    N_("Log a visit, or sync."),
)
def silence(result: Measurement) -> Reading:
    log, end = result.log, result.end
    if result.outcome == Outcome() and len(log.installations) == 1:
        return Reading()  # less time at the end cannot reject
    words = last_words(log, result.at)
    until = {
        key: time
        for key, time in heard_until(log, words).items()
        if time < min(end, log.installations[key].end or end)
    }
    if not until:
        return Reading()
    # Silence after the decision matters only beside another reading that puts the decision off.
    decided = result.decided.time if result.decided else end
    named = {key: time for key, time in until.items() if time < decided} or until
    edits = {key: Edit(word.entry, word.entry.revisions[-1]) for key, word in words.items()}
    assured = result.decided.assured_time if result.decided else result.assured_since
    detail = _("the last word from the site")
    grounds = [
        Ground(f"{key} {time.isoformat()}", edits.get(key), detail * (key in edits), assured or decided)
        for key, time in named.items()
    ]
    longest = min(until, key=until.__getitem__)
    site = (
        _("“{name}”").format(name=log.installations[longest].name)
        if len(log.installations) > 1
        else _("the site")
    )
    return Reading(
        grounds,
        replot=Replot(until=until),
        words={"site": site, "date": format_date(until[longest], log.zone)},
        way_out=N_("Sync, or log a visit that was made before the closing.") if result.closed else "",
    )


@reading(
    "terms",
    N_("Changed terms"),
    N_(
        "The terms or the installations were changed after the test was set up. On the first terms {outcome}."
    ),
    either_way=True,
)
def terms(result: Measurement) -> Reading:
    first = _undoing(amendments(result.log))
    if not first.grounds:
        return first
    log = patched(result.log, first.patches)
    periods = {key: (each.start, each.end or result.at) for key, each in log.installations.items()}
    outside = {
        entry.id: {VOIDED: True}
        for entry in log.of(Failure)
        if not (period := periods.get(entry.record.installation))
        or not period[0] <= entry.record.when <= period[1]
    }
    return _with_unlogged(replace(first, patches={**first.patches, **outside}), result)


@reading(
    "exclusions",
    N_("Excluded failures"),
    N_("Failures that were excluded: {count}. If they counted, {outcome}."),
    N_("Correct any that should count."),
)
def exclusions(result: Measurement) -> Reading:
    log = result.log
    excluded = [point.entry for point in result.points if point.number is None]
    excluded = [entry for entry in excluded if log.counts(entry.record.element)]
    if excluded and log.uncounted and _has_panel_log(log):
        from fieldlog.panel.unlogged import uncounted_mains_failures

        mains = uncounted_mains_failures(log)
        excluded = [entry for entry in excluded if entry.id not in mains]
    grounds = [
        Ground.of(last_edit(entry, "excluded"), _(EXCLUSIONS[entry.record.excluded or ""]))
        for entry in excluded
    ]
    return Reading(grounds, {entry.id: {"excluded": None} for entry in excluded})


@reading(
    "corrections",
    N_("Corrections"),
    N_("Corrections and voidings of earlier entries: {count}. With the entries as first given {outcome}."),
    N_("Take back any that is wrong."),
    either_way=True,
)
def corrected(result: Measurement) -> Reading:
    return _with_unlogged(_undoing(corrections(result.log)), result)


@reading("pauses", N_("Pauses"), N_("Pauses of the test: {count}. Without them {outcome}."))
def pauses(result: Measurement) -> Reading:
    entries = result.log.until(Pause, result.end)
    grounds = [Ground.of(last_edit(entry, "start", "end", "installation")) for entry in entries]
    return Reading(grounds, {entry.id: {VOIDED: True} for entry in entries})


@reading(
    "replacements",
    N_("Parts and repairs with no failure"),
    N_("Parts fitted and repairs made with no failure logged: {count}. If each was a failure, {outcome}."),
    N_("Log any failure, mark any planned replacement, or have the commission agree."),
)
def replacements(result: Measurement) -> Reading:
    return _replacements_reading(result.log, result.end)


@reading(
    "panel",
    N_("Faults in the panel's log"),
    N_("Faults in the panel's log with no failure of their own: {count}. If each was a failure, {outcome}."),
    N_("Log those that were failures, or have the commission agree."),
)
def panel(result: Measurement) -> Reading:
    return _panel_reading(result.log, result.end)


@reading(
    "blanks",
    N_("Missing times"),
    N_("Failures that lack a time: {count}. With the least favourable times {outcome}."),
    N_("Fill in the missing times."),
)
def blanks(result: Measurement) -> Reading:
    settings = result.log.settings
    has_limit = result.decision == "accept" and (settings.max_detection, settings.max_arrival) != (None, None)
    found_at_visits = _found_at_visits(result)
    grounds, patches = [], {}
    for entry in (point.entry for point in result.counted):
        failure, values = entry.record, {}
        if has_limit and not failure.reported and not failure.no_downtime:
            # An early report lengthens the crew's delay. If that has no limit, a late one is the worse.
            latest = failure.arrived or failure.repair_started or failure.restored
            late = latest if settings.max_arrival is None else None
            values["reported"] = late or failure.detected or failure.when
        if has_limit and not failure.arrived and (began := failure.repair_started or failure.restored):
            values["arrived"] = began
        if values:
            patches[entry.id] = values
        if blank := [*["occurred"] * (entry.id in found_at_visits), *values]:
            grounds.append(
                Ground.of(
                    first_edit(entry),
                    _("no time: {names}").format(names=", ".join(label_of(Failure, name) for name in blank)),
                )
            )
    # Only the point moves. Deducting the month as an outage too would put a reservation on most honest sites.
    return Reading(grounds, patches, Replot(moved=found_at_visits))


@reading(
    "late-visits",
    N_("Maintenance entered late"),
    N_("Maintenance visits entered more than 7 days afterwards: {count}. Without them {outcome}."),
)
def late_visits(result: Measurement) -> Reading:
    if result.log.settings.max_maintenance_period is None or result.decision != "accept":
        return Reading()
    visits = (entry for entry in result.works if entry.record.kind == "maintenance")
    entered = ((entry.record.arrived, first_edit(entry)) for entry in visits)
    late = [(edit, delay) for arrived, edit in entered if (delay := edit.written - arrived) > LATE_AFTER]
    grounds = [Ground.of(edit, _("days late: {count}").format(count=delay.days)) for edit, delay in late]
    return Reading(grounds, {edit.entry.id: {"kind": "other"} for edit, _delay in late})


@reading(
    "missed-visits",
    N_("Missed maintenance"),
    N_("Gaps in maintenance of over 1.5 times the limit: {count}. If each gap had to meet that, {outcome}."),
    N_("Log any visit that was made."),
)
def missed_visits(result: Measurement) -> Reading:
    log, limit = result.log, result.log.settings.max_maintenance_period
    if limit is None or result.decision != "accept":
        return Reading()
    long = [
        (gaps.installation, since, hours)
        for gaps in maintenance_gaps(log, result.at)
        for since, hours in zip(gaps.since, gaps.hours, strict=True)
        if hours > MISSED_VISIT * limit
    ]
    visits = {
        entry.record.arrived: first_edit(entry)
        for entry in result.works
        if long and entry.record.kind == "maintenance"
    }
    detail = _("no maintenance for {hours} from {date}")
    grounds = [
        Ground(
            f"{key} {since.isoformat()}",
            visits.get(since),
            detail.format(hours=format_hours(hours, 0), date=format_date(since, log.zone)),
            since + timedelta(hours=hours),
        )
        for key, since, hours in long
    ]
    return Reading(grounds, outcome=Outcome("accept", verdict="fails"))


@reading(
    "late-orders",
    N_("Spares ordered late"),
    N_("Orders placed long after the stock ran low: {count}. With the wait counted from then, {outcome}."),
)
def late_orders(result: Measurement) -> Reading:
    if (limit := result.log.settings.max_supply) is None or result.decision != "accept":
        return Reading()
    late = [
        entry
        for shelf in shelves_at(result.log, result.end)
        for entry, hours in shelf.order_delays
        if hours > limit
    ]
    return Reading([Ground.of(first_edit(each)) for each in late], {each.id: {VOIDED: True} for each in late})


@reading(
    "later-failures",
    N_("Failures after the acceptance"),
    N_("Failures after the acceptance: {count}. They cross the reject line, so on the whole log {outcome}."),
)
def later_failures(result: Measurement) -> Reading:
    later = result.counted[result.decided.failures :] if result.decided else ()
    if not cross_the_reject_line(result.plan, (point.r for point in later), result.failures - len(later)):
        return Reading()
    return Reading([Ground.of(first_edit(point.entry)) for point in later], outcome=REJECTED)


@reading(
    "replaced",
    N_("A failed test was replaced"),
    N_(
        "This test stands in for the failed test “{name}”, and is not its declared repeat. By that test {outcome}."
    ),
)
def replaced(result: Measurement) -> Reading:
    failed = {
        old: outcome if outcome.verdict == "fails" else REJECTED
        for old in result.log.replaced
        if not repeats(result.log, old)
        for outcome in [outcome_of(old, result.at)]
        if "fails" in (outcome.verdict, *(act.record.verdict for act in old.of(IssuedAct)[-1:]))
    }
    grounds = [Ground.of(withdrawal(old)) for old in failed]
    words = {"name": ", ".join(old.name for old in failed)}
    return Reading(grounds, outcome=next(iter(failed.values()), None), words=words)


REJECTED = Outcome("reject", verdict="fails")


def _undoing(undone: Iterable[Undone]) -> Reading:
    """The edits come newest first, so the oldest value of each field is the one that stays."""
    return together(
        [Reading([Ground.of(each.edit)], {each.twin or each.edit.entry.id: each.values}) for each in undone]
    )


def _with_unlogged(first: Reading, result: Measurement) -> Reading:
    """Adds the parts and panel faults that had no failure before these edits, and have been explained away since."""
    if not first.patches:
        return first
    log, unlogged = patched(result.log, first.patches), Counter[datetime]()
    for read in (_replacements_reading, _panel_reading):
        if then := Counter(read(log, result.end).replot.added):
            unlogged += then - Counter(read(result.log, result.end).replot.added)
    return replace(first, replot=Replot(list(unlogged.elements())))


def _has_panel_log(log: Log) -> bool:
    """Without one, the panel's modules are not loaded."""
    return bool(log.of(PanelRead))


def _replacements_reading(log: Log, end: datetime) -> Reading:
    parts, visits = unexplained_parts(log, end), unexplained_visits(log, end)
    times = [part.record.time for part, count in parts for _each in range(min(count, _MOST_PARTS))]
    times += [visit.record.arrived for visit in visits]

    def ground(index: int) -> Ground:
        if index >= len(parts):
            return Ground.of(last_edit(visits[index - len(parts)], "kind"))
        part, count = parts[index]
        return Ground.of(last_edit(part, "quantity"), _("with no failure: {count}").format(count=count))

    return Reading(
        LazyGrounds(len(parts) + len(visits), ground), replot=Replot(times), words={"count": len(times)}
    )


def _panel_reading(log: Log, end: datetime) -> Reading:
    if not _has_panel_log(log):
        return Reading()
    from fieldlog.panel.unlogged import unlogged_faults

    faults = list(unlogged_faults(log, end))

    def ground(index: int) -> Ground:
        episode, time, edit = faults[index]
        return Ground(episode.id, edit, f"{format_time(time, log.zone)} {episode.name}: {episode.text}")

    return Reading(
        LazyGrounds(len(faults), ground), replot=Replot([time for _episode, time, _edit in faults])
    )


def _found_at_visits(result: Measurement) -> dict[str, datetime]:
    """Returns the time of the visit before, for each failure that a maintenance visit found with no occurrence."""
    found, undated = {}, [point.entry for point in result.counted if not point.entry.record.occurred]
    for key, installation in result.log.installations.items() if undated else ():
        visits: list[Work] = [
            entry.record
            for entry in result.works
            if entry.record.kind == "maintenance" and entry.record.installation in (None, key)
        ]
        times = [visit.arrived for visit in visits]
        for entry in undated:
            if entry.record.installation == key and (index := bisect_right(times, entry.record.when)):
                hours = min(visits[index - 1].hours or VISIT_HOURS, VISIT_HOURS)
                if entry.record.when - times[index - 1] <= timedelta(hours=hours):
                    found[entry.id] = (
                        max(times[index - 2], installation.start) if index > 1 else installation.start
                    )
    return found
