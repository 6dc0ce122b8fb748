import pytest

from fieldlog.assessment.assess import assess
from fieldlog.journal.store import Journal
from fieldlog.records.changes import add, revise, void
from fieldlog.sync.conflicts import questions
from fieldlog.sync.run import sync
from tests.support import failure, movement, start_test


class Laptops:
    """Two journals that begin with one test, one failure and one spare."""

    def __init__(self, anna, boris):
        self.anna, self.boris = anna, boris
        records = (
            failure("2024-02-01 10:00", detected="2024-02-01 11:00", element="loop"),
            movement("2024-01-01", "kit", "fuse", 1, 0),
        )
        log = start_test(anna, *records)
        self.test, self.failure, self.kit = log.entries
        self.sync()

    def sync(self):
        """Returns the log, which must be the same on both."""
        sync(self.anna, self.boris.location)
        ours, theirs = self.anna.load(self.test), self.boris.load(self.test)
        assert (ours.digest, ours.entries) == (theirs.digest, theirs.entries)
        return ours

    def add(self, journal, record):
        change = add(record)
        journal.save(self.test, [change])
        return change.record_id

    def edit(self, journal, key=None, **values):
        entry = journal.load(self.test).entries[key or self.failure]
        journal.save(self.test, [revise(entry, values, "checked")])

    def void(self, journal, key=None):
        journal.save(self.test, [void(journal.load(self.test).entries[key or self.failure], "a drill")])

    def questions(self, journal=None):
        return questions(assess((journal or self.anna).load(self.test)))

    def answer(self, index, journal=None):
        (question,) = self.questions(journal)
        return (journal or self.anna).save(self.test, question.answer(index))


@pytest.fixture
def laptops(database, tmp_path):
    with Journal(database, author="Anna") as anna, Journal(tmp_path / "boris.db", author="Boris") as boris:
        yield Laptops(anna, boris)
