"""The operating conditions that follow from the calculation: service life, checks, batteries, monitoring."""

import math
import re
from collections.abc import Iterator

from engine.design.figures import PartFigures, figures
from engine.design.tree import Case, select, select_if_any
from fieldlog.design.report.parts import Facts, hours_and_years, in_years, table, with_unit
from fieldlog.design.results import Grid, name_of
from fieldlog.documents.content import Block, Bullets, Paragraph
from fieldlog.i18n import N_, _
from fieldlog.plans.spans import YEAR_HOURS
from fieldlog.text.numbers import format_hours

_BATTERY = re.compile(r"\bакб\b|аккум|акумул|батаре|batter", re.IGNORECASE)
_USUAL_PERIODS = (
    (YEAR_HOURS / 2, N_("every six months")),
    (YEAR_HOURS / 4, N_("every quarter")),
    (YEAR_HOURS / 12, N_("every month")),
)


def operating_conditions(facts: Facts) -> Iterator[Block]:
    totals = facts.totals
    life, mttf, limits = totals["service_life"], totals["mttf"], _standby_limits(facts)
    rows = [
        [facts.formal_name("service_life"), hours_and_years(life), _adopted_life(facts)],
        [_("Period of a full check of all elements"), with_unit("mttf", mttf), adopted_period(mttf)],
        [
            _("Period of re-certification for further service"),
            "; ".join(
                f"{name}: {format_hours(limit, 0)}" if len(limits) > 1 else format_hours(limit, 0)
                for name, limit in limits
            ),
            adopted_period(min((limit for _name, limit in limits), default=None)),
        ],
    ]
    batteries = _batteries(facts)
    for battery_life, names in batteries.items():
        message = _("{period}, or when the capacity falls below 80%")
        label = _("Replacement of batteries: {names}").format(names="; ".join(names))
        rows.append(
            [label, format_hours(battery_life, 0), message.format(period=adopted_period(battery_life))]
        )
    if battery_limits := facts.detail("battery_limits"):
        rows.append([_("Limits of the batteries' capacity and internal resistance"), "—", battery_limits])
    if (detection := totals["detection"]) is not None:
        message = _("A failure is detected and its repair requested within {time}.")
        within = message.format(time=with_unit("detection", detection))
        rows.append(
            [
                _("Monitoring of the technical state"),
                with_unit("detection", detection),
                f"{facts.monitoring()} {within}".strip(),
            ]
        )
    yield table(Grid((_("Parameter"), _("Calculated value"), _("Adopted")), rows, ()))
    notes = [
        _("The period of a full check is the standby MTTF. The check is part of scheduled maintenance."),
        _(
            "The period of re-certification is the standby limit state. A commission then decides whether to extend the service or end it."
        ),
    ]
    if batteries:
        notes.append(
            _(
                "Batteries are replaced at their MTTF. Their capacity or internal resistance is measured at every scheduled maintenance."
            )
        )
    yield Bullets([*notes, _("Adopted periods are rounded down, so that none exceeds its calculated value.")])
    if conditions := facts.detail("conditions"):
        yield Paragraph(f"{_('Other operating conditions')}: {conditions}")


def adopted_period(calculated: float | None) -> str:
    """Returns the longest calendar period that does not exceed the calculated one, in words."""
    if calculated is None:
        return "—"
    if calculated >= YEAR_HOURS:
        years = math.floor(2 * calculated / YEAR_HOURS) / 2
        return _("every year") if years == 1 else _("once in {years}").format(years=in_years(years))
    usual = (_(words) for length, words in _USUAL_PERIODS if calculated >= length)
    return next(usual, _("once in {hours} h").format(hours=max(1, math.floor(calculated))))


def _adopted_life(facts: Facts) -> str:
    """Returns the required life if the design reaches it, and otherwise the calculated one in whole years."""
    life, required = facts.totals["service_life"], facts.whole.bounds.get("min_service_life")
    if life is None:
        return "—"
    years = required / YEAR_HOURS if required and life >= required else math.floor(life / YEAR_HOURS)
    return in_years(years) if years else format_hours(math.floor(life), 0)


def _standby_limits(facts: Facts) -> list[tuple[str, float]]:
    """Returns the name and standby Tlim of each subsystem, or of the whole design if it is one system."""
    standby = facts.model.mode_indexes[0]
    return [
        (each.name, limit)
        for each in facts.required
        if each.system
        and (tree := select_if_any(facts.model, each.duty.case(standby)))
        and (limit := figures(tree)[0].t_limit) is not None
    ]


def _batteries(facts: Facts) -> dict[int, dict[str, None]]:
    """Returns the batteries' names by their MTTF in whole hours."""
    found = figures(select(facts.model, Case(None, no_spares=True)))

    def is_battery(each: PartFigures) -> bool:
        # Designers often name a battery by its make alone. It is then the part that wears out beside the mains.
        node, parent = each.part.node, each.part.parent
        is_backup = parent is not None and found[parent].part.node.kind == "and"
        return node.law is not None and bool(
            _BATTERY.search(node.label) or (is_backup and node.law.distr == "normal")
        )

    by_life: dict[int, dict[str, None]] = {}
    for each in filter(is_battery, found):
        by_life.setdefault(round(each.mttf), {})[name_of(each.part)] = None
    return by_life
