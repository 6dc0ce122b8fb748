"""Every warning that a test can have: its code, who must act on it, and its wording for the act.

The manual's table of warnings is generated from this one.
"""

from enum import StrEnum
from typing import Literal, NamedTuple, Self

from fieldlog.i18n import N_

Who = Literal["crew", "commission", "nobody"]
Topic = Literal[
    "verdict",  # stands beside the verdict, which it puts in doubt
    "reservation",  # stands beside the verdict too, and is settled by `fieldlog agree`
    "dispute",  # left by a sync, and settled by `fieldlog conflicts`
    "clock",  # some computer's clock or time zone is wrong
    "pattern",  # the failures do not fit the test's model
    "log",
]


class Code(StrEnum):
    """A warning's code, as JSON gives it. One with a `brief` has a line of its own in the manager's list."""

    who: Who
    topic: Topic
    finding: str
    brief: str

    def __new__(cls, code: str, who: Who, topic: Topic, finding: str, brief: str = "") -> Self:
        member = str.__new__(cls, code)
        member._value_, member.who, member.topic, member.finding, member.brief = (
            code,
            who,
            topic,
            finding,
            brief,
        )
        return member

    # fmt: off
    VERDICT_CHANGED = "verdict-changed", "commission", "verdict", N_("The verdict differs from an earlier act's"), N_("verdict changed")
    REPLACED_TEST = "replaced-test", "commission", "verdict", N_("This test stands in for one that was voided or renamed"), N_("replaces another test")
    CHANGED_AFTER_ACT = "changed-after-act", "commission", "verdict", N_("Records were added or changed after an act had covered their time"), N_("changed after the act")
    RESERVATIONS = "reservations", "commission", "reservation", N_("The verdict rests on something that the commission has not agreed to"), N_("reservations")
    SILENT = "silent", "crew", "log", N_("Nothing has been heard from the site for 100 days or more")
    UNREVIEWED_EVENTS = "unreviewed-events", "commission", "log", N_("The panel's event log shows faults that nobody has reviewed, and they are not counted"), N_("panel events to review: {count}")
    OPEN_FAILURE = "open-failure", "crew", "log", N_("Failures with no repair logged, for which no outage is deducted")
    OPEN_PAUSE = "open-pause", "nobody", "log", N_("A pause has not ended, so the clock stands still")
    FAILURE_IN_PAUSE = "failure-in-pause", "commission", "log", N_("Counted failures that fall inside a pause")
    MAINTENANCE_OVERDUE = "maintenance-overdue", "crew", "log", N_("Scheduled maintenance is overdue")
    FUTURE_STATUS = "future-status", "nobody", "log", N_("The act's time is in the future: its figures assume that nothing more happens")
    NOT_STARTED = "not-started", "nobody", "log", N_("The test had not begun at the act's time")
    CONFLICT = "conflict", "commission", "dispute", N_("Records that were changed differently on two computers, with no choice made between the values")
    IMPORTED_TWICE = "imported-twice", "commission", "dispute", N_("The same rows were imported on two computers, and are counted twice")
    LIKELY_DUPLICATE = "likely-duplicate", "commission", "dispute", N_("Records that seem to be logged twice, and are counted twice")
    VOIDED_TWICE = "voided-twice", "commission", "dispute", N_("Records that were voided as duplicates of each other, so that none is counted")
    NEGATIVE_STOCK = "negative-stock", "commission", "dispute", N_("More spares were taken than the kit held")
    SAME_NAME = "same-name", "commission", "dispute", N_("The journal holds another test of the same name")
    INVALID_RECORD = "invalid-record", "commission", "dispute", N_("Records that contradict the rest of the log after a sync")
    FUTURE_RECORD = "future-record", "commission", "clock", N_("Records dated in the future, which are not counted")
    CLOCK_AHEAD = "clock-ahead", "commission", "clock", N_("Records entered on a computer whose clock was ahead of the one that printed this act")
    UNKNOWN_ZONE = "unknown-zone", "commission", "clock", N_("The computer that printed this act does not know the test's time zone, so times are in UTC")
    TREND = "trend", "nobody", "pattern", N_("The rate of failures changes over time, while the test assumes that it is constant")
    NOT_EXPONENTIAL = "not-exponential", "nobody", "pattern", N_("The intervals between failures do not look random, as the test assumes")
    INSTALLATIONS_DIFFER = "installations-differ", "nobody", "pattern", N_("The installations fail at clearly different rates, so one decision may not suit them all")
    # fmt: on


class Notice(NamedTuple):
    """A warning, in the language that was in force when the test was assessed."""

    code: Code
    message: str
    record_ids: tuple[str, ...] = ()
