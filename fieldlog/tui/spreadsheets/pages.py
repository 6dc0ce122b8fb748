"""The wizard's tables: the records as understood, the file's columns, and its bad rows."""

from collections.abc import Callable
from datetime import datetime

from fieldlog.i18n import N_, _
from fieldlog.records.fields import Scope, show_field
from fieldlog.spreadsheets.importer.change_plan import PlannedRow
from fieldlog.spreadsheets.importer.findings import BadCell
from fieldlog.spreadsheets.importer.sheet_selection import table_name
from fieldlog.spreadsheets.kinds import LINKS, YES_FIELDS
from fieldlog.spreadsheets.sheets import cell_text
from fieldlog.tui.kit.table import Column
from fieldlog.tui.spreadsheets.survey import ColumnView

_FATES = {
    "added": N_("to add"),
    "completed": N_("to complete"),
    "replaced": N_("to replace"),
    "known": N_("in the test"),
}


def step_fields(step: PlannedRow, scope: Scope) -> list[tuple[str, str, str]]:
    """The name, label and text of each value that the row gives."""
    values = step.draft.values
    hidden = (*LINKS.values(), *(("installation",) if len(scope.installations) < 2 else ()))
    return [
        (name, _(spec.label), _("yes") if name in YES_FIELDS else show_field(spec, values[name], scope))
        for name, spec in step.draft.layout.kind.specs.items()
        if values.get(name) is not None and values[name] is not False and name not in hidden
    ]


def record_columns(scope: Callable[[], Scope]) -> list[Column[PlannedRow]]:
    def times(step: PlannedRow) -> list[str]:
        fields = step_fields(step, scope())
        return [text for name, _label, text in fields if isinstance(step.draft.values[name], datetime)]

    def details(step: PlannedRow) -> str:
        fields = step_fields(step, scope())
        return " · ".join(
            text for name, _label, text in fields if not isinstance(step.draft.values[name], datetime | bool)
        )

    return [
        Column(_("Line"), lambda step: str(step.draft.line), right=True),
        Column(
            "",
            lambda step: _(_FATES[step.fate]),
            style=lambda step: "dim" if step.fate == "known" else "bold",
        ),
        Column(_("First time"), lambda step: "".join(times(step)[:1])),
        Column(_("Last time"), lambda step: "".join(times(step)[1:][-1:])),
        Column(_("Details"), details, flexible=True),
    ]


def mapping_columns() -> list[Column[ColumnView]]:
    def sample(view: ColumnView) -> str:
        return " | ".join(cell_text(cell) for cell in view.table.sample(view.index)[:5])

    return [
        Column("#", lambda view: str(view.index + 1), right=True),
        Column(_("Column"), lambda view: view.table.label(view.index)[:26]),
        Column(_("Read as"), read_as, style=lambda view: "bold" if view.field else "dim"),
        Column(_("First values"), sample, flexible=True),
    ]


def read_as(view: ColumnView) -> str:
    return _(view.kind.specs[view.field].label) if view.field else _("not read")


def column_detail(view: ColumnView) -> str:
    return (
        f"{_(view.kind.label)} ({table_name(view.table)}): {view.table.label(view.index)} → {read_as(view)}"
    )


def bad_columns() -> list[Column[BadCell]]:
    return [
        Column(_("Line"), lambda cell: f"{cell.sheet[:12]} {cell.line}".strip(), right=True),
        Column(_("Column"), lambda cell: cell.column[:18]),
        Column(_("Value"), lambda cell: cell.value[:20]),
        Column(_("Problem"), lambda cell: cell.message, flexible=True),
    ]
