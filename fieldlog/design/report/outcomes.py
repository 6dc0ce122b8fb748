"""The report's results beside the required values, its conclusion, and the design's margins."""

from collections.abc import Iterator

from engine.design.figures import figures, spares_availabilities
from engine.design.readiness import stage_readiness, stages
from engine.design.tree import Case, select
from fieldlog.design import results
from fieldlog.design.answers import best_kit, best_period
from fieldlog.design.report.operation import operating_conditions
from fieldlog.design.report.parts import Facts, bound_with_unit, table, with_unit
from fieldlog.design.requirements import Check, Judged, verdict
from fieldlog.design.results import Grid, chance
from fieldlog.documents.content import Block, Bullets, Heading, Paragraph
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.text.numbers import format_exact, format_number

Row = list[str]


def resulting_values(facts: Facts) -> Iterator[Block]:
    yield Heading(_("Reliability"), 2)
    yield from _reliability(facts)
    if facts.totals["period"]:
        yield Heading(_("Maintenance system"), 2)
        rows = [_row(facts, facts.judged[0], key) for key in ("period", "arrival", "detection", "mttr")]
        yield table(Grid(_headers(), rows, (1, 2)))
    yield Heading(_("Spares system (SPTA)"), 2)
    yield from _spares(facts)
    yield Heading(_("Operating conditions"), 2)
    yield from operating_conditions(facts)


def conclusion(facts: Facts) -> Iterator[Block]:
    if all(each.met for each in facts.judged):
        yield Paragraph(_("The design conforms: it meets every requirement for reliability."), "strong")
        return
    yield Paragraph(verdict(facts.judged), "strong")
    message = _("{system}: {parameter} is {value}, against the required {bound}.")
    reasons = [
        message.format(
            system=each.required.name,
            parameter=_lower(facts.formal_name(check.figure)),
            value=_value(check) if check.value is not None else _("no data"),
            bound=bound_with_unit(check.figure, check.bound, is_maximum=check.is_maximum),
        )
        for each in facts.judged
        for check in each.checks
        if not check.met
    ]
    yield Bullets(reasons)


def margins(facts: Facts) -> Iterator[Block]:
    """Yields what a designer could change: the weakest elements, the longest period, the smallest kit."""
    model = facts.model
    standby = figures(select(model, facts.whole.duty.case(model.mode_indexes[0])))
    if (weakest := results.weakest_grid(standby)).rows:
        yield Heading(_("What costs the most reliability"), 2)
        yield table(weakest)
    yield Heading(_("The longest maintenance period"), 2)
    try:
        yield from map(Paragraph, best_period(model, facts.required).sentences)
    except UserError as error:
        yield Paragraph(str(error))
    if facts.totals["spares"]:
        yield Heading(_("The smallest spares kit"), 2)
        try:
            answer = best_kit(model, facts.required)
        except UserError as error:
            yield Paragraph(str(error))
        else:
            yield from map(Paragraph, answer.sentences)
            yield table(answer.grid)


def _headers() -> tuple[str, ...]:
    return _("Parameter"), _("Calculated value"), _("Required value"), _("State")


def _reliability(facts: Facts) -> Iterator[Block]:
    rows: list[Row] = []
    headings = []
    for each in (*facts.judged[1:], facts.judged[0]):
        is_whole = each is facts.judged[0]
        if len(facts.judged) > 1:
            headings.append(len(rows))
            rows.append([_("The installation as a whole") if is_whole else each.required.name, "", "", ""])
        if each.required.readiness is not None:
            rows += _readiness_rows(facts, each)
        keys = ["mttf", "mttr", "service_life"] if is_whole else []
        # The whole design's arrival and detection stand in the table of the maintenance system.
        elsewhere = {
            "readiness",
            *keys,
            *(("arrival", "detection") if is_whole and each.totals["period"] else ()),
        }
        keys += [check.figure for check in each.checks if check.figure not in elsewhere]
        for key in keys:
            rows.append(_row(facts, each, key))
            mttf, mttr = each.totals["mttf"], each.totals["mttr"]
            if key == "mttf" and mttf is not None and mttr is not None:
                rows.append(
                    [_("Mean time between failures, MTBF (standby)"), with_unit(key, mttf + mttr), "—", ""]
                )
    yield table(Grid(_headers(), rows, (1, 2)), headings)
    note = _(
        "Readiness through an alarm is the readiness on standby at the end of a maintenance period, when a failure is "
        "likeliest, times the readiness in the alarm mode. The service life is the limit state of the non-restorable elements."
    )
    yield Paragraph(note, "note")


