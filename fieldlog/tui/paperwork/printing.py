"""The form that writes an act to a file."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from fieldlog.design.handover import stored_handover
from fieldlog.documents.act import issuing
from fieldlog.documents.act.issuing import Printed
from fieldlog.i18n import N_, _, language
from fieldlog.journal.store import Journal
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.fields import Scope
from fieldlog.records.log import Entry, Log
from fieldlog.records.paperwork import PrintedAct
from fieldlog.text import times
from fieldlog.tui.kit.file_dialogs import WriteForm, free_name, safe_name
from fieldlog.tui.kit.items import Item

_LANGUAGES = {"en": "English", "ru": "Русский", "uk": "Українська"}
_FORMATS = {"pdf": N_("PDF, to print"), "docx": N_("DOCX, to edit"), "html": N_("HTML, to mail")}
_PURPOSES = {"issue": N_("to sign: the issue is recorded"), "draft": N_("a draft: nothing is recorded")}
_HELP = N_(
    "An issued act is kept in the journal word for word, so it can be printed again after later corrections, "
    "and its digest can be verified. Printing the same act in another format does not issue a new one."
)


def print_form(journal: Journal, log: Log, cautions: Iterable[str]) -> WriteForm[Printed]:
    def write(path: Path, values: dict[str, Any]) -> Printed:
        now = journal.load(log.id)
        make = issuing.print_draft if values["purpose"] == "draft" else partial(issuing.issue, journal)
        return make(now, path, values["language"], values["at"], design=stored_handover(now))

    items = [
        Item(FieldSpec("purpose", N_("Purpose"), "choice", required=True, choices=_PURPOSES), "issue"),
        Item(FieldSpec("language", N_("Language"), "choice", required=True, choices=_LANGUAGES), language()),
        Item(FieldSpec("at", N_("Data as of"), "time"), blank=_("now"), extra=True),
    ]
    return _form(_("Print the act"), log, write, items, cautions)


def reprint_form(log: Log, act: Entry[PrintedAct]) -> WriteForm[Printed]:
    return _form(_("Print an issued act again"), log, lambda path, _values: issuing.reprint(log, act, path))


def as_warnings(cautions: Iterable[str]) -> list[str]:
    return [_("Warning: {message}").format(message=caution) for caution in cautions]


def _form(
    title: str,
    log: Log,
    write: Callable[[Path, dict[str, Any]], Printed],
    more: Sequence[Item] = (),
    cautions: Iterable[str] = (),
) -> WriteForm[Printed]:
    stem = f"act-{safe_name(log.name[:30])}-{times.utc_now().astimezone(log.zone):%Y-%m-%d}"
    return WriteForm(
        f"{title} · {log.name}",
        free_name(stem, "pdf"),
        write,
        formats=_FORMATS,
        more=more,
        note="\n".join(as_warnings(cautions)),
        help=_(_HELP),
        scope=Scope.of(log),
    )
