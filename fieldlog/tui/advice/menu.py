"""The way into the advice screens."""

from weakref import WeakKeyDictionary

from fieldlog.advice.all_models import MODELS
from fieldlog.i18n import _
from fieldlog.records.log import Log
from fieldlog.tui.advice.screen import AdviceScreen
from fieldlog.tui.kit.dialogs import Choice
from fieldlog.tui.kit.host import Host

# What was typed for each model and test, kept while the application runs.
_typed: WeakKeyDictionary[Host, dict[tuple[str, str | None], dict[str, str]]] = WeakKeyDictionary()


def open_advice(host: Host, log: Log | None) -> None:
    test_id = log.id if log else None

    def open_model(name: str | None) -> None:
        if name:
            texts = _typed.setdefault(host, {}).setdefault((name, test_id), {})
            host.push_screen(AdviceScreen(MODELS[name], log, texts))

    if log:
        note = _("The log of “{name}” supplies what it knows.").format(name=log.name)
    else:
        note = _("From your own figures. To use a log, open its test first.")
    options = {name: _(model.summary).rstrip(".") for name, model in MODELS.items()}
    host.push_screen(Choice(_("Advice"), options, note=note), open_model)
