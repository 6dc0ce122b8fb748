"""Confidence limits of an MTTF observed over a time that did not depend on the failures."""

from typing import NamedTuple

from engine.inference.distributions import gamma_above, gamma_below


class Limits(NamedTuple):
    """In the unit of the time given. Without a failure there is no upper limit."""

    lower: float
    upper: float | None


def chi_square_limits(failures: int, time: float, confidence: float) -> Limits:
    tail = (1 - confidence) / 2
    upper = time / gamma_below(failures, tail) if failures else None
    return Limits(time / gamma_above(failures + 1, tail), upper)
