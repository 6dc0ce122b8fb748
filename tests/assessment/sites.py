"""Small logs that start on 2024-01-01, for one installation or two."""

from fieldlog.assessment.assess import assess
from fieldlog.plans.agreed import PlanRequest, agree
from fieldlog.records.changes import add
from fieldlog.records.settings import Installation
from tests.support import at, settings

SECOND = "second"
# Round lines: L failures reject at R ≤ L − 2, and are in the accept zone from R = 3 + L.
AT_FAILURE = agree(PlanRequest()).model_copy(update={"a": 1.0, "l0": 2.0, "r0": 3.0})
CONTINUOUS = AT_FAILURE.model_copy(update={"rule": "continuous"})


def second_installation(start="2024-01-01", end=None):
    return Installation(name="B", start=at(start), end=at(end))


def status(journal, time, *records, plan=AT_FAILURE, mttf=24, **terms):
    """Returns the assessment of these records at `time`. At the default MTTF, R counts days."""
    changes = [add(record, SECOND if isinstance(record, Installation) else None) for record in records]
    return assess(journal.create(settings(plan=plan, mttf=mttf, **terms), changes), at(time))
