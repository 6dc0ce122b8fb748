"""The trace that an import leaves. Its rows share its revision's batch, and voiding it marks them undone."""

from fieldlog.i18n import N_
from fieldlog.records.base import Hours, Record, Text


class Import(Record):
    KIND = "import"
    LABEL = N_("Import")
    VOIDABLE = False

    file_name: Text
    # The id and hours of each failure that was given by operating hours. A pause logged later would
    # place the same hours at another time, so these are what the row is known by when it comes again.
    operating_hours: tuple[tuple[str, Hours], ...] = ()
