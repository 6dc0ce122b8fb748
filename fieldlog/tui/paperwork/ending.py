"""The forms that close, reopen and repeat a test."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from rich.text import Text

from fieldlog import lifecycle
from fieldlog.assessment.assess import as_if_closed
from fieldlog.assessment.result import Assessment
from fieldlog.design.handover import repeat_test_warning, stored_handover
from fieldlog.i18n import N_, _
from fieldlog.journal.store import Journal
from fieldlog.records.declaration import FieldSpec, spec_of
from fieldlog.records.design import Design
from fieldlog.records.fields import Scope, field_text
from fieldlog.records.log import Log
from fieldlog.records.settings import LIMIT_FIELDS, Settings
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.items import Item, Page, Preview, flag
from fieldlog.tui.plans.plan_page import plan_from, plan_pages
from fieldlog.tui.terms.amend_forms import settings_values, with_slips_asked
from fieldlog.views.reservations import closing_lines


def close_form(journal: Journal, result: Assessment) -> Form[Log]:
    log = result.log
    note = _("Closing stops the clock, and nothing later can be logged. The test can be reopened.")

    def preview(values: Mapping[str, Any]) -> Preview:
        verdict, *reservations = closing_lines(
            as_if_closed(result, min(values.get("closed") or result.at, result.at))
        )
        return Preview(Text.assemble((verdict, "bold"), *((f"\n{line}", "yellow") for line in reservations)))

    return Form(
        f"{_('Close the test')} · {log.name}",
        [Page("", [Item(FieldSpec("closed", N_("End of the test"), "time"), blank=_("now"))], preview)],
        lambda values: lifecycle.close_test(journal, log, values["closed"]),
        scope=Scope.of(log),
        note=f"{lifecycle.closing_note(result)}\n{note}".strip(),
        verb=N_("Close the test"),
    )


def reopen_form(journal: Journal, log: Log) -> Form[Log]:
    return Form(
        _("Reopen the test") + f" · {log.name}",
        [Item(FieldSpec("reason", N_("Reason"), required=True))],
        lambda values: lifecycle.reopen_test(journal, log, values["reason"]),
        note=_(
            "The clock will run as if the test had never been closed. The act will list this, with the reason."
        ),
        draft=f"reopen:{log.id}",
    )


def repeat_form(journal: Journal, log: Log) -> Form[Log]:
    settings, scope = log.settings, Scope.of(log)
    schedule = lifecycle.repeat_schedule(log, settings.start)  # the form's start replaces this one

    def kept(spec: FieldSpec) -> Item:
        return Item(spec, field_text(spec, getattr(settings, spec.name), scope))

    def start(values: dict[str, Any]) -> Log:
        chosen = settings_values(with_slips_asked(form, values, settings))
        chosen["plan"] = plan_from(values, settings.plan, schedule)
        design = stored_handover(log)
        return lifecycle.start_repeat(
            journal,
            log,
            chosen,
            keep_model=values.get("keep_model") == "yes",
            designed_mttf=design.mttf if design else None,
        )

    def preview(values: Mapping[str, Any]) -> Preview:
        mttf, plan = values.get("mttf", settings.mttf), plan_from(values, settings.plan, schedule)
        warning = repeat_test_warning(log, mttf, plan, keep_model=values.get("keep_model") == "yes")
        return Preview(Text.assemble((warning, "bold yellow")))

    items = [
        Item(spec_of(Settings, "name"), _("{name}, repeat").format(name=log.name)),
        Item(spec_of(Settings, "start"), _("now"), is_now=True),
        kept(spec_of(Settings, "mttf")),
        kept(spec_of(Settings, "clock")),
    ]
    if log.of(Design):
        hint = _("Carry over the design model, if the design has not changed.")
        items.append(Item(flag("keep_model", N_("Keep the design model")), "no", hint))
    pages = [
        Page(_("Test"), items, preview if log.of(Design) else None),
        *plan_pages(settings.plan, schedule),
        Page(_("Limits"), [replace(kept(spec), blank=_("no limit")) for spec in LIMIT_FIELDS]),
    ]
    note = _("The facility, the commission, a full kit and the earlier act are carried over.")
    form: Form[Log] = Form(
        _("Repeat test"),
        pages,
        start,
        scope=scope,
        draft=f"repeat:{log.id}",
        note=note,
        verb=N_("Start the test"),
    )
    return form
