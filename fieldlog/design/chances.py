"""A probability as people type it."""

from contextlib import suppress

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.text.numbers import parse_fraction


def parse_chance(text: str) -> float:
    """Above 0 and below 1, from `0,8` or `80%`."""
    with suppress(UserError):
        if 0 < (chance := parse_fraction(text)) < 1:
            return chance
    raise UserError(not_a_chance(text))


def not_a_chance(text: str) -> str:
    return _("“{text}” must be between 0 and 1, such as 0.8 or 80%.").format(text=text)
