"""Which tests a sync moves. A customer's file must not get the others by an oversight.

The choice is stored in the customer's database, so that every computer keeps to it. This computer
also remembers it, for a file that is missing, was made by fieldlog 0.1.0, or also serves as an office.
"""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.journal.local import UnreadableLimit, sync_limit
from fieldlog.journal.store import Journal, file_of
from fieldlog.sync.remotes import choosing_advice, known_places, remembered

Ids = frozenset[str]


class Selection(NamedTuple):
    """Ids of tests; None stands for all."""

    now: Ids | None
    later: Ids | None = None  # what this computer remembers for a plain sync with this place
    their_limit: Ids | None = None  # what the other database is to store
    our_limit: Ids | None = None  # what ours is to store, if it is itself a customer's


def select(
    here: Journal, there: Journal | None, other: str | Path, names: Sequence[str], *, everything: bool
) -> Selection:
    """`there` is None if `other` does not exist yet."""
    if everything:
        return Selection(None)
    ours, held = tests_in(here), tests_in(there)
    if names:
        return _select_named(here, there, other, names)
    chosen = _select_as_before(other, ours, held, sync_limit(there.database) if there else None)
    if (our_limit := sync_limit(here.database)) is None:
        return chosen
    allowed = ours | our_limit
    return chosen._replace(now=allowed if chosen.now is None else chosen.now & allowed, our_limit=our_limit)


def tests_in(journal: Journal | None) -> Ids:
    return frozenset(test.id for test in journal.tests(voided=True)) if journal else frozenset()


def stored_limit(journal: Journal | None) -> Ids | None:
    """Returns the tests chosen for this database, taking an unreadable choice for a choice of none."""
    try:
        return sync_limit(journal.database) if journal else None
    except UnreadableLimit:
        return frozenset()


def _select_named(here: Journal, there: Journal | None, other: str | Path, names: Sequence[str]) -> Selection:
    # A name means our test if we have one, so that the other side's namesake is not taken unasked.
    named = frozenset((there if there and not here.matching(name) else here).find(name).id for name in names)
    held, theirs, ours = tests_in(there), stored_limit(there), stored_limit(here)
    others = held - named
    # A file with other tests can be a customer's too, if it is given a test and has none of our others.
    has_its_own = file_of(other) is not None and bool(named - held) and others.isdisjoint(tests_in(here))
    if theirs is None and (not others or has_its_own):
        theirs = frozenset()
    return Selection(
        named,
        _remembered_after(other, named, held),
        None if theirs is None else theirs | named,
        None if ours is None else ours | named,
    )


def _select_as_before(other: str | Path, ours: Ids, held: Ids, limit: Ids | None) -> Selection:
    place = remembered(other)
    if limit is not None:
        # Several contractors may fill one customer's file. Each takes only the tests that they chose.
        chosen = (place.tests if place and place.tests else frozenset()) & held or limit
        now = chosen | (held & ours)
        return Selection(now, now | (place.tests or now) if place else now, limit)
    allowed = place.tests if place else _allowed_before_a_move(other, held)
    # The file that was limited stores that itself, so one with no limit and more of our tests is another.
    if allowed is None or (place and place.stores_limit and (held & ours) - allowed):
        return Selection(None)
    # Two customers' sticks can show up under one path, so each gets only what it already holds.
    if not allowed & held:
        message = _("Only some tests were chosen for this place, and it holds none of them. {advice}")
        raise UserError(message.format(advice=choosing_advice()))
    return Selection(allowed & held, allowed, held if held <= allowed else None)


def _remembered_after(other: str | Path, named: Ids, held: Ids) -> Ids | None:
    with suppress(UserError):
        if place := remembered(other):
            if place.tests is not None:
                return place.tests | named
            if held - named:  # one quick sync must not narrow the daily one with the office
                return None
    return named


def _allowed_before_a_move(other: str | Path, held: Ids) -> Ids | None:
    """Recognises a limited file under another drive letter by its name and tests, if it does not store its limit."""
    if not (held and (file := file_of(other))):
        return None
    namesakes = (
        place
        for place in known_places()
        if Path(place.address).name.casefold() == file.name.casefold() and not place.stores_limit
    )
    return held if any(place.tests and held <= place.tests for place in namesakes) else None
