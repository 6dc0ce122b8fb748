"""The form that writes an act to a file."""

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import count
from pathlib import Path
from typing import Any

from fieldlog.assessment.result import Assessment
from fieldlog.documents.act import issuing
from fieldlog.documents.act.issuing import Printed
from fieldlog.documents.writing import FORMATS, format_of
from fieldlog.errors import InvalidInput, UserError
from fieldlog.i18n import N_, _, language
from fieldlog.journal.store import Journal
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.fields import Scope
from fieldlog.records.log import Entry, Log
from fieldlog.records.paperwork import PrintedAct
from fieldlog.text import times
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.items import Item, files, flag, typed_path

_LANGUAGES = {"en": "English", "ru": "Русский", "uk": "Українська"}
_FORMATS = {"pdf": N_("PDF, to print"), "docx": N_("DOCX, to edit"), "html": N_("HTML, to mail")}
_PURPOSES = {"issue": N_("to sign: the issue is recorded"), "draft": N_("a draft: nothing is recorded")}
_HELP = N_(
    "An issued act is kept in the journal word for word, so it can be printed again after later corrections, "
    "and its digest can be verified. Printing the same act in another format does not issue a new one."
)


class PrintForm(Form[Printed]):
    """The format and the file's suffix follow each other."""

    def __init__(
        self,
        title: str,
        log: Log,
        more: Sequence[Item],
        write: Callable[[Path, dict[str, Any]], Printed],
        cautions: Iterable[str] = (),
    ) -> None:
        self._write = write
        items = [
            Item(FieldSpec("format", N_("Format"), "choice", required=True, choices=_FORMATS), "pdf"),
            *more,
            Item(
                FieldSpec("file", N_("File"), required=True),
                _file_name(log),
                hint=_("Without a folder, it goes to {folder}").format(folder=Path.cwd()),
                suggest=files(*(f".{name}" for name in FORMATS)),
            ),
            Item(flag("replace", N_("Replace that file")), "no", shown=_exists),
        ]
        super().__init__(
            f"{title} · {log.name}",
            items,
            self._print,
            scope=Scope.of(log),
            note="\n".join(as_warnings(cautions)),
            help=_(_HELP),
            verb=N_("Write the file"),
        )

    def edited(self, name: str) -> None:
        stem, dot, suffix = self.rows["file"].text.rpartition(".")
        if dot and suffix.lower() in FORMATS:
            if name == "format":
                self.set_text("file", f"{stem}.{self.rows['format'].text}")
            elif name == "file":
                self.set_text("format", suffix.lower())

    def _print(self, values: dict[str, Any]) -> Printed:
        path = typed_path(values["file"]).absolute()
        try:
            format_of(path)
        except UserError as error:
            raise InvalidInput.at("file", str(error)) from None
        if values.get("replace") == "no":
            raise InvalidInput.at(
                "replace", _("That file exists. Choose to replace it, or give another name.")
            )
        return self._write(path, values)


def print_form(journal: Journal, result: Assessment) -> PrintForm:
    log = result.log

    def write(path: Path, values: dict[str, Any]) -> Printed:
        now = journal.load(log.id)
        if values["purpose"] == "draft":
            return issuing.print_draft(now, path, values["language"], values["at"])
        return issuing.issue(journal, now, path, values["language"], values["at"])

    items = [
        Item(FieldSpec("purpose", N_("Purpose"), "choice", required=True, choices=_PURPOSES), "issue"),
        Item(FieldSpec("language", N_("Language"), "choice", required=True, choices=_LANGUAGES), language()),
        Item(FieldSpec("at", N_("Data as of"), "time"), blank=_("now")),
    ]
    return PrintForm(_("Print the act"), log, items, write, issuing.cautions_before_signing(result))


def as_warnings(cautions: Iterable[str]) -> list[str]:
    return [_("Warning: {message}").format(message=caution) for caution in cautions]


def reprint_form(log: Log, act: Entry[PrintedAct]) -> PrintForm:
    return PrintForm(
        _("Print an issued act again"), log, [], lambda path, _values: issuing.reprint(log, act, path)
    )


def _file_name(log: Log) -> str:
    name = re.sub(r"\W+", "-", log.name).strip("-")[:30]
    stem = f"act-{name}-{times.utc_now().astimezone(log.zone):%Y-%m-%d}"
    names = (f"{stem}{f'-{number}' if number > 1 else ''}.pdf" for number in count(1))
    return next(name for name in names if not _exists({"file": name}))


def _exists(texts: Mapping[str, str]) -> bool:
    # Unlike Path's, this test never raises on a name that the system refuses.
    return os.path.isfile(typed_path(texts["file"]))  # noqa: PTH113
