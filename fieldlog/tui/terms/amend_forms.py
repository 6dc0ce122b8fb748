"""Changing what was agreed, and the fields that this shares with starting a test."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from fieldlog.i18n import N_, _
from fieldlog.plans.spans import Schedule
from fieldlog.records.changes import revise
from fieldlog.records.declaration import FieldSpec, label_of, spec_of
from fieldlog.records.fields import Scope, field_text
from fieldlog.records.limits import (
    as_whole_months,
    short_month_warning,
    unlikely_mttf_warning,
    unlikely_period_warning,
)
from fieldlog.records.log import Log
from fieldlog.records.settings import LIMIT_FIELDS, Settings
from fieldlog.text.numbers import format_hours, format_months
from fieldlog.text.zones import CITIES, zone_names
from fieldlog.tui.kit.dialogs import when_given
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.items import Item, Page, among
from fieldlog.tui.log.record_forms import REASON
from fieldlog.tui.plans.plan_page import plan_from, plan_pages
from fieldlog.views.sentences import unknown_uncounted

_HINTS = {
    "name": N_("The site or system, as you will look for it."),
    "mttf": N_("The mean time to failure that the design promises, in hours."),
    "start": N_("The test starts when the first maintenance ends. Like 05.03.2024 14:30."),
    "zone": N_("The site's zone. Type a city, like Kyiv, or part of its name and then ↓."),
}
_REASON = Item(replace(REASON, required=True))


def settings_items(texts: Mapping[str, str]) -> list[Item]:
    return [
        Item(
            spec_of(Settings, name),
            text,
            hint=_(_HINTS.get(name, "")),
            suggest=among([*CITIES, *zone_names()]) if name == "zone" else None,
            # A new test needs a name, an MTTF and a start. The rest is usually right, unless it is empty.
            extra=name not in ("name", "mttf", "start") and bool(text),
        )
        for name, text in texts.items()
    ]


def limit_items(settings: Settings | None) -> list[Item]:
    hint = _("The greatest mean that the design allows: hours, or like 1 month. Empty means no limit.")
    limits = [
        Item(
            spec,
            field_text(spec, getattr(settings, spec.name, None), Scope()),
            hint=hint,
            blank=_("no limit"),
            extra=True,
        )
        for spec in LIMIT_FIELDS
    ]
    spec = spec_of(Settings, "not_counted")
    return [
        *limits,
        Item(spec, settings.not_counted if settings else "", _(spec.hint), _("none"), extra=True),
    ]


def settings_values(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if name in Settings.model_fields}


def with_slips_asked(
    form: Form[Log], values: dict[str, Any], agreed: Settings | None = None
) -> dict[str, Any]:
    """Asks about a new MTTF or maintenance period that looks like a slip. Returns the values as answered."""
    mttf, period = (
        None if values.get(name) == getattr(agreed, name, None) else values.get(name)
        for name in ("mttf", "max_maintenance_period")
    )
    if doubt := unlikely_mttf_warning(mttf):
        form.confirm("mttf", label_of(Settings, "mttf"), doubt)
    if doubt := unlikely_period_warning(period):
        form.confirm("period", label_of(Settings, "max_maintenance_period"), doubt)
    if not (months := as_whole_months(period)):
        return values
    options = {
        "months": _("Make the limit {months}").format(months=format_months(months)),
        "hours": _("Keep {hours}").format(hours=format_hours(period)),
    }
    answer = form.ask(
        "month", label_of(Settings, "max_maintenance_period"), short_month_warning(period), options
    )
    return values | {"max_maintenance_period": months if answer == "months" else period}


def _amend(
    host: Host,
    log: Log,
    heading: str,
    content: list[Item] | list[Page],
    *,
    focus: str = "",
    changed: Callable[[dict[str, Any]], dict[str, Any]] = settings_values,
) -> None:
    def store(values: dict[str, Any]) -> Log:
        values = with_slips_asked(form, values, log.settings)
        typed = log.settings.model_copy(update={"not_counted": values.get("not_counted") or ""})
        if doubt := unknown_uncounted(log, filter(log.counts, typed.uncounted_elements)):
            form.confirm("uncounted", label_of(Settings, "not_counted"), doubt)
        return host.journal.save(log.id, [revise(log.settings_entry, changed(values), values["reason"])])

    note = _("The act will list this change and its reason.")
    form: Form[Log] = Form(
        f"{heading} · {log.name}",
        content,
        store,
        scope=Scope.of(log),
        draft=f"{heading}:{log.id}",
        focus=focus,
        note=note,
    )
    host.push_screen(form, when_given(lambda _log: host.tell(_("Saved."))))


def change_limits(host: Host, log: Log, focus: str = "") -> None:
    _amend(host, log, _("Limits"), [*limit_items(log.settings), _REASON], focus=focus)


def change_test(host: Host, log: Log) -> None:
    names = (
        "name",
        "mttf",
        "start",
        "zone",
        "clock",
        *(("first_installation",) if len(log.installations) > 1 else ()),
    )
    specs: list[FieldSpec] = [spec_of(Settings, name) for name in names]
    texts = {spec.name: field_text(spec, getattr(log.settings, spec.name), Scope.of(log)) for spec in specs}
    pages = [
        Page(_("Test"), settings_items(texts)),
        *plan_pages(log.settings.plan, Schedule.of(log)),
        Page(_("Reason"), [_REASON]),
    ]
    _amend(
        host,
        log,
        _("Test and plan"),
        pages,
        changed=lambda values: (
            settings_values(values) | {"plan": plan_from(values, log.settings.plan, Schedule.of(log))}
        ),
    )
