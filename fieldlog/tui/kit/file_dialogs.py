"""Asking which of several things to do, which file to read, and where to write."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

from fieldlog.errors import InvalidInput, UserError
from fieldlog.i18n import N_, _
from fieldlog.records.declaration import FieldSpec
from fieldlog.tui.design.open_model import stamp_of
from fieldlog.tui.kit.dialogs import Choice
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.items import Item, files, typed_path

T = TypeVar("T")

_FILE = FieldSpec("file", N_("File"), required=True)


def ask_action(host: Host, title: str, actions: Mapping[str, Callable[[], object]], note: str = "") -> None:
    """`actions` are by their labels."""
    choice = Choice(title, {label: label for label in actions}, note=note)
    host.push_screen(choice, lambda label: None if label is None else _run(actions[label]))


def _run(action: Callable[[], object]) -> None:
    # Textual would await whatever a callback returns, and so wait for the next window to close.
    action()


def when_given(use: Callable[[T], object]) -> Callable[[T | None], None]:
    """A window's callback that does nothing if the window was cancelled."""
    return lambda outcome: None if outcome is None else _run(lambda: use(outcome))


def file_item(text: str, *suffixes: str) -> Item:
    hint = _("The file's name or path. Now in: {folder}").format(folder=Path.cwd())
    return Item(_FILE, text, hint=hint, suggest=files(*suffixes))


def ask_to_read(host: Host, title: str, read: Callable[[Path], T], use: Callable[[T], object]) -> None:
    def load(values: dict[str, Any]) -> T:
        try:
            return read(typed_path(values["file"]))
        except UserError as error:
            raise InvalidInput.at("file", "\n".join(str(error).split("\n")[:4])) from None

    host.push_screen(Form(title, [file_item("", ".xml")], load, verb=N_("Open")), when_given(use))


def ask_to_write(host: Host, title: str, suggested: str, write: Callable[[Path], object]) -> None:
    """Asks where to write a model file."""

    def chosen(values: dict[str, Any]) -> Path:
        path = typed_path(values["file"]).absolute()
        if not path.name or "\0" in str(path):
            raise InvalidInput.at("file", _("This is needed. Fill it in."))
        return path if path.suffix else path.with_suffix(".xml")

    def go_on(path: Path) -> None:
        confirm_replacing(host, path, lambda: write(path))

    host.push_screen(Form(title, [file_item(suggested, ".xml")], chosen), when_given(go_on))


def confirm_replacing(host: Host, path: Path, write: Callable[[], object]) -> None:
    if stamp_of(path) is None:
        write()
    else:
        actions = {_("Keep that file"): lambda: None, _("Replace it"): write}
        ask_action(host, _("The file exists"), actions, str(path))
