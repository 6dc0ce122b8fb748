"""The editor's menu of answers: requirements, the period, the kit, two variants, and the report."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from fieldlog.design.answers import KitAnswer, PeriodAnswer, Solution, best_kit, best_period
from fieldlog.design.reading import read_model
from fieldlog.design.requirements import checks_grid, guess_notes, judge, subsystem_notes, totals_grid
from fieldlog.design.results import Grid, limit_note
from fieldlog.design.totals import totals_of, variants_grid
from fieldlog.i18n import _
from fieldlog.tui.design.grid import GridDialog
from fieldlog.tui.design.model_screen import ModelScreen
from fieldlog.tui.design.requirement_forms import ask_requirements
from fieldlog.tui.kit.dialogs import ask_action, when_given
from fieldlog.tui.kit.file_dialogs import ReadForm


def ask_which_answer(screen: ModelScreen) -> None:
    check = partial(_check, screen)
    actions: dict[str, Callable[[], object]] = {
        _("Check the requirements"): check,
        _("Set the requirements"): partial(ask_requirements, screen, (), check),
        _("The longest maintenance period"): partial(_period, screen),
        _("The smallest spares kit"): partial(_kit, screen),
        _("Service life and other totals"): partial(_totals, screen),
        _("Compare with the saved model"): partial(_compare_with_saved, screen),
        _("Compare with another file"): partial(_compare_with_file, screen),
        _("Print the design report"): partial(_report, screen),
    }
    if screen.address:
        actions[_("This node as a subsystem, and its requirements")] = partial(
            ask_requirements, screen, screen.address, check
        )
    ask_action(screen.host, _("Answers"), actions)


def _show(screen: ModelScreen, title: str, grid: Callable[[], Grid], note: str = "") -> None:
    screen.host.job(grid, lambda found: screen.host.push_screen(GridDialog(title, found, note)))


def _check(screen: ModelScreen) -> None:
    model, required = screen.model, screen.required
    _show(
        screen,
        _("Requirements"),
        lambda: checks_grid(judge(model, required)),
        " ".join([*subsystem_notes(required), *guess_notes(required)]),
    )


def _totals(screen: ModelScreen) -> None:
    model, required = screen.model, screen.required
    _show(
        screen, _("Service life and other totals"), lambda: totals_grid(judge(model, required)), limit_note(1)
    )


def _note(screen: ModelScreen, answer: Solution) -> str:
    return "\n".join([*answer.sentences, *guess_notes(screen.required)])


def _period(screen: ModelScreen) -> None:
    def offer(answer: PeriodAnswer) -> None:
        actions = {
            _("Leave the model as it is"): lambda: None,
            _("Use this period"): lambda: screen.replace_model(answer.model),
        }
        if screen.model is model:
            ask_action(screen.host, _("The longest maintenance period"), actions, _note(screen, answer))

    model = screen.model
    screen.host.job(partial(best_period, model, screen.required), offer)


def _kit(screen: ModelScreen) -> None:
    def offer(answer: KitAnswer) -> None:
        note = _note(screen, answer)
        dialog = GridDialog(_("The smallest spares kit"), answer.grid, note, choosing=bool(answer.parts))
        if screen.model is model:
            screen.host.push_screen(dialog, when_given(lambda _row: screen.replace_model(answer.model)))

    model = screen.model
    screen.host.job(partial(best_kit, model, screen.required), offer)


def _compare_with_saved(screen: ModelScreen) -> None:
    models, duty = (screen.opened.saved, screen.model), screen.required[0].duty
    names = (_("Saved"), _("Edited"))
    _show(
        screen, _("Two variants"), lambda: variants_grid(names, *(totals_of(each, duty) for each in models))
    )


def _compare_with_file(screen: ModelScreen) -> None:
    host, model, duty = screen.host, screen.model, screen.required[0].duty

    def compared(path: Path, _values: dict[str, Any]) -> Grid:
        totals = (totals_of(each, duty) for each in (model, read_model(path).model))
        return variants_grid((_("Edited"), path.stem[:20]), *totals)

    def show(grid: Grid) -> None:
        host.push_screen(GridDialog(_("Two variants"), grid))

    host.push_screen(ReadForm(_("Compare with another file"), compared, suffixes=[".xml"]), when_given(show))


def _report(screen: ModelScreen) -> None:
    # The documents' libraries are slow to import.
    from fieldlog.tui.design.report_form import ask_to_print

    ask_to_print(screen)
