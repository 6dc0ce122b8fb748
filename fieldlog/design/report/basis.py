"""The report's opening: the object, what is required of it, the method, and the failure criteria."""

from collections.abc import Iterator

from engine.design.tree import Case, select, select_if_any
from fieldlog import __version__
from fieldlog.design.report import parts
from fieldlog.design.report.parts import Facts, bound_with_unit, table
from fieldlog.design.requirements import subsystem_notes
from fieldlog.design.results import Grid, mode_name
from fieldlog.design.stated import DETAILS, SYSTEMS, USUAL_READINESS
from fieldlog.documents.content import Block, Bullets, Fields, Paragraph
from fieldlog.i18n import _
from fieldlog.text.numbers import format_exact, format_number

_IDENTIFYING = ("facility", "address", "customer", "documents", "designer")


def identification(facts: Facts) -> Fields:
    """Returns the fields that name the object. One that the model lacks is a line to fill in."""
    rows = [(_(spec.label), facts.detail(spec.name)) for spec in DETAILS if spec.name in _IDENTIFYING]
    systems = "; ".join(f"{each.name} ({_(SYSTEMS[each.system])})" for each in facts.required if each.system)
    return Fields([*rows[:2], (_("Fire automatics"), systems), *rows[2:]])


def required_values(facts: Facts) -> Iterator[Block]:
    rows = [
        [
            each.required.name,
            facts.formal_name(check.figure),
            bound_with_unit(check.figure, check.bound, is_maximum=check.is_maximum),
        ]
        for each in (*facts.judged[1:], facts.judged[0])
        for check in each.checks
    ]
    yield table(Grid((_("System"), _("Parameter"), _("Required value")), rows, (2,)))
    notes = subsystem_notes(facts.required)
    if any(each.system and each.readiness == USUAL_READINESS[each.system] for each in facts.required):
        notes.append(
            _(
                "The methodology's minimum of readiness is 0.9 for suppression, and 0.8 for alarm and warning systems."
            )
        )
    notes.append(
        _(
            "The values hold under the maintenance, spares and operating conditions given with the results below."
        )
    )
    yield Paragraph(" ".join(notes))


def method(facts: Facts) -> Iterator[Block]:
    message = _(
        "Reliability is calculated from a logical and probabilistic model of the installation, with the program "
        "fieldlog {version}, by the rules of the calculator Reliab. The worst case is taken: an alarm comes at the "
        "end of a maintenance period."
    )
    yield Paragraph(message.format(version=__version__))
    message = _(
        "In service, reliability is checked by Wald's sequential test, as the test programme sets out. Its inputs are "
        "the accept level Rα, taken from the calculated standby MTTF; Rα/Rβ = {ratio}; the producer's risk α = {alpha}; "
        "and the consumer's risk β = {beta}."
    )
    plan = {name: format_number(getattr(facts.plan, name), 4) for name in ("ratio", "alpha", "beta")}
    yield Paragraph(message.format(**plan))
    yield Paragraph(_("Reference documents:"))
    yield Bullets(
        [parts.methodology() + ";", _("the GOST standards of series 27, “Dependability in technics”.")]
    )


def criteria(facts: Facts) -> Iterator[Block]:
    model = facts.model
    elements = [part for part in select(model, Case(None)) if part.node.law]
    yield from parts.failure_criteria()
    yield parts.limit_state()
    if permanent := [part for part in elements if part.node.scheme is None]:
        message = _(
            "Non-restorable equipment, which is renewed outside scheduled maintenance: {names}. "
            "Any other equipment is restored by repair or replacement as part of maintenance."
        )
        yield Paragraph(message.format(names=parts.names(permanent)))
    else:
        yield Paragraph(_("All the equipment is restored as part of maintenance; none is non-restorable."))
    indexes, alarm = (
        model.mode_indexes,
        _("{hours} h").format(hours=format_exact(facts.whole.duty.alarm_hours)),
    )
    if len(indexes) == 1:
        yield Paragraph(_("Modes are not told apart: every element works round the clock, and in an alarm."))
        return
    rows = []
    for index, length in zip(indexes, [_("round the clock"), alarm, *["—"] * len(indexes)], strict=False):
        working = {part.id for part in select_if_any(model, Case(index))}
        idle = [part for part in elements if part.id not in working]
        which = _("all but: {names}").format(names=parts.names(idle)) if idle else _("every element")
        rows.append([mode_name(model, index), length, which])
    yield table(Grid((_("Operating mode"), _("Duration"), _("Elements that work")), rows, ()))
