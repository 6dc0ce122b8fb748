"""Small logs that start on 2024-01-01, for one installation or two."""

from fieldlog.plans.agreed import PlanRequest, agree
from fieldlog.records.log import Entry, Log
from fieldlog.records.settings import Installation
from fieldlog.verdict.measure import measure
from tests.support import at, settings

SECOND = "second"
# Round lines: L failures reject at R ≤ L − 2, and are in the accept zone from R = 3 + L.
AT_FAILURE = agree(PlanRequest()).model_copy(update={"a": 1.0, "l0": 2.0, "r0": 3.0})
CONTINUOUS = AT_FAILURE.model_copy(update={"rule": "continuous"})


def second_installation(start="2024-01-01", end=None):
    return Installation(name="B", start=at(start), end=at(end))


def status(time, *records, plan=AT_FAILURE, mttf=24, **terms):
    """Returns the figures of these records at `time`. At the default MTTF, R counts days."""
    by_id = {"test": settings(plan=plan, mttf=mttf, **terms)}
    for number, record in enumerate(records):
        by_id[SECOND if isinstance(record, Installation) else f"{number:03}"] = record
    return measure(
        Log("test", {key: Entry(key, record, False, ()) for key, record in by_id.items()}), at(time)
    )
