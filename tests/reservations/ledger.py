"""A test kept in memory, in which each entry has its author and time of entry. Times are days from its start."""

from datetime import UTC, datetime, timedelta

from fieldlog.assessment.assess import assess
from fieldlog.journal.saving import prepare
from fieldlog.plans.agreed import PlanRequest, agree
from fieldlog.records.changes import add, revise, void
from fieldlog.records.logged import STAGES, Failure, Movement, Pause, Work
from fieldlog.records.paperwork import IssuedAct
from fieldlog.records.settings import Settings
from fieldlog.reservations.standing import agreements

START = datetime(2000, 1, 1, tzinfo=UTC)
# Round lines: L failures reject at R ≤ L − 2, and are accepted from R = 3 + L.
ROUND = agree(PlanRequest()).model_copy(update={"rule": "continuous", "a": 1.0, "l0": 2.0, "r0": 3.0})
_TIMES = {*STAGES, "start", "end", "closed", "time"}


def day(number):
    return START + timedelta(seconds=round(number * 86400))


def timed(values):
    return {
        name: day(value) if name in _TIMES and value is not None else value for name, value in values.items()
    }


class Ledger:
    """At the default MTTF one R is 10 days, so a faultless test is accepted on day 30, and each failure adds 10."""

    def __init__(self, mttf=240, plan=ROUND, **terms):
        self.log = None
        created = add(Settings(name="Site", mttf=mttf, start=START, zone="UTC", plan=plan, **terms))
        self.id = created.record_id
        self.save(0, created)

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

    def visit(self, arrived, kind="maintenance", *, on=None, **more):
        return self.save(on or arrived, add(Work(arrived=day(arrived), kind=kind, **more)))

    def part(self, time, quantity=1, movement="outside", element="detector", **more):
        return self.save(
            time, add(Movement(time=day(time), movement=movement, element=element, quantity=quantity, **more))
        )

    def pause(self, start, end=None, **more):
        return self.save(end or start, add(Pause(**timed({"start": start, "end": end}), **more)))

    def edit(self, on, key, by="contractor", **values):
        self.save(on, revise(self.log.entries[key], timed(values), "why"), by=by)

    def amend(self, on, **values):
        self.edit(on, self.id, **values)

    def void(self, on, key, by="contractor", voided=True):
        self.save(on, void(self.log.entries[key], "why", voided=voided), by=by)

    def act(self, on):
        heads = tuple(head for entry in self.log.digested for head in entry.heads)
        verdict = self.status(on).verdict
        self.save(
            on, add(IssuedAct(at=day(on), digest=self.log.digest, heads=heads, verdict=verdict)), by="chair"
        )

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
