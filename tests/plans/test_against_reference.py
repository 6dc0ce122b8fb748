"""The status of seeded random logs, through the public API, against the reference's."""

import random
from datetime import UTC, datetime, timedelta

import pytest

from engine.sequential.plan import PlanRow
from fieldlog import api
from fieldlog.plans.agreed import PlanRequest, agree
from fieldlog.records.changes import add
from fieldlog.records.logged import STAGES
from fieldlog.records.settings import FIRST_INSTALLATION, Installation
from tests.plans import reference
from tests.support import KYIV, failure, movement, pause, settings, work

HOUR = 60
# Kyiv's clocks change within days of each.
STARTS = (datetime(2019, 3, 28, 7, tzinfo=UTC), datetime(2019, 10, 24, 7, tzinfo=UTC))
TABLE = tuple(
    PlanRow(*row) for row in ((None, 1.5), (None, 2.2), (0.3, 2.9), (1.1, 3.5), (2, 3.5), (None, None))
)
KINDS = [
    *(
        {"rule": rule, "truncate": truncate}
        for rule in ("at-failure", "continuous", "calibrated")
        for truncate in (False, True)
    ),
    {"rule": "optimal"},
    {"rule": "fixed"},
    {"rule": "table", "table": TABLE},
]
LIMITS = {"detection": 2, "arrival": 2, "restoration": 8, "supply": 60, "maintenance_period": 400}


def random_request(chance, kind):
    ratio, alpha, beta = chance.choice([(1.5, 0.2, 0.2), (2, 0.1, 0.3), (3, 0.2, 0.05)])
    hold = kind["rule"] != "fixed" and chance.random() < 0.3
    return PlanRequest(ratio, alpha, beta, hold_until_rmin=hold, **kind)


def random_site(chance, length):
    """Events fall on whole hours, so that they often coincide."""

    def hour(first=0, last=length):
        return HOUR * chance.randint(first // HOUR, last // HOUR)

    site = reference.Site(
        mttf=chance.uniform(40, 160),
        clock=chance.choice(["uptime", "calendar"]),
        limits={key: limit for key, limit in LIMITS.items() if chance.random() < 0.3},
        closed=length if chance.random() < 0.2 else None,
        installations=[(0, None)],
        maintenances=[hour() for _visit in range(chance.randint(0, 4))],
    )
    for _other in range(chance.choice([0, 0, 1, 2])):
        start = hour(0, length // 3)
        site.installations.append((start, chance.choice([None, hour(start + HOUR)])))
    gap = site.mttf * chance.choice([0.4, 0.7, 1, 1.5, 10])
    for unit, (start, end) in enumerate(site.installations):
        time = start
        while (time := time + HOUR * round(chance.expovariate(1 / gap))) < (end or length):
            for _tied in range(chance.choice([1] * 9 + [2])):
                site.failures.append(random_failure(chance, time) | {"unit": unit})
    for _pause in range(chance.randint(0, 3)):
        unit = chance.choice([None, *range(len(site.installations))])
        start, end = site.installations[unit or 0]
        start = hour(start, (end or length) - HOUR)
        site.pauses.append((start, chance.choice([None, *[start + hour(HOUR, 99 * HOUR)] * 9]), unit))
    for element in ("Detector", "Sounder"):
        add_spares(chance, site, element, sorted(chance.sample(range(HOUR, length, HOUR), 9)))
    return site


def random_failure(chance, time):
    stages = {}
    for stage in STAGES:
        stages[stage] = time if chance.random() < 0.8 else None
        time += HOUR * chance.choice([0, 0, 1, 3]) * (stages[stage] is not None)
        if stage == "detected" and reference.began(stages) is None:
            stages[stage] = time
    return stages | {"excluded": chance.choice([None] * 17 + ["dependent", "external", "personnel"])}


def add_spares(chance, site, element, times):
    size, threshold = site.kits[element] = chance.randint(3, 5), chance.randint(1, 2)
    stock, ordered = size, 0
    for time in times:
        if stock > threshold or (stock and chance.random() < 0.3):
            site.movements.append((time, "withdrawal", element, 1))
            stock -= 1
        elif not ordered and chance.random() < 0.7:
            ordered = size - stock
            site.movements.append((time, "order", element, ordered))
        else:
            site.movements.append((time, "receipt", element, ordered or size - stock))
            stock, ordered = stock + (ordered or size - stock), 0


def save(journal, name, site, plan, time):
    units = [FIRST_INSTALLATION]
    changes = []
    for start, end in site.installations[1:]:
        changes.append(add(Installation(name=f"Unit {len(units)}", start=time(start), end=time(end))))
        units.append(changes[-1].record_id)
    records = [
        *(
            failure(
                **{stage: time(each[stage]) for stage in STAGES},
                excluded=each["excluded"],
                installation=units[each["unit"]],
            )
            for each in site.failures
        ),
        *(
            pause(time(start), time(end), installation=None if unit is None else units[unit])
            for start, end, unit in site.pauses
        ),
        *(work(time(visit)) for visit in site.maintenances),
        *(movement(time(0), "kit", element, *kit) for element, kit in site.kits.items()),
        *(movement(time(when), *rest) for when, *rest in site.movements),
    ]
    limits = {f"max_{key}": limit for key, limit in site.limits.items()}
    agreed = settings(name, site.mttf, time(0), plan, clock=site.clock, closed=time(site.closed), **limits)
    journal.create(agreed, [*changes, *map(add, records)])


def assert_same(status, expected, start):
    for key in ("decision", "verdict", "assured", "failures", "excluded"):
        assert status[key] == expected[key], key
    assert status["operating_hours"] == pytest.approx(expected["operating_hours"])
    if decided := status["decided"]:
        minutes = (datetime.fromisoformat(decided["time"]) - start) / timedelta(minutes=1)
        found = decided["failures"], decided["operating_hours"], minutes
        assert found == pytest.approx(expected["decided"], abs=0.05)
    for key, samples in expected["samples"].items():
        each = status["indicators"][key]
        mean = sum(samples) / len(samples) if samples else None
        assert each["mean"] == pytest.approx(mean), key
        assert (each["count"], each["worst"]) == (len(samples), max(samples, default=None)), key
    spares = {each["element"]: (each["stock"], each["reorder"]) for each in status["spares"]}
    assert spares == expected["spares"]


def checked_statuses(journal, database, kind, seed):
    chance = random.Random(f"{kind['rule']} {kind.get('truncate')} {seed}")
    start, length = chance.choice(STARTS), HOUR * chance.randint(200, 2000)
    request, site = random_request(chance, kind), random_site(chance, length)

    def time(minutes):
        return None if minutes is None else (start + timedelta(minutes=minutes)).astimezone(KYIV)

    plan = agree(request)
    save(journal, f"Site {seed}", site, plan, time)
    events = [each[stage] for each in site.failures for stage in STAGES if each[stage] is not None]
    for now in (chance.randint(0, length), chance.choice([0, *events]), length + 200 * HOUR):
        status = api.status(f"Site {seed}", db=database, at=time(now))
        assert_same(status, reference.status(site, reference.Rule(request, plan), now), start)
        yield status


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind["rule"] + "-cut" * kind.get("truncate", 0))
def test_random_logs_are_assessed_as_the_reference_assesses_them(journal, database, kind):
    statuses = [each for seed in range(12) for each in checked_statuses(journal, database, kind, seed)]
    assert {each["decision"] for each in statuses} == {"accept", "reject", "continue"}
