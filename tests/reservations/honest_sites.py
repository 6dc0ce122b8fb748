"""How often each reservation stands on honest sites:  python -m tests.reservations.honest_sites [SITES]

A site fails at its design rate or a third less often, and is kept by people who make ordinary mistakes.
"""

import heapq
import sys
from collections import Counter
from functools import partial
from itertools import count
from random import Random

from fieldlog.plans.agreed import PlanRequest, agree
from fieldlog.verdict.measure import outcome_of
from tests.reservations.ledger import Ledger, day

LIMITS = {"max_detection": 0.3, "max_arrival": 48, "max_restoration": 62.7, "max_maintenance_period": 744}
PLANS = [agree(PlanRequest()), agree(PlanRequest(rule="continuous"))]
MONTH, YEAR, HOUR = 30.4375, 365.25, 1 / 24
# Each of these is honest too, but is itself what a reservation asks about.
HABITS = ("hidden failures", "a late visit", "a summer pause")


class Site:
    def __init__(self, seed, habit=""):
        self.random, self.habit = Random(seed), habit
        self.mttf = self.random.choice((667, 1500, 3458))
        self.ledger = Ledger(self.mttf, self.random.choice(PLANS), **LIMITS)
        self.coming, self.order, self.hidden = [], count(), 0
        self.pause = (5 * MONTH + 4, 8 * MONTH - 4) if habit == "a summer pause" else (0, 0)
        self.gap = self.mttf * self.random.choice((1, 1.5)) * HOUR

    def later(self, when, step, *arguments, **more):
        heapq.heappush(self.coming, (when, next(self.order), partial(step, *arguments, **more)))

    def run(self):
        """Returns the status on closing, which comes 1 to 14 days after an entry has decided or assured the test."""
        self.plan_visit(1)
        self.plan_failure(0, self.gap, None)
        self.plan_failure(0, YEAR / 2, "external")
        if self.pause[1]:
            self.later(self.pause[1], self.ledger.pause, *self.pause)
        closing = None
        while not closing or self.coming[0][0] < closing:
            now, _order, step = heapq.heappop(self.coming)
            if step() == "heard" and not closing and outcome_of(self.ledger.log, day(now)).rank != 1:
                closing = now + self.random.uniform(1, 14)
        self.ledger.amend(closing, closed=closing)
        return self.ledger.status(closing)

    def is_paused(self, when):
        return self.pause[0] < when < self.pause[1]

    def plan_visit(self, number):
        when = number * MONTH + self.random.uniform(-3, 3)
        self.later(when, self.visit, number, when)

    def visit(self, number, when):
        self.plan_visit(number + 1)
        if self.is_paused(when):
            return None
        if self.habit == "a late visit" and number == 2:
            return self.later(when + 10, self.ledger.visit, when, on=when + 10)
        self.ledger.visit(when)
        if number % 12 == 0:
            self.ledger.part(when, 4, element="battery", planned="yes")
        for _failure in range(self.hidden):
            self.later(
                when + HOUR,
                self.ledger.failure,
                None,
                detected=when,
                reported=when,
                arrived=when,
                restored=when + HOUR,
            )
        self.hidden = 0
        self.slip(when)
        return "heard"

    def plan_failure(self, after, gap, excluded):
        when = after + self.random.expovariate(1 / gap)
        self.later(when, self.failure, when, gap, excluded)

    def failure(self, when, gap, excluded):
        self.plan_failure(when, gap, excluded)
        chance, ledger = self.random.random, self.ledger
        if self.is_paused(when):
            return None
        if self.habit == "hidden failures" and not excluded and chance() < 0.2:
            self.hidden += 1
            return None
        reported = when + self.random.uniform(0, 0.3) * HOUR
        arrived = reported + self.random.uniform(2, 48) * HOUR
        restored = arrived + self.random.uniform(0.5, 6) * HOUR
        excluded_later = excluded and chance() < 0.5
        key = ledger.failure(
            when,
            reported=None if chance() < 0.1 else reported,
            arrived=None,
            restored=None,
            excluded=None if excluded_later else excluded,
        )
        self.later(restored, self.repair, key, arrived, restored)
        if excluded_later:
            self.later(restored + 3, ledger.edit, restored + 3, key, excluded=excluded)
        self.slip(when)
        return None

    def repair(self, key, arrived, restored):
        """One time in ten is mistyped by some hours. Most are mended at once, and the rest some days later."""
        chance, ledger = self.random.random, self.ledger
        typo = self.random.uniform(0, restored - arrived) if chance() < 0.1 else 0
        ledger.edit(restored, key, arrived=None if chance() < 0.1 else arrived, restored=restored - typo)
        if typo:
            mended = restored + (0.1 * HOUR if chance() < 0.8 else self.random.uniform(2, 10))
            self.later(mended, ledger.edit, mended, key, restored=restored)
        back_at_the_office = restored + self.random.uniform(0, 6) * HOUR
        self.later(back_at_the_office, ledger.part, back_at_the_office)
        return "heard"

    def slip(self, when):
        """One entry in twenty is followed by a failure typed by mistake, and taken back."""
        if self.random.random() < 0.05:
            self.ledger.void(when + 0.01 * HOUR, self.ledger.failure(when))


def tally(sites, habit=""):
    """Returns how many tests were accepted, and on how many of those each reservation stood."""
    counts = Counter()
    for seed in range(sites):
        if (status := Site(seed, habit).run()).decision == "accept":
            codes = {each.code for each in status.reservations}
            counts.update(["accepted", *codes, *["any but exclusions"] * bool(codes - {"exclusions"})])
    return counts


if __name__ == "__main__":
    for habit in ("", *HABITS):
        counts = tally(int(sys.argv[1]) if sys.argv[1:] else 1000, habit)
        accepted = counts.pop("accepted")
        shares = ", ".join(f"{code} {number / accepted:.1%}" for code, number in counts.most_common())
        print(f"{habit or 'usual'}: {accepted} accepted; {shares}", flush=True)
