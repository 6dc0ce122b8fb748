"""The entries of the main menu: the model editor, and a test's failures against its design."""

from collections.abc import Callable
from functools import partial

from engine.design.model import Model
from fieldlog.assessment.assess import assess
from fieldlog.design.editing import ModelEdit
from fieldlog.design.observed import compare_elements, comparison_grid, comparison_note, design_of
from fieldlog.design.reading import parse_model
from fieldlog.design.results import Grid
from fieldlog.design.templates import empty_model
from fieldlog.i18n import _
from fieldlog.records.design import Design
from fieldlog.records.log import Log
from fieldlog.tui.design.add_menu import ask_template
from fieldlog.tui.design.editor import Editor
from fieldlog.tui.design.grid import GridDialog
from fieldlog.tui.design.open_model import ModelDraft, OpenModel
from fieldlog.tui.kit.dialogs import ask_action, when_given
from fieldlog.tui.kit.file_dialogs import ReadForm
from fieldlog.tui.kit.host import Host


def open_editor(host: Host, log: Log | None) -> None:
    def edit(opened: OpenModel) -> None:
        host.push_screen(Editor(opened))

    def start(model: Model) -> None:
        edit(OpenModel.of(model))

    def resume(model: Model) -> None:
        opened = OpenModel.of(empty_model())
        opened.history.apply(ModelEdit(model), ())
        edit(opened)

    actions: dict[str, Callable[[], object]] = {}
    if unsaved := ModelDraft(None).load():
        actions[_("Go on with the model that was not saved")] = partial(resume, unsaved)
    actions[_("Open a file")] = lambda: host.push_screen(
        ReadForm(_("Open a file"), lambda path, _values: OpenModel.opened(path), suffixes=[".xml"]),
        when_given(edit),
    )
    actions[_("Start from a template")] = lambda: ask_template(host, start)
    actions[_("Start an empty model")] = lambda: start(empty_model())
    if log and log.of(Design):
        design = design_of(log)
        read = partial(parse_model, design.xml, design.file_name)
        actions[_("A copy of this test's model")] = lambda: host.job(read, lambda file: start(file.model))
    ask_action(host, _("Design model editor"), actions)


def open_comparison(host: Host, log: Log | None) -> None:
    def compared() -> tuple[Grid, str]:
        assert log
        result = assess(log)
        return comparison_grid(compare_elements(result)), comparison_note(result)

    host.job(compared, lambda found: host.push_screen(GridDialog(_("Failures against the design"), *found)))
