"""The model's own lists: maintenance schemes, modes and extra columns."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any, ClassVar

from textual.binding import BindingType
from textual.widget import Widget

from engine.design.model import MAX_HOURS, Mode, Model, Scheme, TimedFigure, check_range, check_scheme
from fieldlog.design import editing
from fieldlog.design.reading import read_model
from fieldlog.design.refusals import worded
from fieldlog.errors import UserError
from fieldlog.i18n import N_, _
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.fields import Scope, field_text, show_field
from fieldlog.tui.design.node_form import checked_label
from fieldlog.tui.kit import table
from fieldlog.tui.kit.bars import Frame
from fieldlog.tui.kit.dialogs import Dialog
from fieldlog.tui.kit.file_dialogs import ReadForm
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.items import Item
from fieldlog.tui.kit.keys import key
from fieldlog.tui.kit.parts import Words
from fieldlog.tui.kit.search_table import SearchTable

_NAME = FieldSpec("label", N_("Name"), required=True)
_HINTS = {
    "interval": N_("Hours from one scheduled maintenance to the next."),
    "detect": N_("Hours from a failure to the request for its repair."),
    "coming": N_("Hours from the request to the crew's arrival."),
    "supply": N_("Hours from an order of spares to their receipt."),
}


@dataclass(frozen=True, slots=True)
class ModelList:
    """One of the model's lists: its form's fields, and how to make, check and remove an item."""

    attribute: str  # of the model
    title: str
    note: str
    fields: Sequence[FieldSpec]
    fresh: Callable[[Model], Any]
    check: Callable[[Any], None]
    without: Callable[[Model, Any], Model]


SCHEMES = ModelList(
    "schemes",
    N_("Maintenance schemes"),
    N_("Hours. The top node's scheme becomes the limits of the test."),
    (
        _NAME,
        FieldSpec("interval", N_("Period"), "hours", required=True),
        FieldSpec("detect", N_("Request"), "hours", required=True),
        FieldSpec("coming", N_("Arrival"), "hours", required=True),
        FieldSpec("supply", N_("Supply"), "hours", required=True),
    ),
    lambda model: Scheme(
        editing.free_number(each.id for each in model.schemes), "", 720.0, 0.333, 4.0, 360.0
    ),
    check_scheme,
    editing.without_scheme,
)
MODES = ModelList(
    "modes",
    N_("Modes"),
    N_("The first mode is standby, and the second is the alarm."),
    (_NAME,),
    lambda model: Mode(editing.free_number(each.index for each in model.modes), ""),
    lambda mode: None,
    editing.without_mode,
)
COLUMNS = ModelList(
    "columns",
    N_("Extra columns"),
    N_("Each adds P or readiness at one time to the results."),
    (
        FieldSpec(
            "kind", N_("Shows"), "choice", required=True, choices={"pt": "P(t)", "kogt": N_("Readiness")}
        ),
        FieldSpec("time", N_("t, h"), "hours", required=True),
        replace(_NAME, required=False),
    ),
    lambda model: TimedFigure("pt", 720.0, ""),
    lambda column: check_range("time", column.time, 0, MAX_HOURS),
    lambda model, column: replace(model, columns=tuple(each for each in model.columns if each is not column)),
)


class ListDialog(Dialog[None]):
    """Each change goes to `apply` at once, as one step of undo."""

    BINDINGS: ClassVar[list[BindingType]] = [
        key("ctrl+d,insert", "add", N_("Add")),
        key("ctrl+o", "take", N_("From a file")),
        key("delete", "delete", N_("Delete")),
    ]

    def __init__(self, listing: ModelList, model: Model, apply: Callable[[Model], None]) -> None:
        super().__init__(_(listing.title), classes="tall")
        self._listing, self._model, self._apply = listing, model, apply
        self._table = SearchTable(
            [_column(spec) for spec in listing.fields], empty=_("None yet. Ctrl+D adds one.")
        )

    def body(self) -> Iterable[Widget]:
        yield Words(_(self._listing.note), classes="note")
        yield Frame("", self._table)

    def on_mount(self) -> None:
        self._table.show(getattr(self._model, self._listing.attribute))
        self.set_focus(self._table.rows)

    def on_rows_chosen(self) -> None:
        self._edit(self._table.current)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        return (
            self._table.current is not None
            if action == "delete"
            else super().check_action(action, parameters)
        )

    def action_add(self) -> None:
        self._edit(self._listing.fresh(self._model))

    def action_take(self) -> None:
        def merged(path: Path, _values: dict[str, Any]) -> Model:
            return editing.with_list_of(self._model, read_model(path).model, self._listing.attribute)

        note = _("Adds the items of that model's list that this one lacks.")
        self.app.push_screen(ReadForm(self.heading, merged, suffixes=[".xml"], note=note), self._changed)

    def action_delete(self) -> None:
        if self._table.current is not None:
            try:
                self._changed(self._listing.without(self._model, self._table.current))
            except UserError as error:
                self.host.show_error(error)

    def _edit(self, old: Any) -> None:
        listing = self._listing

        def save(values: dict[str, Any]) -> Model:
            new = replace(old, **values | {"label": checked_label(values["label"])})
            with worded(**{spec.name: _(spec.label) for spec in listing.fields}):
                listing.check(new)
            items = [new if each is old else each for each in getattr(self._model, listing.attribute)]
            changes: dict[str, Any] = {
                listing.attribute: (*items, *(() if any(each is new for each in items) else (new,)))
            }
            return editing.checked(replace(self._model, **changes))

        items = [
            Item(spec, field_text(spec, asdict(old)[spec.name], Scope()), _(_HINTS.get(spec.name, "")))
            for spec in listing.fields
        ]
        self.app.push_screen(Form(self.heading, items, save, verb=N_("Apply")), self._changed)

    def _changed(self, model: Model | None) -> None:
        if model:
            self.host.let_go()
            self._model = model
            self._apply(model)
            self._table.show(getattr(model, self._listing.attribute))


def _column(spec: FieldSpec) -> table.Column[Any]:
    def text(item: Any) -> str:
        return show_field(spec, getattr(item, spec.name), Scope())

    return table.Column(_(spec.label), text, right=spec.type == "hours", flexible=spec.type == "text")
