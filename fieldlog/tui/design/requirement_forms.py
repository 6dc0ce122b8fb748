"""The design answers and the report, asked from the editor."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fieldlog.design import requirements as design
from fieldlog.design.answers import KitAnswer, PeriodAnswer, best_kit, best_period
from fieldlog.design.reading import read_model
from fieldlog.design.results import Grid, limit_note
from fieldlog.errors import InvalidInput, UserError
from fieldlog.i18n import N_, _, in_language, language
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.fields import Scope, field_text
from fieldlog.records.settings import AgreedPlan
from fieldlog.tui.design.grid import GridDialog
from fieldlog.tui.design.saving import file_name
from fieldlog.tui.kit.file_dialogs import ask_action, ask_to_read, confirm_replacing, file_item, when_given
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.items import Item, Page, flag, typed_path

if TYPE_CHECKING:
    from fieldlog.tui.design.editor import Editor

_LANGUAGES = {"en": "English", "ru": "Русский", "uk": "Українська"}


def ask_which_answer(editor: "Editor") -> None:
    actions: dict[str, Callable[[Editor], None]] = {
        _("Check the requirements"): _check,
        _("Set the requirements"): _set_requirements,
        _("The longest maintenance period"): _period,
        _("The smallest spares kit"): _kit,
        _("Service life and other totals"): _totals,
        _("Compare with the saved model"): _compare_with_saved,
        _("Compare with another file"): _compare_with_file,
        _("Print the design report"): _report,
    }
    ask_action(
        editor.host, _("Answers"), {label: partial(action, editor) for label, action in actions.items()}
    )


def _show(editor: "Editor", title: str, grid: Callable[[], Grid], note: str = "") -> None:
    editor.host.job(grid, lambda found: editor.host.push_screen(GridDialog(title, found, note)))


def _check(editor: "Editor") -> None:
    model, required = editor.work.model, editor.required
    _show(
        editor,
        _("Requirements"),
        lambda: design.checks_grid(design.checks(design.summary(model, required.duty), required)),
    )


def _totals(editor: "Editor") -> None:
    model, duty = editor.work.model, editor.required.duty
    _show(
        editor,
        _("Service life and other totals"),
        lambda: design.summary_grid(design.summary(model, duty)),
        limit_note(1),
    )


def _set_requirements(editor: "Editor") -> None:
    def checked(values: dict[str, Any]) -> dict[str, Any]:
        design.requirements(values)
        return values

    def use(values: dict[str, Any]) -> None:
        editor.work.required = values
        editor.recalculate()
        _check(editor)

    present = {"system": "alarm", "alarm_hours": 1.0, **editor.work.required}
    blanks = {"min_readiness": _("0.8; suppression 0.9"), "alarm_hours": "1"}
    items = [
        Item(
            spec,
            field_text(spec, present.get(spec.name), Scope()),
            blank=blanks.get(spec.name, _("no limit")),
        )
        for spec in (*design.DUTY_FIELDS, *design.OTHER_FIELDS)
    ]
    note = _("A model file has no place for these: they last until the editor is closed.")
    editor.host.push_screen(
        Form(_("Requirements"), items, checked, note=note, verb=N_("Apply")), when_given(use)
    )


def _period(editor: "Editor") -> None:
    def offer(answer: PeriodAnswer) -> None:
        actions = {
            _("Leave the model as it is"): lambda: None,
            _("Use this period"): lambda: editor.replace_model(answer.model),
        }
        if editor.work.model is model:
            ask_action(editor.host, _("The longest maintenance period"), actions, answer.sentence)

    model = editor.work.model
    editor.host.job(partial(best_period, model, editor.required), offer)


def _kit(editor: "Editor") -> None:
    def offer(answer: KitAnswer) -> None:
        dialog = GridDialog(
            _("The smallest spares kit"), answer.grid, answer.sentence, choosing=bool(answer.parts)
        )
        if editor.work.model is model:
            editor.host.push_screen(dialog, when_given(lambda _row: editor.replace_model(answer.model)))

    model = editor.work.model
    editor.host.job(partial(best_kit, model, editor.required), offer)


def _compare_with_saved(editor: "Editor") -> None:
    models, duty = (editor.work.saved, editor.work.model), editor.required.duty
    _show(
        editor,
        _("Two variants"),
        lambda: design.variants_grid(
            (_("Saved"), _("Edited")), *(design.summary(each, duty) for each in models)
        ),
    )


def _compare_with_file(editor: "Editor") -> None:
    host, model, duty = editor.host, editor.work.model, editor.required.duty

    def compared(path: Path) -> Grid:
        totals = (design.summary(each, duty) for each in (model, read_model(path).model))
        return design.variants_grid((_("Edited"), path.stem[:20]), *totals)

    ask_to_read(
        host,
        _("Compare with another file"),
        compared,
        lambda grid: host.push_screen(GridDialog(_("Two variants"), grid)),
    )


def _report(editor: "Editor") -> None:
    from fieldlog.design.handover import handover
    from fieldlog.design.report import design_report
    from fieldlog.documents.writing import format_of, write_document
    from fieldlog.tui.plans.plan_page import plan_from, plan_pages

    host, work, required = editor.host, editor.work, editor.required

    def with_mttf(values: Mapping[str, Any]) -> dict[str, Any]:
        return {**values, **handover(work.as_file()).values(values["credit"] == "yes")}

    def knowing_mttf(page: Page) -> Page:
        preview = page.preview
        return replace(page, preview=lambda values: preview(with_mttf(values))) if preview else page

    def checked(values: dict[str, Any]) -> tuple[Path, str, bool, AgreedPlan]:
        path, credit = typed_path(values["file"]).absolute(), values["credit"] == "yes"
        try:
            format_of(path)
        except UserError as error:
            raise InvalidInput.at("file", str(error)) from None
        return (
            path,
            values["language"],
            credit,
            plan_from(with_mttf(values), None),
        )

    def write(path: Path, code: str, credit: bool, plan: AgreedPlan) -> str:
        with in_language(code):
            document = design_report(work.as_file(), required, plan, credit_spares=credit)
        write_document(document, path)
        return _("Wrote {path}.").format(path=path)

    def go_on(chosen: tuple[Path, str, bool, AgreedPlan]) -> None:
        confirm_replacing(host, chosen[0], lambda: host.job(partial(write, *chosen), host.tell))

    items = [
        file_item(
            str(work.path.with_suffix(".pdf")) if work.path else file_name(work.root.label, ".pdf"),
            ".pdf",
            ".docx",
            ".html",
        ),
        Item(FieldSpec("language", N_("Language"), "choice", required=True, choices=_LANGUAGES), language()),
        Item(
            flag("credit", N_("Test MTTF credits spares")),
            "yes",
            _(
                "The test counts every swap from the kit as a failure. With “yes”, a sound installation may well be rejected."
            ),
        ),
    ]
    form = Form(
        _("Print the design report"),
        [Page(_("File"), items), *map(knowing_mttf, plan_pages(None))],
        checked,
        verb=N_("Print"),
    )
    host.push_screen(form, when_given(go_on))
