"""The design model that a test was started from."""

from typing import Annotated

from pydantic import Field

from fieldlog.records.base import Name, Record


class Design(Record):
    KIND = "design"

    file_name: str
    xml: str
    elements: tuple[Name, ...]
    # For each element in turn: how many one installation has, and their failures an hour by the design.
    counts: tuple[Annotated[int, Field(ge=1)], ...] = ()
    failure_rates: tuple[Annotated[float, Field(ge=0)], ...] = ()
