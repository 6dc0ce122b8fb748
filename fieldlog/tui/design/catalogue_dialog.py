"""Choosing a lifetime: from the reference MTTFs, or from those measured in the database's tests."""

from collections.abc import Callable
from typing import NamedTuple

from engine.design.model import Law
from fieldlog.design.catalogue import CATALOGUE, source_text
from fieldlog.design.results import Grid, hours
from fieldlog.design.stated import MAX_TEXT
from fieldlog.i18n import _
from fieldlog.journal.store import Journal
from fieldlog.tui.design.grid import GridDialog
from fieldlog.tui.kit.dialogs import when_given
from fieldlog.tui.kit.host import Host


class Lifetime(NamedTuple):
    name: str
    law: Law
    source: str  # as the model stores it
    brief_source: str  # for the list


def ask_lifetime(host: Host, use: Callable[[Lifetime], object]) -> None:
    """Shows the catalogue, with the measured MTTFs first, and calls `use` with the chosen entry."""
    # The main program has a journal; the editor on its own may know how to open one.
    journal: Journal | None = getattr(host, "journal", None)
    open_journal = (lambda: journal) if journal else getattr(host, "open_journal", None)
    reference = [
        Lifetime(_(name), each.law, each.source, source_text(each.source)) for name, each in CATALOGUE.items()
    ]

    def show(measured: list[Lifetime], obstacle: str = "") -> None:
        entries = [*measured, *reference]
        rows = [(each.name, hours(each.law.med), each.brief_source) for each in entries]
        if measured:
            note = _(
                "Measured MTTFs come from your tests. With few failures they are rough: mind the 90% limits."
            )
        elif obstacle:
            note = _("No measured MTTFs: {cause}").format(cause=obstacle)
        else:
            note = _(
                "MTTFs measured in your tests appear here too, once a test in the open database knows its device counts."
            )
        grid = Grid((_("Element"), _("Lifetime, h"), _("Source")), rows, (1,))
        dialog = GridDialog(_("Catalogue of MTTFs"), grid, note, choosing=True)

        def chosen(index: int) -> None:
            use(entries[index])

        host.push_screen(dialog, when_given(chosen))

    if open_journal is None:
        show([])
    else:
        host.job(lambda: _measured(open_journal()), show, lambda error: show([], str(error)))


def _measured(journal: Journal) -> list[Lifetime]:
    from fieldlog.fleet.devices import measured_devices, source_note

    entries = []
    for device in measured_devices(journal):
        # With no failure there is no estimate, and the lower limit is the cautious figure.
        if mttf := device.mttf or device.lower:
            if device.mttf:
                brief = _("measured: {lower} to {upper}").format(
                    lower=hours(device.lower), upper=hours(device.upper)
                )
            else:
                brief = _("no failures: lower limit")
            law = Law("exp", float(f"{mttf:.4g}"))
            entries.append(Lifetime(device.element, law, source_note(device)[:MAX_TEXT], brief))
    return entries
