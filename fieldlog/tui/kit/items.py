"""The data that declare a form: its fields, pages and suggestions."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rich.text import Text

from fieldlog.records.declaration import FieldSpec
from fieldlog.text.layouts import search_keys
from fieldlog.text.names import name_key
from fieldlog.text.yes_no import YES_NO
from fieldlog.views.canvas import Draw

Suggest = Callable[[str], Sequence[str]]


@dataclass(frozen=True, slots=True)
class Item:
    spec: FieldSpec
    text: str = ""  # for a choice, its key
    hint: str = ""  # shown while the field has the focus
    blank: str = ""  # what leaving it empty means
    suggest: Suggest | None = None
    shown: Callable[[Mapping[str, str]], bool] | None = (
        None  # decided from the form's texts; a hidden field has no value
    )
    lines: int = 1
    is_now: bool = False  # its text is the time of opening, which a draft must keep
    secret: bool = False  # never kept in a draft
    # Makes it a list to tick, of labels by key. Its value is the ticked keys, with spaces between them.
    ticks: Mapping[str, str] | None = None
    extra: bool = False  # seldom needed: Enter passes over it, while Tab and the arrows reach it


@dataclass(frozen=True, slots=True)
class Preview:
    text: str | Text = ""
    draw: Draw | None = None


@dataclass(frozen=True, slots=True)
class Page:
    title: str
    items: Sequence[Item]
    # Called off the UI's thread with the values that can be read so far. A UserError is shown in its place.
    preview: Callable[[Mapping[str, Any]], Preview] | None = None
    extra: bool = False  # usually right as it is: Enter does not lead here from a main page


def flag(name: str, label: str) -> FieldSpec:
    """Returns a choice whose value is "yes" or "no"."""
    return FieldSpec(name, label, "choice", required=True, choices=YES_NO)


def among(names: Sequence[str]) -> Suggest:
    """Suggests the names that hold the typed text, in any keyboard layout. Those that begin with it come first."""

    def suggest(text: str) -> list[str]:
        for typed in search_keys(text):
            if found := [name for name in names if typed and typed in name_key(name)]:
                return sorted(found, key=lambda name: not name_key(name).startswith(typed))
        return []

    return suggest


def files(*suffixes: str) -> Suggest:
    """Suggests the folders, and the files with these suffixes, that continue the typed path."""

    def suggest(text: str) -> list[str]:
        cut = max(text.rfind("/"), text.rfind("\\")) + 1
        folder, start = text[:cut], text[cut:].casefold()
        try:
            paths = [
                path for path in typed_path(folder or ".").iterdir() if path.name.casefold().startswith(start)
            ]
            return sorted(
                folder + path.name + ("/" if path.is_dir() else "")
                for path in paths[:500]
                if text
                and (start or not path.name.startswith("."))
                and (path.is_dir() or path.suffix.lower() in suffixes)
            )
        except (OSError, ValueError):
            return []

    return suggest


def typed_path(text: str) -> Path:
    """Returns the path with "~" expanded, and without the quotes that Windows puts around a copied one."""
    path = Path(text.strip().strip('"'))
    try:
        return path.expanduser()
    except RuntimeError:
        return path
