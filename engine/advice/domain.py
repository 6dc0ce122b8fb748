"""Checks that the models share. NaN fails them all."""

import math

from engine.errors import DomainError


def require_positive(**values: float) -> None:
    for name, value in values.items():
        if not 0 < value < math.inf:
            raise DomainError(name, "not_positive")


def require_not_negative(**values: float) -> None:
    for name, value in values.items():
        if not 0 <= value < math.inf:
            raise DomainError(name, "negative")


def require_probability(**values: float) -> None:
    for name, value in values.items():
        if not 0 <= value <= 1:
            raise DomainError(name, "not_probability")
