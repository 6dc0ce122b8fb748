"""The reservations of a test, one after another: its records first, then agreeing with a reason."""

from collections.abc import Callable, Iterable
from datetime import timedelta
from functools import partial
from typing import Any, ClassVar

from rich.text import Text
from textual.binding import BindingType

from fieldlog import lifecycle
from fieldlog.assessment.assess import assess
from fieldlog.assessment.result import Assessment
from fieldlog.i18n import N_, _
from fieldlog.records.declaration import FieldSpec, spec_of
from fieldlog.records.history import first_edit
from fieldlog.records.log import Log
from fieldlog.records.opinions import Agreement, Dissent
from fieldlog.reservations.standing import Reservation, agreements
from fieldlog.text import times
from fieldlog.tui.author_form import author_item
from fieldlog.tui.commands import run_action
from fieldlog.tui.kit.dialogs import Reading, ask_action
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.items import Item
from fieldlog.tui.kit.keys import key
from fieldlog.views.reservations import dissent_lines, ground_line, reservation_line
from fieldlog.views.sentences import verdict_sentence

_MOST_SHOWN = 500
_ONE_SITTING = timedelta(hours=1)

Next = Callable[[Host, Log], None] | None


def open_reservations(host: Host, log: Log, then: Next = None) -> None:
    """Lists the reservations. With `then`, that step follows once none is open, or when the user goes on."""

    def show(result: Assessment) -> None:
        if then and not result.reserved:
            then(host, result.log)
        else:
            ask_action(
                host, f"{_('Reservations')} · {log.name}", dict(_actions(host, result, then)), _note(result)
            )

    host.job(lambda: assess(host.journal.load(log.id)), show)


def _note(result: Assessment) -> str:
    advice = (
        _("Choose a reservation to see its records.") if result.reservations else _("No reservation stands.")
    )
    return "\n".join((verdict_sentence(result), *dissent_lines(result.log), advice))


def _actions(host: Host, result: Assessment, then: Next) -> Iterable[tuple[str, Callable[[], object]]]:
    def back(_outcome: object = None) -> None:
        open_reservations(host, result.log, then)

    for each in sorted(result.reservations, key=lambda each: bool(each.agreed)):
        state = (
            _("agreed to by {author}").format(author=each.agreed.revision.author)
            if each.agreed
            else _("not agreed")
        )
        yield f"{_(each.rule.label)}: {state}", partial(_show_records, host, result, each, back)
    yield _("Add a dissenting opinion"), lambda: host.push_screen(_dissent_form(host, result.log), back)
    if then:
        yield _("Go on to the act, with the reservations open"), partial(then, host, result.log)
    elif result.closed:
        yield _("Go on to the act"), partial(run_action, host, result.log, "paperwork.menu:open_act")


class _Records(Reading):
    """Enter does nothing here, so that a hurried run of Enters cannot agree."""

    BINDINGS: ClassVar[list[BindingType]] = [
        key("f12,ctrl+s", "agree", N_("Agree to it")),
        key("delete", "void", N_("Void the agreement")),
        key("enter", "stay"),
    ]
    is_agreed = is_changed = False

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        own = {"agree": not self.is_agreed, "void": self.is_agreed}
        return own.get(action, super().check_action(action, parameters))

    def action_agree(self) -> None:
        self.is_changed = True
        self.dismiss(None)

    action_void = action_agree

    def action_stay(self) -> None:
        pass


def _show_records(
    host: Host, result: Assessment, reservation: Reservation, back: Callable[..., None]
) -> None:
    log, grounds = result.log, reservation.grounds
    lines = [f"• {line}" for ground in grounds[:_MOST_SHOWN] if (line := ground_line(ground, log))]
    lines += [_("And {count} more.").format(count=len(grounds) - _MOST_SHOWN)] * (len(grounds) > _MOST_SHOWN)
    text = Text.assemble((reservation_line(reservation, log), "bold"), "\n\n", "\n".join(lines))
    text.rstrip()
    records = _Records(_(reservation.rule.label), text)
    records.is_agreed = bool(reservation.agreed)

    def closed(_nothing: None) -> None:
        if not records.is_changed:
            back()
        elif reservation.agreed:
            run_action(host, log, "log.record_forms:ask_to_void", reservation.agreed.entry)
        else:
            host.push_screen(_agreement_form(host, log, reservation), back)

    host.push_screen(records, closed)


def _agreement_form(host: Host, log: Log, reservation: Reservation) -> Form[Log]:
    def save(values: dict[str, Any]) -> Log:
        # It covers the grounds that were shown, even if more have arrived since.
        changes = agreements([reservation], (), values["reason"])
        return host.journal.save(log.id, changes, author=values["author"])

    return Form(
        f"{_('Agree to it')} · {_(reservation.rule.label)}",
        [Item(FieldSpec("reason", N_("Reason"), required=True)), author_item(log, _agreeing_now(log))],
        save,
        note=f"{reservation.finding}\n{_('The act prints your name and the reason.')}\n",
        verb=N_("Agree to it"),
    )


def _agreeing_now(log: Log) -> str:
    """Returns who agreed to another reservation in the last hour. The computer's own user is seldom the signer."""
    edits = (first_edit(entry) for entry in reversed(log.of(Agreement)))
    return next((edit.revision.author for edit in edits if times.utc_now() - edit.written < _ONE_SITTING), "")


def _dissent_form(host: Host, log: Log) -> Form[str]:
    return Form(
        f"{_(Dissent.LABEL)} · {log.name}",
        [Item(spec_of(Dissent, "text"), lines=5), author_item(log, "")],
        lambda values: lifecycle.add_dissent(host.journal, log, values["text"], values["author"]),
        note=_("The act prints your name and the opinion.") + "\n",
        draft=f"dissent:{log.id}",
    )
