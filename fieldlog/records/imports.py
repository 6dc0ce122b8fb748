"""The trace that an import leaves. Its rows share its revision's batch."""

from fieldlog.records.base import Record, Text


class Import(Record):
    KIND = "import"

    file_name: Text
