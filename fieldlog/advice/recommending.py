"""Adding advice to the act."""

from fieldlog.journal.store import Journal
from fieldlog.records.paperwork_edits import append_recommendation


def recommend(journal: Journal, test_id: str, text: str) -> None:
    """Appends the text to the act's recommendations as they stand now, which may be newer than the advice."""
    change = append_recommendation(journal.load(test_id), text)
    if change.values:
        journal.save(test_id, [change])
