"""The design model that a test was started from."""

from fieldlog.records.base import Name, Record


class Design(Record):
    KIND = "design"

    file_name: str
    xml: str
    elements: tuple[Name, ...]
