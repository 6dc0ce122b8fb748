"""A test kept in memory, in which each entry has its author and time of entry. Times are days from its start."""

from datetime import UTC, datetime, timedelta

from fieldlog.assessment.assess import assess
from fieldlog.journal.saving import prepare
from fieldlog.plans.agreed import PlanRequest, agree
from fieldlog.records.changes import add, revise, void
from fieldlog.records.log import Log
from fieldlog.records.logged import STAGES, Failure, Movement, Pause, Work
from fieldlog.records.merge import fold
from fieldlog.records.paperwork import IssuedAct
from fieldlog.records.settings import Settings
from fieldlog.reservations.standing import agreements

START = datetime(2000, 1, 1, tzinfo=UTC)
# Round lines: L failures reject at R ≤ L − 2, and are accepted from R = 3 + L.
ROUND = agree(PlanRequest()).model_copy(update={"rule": "continuous", "a": 1.0, "l0": 2.0, "r0": 3.0})
MINUTE = 1 / 1440
_TIMES = {*STAGES, "start", "end", "closed", "time"}


def day(number):
    return START + timedelta(seconds=round(number * 86400))


def timed(values):
    return {
        name: day(value) if name in _TIMES and value is not None else value for name, value in values.items()
    }


class Ledger:
    """At the default MTTF one R is 10 days, so a faultless test is accepted on day 30, and each failure adds 10."""

    def __init__(self, mttf=240, plan=ROUND, *, name="Site", zone="UTC", on=0, set_up_with=(), **terms):
        self.log = None
        created = add(Settings(name=name, mttf=mttf, start=START, zone=zone, plan=plan, **terms))
        self.id = created.record_id
        self.save(on, created, *map(add, set_up_with))

    def save(self, on, *changes, by="contractor"):
        _revisions, self.log = prepare(self.id, self.log, changes, by, "laptop", day(on))
        return changes[0].record_id

    def failure(self, occurred, *, on=None, by="contractor", **more):
        """Unless told otherwise it is entered at once, and was reported, reached and repaired in no time."""
        values = {
            "occurred": occurred,
            "reported": occurred,
            "arrived": occurred,
            "restored": occurred,
        } | more
        last = max(value for name, value in values.items() if name in STAGES and value is not None)
        return self.save(last if on is None else on, add(Failure(**timed(values))), by=by)

    def visit(self, arrived, kind="maintenance", *, on=None, by="contractor", **more):
        return self.save(on or arrived, add(Work(arrived=day(arrived), kind=kind, **more)), by=by)

    def part(self, time, quantity=1, movement="outside", element="detector", *, on=None, **more):
        return self.save(
            on or time,
            add(Movement(time=day(time), movement=movement, element=element, quantity=quantity, **more)),
        )

    def pause(self, start, end=None, **more):
        return self.save(end or start, add(Pause(**timed({"start": start, "end": end}), **more)))

    def edit(self, on, key, by="contractor", **values):
        self.save(on, revise(self.log.entries[key], timed(values), "why"), by=by)

    def amend(self, on, **values):
        self.edit(on, self.id, **values)

    def void(self, on, key, by="contractor", voided=True):
        self.save(on, void(self.log.entries[key], "why", voided=voided), by=by)

    def act(self, on, at=None, **printed):
        """Issues an act of the day `at`, or else of today. Give `verdict` for one that older rules printed."""
        at = on if at is None else at
        heads = tuple(head for entry in self.log.digested for head in entry.heads)
        printed = {"verdict": self.status(at).verdict} | printed
        return self.save(
            on, add(IssuedAct(at=day(at), digest=self.log.digest, heads=heads, **printed)), by="chair"
        )

    def receive(self, other):
        """Syncs from another computer's ledger, which began as a `copy` of this one."""
        entries = dict(self.log.entries)
        for key, entry in other.log.entries.items():
            entries[key] = fold(list({*entry.revisions, *entries.get(key, entry).revisions}))
        self.log = Log(self.id, entries)

    def agree(self, on, *codes):
        return self.save(on, *agreements(self.status(on).reservations, codes, "seen"), by="chair")

    def status(self, on):
        return assess(self.log, day(on))

    def codes(self, on):
        """The reservations that are open."""
        return [each.code for each in self.status(on).open_reservations]

    def reservation(self, on):
        (only,) = self.status(on).reservations
        return only
