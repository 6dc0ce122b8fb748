"""What can be added to the tree."""

from collections.abc import Callable
from functools import partial

from engine.design.model import Kind, Law, Model, Node
from fieldlog.design import editing
from fieldlog.design.reading import ModelFile, read_model
from fieldlog.design.templates import built_in_templates, template_files, template_folder
from fieldlog.i18n import _
from fieldlog.tui.design.catalogue_dialog import ask_lifetime
from fieldlog.tui.design.model_screen import ModelScreen
from fieldlog.tui.design.node_form import NodeForm
from fieldlog.tui.kit.dialogs import ask_action, when_given
from fieldlog.tui.kit.file_dialogs import ReadForm
from fieldlog.tui.kit.host import Host


def ask_what_to_add(screen: ModelScreen) -> None:
    host = screen.host

    def new(kind: Kind, label: str = "", law: Law | None = None, source: str = "") -> None:
        node = Node(kind, label, law=law, source=source)
        host.push_screen(
            NodeForm(_("Add"), screen.model, node, screen.address, editing.added), when_given(screen.apply)
        )

    def insert(other: Model) -> None:
        screen.attempt(partial(editing.inserted, other=other))

    def insert_file(file: ModelFile) -> None:
        insert(file.model)
        screen.show_warnings(file.warnings)

    def ask_file() -> None:
        form = ReadForm(
            _("Another file as a node"), lambda path, _values: read_model(path), suffixes=[".xml"]
        )
        host.push_screen(form, when_given(insert_file))

    actions: dict[str, Callable[[], object]] = {
        _("An element"): partial(new, "element"),
        _("An element from the catalogue"): lambda: ask_lifetime(
            host, lambda chosen: new("element", chosen.name, chosen.law, chosen.source)
        ),
        _("A node in series"): partial(new, "or"),
        _("A node in parallel"): partial(new, "and"),
        _("Another file as a node"): ask_file,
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
