"""The design model that a test was started from."""

from typing import Annotated

from pydantic import Field

from fieldlog.records.base import Name, Record


class Design(Record):
    KIND = "design"

    file_name: str
    xml: str
    elements: tuple[Name, ...]
    # For each element in turn: the failures an hour that the design expects of one installation.
    failure_rates: tuple[Annotated[float, Field(ge=0)], ...] = ()
