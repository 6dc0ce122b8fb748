"""The wizard's saved options: using a set again, or saving the present one."""

from collections.abc import Callable
from typing import Any

from fieldlog.i18n import N_, _
from fieldlog.records.declaration import FieldSpec
from fieldlog.spreadsheets.options import Options
from fieldlog.spreadsheets.saved_options import save_options, saved_options
from fieldlog.tui.kit.dialogs import Choice
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.items import Item, among


def choose_saved(host: Host, present: Options, use: Callable[[Options], None]) -> None:
    def offer(sets: dict[str, Options]) -> None:
        def chosen(name: str | None) -> None:
            if name:
                use(sets[name])
            elif name is not None:
                _ask_name(host, present, list(sets))

        choices = {name: _("Use “{name}”").format(name=name) for name in sets} | {
            "": _("Save the present options")
        }
        host.push_screen(Choice(_("Saved options"), choices), chosen)

    host.job(saved_options, offer)


def _ask_name(host: Host, options: Options, names: list[str]) -> None:
    def save(values: dict[str, Any]) -> str:
        save_options(values["name"], options)
        return _("The options were saved. The menu offers them for the next file.")

    item = Item(FieldSpec("name", N_("Name"), required=True), suggest=among(names))
    form = Form(_("Save the present options"), [item], save, note=" ".join(options.arguments()))
    host.push_screen(form, lambda message: host.tell(message) if message else None)
