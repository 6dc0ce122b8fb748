"""Recognising rows that the test already holds, whether they were imported or logged by hand.

A row is compared with every value that a record has ever had, so a correction made in the journal
is not undone by the file that it came from. A record is matched with at most one row, so two
rows with the same time stay two records.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from fieldlog.records.base import Record
from fieldlog.records.imports import Import
from fieldlog.records.log import Entry, Log
from fieldlog.records.revision import VOIDED
from fieldlog.spreadsheets.importer.findings import Draft
from fieldlog.spreadsheets.kinds import Kind
from fieldlog.text.names import name_key

State = dict[str, Any]  # comparable values, without the blank ones

# Among rows of one instant and element, how far apart in order a row and its record may be.
_REACH = 25
_NAMES = ("element", "name")


@dataclass(slots=True, eq=False)
class Held:
    entry: Entry[Record]
    states: list[State]  # the present one first
    claimed: bool = False

    def had(self, name: str, value: Any) -> bool:
        return any(state.get(name) == value for state in self.states)

    def ever_given(self, name: str) -> bool:
        return any(name in state for state in self.states)


@dataclass(frozen=True, slots=True)
class Match:
    entry: Entry[Record]
    fills: tuple[str, ...] = ()  # fields that the record lacks
    clashes: tuple[str, ...] = ()  # fields whose value the record has never had
    outdated: bool = False  # the record was corrected since it had the row's values


def undone_batches(log: Log) -> set[str]:
    """Returns the saves of imports that were undone, and the saves that undid them."""
    return {
        revision.batch
        for entry in log.of(Import, voided=True)
        if entry.voided
        for revision in entry.revisions
    }


def match_rows(
    drafts: Sequence[Draft], kind: Kind, log: Log
) -> tuple[dict[Draft, Match], list[Entry[Record]]]:
    """Returns the record that each row matches, if any, and the records in force that no row matches."""
    undone = undone_batches(log)
    # A row matches a record in force before a voided copy of it.
    entries = [
        entry
        for entry in sorted(log.of(kind.model, voided=True), key=lambda entry: entry.voided)
        if not (entry.voided and entry.revisions[0].batch in undone)
    ]
    matches = _unchanged(drafts, entries)
    taken = {match.entry.id for match in matches.values()}
    entries = [entry for entry in entries if entry.id not in taken]
    if not entries or len(matches) == len(drafts):
        return matches, [entry for entry in entries if not entry.voided]
    held = [Held(entry, _states(entry, kind, undone)) for entry in entries]
    stated = {
        draft: {name: _comparable(name, value) for name, value in draft.values.items()}
        for draft in drafts
        if draft not in matches
    }
    found: dict[Draft, Held] = {}
    _pair_with_past(stated, held, found)
    for identity in (kind.identity, ()):

        def keys(state: Mapping[str, Any], identity: Sequence[str] = identity) -> set[Hashable]:
            return {(state[name], *map(state.get, identity)) for name in kind.anchors if name in state}

        _pair_alike(stated, held, found, keys, kind)
    matches |= {draft: _compare(stated[draft], each) for draft, each in found.items()}
    return matches, [each.entry for each in held if not each.claimed and not each.entry.voided]


def _unchanged(drafts: Sequence[Draft], entries: Sequence[Entry[Record]]) -> dict[Draft, Match]:
    """Returns the rows whose values equal a record's present ones."""
    index: dict[Hashable, list[Entry[Record]]] = {}
    for entry in reversed(entries):
        index.setdefault(_fingerprint(_state(entry.record.__dict__)), []).append(entry)
    return {
        draft: Match(equal.pop())
        for draft in (drafts if index else ())
        if (equal := index.get(_fingerprint(_state(draft.values))))
    }


def _states(entry: Entry[Record], kind: Kind, undone: set[str]) -> list[State]:
    states = [_state(entry.record.__dict__)]
    past: dict[str, Any] = {}
    for revision in entry.revisions if len(entry.revisions) > 1 else ():
        if not past or revision.batch not in undone:
            past |= {
                name: _loaded(kind, name, value) for name, value in revision.values.items() if name != VOIDED
            }
            states.append(_state(past))
    return states


def _loaded(kind: Kind, name: str, stored: Any) -> Any:
    is_time = stored and name in kind.specs and kind.specs[name].type == "time"
    return datetime.fromisoformat(stored) if is_time else stored


def _state(values: Mapping[str, Any]) -> State:
    return {
        name: value if type(value) is datetime else _comparable(name, value)
        for name, value in values.items()
        if value or type(value) in (int, float)
    }


def _comparable(name: str, value: Any) -> Any:
    if isinstance(value, str):
        return name_key(value) if name in _NAMES else " ".join(value.split())
    # Hours written as 2:20 and as 2.333333333 are the same.
    return round(value, 6) if isinstance(value, float) else value


def _fingerprint(state: Mapping[str, Any]) -> Hashable:
    return frozenset(state.items())


def _pair_with_past(stated: Mapping[Draft, State], held: Sequence[Held], found: dict[Draft, Held]) -> None:
    """Adds to `found` the rows whose values equal those that a record had earlier."""
    index: dict[Hashable, list[Held]] = {}
    for each in reversed(held):
        for state in each.states[1:]:
            index.setdefault(_fingerprint(state), []).append(each)
    for draft, state in stated.items() if index else ():
        candidates = index.get(_fingerprint(_state(state)), [])
        while candidates:
            if not (each := candidates.pop()).claimed:
                found[draft], each.claimed = each, True
                break


def _pair_alike(
    stated: Mapping[Draft, State],
    held: Iterable[Held],
    found: dict[Draft, Held],
    keys: Callable[[State], set[Hashable]],
    kind: Kind,
) -> None:
    """Among the rows and records that share a key, the pairs that agree best go first."""
    if len(found) == len(stated):
        return
    groups: dict[Hashable, list[Held]] = {}
    for each in held:
        if not each.claimed:
            for key in set().union(*map(keys, each.states)):
                groups.setdefault(key, []).append(each)
    rows: dict[Hashable, list[Draft]] = {}
    for draft, state in stated.items():
        for key in () if draft in found else sorted(keys(state) & groups.keys(), key=str):
            rows.setdefault(key, []).append(draft)
    for key, group in rows.items():
        pairs = [
            (distance, abs(rank - place), rank, place)
            for rank, draft in enumerate(group)
            for place in range(max(0, rank - _REACH), min(len(groups[key]), rank + _REACH))
            if (distance := _distance(stated[draft], groups[key][place], kind))
        ]
        for *_order, rank, place in sorted(pairs):
            draft, each = group[rank], groups[key][place]
            if draft not in found and not each.claimed:
                found[draft], each.claimed = each, True


def _distance(state: State, held: Held, kind: Kind) -> tuple[int, ...] | None:
    """Returns how far a row is from a record, to sort by; None if they are different records."""
    match = _compare(state, held)
    if any(name in kind.identity for name in match.clashes):
        return None
    agreed = len(state) - len(match.fills) - len(match.clashes)
    return bool(match.clashes), -agreed, held.entry.voided, len(held.states[0].keys() - state.keys())


def _compare(state: State, held: Held) -> Match:
    present, fills, clashes, outdated = held.states[0], [], [], False
    for name, value in state.items():
        if present.get(name) == value:
            continue
        if held.had(name, value):
            outdated = True
        elif held.ever_given(name) or name in held.entry.record.SIGNIFICANT_BLANKS or name == "no_downtime":
            clashes.append(name)
        else:
            fills.append(name)
    return Match(held.entry, tuple(fills), tuple(clashes), outdated)
