"""The method worked out the slow and obvious way. It shares no code with the product."""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import fmean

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
    """Each element's stock and whether to reorder it, the hours that each receipt was awaited, and those so far."""
    spares, waits, unfinished = {}, [], []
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
        if (since := low if ordered is None else ordered) is not None:
            unfinished.append((now - since) / 60)
    return spares, waits, unfinished


def waits(site, counted, now):
    """For each indicator: the finished waits, the running ones, those that an end cut short, and whether it has cases."""

    def end_of(unit):
        ends = [site.closed, None if unit is None else site.installations[unit][1]]
        return min((end for end in ends if end is not None and end <= now), default=math.inf)

    found = {}
    stages = ("reported", "arrived", "repair_started", "restored")
    for key, first, last in (
        ("detection", "", "reported"),
        ("arrival", "reported", "arrived"),
        ("restoration", "", "restored"),
    ):
        finished, running, cut = [], [], []
        for each in counted:
            until = min(now, end_of(each["unit"]))
            known = [stage for stage in stages if each[stage] is not None and each[stage] <= until]
            begin = each[first] if first else began(each)
            if begin is not None and last in known:
                finished.append((each[last] - begin) / 60)
            elif begin is not None and not set(known) & set(stages[stages.index(last) :]):
                (cut if until == end_of(each["unit"]) else running).append(max(0, until - begin) / 60)
        found[key] = finished, running, cut, len(counted) > len(cut)
    _spares, finished, unfinished = shelves(site, min(now, end_of(None)))
    found["supply"] = (
        (finished, [], unfinished, False) if end_of(None) <= now else (finished, unfinished, [], False)
    )
    finished, running, cut = [], [], []
    for unit, (start, _end) in enumerate(site.installations):
        if start <= (until := min(now, end_of(unit))):
            stops = [
                (begin, now if end is None else end) for begin, end, own in site.pauses if own in (None, unit)
            ]
            times = [*sorted({start, *(time for time in site.maintenances if start <= time <= until)}), until]
            *gaps, last = (
                sum(b - a for a, b in pairwise(marks) if not any(x <= a < y for x, y in stops)) / 60
                for first, second in pairwise(times)
                for marks in [
                    sorted({first, second, *(t for stop in stops for t in stop if first < t < second)})
                ]
            )
            finished += gaps
            (cut if until == end_of(unit) else running).append(last)
    found["maintenance_period"] = finished, running, cut, False
    return found


def status(site, rule, now):
    seen = [each for each in site.failures if began(each) <= now]
    counted = [each for each in seen if not each["excluded"]]
    decided = decide(site, rule, sorted(map(began, counted)), now)
    decision = decided[0] if decided else "continue"

    samples, met = {}, []
    for key, (finished, running, cut, has_cases) in waits(site, counted, now).items():
        limit = site.limits.get(key, math.inf)
        samples[key] = values = finished + [hours for hours in cut if hours > limit]
        if key not in site.limits:
            continue
        if values and fmean(values) > limit:
            met.append(False)
        elif running and fmean(values + running) > limit:
            met.append(None)
        else:
            met.append(True if values or not has_cases else None)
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
        "spares": shelves(site, now)[0],
    }
