"""The one way to ask for a file: which to read, where to write, and whether to replace or open it."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from itertools import count
from pathlib import Path
from typing import Any, TypeVar

from fieldlog.errors import InvalidInput, UserError
from fieldlog.i18n import N_, _
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.fields import Scope
from fieldlog.tui.kit import desktop
from fieldlog.tui.kit.dialogs import Choice
from fieldlog.tui.kit.form import AnswerNeeded, Form
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.items import Item, Page, files, typed_path

T = TypeVar("T")

_FILE = FieldSpec("file", N_("File"), required=True)
_LINES_OF_AN_ERROR = 4


class ReadForm(Form[T]):
    """Asks for a file that exists, and closes with `read(path, values)`, which runs off the UI's thread."""

    def __init__(
        self,
        title: str,
        read: Callable[[Path, dict[str, Any]], T],
        *,
        suffixes: Sequence[str],
        suggested: str = "",
        more: Sequence[Item] = (),
        note: str = "",
        help: str = "",
        scope: Scope | None = None,
        verb: str = N_("Open"),
    ) -> None:
        self._read = read
        items = [file_item(suggested, *suffixes), *more]
        super().__init__(title, items, self._load, note=note, help=help, scope=scope, verb=verb)

    def _load(self, values: dict[str, Any]) -> T:
        path = typed_path(values["file"])
        if not is_file(path):
            raise InvalidInput.at("file", _("There is no such file. Check its name and folder."))
        try:
            return self._read(path, values)
        except AnswerNeeded:
            raise
        except UserError as error:
            if isinstance(error, InvalidInput) and any(each.field in self.rows for each in error.problems):
                raise
            raise InvalidInput.at("file", "\n".join(str(error).split("\n")[:_LINES_OF_AN_ERROR])) from None


class WriteForm(Form[T]):
    """Asks where to write, and closes with `write(path, values)`, which runs off the UI's thread.

    `formats` gives a label for each suffix, as in `{"pdf": N_("PDF, to print")}`. With several, a
    "format" field and the file's suffix follow each other. The path is absolute and has one of these
    suffixes. An existing file is replaced only after a question.
    """

    def __init__(
        self,
        title: str,
        suggested: str,
        write: Callable[[Path, dict[str, Any]], T],
        *,
        formats: Mapping[str, str],
        more: Sequence[Item] = (),
        pages: Sequence[Page] = (),
        note: str = "",
        help: str = "",
        scope: Scope | None = None,
        focus: str = "",
        verb: str = N_("Write the file"),
    ) -> None:
        self._write, self._formats, self._suggested = write, formats, suggested
        choice = FieldSpec("format", N_("Format"), "choice", required=True, choices=formats)
        items = [
            *([Item(choice, _suffix(suggested))] if len(formats) > 1 else []),
            *more,
            file_item(suggested, *(f".{name}" for name in formats)),
        ]
        content: Sequence[Item] | Sequence[Page] = [Page(_("File"), items), *pages] if pages else items
        super().__init__(
            title, content, self._store, note=note, help=help, scope=scope, focus=focus, verb=verb
        )

    def edited(self, name: str) -> None:
        text = self.rows["file"].text
        if "format" in self.rows and _suffix(text) in self._formats:
            if name == "format":
                self.set_text("file", f"{text.rpartition('.')[0]}.{self.rows['format'].text}")
            elif name == "file":
                self.set_text("format", _suffix(text))

    def _store(self, values: dict[str, Any]) -> T:
        path = self._path(values["file"], values.get("format") or next(iter(self._formats)))
        if is_file(path):
            self.ask("replace", _("The file exists"), str(path), {"yes": _("Replace it")})
        return self._write(path, values)

    def _path(self, text: str, format: str) -> Path:
        path = typed_path(text).absolute()
        if "\0" in text:
            raise InvalidInput.at("file", _("This is needed. Fill it in."))
        if os.path.isdir(path) or text.endswith(("/", "\\")):  # noqa: PTH112
            path /= f"{Path(self._suggested).stem or 'fieldlog'}.{format}"
        suffix = _suffix(path.name)
        if suffix in self._formats:
            return path
        # The end of "act 05.03.2024" is part of the name, but "act.txt" asks for a format that we lack.
        if suffix.isascii() and suffix.isalpha():
            endings = ", ".join(f".{name}" for name in self._formats)
            raise InvalidInput.at("file", _("The name must end in {endings}.").format(endings=endings))
        return path.with_name(f"{path.name}.{format}")


def offer_to_open(host: Host, path: Path, message: str = "") -> None:
    """Says that the file is written and, where there is a desktop, offers to open it there."""
    message = message or _("Wrote {path}.").format(path=path)
    if not desktop.can_open(path):
        host.tell(message)
        return

    def chosen(opens: bool | None) -> None:
        if opens:
            host.job(lambda: desktop.open_document(path), lambda _nothing: None)

    options = {True: _("Open it"), False: _("Not now")}
    host.push_screen(Choice(_("The file is written"), options, note=message), chosen)


def safe_name(text: str) -> str:
    """Returns a user's text as a file name that every system takes, without a suffix."""
    return re.sub(r"[^\w ()-]+", "-", text).strip(" -")[:60].rstrip(" -") or "fieldlog"


def free_name(stem: str, suffix: str) -> str:
    """Returns "stem.suffix", or "stem-2.suffix" and so on if the working folder has that file."""
    names = (f"{stem}{f'-{number}' if number > 1 else ''}.{suffix}" for number in count(1))
    return next(name for name in names if not is_file(Path(name)))


def is_file(path: Path) -> bool:
    """Unlike Path.is_file, this never raises on a name that the system refuses."""
    return os.path.isfile(path)  # noqa: PTH113


def file_item(text: str, *suffixes: str) -> Item:
    """Returns the field "file", which completes folders and the files with these suffixes."""
    hint = _("The file's name or path. Now in: {folder}").format(folder=Path.cwd())
    return Item(_FILE, text, hint=hint, suggest=files(*suffixes))


def _suffix(name: str) -> str:
    _stem, dot, suffix = name.rpartition(".")
    return suffix.lower() if dot else ""
