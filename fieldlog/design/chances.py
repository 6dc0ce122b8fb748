"""A probability as people type it."""

from contextlib import suppress
from decimal import Decimal

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.text.numbers import parse_number


def parse_chance(text: str) -> float:
    """Above 0 and below 1, from `0,8` or `80%`."""
    number, per_cent, rest = text.strip().partition("%")
    with suppress(UserError):
        # In decimal, because 99.9 / 100 is not the float 0.999, and a requirement is printed unrounded.
        chance = float(Decimal(repr(parse_number(number))) / (100 if per_cent else 1))
        if 0 < chance < 1 and not rest:
            return chance
    raise UserError(_("“{text}” must be between 0 and 1, such as 0.8 or 80%.").format(text=text))
