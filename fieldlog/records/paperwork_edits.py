"""Reading and changing a test's details for the act."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, cast

from fieldlog.errors import InvalidInput
from fieldlog.i18n import _
from fieldlog.records.base import MAX_TEXT
from fieldlog.records.changes import Change, revise
from fieldlog.records.declaration import FieldSpec, spec_of
from fieldlog.records.log import Entry, Log
from fieldlog.records.paperwork import Details, details_id


def _specs(names: str) -> tuple[FieldSpec, ...]:
    return tuple(spec_of(Details, name) for name in names.split())


FACILITY = _specs(
    "system facility address installer design_documents designer governed_by contractor required_mttf design_mttf"
)
HEADING = _specs("number place date copies")
COMMISSION = _specs("chair service_member design_member other_members")
CHECKLIST = _specs("maintenance_done on_standby staff_trained kit_full documents_on_site")
FINDINGS = _specs("conclusions recommendations")
DETAIL_FIELDS = FACILITY + HEADING + COMMISSION + CHECKLIST + FINDINGS


def details_entry(log: Log) -> Entry[Details]:
    """Returns the test's details, blank if nothing has been filled in yet."""
    key = details_id(log.id)
    return cast(Entry[Details], log.entries.get(key) or Entry(key, Details(), False, ()))


def details_of(log: Log) -> Details:
    return details_entry(log).record


def append_recommendation(log: Log, text: str) -> Change:
    """Returns the change that adds a paragraph to the act's recommendations, unless they already hold it."""
    present, text = details_of(log).recommendations, text.strip()
    joined = present if f"\n{text}\n" in f"\n{present}\n" else f"{present}\n{text}".strip()
    if len(joined) > MAX_TEXT:
        message = _("The recommendations would be longer than {limit} characters. Shorten them first.")
        raise InvalidInput.at("recommendations", message.format(limit=MAX_TEXT))
    return _change(log, {"recommendations": joined})


def set_details(log: Log, values: Mapping[str, Any]) -> list[Change]:
    """Returns the change that sets these values, or an empty list if the details already hold them."""
    change = _change(log, values)
    return [change] if change.values else []


def _change(log: Log, values: Mapping[str, Any]) -> Change:
    entry = details_entry(log)
    return replace(revise(entry, values), seen=entry if entry.revisions else None)
