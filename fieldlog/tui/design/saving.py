"""Saving the model, or one node of it."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from engine.design.model import Model
from fieldlog.design import editing
from fieldlog.design.templates import template_folder
from fieldlog.design.writing import write_model
from fieldlog.i18n import _
from fieldlog.tui.design.open_model import Rescue, stamp_of
from fieldlog.tui.kit.file_dialogs import ask_action, ask_to_write
from fieldlog.tui.kit.host import Host

if TYPE_CHECKING:
    from fieldlog.tui.design.editor import Editor


def save(editor: "Editor", then: Callable[[], object] = lambda: None) -> None:
    path = editor.work.path
    if path is None:
        save_as(editor, then)
    elif stamp_of(path) in (editor.work.stamp, None):
        _save_to(editor, path, then)
    else:
        actions = {
            _("Save under another name"): lambda: save_as(editor, then),
            _("Replace it"): lambda: _save_to(editor, path, then),
        }
        ask_action(editor.host, _("The file has changed since it was opened"), actions, str(path))


def save_as(editor: "Editor", then: Callable[[], object] = lambda: None) -> None:
    work = editor.work
    ask_to_write(
        editor.host,
        _("Save under another name"),
        str(work.path or file_name(work.root.label)),
        lambda path: _save_to(editor, path, then),
    )


def save_node(editor: "Editor", *, as_template: bool) -> None:
    host, model = editor.host, editing.extracted(editor.work.model, editor.address)
    name = file_name(model.root.label)
    title = _("Save this node as a template") if as_template else _("Save this node as a file")
    ask_to_write(
        host,
        title,
        str(template_folder() / name) if as_template else name,
        lambda path: _write(host, path, model, lambda: None),
    )


def file_name(label: str, suffix: str = ".xml") -> str:
    return (re.sub(r"[^\w ()-]+", "-", label).strip(" -")[:60] or "model") + suffix


def _save_to(editor: "Editor", path: Path, then: Callable[[], object]) -> None:
    work, model = editor.work, editor.work.model

    def written() -> None:
        Rescue(work.path).drop()
        work.path, work.saved, work.stamp = path, model, stamp_of(path)
        editor.show_title()
        Rescue(path).keep(work)
        then()

    _write(editor.host, path, model, written)


def _write(host: Host, path: Path, model: Model, then: Callable[[], object]) -> None:
    def done(copy: Path | None) -> None:
        kept = (
            _("The old file held more than a model, and is kept as {path}.").format(path=copy) if copy else ""
        )
        host.tell(f"{_('Wrote {path}.').format(path=path)} {kept}".strip())
        then()

    host.job(lambda: write_model(path, model, make_folder=path.parent == template_folder()), done)
