"""A record that an import took place. It is saved together with the rows, and is voided when they are undone."""

from fieldlog.i18n import N_
from fieldlog.records.base import Hours, Record, Text


class Import(Record):
    KIND = "import"
    LABEL = N_("Import")
    VOIDABLE = False

    file_name: Text
    # The id and hours of each failure that was given by operating hours. A pause logged later would
    # place the same hours at another time, so a row that is imported again is recognised by its hours.
    operating_hours: tuple[tuple[str, Hours], ...] = ()