def _readiness_rows(facts: Facts, judged: Judged) -> Iterator[Row]:
    row = _row(facts, judged, "readiness")
    if (
        judged.totals["readiness"] is not None
        and len(found := stages(facts.model, judged.required.duty)) == 2
    ):
        standby, alarm = (chance(stage_readiness(*stage)) for stage in found)
        label = _("Operational readiness through {period} h (standby)").format(
            period=format_exact(found[0][1])
        )
        yield [label, standby, "—", ""]
        row[1] = f"{standby}\u00a0×\u00a0{alarm} =\u00a0{row[1]}"
    yield row


def _row(facts: Facts, judged: Judged, figure: str) -> Row:
    name = facts.formal_name(figure)
    if (check := next((each for each in judged.checks if each.figure == figure), None)) is None:
        return [name, with_unit(figure, judged.totals[figure]), "—", ""]
    return [
        name,
        _value(check),
        bound_with_unit(figure, check.bound, is_maximum=check.is_maximum),
        check.state_text,
    ]


def _value(check: Check) -> str:
    return with_unit(check.figure, check.value, "" if check.met or check.value is None else check.value_text)


def _spares(facts: Facts) -> Iterator[Block]:
    whole = select(facts.model, Case(None))
    if not (stocked := [part for part in whole if part.node.kit]):
        yield Paragraph(_("The design has no spares."))
        return
    supplies = sorted({part.scheme.supply for part in stocked if part.scheme})
    supply = _("{hours} h").format(hours="; ".join(map(format_exact, supplies)))
    place = facts.detail("kit_place") or _(
        "At the facility, or with the service company if the kit's contents, its supply time and the MTTR stay as designed"
    )
    rows = [
        [_("Type of kit"), _("Single kit, for this installation")],
        [_("Where the kit is kept"), place],
        [
            _("Replenishment"),
            _("Continuous, by the level of stock: at its threshold an item is ordered up to full"),
        ],
        [_("Supply time"), f"≤\u00a0{supply}" if supplies else "—"],
        [facts.formal_name("k_spares"), chance(facts.totals["k_spares"])],
        [_("Availability of the spares kit (all elements)"), chance(spares_availabilities(whole)[0])],
    ]
    yield table(Grid((_("Parameter"), _("Value")), rows, ()))
    rows = [
        [
            results.name_of(part),
            *map(str, (part.node.count, part.node.kit)),
            format_number(100 * part.node.kit / part.node.count, 1, trim=False),
            str(part.node.threshold),
        ]
        for part in stocked
    ]
    headers = (_("Element"), _("Installed"), _("Kit size"), _("Share of those installed, %"), _("Reorder at"))
    yield Heading(_("Contents of the kit"), 2)
    yield table(Grid(headers, rows, range(1, 5)))
    if repeated := [results.name_of(part) for part in stocked if part.copies > part.node.count]:
        message = _("These stand in a repeated node, and each copy of it has such a kit: {names}.")
        yield Paragraph(message.format(names="; ".join(repeated)), "note")
    if facts.whole.duty.textbook_spares:
        note = _(
            "Spares are counted as in the textbook, one more than in Reliab. The test programme keeps Reliab's count."
        )
        yield Paragraph(note, "note")


def _lower(text: str) -> str:
    return text[:1].lower() + text[1:]
