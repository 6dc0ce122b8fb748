"""A whole test with its history as JSON. `ArchiveJson` is the source of its schema."""

import codecs
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal

from pydantic import TypeAdapter, ValidationError
from pydantic_core import from_json
from typing_extensions import TypedDict

from fieldlog.errors import UserError
from fieldlog.files import read_bytes, replacing
from fieldlog.i18n import _
from fieldlog.journal.intake import BadRevisions, Fault, history_fault
from fieldlog.journal.migrations import current_format
from fieldlog.records.base import Record
from fieldlog.records.fields import Scope
from fieldlog.records.log import Entry, Log
from fieldlog.records.merge import fold, matches_hash
from fieldlog.records.revision import Revision, encode_changes
from fieldlog.spreadsheets import limits
from fieldlog.spreadsheets.readers.decoding import decode
from fieldlog.views.records import RecordJson, record_json

FORMAT = "fieldlog-test"


class ArchivedRevision(TypedDict):
    """`id` is a hash of the rest. `changes` is text only if its stored spelling is not the usual one."""

    id: str
    parents: list[str]
    changes: dict[str, Any] | str
    author: str
    written: str
    reason: str
    batch: str


class ArchivedRecord(RecordJson):
    """`voided` and `values` are the present state, which `history` gives."""

    history: list[ArchivedRevision]


class ArchiveJson(TypedDict):
    """A whole test. Its settings are the record whose id is the test's."""

    format: Literal["fieldlog-test"]
    version: int
    test: str
    id: str
    digest: str
    records: list[ArchivedRecord]


def write_archive(log: Log, path: Path) -> None:
    head = {
        "format": FORMAT,
        "version": current_format(),
        "test": log.name,
        "id": log.id,
        "digest": log.digest,
    }
    scope = Scope.of(log)
    entries = sorted(log.entries.values(), key=lambda entry: (entry.id != log.id, entry.id))
    # One record to a line, so that two exports can be compared line by line.
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="\n") as file:
        file.write(json.dumps(head, ensure_ascii=False).removesuffix("}") + ', "records": [')
        for number, entry in enumerate(entries):
            file.write((",\n" if number else "\n") + json.dumps(_archived(entry, scope), ensure_ascii=False))
        file.write("\n]}\n")


def is_archive(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            head = file.read(64)
    except OSError:
        return False  # whoever reads it next explains why
    for mark in (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        head = head.removeprefix(mark)
    return path.suffix.lower() == ".json" or b"".join(head.replace(b"\0", b"").split()).startswith(b'{"')


def read_archive(path: Path) -> Log:
    """Returns the test in the file, checked against its hashes and its digest."""
    archive = _parsed(path)
    altered = UserError(
        _(
            "{name} was edited after it was exported: its records do not match their history or digest. Export it again."
        ).format(name=path.name)
    )
    entries = {}
    for record in archive["records"]:
        try:
            history = list(_revisions(archive["id"], record))
        except ValueError:
            raise altered from None
        if not history or len(set(history)) < len(history) or record["id"] in entries:
            raise altered
        if code := history_fault(history) if all(map(matches_hash, history)) else "edited":
            raise BadRevisions(Fault(code, record["id"]))
        entries[record["id"]] = entry = fold(history)
        if not _is_stated(entry, record):
            raise altered
    log = Log(archive["id"], entries)
    if log.id not in entries or log.digest != archive["digest"]:
        raise altered
    return log


def _archived(entry: Entry[Record], scope: Scope) -> ArchivedRecord:
    history = [
        ArchivedRevision(
            id=revision.id,
            parents=revision.parent_ids,
            changes=values
            if encode_changes(values := revision.values) == revision.changes
            else revision.changes,
            author=revision.author,
            written=revision.written,
            reason=revision.reason,
            batch=revision.batch,
        )
        for revision in entry.revisions
    ]
    return {**record_json(entry, scope), "history": history}


def _parsed(path: Path) -> ArchiveJson:
    content = read_bytes(path, limits.MAX_UNPACKED_BYTES)
    try:
        document = from_json(content if content.startswith(b'{"') else decode(content, "utf-8").text)
    except ValueError as error:
        message = _("{name} is not whole JSON ({cause}). Export it again.")
        raise UserError(message.format(name=path.name, cause=error)) from None
    foreign = UserError(
        _("{name} is not a test exported by fieldlog. Save its data as a table, and import that.").format(
            name=path.name
        )
    )
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise foreign
    if isinstance(version := document.get("version"), int) and version > current_format():
        raise UserError(_("{name} was written by a newer fieldlog. Update fieldlog.").format(name=path.name))
    try:
        return TypeAdapter(ArchiveJson).validate_python(document, strict=True)
    except ValidationError:
        raise foreign from None


def _revisions(test_id: str, record: ArchivedRecord) -> Iterator[Revision]:
    for each in record["history"]:
        changes = each["changes"]
        yield Revision(
            each["id"],
            test_id,
            record["id"],
            record["record"],
            " ".join(each["parents"]),
            changes if isinstance(changes, str) else encode_changes(changes),
            each["author"],
            each["written"],
            each["reason"],
            each["batch"],
        )


def _is_stated(entry: Entry[Record], record: ArchivedRecord) -> bool:
    """Returns whether `values` agrees with the history. Only the history is imported, so an edit there would be lost."""
    try:
        stated = type(entry.record).model_validate(record["values"])
    except ValidationError:
        return False
    return entry.voided == record["voided"] and stated == entry.record
