"""Starting a test, by hand or from a design model."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rich.text import Text

from fieldlog.errors import InvalidInput, UserError
from fieldlog.i18n import N_, _
from fieldlog.journal.store import Journal
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.fields import build
from fieldlog.records.log import Log
from fieldlog.records.settings import Settings
from fieldlog.text.names import printable
from fieldlog.text.numbers import MONTH_HOURS, format_exact, format_months
from fieldlog.text.zones import local_zone_name
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.items import Item, Page, Preview, files, typed_path
from fieldlog.tui.plans.plan_page import plan_from, plan_pages, plan_preview
from fieldlog.tui.terms.amend_forms import limit_items, settings_items, settings_values, with_slips_asked

if TYPE_CHECKING:
    from fieldlog.design.handover import Handover

_MODEL = FieldSpec("model", N_("Design model"))
_CREDIT = FieldSpec(
    "credit",
    N_("Its MTTF"),
    "choice",
    required=True,
    choices={
        "yes": N_("as designed, with credit for spares"),
        "no": N_("count every replacement (recommended)"),
    },
)


def start_test(host: Host, _open: Log | None) -> None:
    def started(log: Log | None) -> None:
        if log:
            host.open_test(log.id)

    host.push_screen(NewTestForm(host.journal), started)


class NewTestForm(Form[Log]):
    def __init__(self, journal: Journal) -> None:
        self._journal = journal
        texts = {
            "name": "",
            "mttf": "",
            "start": _("now"),
            "zone": local_zone_name(fallback=""),
            "clock": "uptime",
        }
        hint = _("A Reliab XML file, if there is one. It fills in the MTTF, limits and kit.")
        limits = {item.spec.name: replace(item, extra=item.spec.repeatable) for item in limit_items(None)}
        period = replace(
            limits.pop("max_maintenance_period"),
            text=format_months(MONTH_HOURS),
            hint=_(
                "How often maintenance is due. You are reminded, and the test checks it. Empty means no limit."
            ),
        )
        items = settings_items(texts)
        first = [
            *items[:3],
            period,
            *items[3:],
            Item(_MODEL, hint=hint, blank=_("none"), suggest=files(".xml"), extra=True),
            Item(_CREDIT, "yes", shown=lambda texts: bool(texts["model"].strip())),
        ]
        usual = [
            replace(page, extra=True) for page in (*plan_pages(None), Page(_("Limits"), [*limits.values()]))
        ]
        pages = [Page(_("Test"), first, _preview), *usual]
        help_text = _(
            "Type a name, and the design MTTF or a design model's file; the rest has the usual values. "
            "PgDn shows the plan and the limits. Tests are kept in {location}."
        ).format(location=journal.location)
        super().__init__(
            _("New site"), pages, self._create, draft="new test", help=help_text, verb=N_("Start the test")
        )

    def edited(self, name: str) -> None:
        if name not in ("model", "credit"):
            return
        asked = self._model_texts()

        def fill(handover: "Handover") -> None:
            if self.is_attached and asked == self._model_texts():
                for field, value in handover.values(asked[1] == "yes").items():
                    is_silent = value is None and field == "max_maintenance_period"
                    if field == "mttf" or (name == "model" and not is_silent):
                        self.set_text(field, "" if value is None else format_exact(value))

        if asked[0].lower().rstrip('" ').endswith(".xml"):
            # The preview says what is wrong with a file.
            self.host.job(lambda: _handover(asked[0]), fill, lambda _error: None)

    def _model_texts(self) -> tuple[str, str]:
        return self.rows["model"].text, self.rows["credit"].text

    def _create(self, values: dict[str, Any]) -> Log:
        values = with_slips_asked(self, values)
        handover = _handover(values["model"]) if values["model"] else None
        settings = build(Settings, settings_values(values) | {"plan": plan_from(values, None)})
        return self._journal.create(settings, handover.changes(settings.start) if handover else ())


def _preview(values: Mapping[str, Any]) -> Preview:
    preview = plan_preview(values)
    if not values.get("model") or typed_path(values["model"]).is_dir():
        return preview
    from fieldlog.design.mttf_choices import choices_text

    handover = _handover(values["model"])
    plan = plan_from(values, None)
    warning = handover.spares_credit_warning(values.get("mttf") or handover.mttf, plan)
    if handover.overstates(values.get("mttf") or handover.mttf):
        warning += " " + _("To avoid this, change “{field}” above.").format(field=_(_CREDIT.label))
    warnings = printable("\n".join(filter(None, (warning, *handover.warnings))))
    if parts := [
        part for part in (Text(choices_text(handover, plan)), Text(warnings, "bold yellow")) if part
    ]:
        return replace(preview, text=Text("\n").join(parts))
    return preview


def _handover(text: str) -> "Handover":
    path = typed_path(text)
    try:
        return _read(path, path.stat().st_mtime_ns if path.is_file() else 0)
    except UserError as error:
        raise InvalidInput.at("model", str(error)) from None


@lru_cache(maxsize=1)
def _read(path: Path, _modified: int) -> "Handover":
    from fieldlog.design.handover import read_handover

    return read_handover(path)
