"""Which tests a sync moves. A customer's file must not get the others by an oversight."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.journal.store import Journal, file_of
from fieldlog.sync.remotes import choosing_advice, known_places, remembered


class Selection(NamedTuple):
    """Ids of tests; None stands for all."""

    now: frozenset[str] | None
    later: frozenset[str] | None  # what a plain sync with this place may move


def select(
    here: Journal, there: Journal | None, other: str | Path, names: Sequence[str], *, everything: bool
) -> Selection:
    """`there` is None if `other` does not exist yet."""
    if everything:
        return Selection(None, None)
    held = frozenset(test.id for test in there.tests(voided=True)) if there else frozenset()
    if names:
        # A name means our test if we have one, so that the other side's namesake is not taken unasked.
        named = frozenset(
            (there if there and not here.matching(name) else here).find(name).id for name in names
        )
        return Selection(named, _allowed_after(other, named, held))
    place = remembered(other)
    allowed = place.tests if place else _allowed_before_a_move(other, held)
    if allowed is None:
        return Selection(None, None)
    # Two customers' sticks can show up under one path, so each gets only what it already holds.
    if not allowed & held:
        message = _("Only some tests were chosen for this place, and it holds none of them. {advice}")
        raise UserError(message.format(advice=choosing_advice()))
    return Selection(allowed & held, allowed)


def _allowed_after(other: str | Path, named: frozenset[str], held: frozenset[str]) -> frozenset[str] | None:
    with suppress(UserError):
        if place := remembered(other):
            if place.tests is not None:
                return place.tests | named
            if held - named:  # one quick sync must not narrow the daily one with the office
                return None
    return named


def _allowed_before_a_move(other: str | Path, held: frozenset[str]) -> frozenset[str] | None:
    """A stick can come back under another drive letter. Then its file is known by its name and its tests."""
    if not (held and (file := file_of(other))):
        return None
    namesakes = (
        each for each in known_places() if Path(each.address).name.casefold() == file.name.casefold()
    )
    return held if any(place.tests and held <= place.tests for place in namesakes) else None
