"""Checks revisions that were written elsewhere before any of them is let in."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from pydantic import ValidationError
from sqlalchemy import Connection

from fieldlog.errors import StorageError, UserError
from fieldlog.i18n import N_, _
from fieldlog.journal import rows
from fieldlog.records.kinds import KINDS
from fieldlog.records.merge import fold, matches_hash
from fieldlog.records.revision import VOIDED, Revision
from fieldlog.records.settings import Settings
from fieldlog.text.names import one_line

FAULTS = {
    "edited": N_("Record {id} was altered: it does not match its hash."),
    "missing-parent": N_("Record {id} lacks an earlier revision."),
    "missing-test": N_("Record {id} belongs to a test that is missing."),
    "unknown-kind": N_("Record {id} is of a kind that this fieldlog does not know. Update fieldlog."),
    "invalid": N_("Record {id} holds values that no fieldlog of this version writes."),
}


class Fault(NamedTuple):
    code: str
    record_id: str

    def __str__(self) -> str:
        return _(FAULTS[self.code]).format(id=one_line(str(self.record_id))[:64])


class BadRevisions(UserError):
    def __init__(self, fault: Fault) -> None:
        self.fault = fault
        super().__init__(
            _("{fault} Nothing was changed. Get a sound copy of the source.").format(fault=fault)
        )


class Intake(NamedTuple):
    """Incoming revisions that passed the checks, and that the database lacked when its last seal was `seal`."""

    seal: rows.Seal
    revisions: list[Revision]


def examine(connection: Connection, revisions: Iterable[Revision]) -> Intake:
    """Checks incoming revisions, and returns the ones that this database lacks.

    Raises BadRevisions if any is altered or invalid, or comes without its parent or its test.
    """
    by_test: dict[str, dict[str, Revision]] = {}
    for revision in revisions:
        if not matches_hash(revision):
            raise BadRevisions(Fault("edited", revision.record_id))
        if not is_storable(revision):
            raise BadRevisions(Fault("invalid", revision.record_id))
        by_test.setdefault(revision.test_id, {})[revision.id] = revision
    new: list[Revision] = []
    for test_id, offered in by_test.items():
        held = rows.of_test(connection, test_id)
        for revision in held:
            offered.pop(revision.id, None)
        touched = {test_id, *(revision.record_id for revision in offered.values())}
        together = [*(revision for revision in held if revision.record_id in touched), *offered.values()]
        if fault := next(history_faults(together), None):
            raise BadRevisions(fault)
        new += offered.values()
    return Intake(rows.last_seal(connection), new)


def admit(connection: Connection, intake: Intake) -> list[Revision]:
    """Appends the examined revisions under the write lock, and returns the ones that were added."""
    if rows.last_seal(connection) != intake.seal:  # someone has written since they were examined
        intake = examine(connection, intake.revisions)
    rows.append(connection, intake.revisions)
    return intake.revisions


def by_record(revisions: Iterable[Revision]) -> dict[str, list[Revision]]:
    histories: dict[str, list[Revision]] = {}
    for revision in revisions:
        histories.setdefault(revision.record_id, []).append(revision)
    return histories


def history_faults(revisions: Sequence[Revision]) -> Iterator[Fault]:
    """Yields a fault for each record of one test that could not be loaded."""
    histories = by_record(revisions)
    if revisions and revisions[0].test_id not in histories:
        yield Fault("missing-test", revisions[0].record_id)
    for record_id, history in histories.items():
        if code := history_fault(history):
            yield Fault(code, record_id)


def history_fault(history: Sequence[Revision]) -> str | None:
    """Returns the code of what is wrong with one record's revisions, or None."""
    first = history[0]
    if not all(isinstance(revision.parents, str) for revision in history):
        return "invalid"
    if first.kind not in KINDS:
        return "unknown-kind"
    if (first.kind == Settings.KIND) != (first.record_id == first.test_id):
        return "invalid"
    ids = {revision.id for revision in history}
    if any(parent not in ids for revision in history for parent in revision.parent_ids):
        return "missing-parent"
    try:
        record = fold(history).record
    except StorageError:
        return "invalid"
    # Replaced and rival values are shown too, so each must be one that its field can hold.
    for revision in history if len(history) > 1 else ():
        values = revision.values
        if revision.kind != first.kind or not isinstance(values.pop(VOIDED, False), bool):
            return "invalid"
        try:
            type(record).model_validate(record.with_values(values))
        except ValidationError as error:
            if any(details["loc"] for details in error.errors()):
                return "invalid"
    return None


def is_storable(revision: Revision) -> bool:
    """Whether both engines can store the revision's text, and its `written` time can be shown."""
    try:
        written = datetime.fromisoformat(revision.written)
        storable = b"\0" not in "".join(revision).encode()
    except (ValueError, TypeError):
        return False
    # The author's clock may have been wrong by decades.
    shown = written.tzinfo is not None and 1 < written.year < 9999
    return storable and shown and all(0 < len(key) <= 200 for key in (revision.test_id, revision.record_id))
