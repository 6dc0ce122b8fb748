"""Saving the model, or one node of it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from engine.design.model import Model
from fieldlog.design import editing
from fieldlog.design.templates import template_folder
from fieldlog.design.writing import write_model
from fieldlog.i18n import _
from fieldlog.tui.design.model_screen import ModelScreen
from fieldlog.tui.design.open_model import ModelDraft, stamp_of
from fieldlog.tui.kit.dialogs import ask_action, when_given
from fieldlog.tui.kit.file_dialogs import WriteForm, safe_name

# Where a model was written, and the message that says so.
Written = tuple[Path, str]


def save(screen: ModelScreen, then: Callable[[], object] = lambda: None) -> None:
    """Saves to the model's own file, asking first if another program has changed it. Then calls `then`."""
    path, model = screen.opened.path, screen.model
    if path is None:
        save_as(screen, then)
        return

    def replace() -> None:
        screen.host.job(lambda: _write(path, model), partial(_saved, screen, model, then))

    if stamp_of(path) in (screen.opened.stamp, None):
        replace()
    else:
        actions = {_("Save under another name"): lambda: save_as(screen, then), _("Replace it"): replace}
        ask_action(screen.host, _("The file has changed since it was opened"), actions, str(path))


def save_as(screen: ModelScreen, then: Callable[[], object] = lambda: None) -> None:
    model = screen.model
    suggested = str(screen.opened.path or f"{safe_name(model.root.label)}.xml")
    form = _form(_("Save under another name"), suggested, model)
    screen.host.push_screen(form, when_given(partial(_saved, screen, model, then)))


def save_node(screen: ModelScreen, *, as_template: bool) -> None:
    model = editing.extracted(screen.model, screen.address)
    name = f"{safe_name(model.root.label)}.xml"
    title = _("Save this node as a template") if as_template else _("Save this node as a file")
    form = _form(title, str(template_folder() / name) if as_template else name, model)

    def tell(written: Written) -> None:
        screen.host.tell(written[1])

    screen.host.push_screen(form, when_given(tell))


def _form(title: str, suggested: str, model: Model) -> WriteForm[Written]:
    return WriteForm(title, suggested, lambda path, _values: _write(path, model), formats={"xml": "XML"})


def _write(path: Path, model: Model) -> Written:
    copy = write_model(path, model, make_folder=path.parent == template_folder())
    kept = _("The old file held more than a model, and is kept as {path}.").format(path=copy) if copy else ""
    return path, f"{_('Wrote {path}.').format(path=path)} {kept}".strip()


def _saved(screen: ModelScreen, model: Model, then: Callable[[], object], written: Written) -> None:
    opened, (path, message) = screen.opened, written
    ModelDraft(opened.path).drop()
    opened.path, opened.saved, opened.stamp = path, model, stamp_of(path)
    screen.show_title()
    ModelDraft(path).keep(opened)
    screen.host.let_go()
    screen.host.tell(message)
    then()
