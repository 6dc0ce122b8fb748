"""Which column of an event log holds what, told by its headers."""

from collections.abc import Sequence

from fieldlog.panel.vocabulary import data_rows, word_key

# These together say which device a row is about.
ADDRESS = ("panel", "partition", "loop", "device", "zone")
# The `word_key` of each field's headers, the preferred first.
HEADERS = {field: tuple(map(word_key, headers.split("|"))) for field, headers in data_rows("columns.csv")}


def named_columns(names: Sequence[str]) -> dict[str, int]:
    """Returns the column of each field that a header names."""
    places = {word_key(name): index for index, name in reversed(list(enumerate(names))) if name}
    found = {
        field: next((places[key] for key in headers if key in places), None)
        for field, headers in HEADERS.items()
    }
    return {field: column for field, column in found.items() if column is not None}
