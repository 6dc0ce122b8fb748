"""The method worked out the slow and obvious way. It shares no code with the product."""

import math
from dataclasses import dataclass, field
from itertools import pairwise

from scipy.stats import chi2


@dataclass
class Site:
    """A log in plain numbers. Times are minutes since the start, and a missing time is None."""

    mttf: float
    clock: str
    limits: dict
    closed: int | None = None
    installations: list = field(default_factory=list)  # (start, end)
    failures: list = field(default_factory=list)  # dicts: the stages, `excluded`, `unit`
    pauses: list = field(default_factory=list)  # (start, end, unit or None)
    maintenances: list = field(default_factory=list)
    kits: dict = field(default_factory=dict)  # element: (size, threshold)
    movements: list = field(default_factory=list)  # (time, movement, element, quantity)


def began(failure):
    return failure["detected"] if failure["occurred"] is None else failure["occurred"]


def operating_hours(site, now):
    """Cuts time at every event, and adds up the pieces in which each installation ran."""
    total = 0
    for unit, (start, end) in enumerate(site.installations):
        end = min(each for each in (end, site.closed, now) if each is not None)
        stops = [(a, math.inf if b is None else b) for a, b, which in site.pauses if which in (None, unit)]
        if site.clock == "uptime":
            stops += [
                (began(each), each["restored"])
                for each in site.failures
                if each["unit"] == unit and each["restored"] is not None
            ]
        cuts = sorted(t for t in {start, end, *(t for stop in stops for t in stop)} if start <= t <= end)
        total += sum(b - a for a, b in pairwise(cuts) if not any(x <= a < y for x, y in stops))
    return total / 60


class Rule:
    """With n failures: whether the last one rejects at R, and the R from which the test may accept."""

    def __init__(self, request, agreed):
        d, alpha, beta = request.ratio, request.alpha, request.beta
        self.at_failure = request.rule == "at-failure"
        self.a = (d - 1) / math.log(d)
        self.l0 = math.log((1 - beta) / alpha) / math.log(d)
        self.r0 = math.log((1 - alpha) / beta) / (d - 1)
        self.max_r = self.max_failures = math.inf
        self.steps = agreed.steps
        if request.rule == "fixed":
            self.l0 = self.r0 = math.inf
        if request.rule == "table":
            self.steps = request.table[:-1]
            self.max_r, self.max_failures = self.steps[-1].accept_r, len(self.steps)
        elif request.rule in ("calibrated", "optimal"):  # their boundaries are checked by their risks
            self.l0, self.r0 = agreed.l0, agreed.r0
            self.max_r, self.max_failures = agreed.max_r or math.inf, agreed.max_failures or math.inf
        elif request.truncate or request.rule == "fixed":
            r = 1
            while chi2.ppf(alpha, 2 * r) / chi2.ppf(1 - beta, 2 * r) < 1 / d:
                r += 1
            self.max_r, self.max_failures = chi2.ppf(alpha, 2 * r) / 2, r
        rmin = (1 - alpha) * math.log((1 - alpha) / beta) - alpha * math.log((1 - beta) / alpha)
        self.hold = rmin / (d - 1 - math.log(d)) if request.hold_until_rmin else 0

    def rejects(self, n, r):
        if n >= self.max_failures:
            return True
        if self.steps:
            return self.steps[n].reject_r is not None and r <= self.steps[n].reject_r
        return n >= self.a * r + self.l0

    def accepts_from(self, n):
        line = self.steps[n].accept_r if self.steps else self.r0 + n / self.a
        return min(max(line, self.hold), self.max_r)


def decide(site, rule, counted, now):
    """(decision, failures, operating hours, time), or None while the test goes on."""
    for n, time in enumerate([*counted, now]):
        r = operating_hours(site, time) / site.mttf
        due = rule.max_r if rule.at_failure else rule.accepts_from(n)
        if r >= due:
            return "accept", n, due * site.mttf, first_time_with(site, due * site.mttf, time)
        if n < len(counted):
            if rule.rejects(n + 1, r):
                return "reject", n + 1, r * site.mttf, time
            if rule.at_failure and r >= rule.accepts_from(n + 1):
                return "accept", n + 1, r * site.mttf, time
    return None


def first_time_with(site, hours, late):
    early = 0
    while late - early > 0.01:
        middle = (early + late) / 2
        early, late = (early, middle) if operating_hours(site, middle) >= hours else (middle, late)
    return late


def shelves(site, now):
    """Each element's stock and whether to reorder it, and the hours that each receipt was awaited."""
    spares, waits = {}, []
    for element, (stock, threshold) in site.kits.items():
        ordered = low = None
        for time, movement, name, quantity in site.movements:
            if name != element or time > now:
                continue
            if movement == "withdrawal":
                stock -= quantity
            elif movement == "order":
                ordered = time
            else:
                if (since := low if ordered is None else ordered) is not None:
                    waits.append((time - since) / 60)
                stock, ordered = stock + quantity, None
            low = None if stock > threshold else time if low is None else low
        spares[element] = (stock, stock <= threshold and ordered is None)
    return spares, waits


def status(site, rule, now):
    seen = [each for each in site.failures if began(each) <= now]
    counted = [each for each in seen if not each["excluded"]]
    decided = decide(site, rule, sorted(map(began, counted)), now)
    decision = decided[0] if decided else "continue"

    def delays(first, last):
        pairs = ((began(each) if first == "occurred" else each[first], each[last]) for each in counted)
        return [(b - a) / 60 for a, b in pairs if a is not None and b is not None and b <= now]

    spares, waits = shelves(site, now)
    rounds = [
        sorted({start, *(time for time in site.maintenances if start <= time <= min(now, end or now))})
        for start, end in site.installations
    ]
    samples = {
        "detection": delays("occurred", "reported"),
        "arrival": delays("reported", "arrived"),
        "restoration": delays("occurred", "restored"),
        "supply": waits,
        "maintenance_period": [(b - a) / 60 for visits in rounds for a, b in pairwise(visits)],
    }
    met = [
        sum(samples[key]) / len(samples[key]) <= limit if samples[key] else None
        for key, limit in site.limits.items()
    ]
    if decision == "reject" or (decision == "accept" and False in met):
        verdict = "fails"
    else:
        verdict = "conforms" if decision == "accept" and all(met) else "pending"
    hours, following = operating_hours(site, now), len(counted) + 1
    return {
        "decision": decision,
        "verdict": verdict,
        "assured": rule.at_failure
        and not decided
        and following < rule.max_failures
        and hours / site.mttf >= rule.accepts_from(following),
        "failures": len(counted),
        "excluded": len(seen) - len(counted),
        "operating_hours": hours,
        "decided": decided and decided[1:],
        "samples": samples,
        "spares": spares,
    }
