"""The shape that every stored record shares.

A model checks shape alone, because whatever was once stored must always load. Rules that relate
values to each other, to the test or to the clock are in `checks`, and apply only when saving.
"""

from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Annotated, Any, ClassVar

from pydantic import AfterValidator, AwareDatetime, BaseModel, ConfigDict, Field

from fieldlog.records.declaration import Logged
from fieldlog.text.times import YEARS

MAX_TEXT = 10_000
MAX_NAME = 200
MAX_HOURS = 1e12
MAX_COUNT = 1_000_000_000


def _in_utc(instant: datetime) -> datetime:
    if not YEARS.start - 1 <= instant.year <= YEARS.stop:
        raise ValueError("year out of range")
    return instant.astimezone(UTC)


Instant = Annotated[AwareDatetime, AfterValidator(_in_utc)]
Text = Annotated[str, Field(max_length=MAX_TEXT)]
Name = Annotated[str, Field(min_length=1, max_length=MAX_NAME)]
Hours = Annotated[float, Field(ge=0, le=MAX_HOURS)]
Count = Annotated[int, Field(ge=0, le=MAX_COUNT)]


class Shape(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class Record(Shape):
    """A stored record. Each field is corrected and merged by itself. Defaults are part of the stored format."""

    KIND: ClassVar[str]  # its name in the database
    LABEL: ClassVar[str]
    LOGGED: ClassVar[Logged]  # only the kinds that people log have it
    # Whether `fieldlog void` takes it. Others are withdrawn by a command of their own, or never.
    VOIDABLE: ClassVar[bool] = True
    # Whether changing a value that was already given needs a reason.
    EVIDENCE: ClassVar[bool] = True
    # Fields that mean something when empty (not excluded, no limit), so filling one later needs a reason too.
    SIGNIFICANT_BLANKS: ClassVar[frozenset[str]] = frozenset()

    @property
    def when(self) -> datetime | None:
        """The time by which records of this kind are sorted."""
        return None

    def stored(self) -> dict[str, Any]:
        return self.model_dump(mode="json")

    def with_values(self, values: Mapping[str, Any]) -> dict[str, Any]:
        return {**dict(self), **values}
