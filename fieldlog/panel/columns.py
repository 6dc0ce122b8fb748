"""Which column of an event log holds what, told by its headers."""

from collections.abc import Sequence
from functools import cache

from fieldlog.panel.vocabulary import data_rows, word_key

# These together say which device a row is about.
ADDRESS = ("panel", "partition", "loop", "device", "zone")


@cache
def known_headers() -> dict[str, list[str]]:
    """Returns each field's headers, the preferred first."""
    return {field: headers.split("|") for field, headers in data_rows("columns.csv")}


def named_columns(names: Sequence[str]) -> dict[str, int]:
    """Returns the column of each field that a header names."""
    places = {word_key(name): index for index, name in reversed(list(enumerate(names))) if name}
    found = {
        field: next((places[key] for key in map(word_key, headers) if key in places), None)
        for field, headers in known_headers().items()
    }
    return {field: column for field, column in found.items() if column is not None}
