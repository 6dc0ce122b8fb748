"""The report's reliability tree, and every node's figures in each mode."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine.design.figures import DEFAULT_STEP, PartFigures, figures
from engine.design.model import Model, TimedFigure
from engine.design.tree import Case, TreePart, select, select_if_any
from fieldlog.design import results
from fieldlog.design.catalogue import source_text
from fieldlog.design.plot import survival_points, time_span
from fieldlog.design.report.parts import Facts, names, table
from fieldlog.design.results import Grid
from fieldlog.documents.chart import axis
from fieldlog.documents.content import Block, Chart, Figure, Heading, Paragraph, Series
from fieldlog.i18n import _, pgettext
from fieldlog.text.numbers import format_exact

_COLUMNS_A_TABLE = 6


def tree(facts: Facts) -> Iterator[Block]:
    model = facts.model
    parts, several_schemes = select(model, Case(None)), len(_schemes_used(model)) > 1
    rows = [
        [
            str(part.id),
            results.indented(part),
            results.count_text(part.node),
            str(part.node.kit or ""),
            results.law_text(part.node),
            _repair(part, shows_scheme=several_schemes),
            _only_in(model, part),
        ]
        for part in parts
    ]
    headers = (
        _("No."),
        _("Node"),
        _("Copies"),
        pgettext("column", "Kit"),
        _("Lifetime, h, or connection"),
        _("Repair, h"),
        _("Only in modes"),
    )
    yield table(Grid(headers, rows, (0, 3, 5)), _judged_rows(facts, rows))
    note = _(
        "A node in series fails with any of its children, and one in parallel only with all of them. "
        "An element with a repair time is restorable. A lifetime with two numbers gives the mean and deviation "
        "of a normal law, or else the scale and shape."
    )
    if several_schemes:
        note += " " + _("The number in brackets is that of the maintenance scheme.")
    yield Paragraph(note, "note")
    yield from _sources([part for part in parts if part.node.law])


def assessment(facts: Facts) -> Iterator[Block]:
    model, duty = facts.model, facts.whole.duty
    yield from _schemes(model)
    yield Paragraph(results.legend(), "note")
    columns = list(model.columns)
    if duty.alarm_hours and not any((each.kind, each.time) == ("kogt", duty.alarm_hours) for each in columns):
        # The results multiply by this figure, so a reader must be able to find it.
        columns.append(TimedFigure("kogt", duty.alarm_hours, ""))
    by_mode = {
        index: figures(parts, columns)
        for index in model.mode_indexes
        if (parts := select_if_any(model, duty.case(index)))
    }
    for index, found in by_mode.items():
        mode = results.mode_name(model, index if len(model.mode_indexes) > 1 else None)
        grids = [
            (_("{mode}: freedom from failure"), results.reliability_grid(found)),
            (_("{mode}: restoration and readiness"), results.readiness_grid(found)),
            *(
                (
                    _("{mode}: at given times"),
                    results.columns_grid(found, columns[at : at + _COLUMNS_A_TABLE], at),
                )
                for at in range(0, len(columns), _COLUMNS_A_TABLE)
            ),
        ]
        for heading, grid in grids:
            if grid.rows:
                yield from (
                    Heading(heading.format(mode=mode), 2),
                    table(grid, _judged_rows(facts, grid.rows)),
                )
    yield _survival_figure(model, by_mode)
    if permanent := select_if_any(model, replace(duty.case(None), permanent_only=True)):
        yield Heading(_("Limit state"), 2)
        yield Paragraph(_("Only the non-restorable elements are taken, in whichever mode they work."))
        grid = results.reliability_grid(figures(permanent))
        yield table(grid, _judged_rows(facts, grid.rows))
    yield Paragraph(results.limit_note(DEFAULT_STEP).replace("^-53", "⁻⁵³"), "note")


def _judged_rows(facts: Facts, rows: Sequence[Sequence[str]]) -> list[int]:
    """Returns the rows of the whole design and its subsystems, in a table whose first column is the id."""
    ids = {str(each.duty.top) for each in facts.required}
    return [index for index, row in enumerate(rows) if row[0] in ids]


def _schemes_used(model: Model) -> set[int]:
    return {part.scheme.id for part in select(model, Case(None)) if part.scheme}


def _repair(part: TreePart, *, shows_scheme: bool) -> str:
    if part.node.scheme is None:
        return ""
    time = format_exact(part.node.repair_time)
    return f"{time} [{part.node.scheme}]" if shows_scheme else time


def _only_in(model: Model, part: TreePart) -> str:
    if not part.node.modes or set(model.mode_indexes) <= set(part.node.modes):
        return ""
    return ", ".join(results.mode_name(model, index) for index in part.node.modes)


def _sources(elements: Sequence[TreePart]) -> Iterator[Block]:
    by_source: dict[str, list[TreePart]] = {}
    for part in elements:
        by_source.setdefault(source_text(part.node.source), []).append(part)
    if unnoted := by_source.pop("", []):
        if not by_source:
            yield Paragraph(_("The elements' lifetimes are the designer's data."))
            return
        by_source[_("The designer's data")] = unnoted
    rows = [[names(parts), source] for source, parts in by_source.items()]
    yield table(Grid((_("Elements"), _("Source of the lifetime")), rows, ()))


def _schemes(model: Model) -> Iterator[Block]:
    used = _schemes_used(model)
    rows = [
        [
            f"[{scheme.id}] {scheme.label}" if len(used) > 1 or not scheme.label else scheme.label,
            *map(format_exact, (scheme.interval, scheme.detect, scheme.coming, scheme.supply)),
        ]
        for scheme in model.schemes
        if scheme.id in used
    ]
    headers = (
        _("Maintenance scheme"),
        _("Maintenance period, h"),
        _("Request delay, h"),
        _("Crew arrival, h"),
        _("Spares supply, h"),
    )
    if rows:
        yield table(Grid(headers, rows, range(1, 5)))


def _survival_figure(model: Model, by_mode: dict[int, list[PartFigures]]) -> Figure:
    until = time_span(next(iter(by_mode.values()))[0])
    series = [
        Series(
            results.mode_name(model, index),
            survival_points([each.part for each in by_mode[index]], 0, until),
            "dashed" if order else "bold",
        )
        for order, index in enumerate(list(by_mode)[:2])
    ]
    return Figure(
        Chart(axis(_("t, h"), until), axis("P(t)", 1), series),
        _("The chance of working without failure"),
    )
