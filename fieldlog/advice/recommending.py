"""Adding advice to the act."""

from fieldlog.journal.store import Journal
from fieldlog.records.paperwork_edits import append_recommendation


def recommend(journal: Journal, test_id: str, text: str) -> None:
    """The log is loaded afresh, because its recommendations may have changed since the advice was asked for."""
    change = append_recommendation(journal.load(test_id), text)
    if change.values:
        journal.save(test_id, [change])
