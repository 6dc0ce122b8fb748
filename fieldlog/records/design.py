"""The design model that a test was started from."""

from typing import Annotated

from pydantic import Field

from fieldlog.i18n import N_
from fieldlog.records.base import Name, Record
from fieldlog.records.declaration import HIDDEN


class Design(Record):
    KIND = "design"
    LABEL = N_("Design model")
    VOIDABLE = False

    file_name: str
    xml: Annotated[str, HIDDEN]
    elements: tuple[Name, ...]
    # For each element in turn: how many one installation has, and their failures an hour by the design.
    counts: tuple[Annotated[int, Field(ge=1)], ...] = ()
    failure_rates: tuple[Annotated[float, Field(ge=0)], ...] = ()
