"""What can be added to the tree."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from engine.design.model import Kind, Law, Model, Node
from fieldlog.design import editing
from fieldlog.design.catalogue import CATALOGUE
from fieldlog.design.reading import ModelFile, read_model
from fieldlog.design.results import Grid, law_text
from fieldlog.design.templates import built_in_templates, template_files, template_folder
from fieldlog.i18n import _
from fieldlog.tui.design.grid import GridDialog
from fieldlog.tui.design.node_form import NodeForm
from fieldlog.tui.kit.dialogs import Reading
from fieldlog.tui.kit.file_dialogs import ask_action, ask_to_read, when_given
from fieldlog.tui.kit.host import Host

if TYPE_CHECKING:
    from fieldlog.tui.design.editor import Editor


def ask_what_to_add(editor: "Editor") -> None:
    host = editor.host

    def new(kind: Kind, label: str = "", law: Law | None = None) -> None:
        model, address = editor.work.model, editor.address
        form = NodeForm(_("Add"), model, Node(kind, label, law=law), partial(editing.added, model, address))
        host.push_screen(form, when_given(editor.apply))

    def from_catalogue() -> None:
        entries = [(_(name), law) for name, law in CATALOGUE.items()]
        grid = Grid(
            (_("Element"), _("Lifetime, h")),
            [(name, law_text(Node("element", name, law=law))) for name, law in entries],
            (),
        )
        dialog = GridDialog(_("Reference MTTFs"), grid, choosing=True)

        def use(index: int) -> None:
            new("element", *entries[index])

        host.push_screen(dialog, when_given(use))

    def insert(other: Model) -> None:
        editor.attempt(lambda model, address: editing.inserted(model, address, other))

    def insert_file(file: ModelFile) -> None:
        insert(file.model)
        show_warnings(host, file.warnings)

    actions: dict[str, Callable[[], object]] = {
        _("An element"): partial(new, "element"),
        _("An element from the catalogue"): from_catalogue,
        _("A node in series"): partial(new, "or"),
        _("A node in parallel"): partial(new, "and"),
        _("Another file as a node"): lambda: ask_to_read(
            host, _("Another file as a node"), read_model, insert_file
        ),
        _("A template"): lambda: ask_template(host, insert),
    }
    ask_action(host, _("Add"), actions)


def ask_template(host: Host, use: Callable[[Model], object]) -> None:
    actions: dict[str, Callable[[], object]] = {
        model.root.label: partial(use, model) for model in built_in_templates()
    }
    for path in template_files():
        actions[path.name] = partial(host.job, partial(read_model, path), lambda file: use(file.model))
    note = _("Counts and kits in a template are only a start. Your own templates are the files in {folder}.")
    ask_action(host, _("A template"), actions, note.format(folder=template_folder()))


def show_warnings(host: Host, warnings: tuple[str, ...]) -> None:
    if warnings:
        host.push_screen(Reading(_("Check these"), "\n".join(warnings)))
