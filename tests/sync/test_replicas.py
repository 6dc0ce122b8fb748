"""Random edits and syncs among three replicas, against a model that knows nothing of hashes or parents."""

import os
from contextlib import ExitStack, suppress
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fieldlog.assessment.assess import assess
from fieldlog.errors import InvalidInput, StorageError
from fieldlog.journal import exchange
from fieldlog.journal.store import Journal
from fieldlog.records.changes import add, revise, void
from fieldlog.records.logged import Failure
from fieldlog.safety.verify import verify
from fieldlog.sync.conflicts import questions
from fieldlog.text import times
from tests.journal.engines import ENGINES, empty_database, revisions_of
from tests.support import at, failure, movement, start_test

EXAMPLES = int(os.environ.get("FIELDLOG_TEST_EXAMPLES", 6))
TEXTS = ("element", "cause", "note")
CLOCKS = [at("2025-01-01"), at("2031-01-01"), at("2099-01-01")]
ACTIONS = ("text",) * 5 + ("sync",) * 4 + ("time", "time", "cut", "add", "take", "void", "answer", "answer")


class Replicas:
    def __init__(self, journals):
        self.journals = journals
        log = start_test(
            journals[0],
            failure("2024-02-01", detected="2024-02-02"),
            movement("2024-01-01", "kit", "fuse", 1, 0),
        )
        self.test, self.acknowledged = log.id, set(revisions_of(log))
        for other in journals[1:]:
            exchange.exchange(journals[0], other)
        # The model: each write of a text, with the writes that its replica had heard of.
        self.writes, self.heard = [], [set(), set(), set()]

    def act(self, action, where, pick, value):
        journal, other = self.journals[where], (where + 1 + pick % 2) % 3
        if action in ("sync", "cut"):
            self.sync(where, other, cut=action == "cut")
            return
        log = journal.load(self.test)
        failures = log.of(Failure, voided=True)
        entry = min(failures, key=lambda each: each.id) if pick < 4 else failures[pick % len(failures)]
        with suppress(InvalidInput), patch.object(times, "utc_now", lambda: CLOCKS[(where + value) % 3]):
            saved = journal.save(self.test, self.changes(action, log, entry, pick, value))
            for revision in set(revisions_of(saved)) - set(revisions_of(log)):
                self.acknowledged.add(revision)
                for name in revision.values.keys() & TEXTS:
                    self.writes.append(
                        ((revision.record_id, name), revision.values[name], set(self.heard[where]))
                    )
                    self.heard[where].add(len(self.writes) - 1)

    def changes(self, action, log, entry, pick, value):
        day = at(f"2024-02-0{value + 1}")
        match action:
            case "text":
                return [revise(entry, {TEXTS[pick % 2]: "abcd"[value]}, "why")]
            case "time":
                return [
                    revise(
                        entry,
                        {("occurred", "detected", "restored")[pick % 3]: day if value > 1 else None},
                        "why",
                    )
                ]
            case "add":
                return [add(failure(day))]
            case "take":
                return [add(movement(day, "withdrawal", "fuse", 1))]
            case "void":
                return [void(entry, "why", voided=not entry.voided)]
        asked = [question for question in questions(assess(log)) if question.choices]
        return asked[pick % len(asked)].answer(value % 2) if asked else []

    def sync(self, here, there, *, cut=False):
        admitted = exchange._admitted

        def inward_only(journal, intake):
            if journal is self.journals[there]:
                raise StorageError("cut")
            return admitted(journal, intake)

        if cut:
            with patch.object(exchange, "_admitted", inward_only), pytest.raises(StorageError, match="cut"):
                exchange.exchange(self.journals[here], self.journals[there])
        else:
            exchange.exchange(self.journals[here], self.journals[there])
            self.heard[there] |= self.heard[here]
        self.heard[here] |= self.heard[there]

    def standing_values(self):
        """For each field, the values that no later write to it had heard of."""
        replaced = {
            index for key, _value, heard in self.writes for index in heard if self.writes[index][0] == key
        }
        standing = {}
        for index, (key, value, _heard) in enumerate(self.writes):
            if index not in replaced:
                standing.setdefault(key, set()).add(value)
        return standing


@pytest.mark.parametrize("engine", ENGINES)
@settings(max_examples=EXAMPLES)
@given(random=st.integers(0, 2**32).map(Random))
def test_three_replicas_converge_with_nothing_lost_and_no_conflict_hidden(engine, random):
    with TemporaryDirectory() as folder, ExitStack() as stack:
        office = stack.enter_context(empty_database(engine, Path(folder, "office.db")))
        places = Path(folder, "a.db"), Path(folder, "b.db"), office
        replicas = Replicas([stack.enter_context(Journal(place, backups=False)) for place in places])
        for _step in range(40):
            replicas.act(
                random.choice(ACTIONS), random.randrange(3), random.randrange(6), random.randrange(4)
            )
        first, second, third = random.sample(range(3), 3)
        for pair in ((first, second), (second, third), (third, first)):
            replicas.sync(*pair)

        log, *others = (journal.load(replicas.test) for journal in replicas.journals)
        assert set(revisions_of(log)) == replicas.acknowledged
        for other in others:
            assert (other.digest, other.entries) == (log.digest, log.entries)
            assert assess(other).warnings == assess(log).warnings
        for (key, name), values in replicas.standing_values().items():
            entry = log.entries[key]
            assert getattr(entry.record, name) in values
            rivals = {
                rival.values[name] for each in entry.conflicts if each.field == name for rival in each.rivals
            }
            assert rivals == (values if len(values) > 1 and not entry.voided else set())
        assert [verify(journal).findings for journal in replicas.journals] == [[]] * 3
