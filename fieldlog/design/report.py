"""The design report, in the language in force."""

import hashlib
from collections.abc import Iterator
from contextlib import suppress

from engine.design.figures import DEFAULT_STEP, Figures, figures
from engine.design.model import Model
from engine.design.readiness import stage_readiness, stages
from engine.design.tree import Case, Part, select
from engine.errors import DomainError
from fieldlog.design import results
from fieldlog.design.answers import best_kit, best_period
from fieldlog.design.handover import handover
from fieldlog.design.plot import survival_points, time_span
from fieldlog.design.reading import ModelFile
from fieldlog.design.refusals import worded
from fieldlog.design.requirements import Requirements, Summary, checks, checks_grid, summary
from fieldlog.design.results import Grid, chance, hours
from fieldlog.documents.chart import axis
from fieldlog.documents.content import (
    Block,
    Bullets,
    Chart,
    Column,
    Document,
    Fields,
    Figure,
    Heading,
    Paragraph,
    Series,
    Signatures,
    Signer,
    Table,
)
from fieldlog.documents.wald import wald_chart
from fieldlog.errors import UserError
from fieldlog.i18n import _, language
from fieldlog.plans import wording
from fieldlog.plans.agreed import engine_plan, exact_figures
from fieldlog.plans.spans import format_span
from fieldlog.records.settings import INDICATOR_LABELS, AgreedPlan
from fieldlog.text.numbers import format_exact, format_hours, format_number
from fieldlog.views.plot import plan_plot
from fieldlog.views.sentences import plan_figures

_HOURS_A_YEAR = 8766


def design_report(
    file: ModelFile, required: Requirements, plan: AgreedPlan, *, credit_spares: bool = True
) -> Document:
    model, textbook = file.model, required.duty.textbook_spares
    totals = summary(model, required.duty)
    by_mode = {}
    for index in model.mode_indexes:
        with suppress(DomainError):  # a mode in which nothing works has no figures
            by_mode[index] = figures(select(model, Case(index, textbook_spares=textbook)), model.columns)
    sections = (
        (_("Results against requirements"), _verdict(model, totals, required)),
        (_("Reliability tree"), _tree(model)),
        (_("Calculated figures"), _figures(model, by_mode)),
        (_("Maintenance scheme"), _maintenance(model, required)),
        (_("Spares kit"), _kit(model, required)),
        (_("Service life and check periods"), _periods(totals, by_mode[model.mode_indexes[0]][0])),
        (_("Test programme"), _programme(file, plan, credit_spares)),
    )
    blocks: list[Block] = [Paragraph(warning, "note") for warning in file.warnings]
    for number, (heading, content) in enumerate(sections, 1):
        blocks += [Heading(f"{number}. {heading}"), *content]
    blocks.append(Signatures([Signer(_("Designed by")), Signer(_("Checked by"))]))
    footer = f"{file.name} · {hashlib.sha256(file.text.encode()).hexdigest()[:12]}"
    return Document(
        _("Reliability design report"), language(), blocks, subtitle=model.root.label, footer=footer
    )


def _table(grid: Grid, *, strong_first: bool = False) -> Table:
    columns = [
        Column(header, "right" if index in grid.right else "left")
        for index, header in enumerate(grid.headers)
    ]
    return Table(columns, grid.rows, [0] if strong_first else [])


def _verdict(model: Model, totals: Summary, required: Requirements) -> Iterator[Block]:
    found = checks(totals, required)
    yield _table(checks_grid(found))
    met = all(check.met for check in found)
    yield Paragraph(
        _("The design meets every requirement.") if met else _("The design does not meet the requirements."),
        "strong",
    )
    if totals["readiness"] is not None and required.duty.alarm_hours:
        with worded():
            standby, alarm = (stage_readiness(*stage) for stage in stages(model, required.duty))
        message = _(
            "Readiness for an alarm is the readiness on standby at the end of a maintenance period, {standby}, "
            "times the readiness during an alarm of {length} h, {alarm}."
        )
        yield Paragraph(
            message.format(
                standby=chance(standby), alarm=chance(alarm), length=format_exact(required.duty.alarm_hours)
            )
        )


def _tree(model: Model) -> Iterator[Block]:
    def repair(part: Part) -> str:
        if part.scheme is None or part.node.scheme is None:
            return ""
        time = format_exact(part.node.repair_time)
        return f"{time} [{part.scheme.id}]" if len(model.schemes) > 1 else time

    rows = [
        [
            str(part.id),
            results.indented(part),
            results.count_text(part.node),
            results.law_text(part.node),
            repair(part),
            ", ".join(
                results.mode_name(model, index)
                for index in part.node.modes
                if not set(model.mode_indexes) <= set(part.node.modes)
            ),
        ]
        for part in select(model, Case(None))
    ]
    headers = (
        _("No."),
        _("Node"),
        _("Copies"),
        _("Lifetime, h, or connection"),
        _("Repair, h"),
        _("Only in modes"),
    )
    yield _table(Grid(headers, rows, (0, 4)), strong_first=True)
    note = _(
        "A node in series fails with any of its children, and one in parallel only with all of them. "
        "An element with a repair time is restorable. A lifetime with two numbers gives the mean and deviation "
        "of a normal law, or else the scale and shape."
    )
    if len(model.schemes) > 1:
        note += " " + _("The number in brackets is that of the maintenance scheme.")
    yield Paragraph(note, "note")


