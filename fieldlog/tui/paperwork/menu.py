"""What the test's screen opens: the act, closing, and a repeat test."""

from fieldlog import lifecycle
from fieldlog.assessment.assess import assess
from fieldlog.assessment.result import Assessment
from fieldlog.changes.acts import act_verdict
from fieldlog.documents.act.conclusions import stale_conclusions
from fieldlog.documents.act.issuing import (
    Printed,
    cautions_before_signing,
    covers_until,
    database_cautions,
    printed_acts,
)
from fieldlog.i18n import _
from fieldlog.records.log import Entry, Log
from fieldlog.records.paperwork import EarlierAct, PrintedAct
from fieldlog.records.paperwork_edits import details_of
from fieldlog.records.revision import short_id
from fieldlog.text.times import format_time
from fieldlog.tui.kit import desktop
from fieldlog.tui.kit.dialogs import Choice, Reading
from fieldlog.tui.kit.file_dialogs import offer_to_open
from fieldlog.tui.kit.host import Host
from fieldlog.tui.paperwork import ending, printing
from fieldlog.tui.paperwork.details import PARTS, details_form
from fieldlog.tui.reservations.menu import open_reservations
from fieldlog.views.sentences import verdict_sentence

_OPTIONAL = ("other_members", "required_mttf", "design_mttf")


def open_act(host: Host, log: Log) -> None:
    host.job(lambda: assess(host.journal.load(log.id)), lambda result: _show_menu(host, result))


def close_test(host: Host, log: Log) -> None:
    def done(saved: Log | None) -> None:
        if saved:
            host.tell(lifecycle.closing_message(saved))
            if saved.settings.closed:
                open_reservations(host, saved, then=open_act)

    if log.settings.closed:
        host.push_screen(ending.reopen_form(host.journal, log), done)
    else:
        host.job(
            lambda: assess(log),
            lambda result: host.push_screen(ending.close_form(host.journal, result), done),
        )


def repeat_test(host: Host, log: Log) -> None:
    def done(started: Log | None) -> None:
        if started:
            host.open_test(started.id)
            host.tell(lifecycle.repeat_message(started))

    host.job(
        lambda: lifecycle.final_act(assess(log)),
        lambda _act: host.push_screen(ending.repeat_form(host.journal, log), done),
    )


def _show_menu(host: Host, result: Assessment) -> None:
    log = result.log
    options = {"print": _("Print the act")}
    options |= {part: f"{_(title)} ({_state(result, part)})" for part, (title, _specs) in PARTS.items()}
    if printed_acts(log):
        options["reprint"] = _("Print an issued act again")
    options["reservations"] = _("Reservations and dissent")

    def chosen(action: str | None) -> None:
        if action == "print":
            _print(host, result)
        elif action == "reprint":
            _choose_act(host, log)
        elif action == "reservations":
            open_reservations(host, log)
        elif action:
            host.push_screen(details_form(host.journal, result, action), lambda _saved: open_act(host, log))

    note = verdict_sentence(result)
    if result.verdict == "pending":
        note += " " + _("The act will be marked as interim.")
    host.push_screen(Choice(f"{_('Test act')} · {log.name}", options, note=note), chosen)


def _print(host: Host, result: Assessment) -> None:
    def show(cautions: tuple[str, ...]) -> None:
        form = printing.print_form(host.journal, result.log, cautions)
        host.push_screen(form, lambda printed: _report(host, printed))

    host.job(lambda: (*database_cautions(host.journal), *cautions_before_signing(result)), show)


def _state(result: Assessment, part: str) -> str:
    details = details_of(result.log)
    if part == "conclusions":
        if stale_conclusions(result):
            return _("OUT OF DATE: the outcome has changed")
        return _("your own text") if details.conclusions else _("drafted from the verdict")
    values = [getattr(details, spec.name) for spec in PARTS[part][1] if spec.name not in _OPTIONAL]
    if all(values) or not any(values):
        return _("filled in") if all(values) else _("not filled in")
    return _("{filled} of {count} filled in").format(filled=sum(map(bool, values)), count=len(values))


def _choose_act(host: Host, log: Log) -> None:
    acts = {entry.id: entry for entry in reversed(printed_acts(log))}

    def chosen(key: str | None) -> None:
        if key:
            host.push_screen(printing.reprint_form(log, acts[key]), lambda printed: _report(host, printed))

    options = {key: f"{short_id(key)} · {_described(entry, log)}" for key, entry in acts.items()}
    host.push_screen(Choice(_("Print an issued act again"), options), chosen)


def _described(entry: Entry[PrintedAct], log: Log) -> str:
    act = entry.record
    parts = (
        format_time(covers_until(entry, log), log.zone),
        act_verdict(act),
        act.language,
        act.number and f"{_('No.')} {act.number}",
        _("earlier test") if isinstance(act, EarlierAct) or entry.id not in log.entries else "",
    )
    return " · ".join(filter(None, parts))


def _report(host: Host, printed: Printed | None) -> None:
    if printed:
        message = "\n\n".join((printed.message, *printing.as_warnings(printed.cautions)))
        if desktop.can_open(printed.path):
            offer_to_open(host, printed.path, message)
        else:
            # A passing message would be gone before the act's id and the warnings were read.
            host.push_screen(Reading(_("Test act"), message))
