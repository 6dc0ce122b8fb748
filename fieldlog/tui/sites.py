"""Going from one site to another."""

from collections.abc import Callable
from functools import partial

from fieldlog.i18n import _
from fieldlog.records.log import Entry, Log
from fieldlog.records.settings import Settings
from fieldlog.text.names import alphabetical
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.menu import Menu, MenuEntry


def ask_which_site(host: Host, purpose: str, use: Callable[[str], object]) -> None:
    """Calls `use` with the id of the site that the user names. With only one there is nothing to ask."""

    def ask(tests: list[Entry[Settings]]) -> None:
        tests.sort(key=lambda test: (test.record.closed is not None, alphabetical(test.record.name)))
        if not tests:
            host.tell(_("No sites yet. Ctrl+N adds one."))
        elif len(tests) == 1:
            use(tests[0].id)
        else:
            entries = [MenuEntry(test.record.name, partial(use, test.id)) for test in tests]
            title = _("{purpose}: which site?").format(purpose=purpose)
            host.push_screen(Menu(title, entries, _("Type part of the site's name")))

    host.job(host.journal.tests, ask)


def switch_site(host: Host, log: Log | None) -> None:
    ask_which_site(host, _("Open"), host.open_test)


def show_list(host: Host, log: Log | None) -> None:
    host.call_later(host.run_action, "show_list")