def _figures(model: Model, by_mode: dict[int, list[Figures]]) -> Iterator[Block]:
    yield Paragraph(results.legend(), "note")
    for index, found in by_mode.items():
        yield Heading(results.mode_name(model, index), 2)
        grids = [results.reliability_grid(found), results.readiness_grid(found)]
        if model.columns:
            grids += [
                results.columns_grid(found, model.columns[at : at + 6], at)
                for at in range(0, len(model.columns), 6)
            ]
        yield from (_table(grid, strong_first=grid.rows[0][0] == "0") for grid in grids if grid.rows)
    standby = by_mode[model.mode_indexes[0]]
    until = time_span(standby[0])
    series = [
        Series(
            results.mode_name(model, index),
            survival_points([each.part for each in by_mode[index]], 0, until),
            "dashed" if order else "bold",
        )
        for order, index in enumerate(list(by_mode)[:2])
    ]
    yield Figure(
        Chart(axis(_("t, h"), until), axis("P(t)", 1), series), _("The chance of working without failure")
    )
    if (weakest := results.weakest_grid(standby)).rows:
        yield Heading(_("What costs the most reliability"), 2)
        yield _table(weakest)


def _maintenance(model: Model, required: Requirements) -> Iterator[Block]:
    rows = [
        [
            f"[{scheme.id}] {scheme.label}" if len(model.schemes) > 1 or not scheme.label else scheme.label,
            *map(format_exact, (scheme.interval, scheme.detect, scheme.coming, scheme.supply)),
        ]
        for scheme in model.schemes
    ]
    if rows:
        headers = (
            _("Scheme"),
            _("Maintenance period, h"),
            _("Request delay, h"),
            _("Crew arrival, h"),
            _("Spares supply, h"),
        )
        yield _table(Grid(headers, rows, range(1, 5)))
    try:
        yield Paragraph(best_period(model, required).sentence)
    except UserError as error:
        yield Paragraph(str(error))


def _kit(model: Model, required: Requirements) -> Iterator[Block]:
    if not (grid := results.kit_grid(select(model, Case(None)))).rows:
        yield Paragraph(_("The design has no spares."))
        return
    yield _table(grid)
    try:
        answer = best_kit(model, required)
    except UserError as error:
        yield Paragraph(str(error))
    else:
        sizes = "; ".join(
            f"{results.name_of(new)}: {new.node.kit}" for _old, new in answer.parts if new.node.kit
        )
        yield Paragraph(answer.sentence)
        if sizes:
            yield Paragraph(_("That smallest kit: {sizes}.").format(sizes=sizes))
    if required.duty.textbook_spares:
        yield Paragraph(
            _(
                "Spares are counted as in the textbook, one more than in Reliab. The test programme keeps Reliab's count."
            ),
            "note",
        )


def _periods(totals: Summary, standby: Figures) -> Iterator[Block]:
    periods = (
        (_("Service life: Tlim of the non-restorable elements"), totals["service_life"]),
        (_("Time for the non-restorable elements to reach P = 0.1"), totals["service_life_p10"]),
        (_("Period of a full check: the standby MTTF"), standby.mttf),
        (_("Period of re-certification: the standby Tlim"), standby.t_limit),
        (_("Time for the system on standby to reach P = 0.1"), standby.t_worn),
    )
    rows = [[label, hours(value), hours(value and value / _HOURS_A_YEAR)] for label, value in periods]
    yield _table(Grid((_("Figure"), _("Hours"), _("Years")), rows, (1, 2)))
    yield Paragraph(results.limit_note(DEFAULT_STEP), "note")


def _programme(file: ModelFile, agreed: AgreedPlan, credit_spares: bool) -> Iterator[Block]:
    taken, plan = handover(file), engine_plan(agreed)
    mttf = taken.values(credit_spares)["mttf"]
    yield Bullets(
        [
            _(
                "The test starts when the first scheduled maintenance ends, with the installation sound and on standby, "
                "staff trained, the spares kit full and the documentation on site."
            ),
            _("Every failure, repair, maintenance and movement of spares is logged."),
            _(
                "A failure is not counted if it depends on another, comes from an outside influence, or follows a breach of the instructions."
            ),
            _("The installation conforms if the plan accepts the MTTF and no mean exceeds its limit."),
        ]
    )
    rows = [
        (
            _("MTTF to test") if credit_spares else _("MTTF to test, without credit for spares"),
            format_hours(mttf, 0),
        ),
        (_("MTTF to be rejected"), format_hours(mttf / plan.ratio, 0)),
        ("d; α; β", "; ".join(format_number(value, 4) for value in (plan.ratio, plan.alpha, plan.beta))),
    ]
    if not plan.steps:
        names, values = zip(*plan_figures(plan), strict=True)
        rows.append(("; ".join(names), "; ".join(values)))
    if exact := exact_figures(plan):
        rows.append((_("Mean length if the MTTF holds"), format_span(exact.at_accept_level.mean, mttf)))
    yield Fields(rows)
    sentences = (wording.rule_sentence(plan, mttf), wording.risks_sentence(plan), wording.risks_remark(plan))
    yield Paragraph(" ".join(filter(None, sentences)))
    if plan.steps:
        yield _table(Grid(*wording.boundary_table(plan, mttf), range(3)))
    if trap := taken.trap(mttf, agreed):
        yield Paragraph(trap, "boxed")
    if taken.overstates(mttf):
        message = _("To avoid that rejection, agree to test the MTTF without credit for spares, {mttf} h.")
        yield Paragraph(message.format(mttf=hours(taken.mttf_without_spares)))
    if limits := [
        [_(INDICATOR_LABELS[name.removeprefix("max_")]), format_number(limit, 3)]
        for name, limit in taken.limits.items()
    ]:
        yield _table(Grid((_("Indicator"), _("Limit of the mean, h")), limits, (1,)))
    yield Figure(wald_chart(plan_plot(plan)), _("The plan of the test"))
