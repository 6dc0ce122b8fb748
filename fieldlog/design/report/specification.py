"""A draft of the reliability section of the specification that the customer gives the designer."""

import math
from collections.abc import Iterator

from fieldlog.design.report import parts
from fieldlog.design.report.parts import Facts, bound_with_unit, table
from fieldlog.design.results import Grid
from fieldlog.design.stated import BOUNDS
from fieldlog.documents.content import Block, Bullets, Heading, Paragraph
from fieldlog.i18n import _
from fieldlog.plans.spans import YEAR_HOURS
from fieldlog.text.names import in_a_sentence
from fieldlog.text.numbers import format_number

# A specification bounds these. Where the model states no bound, the draft proposes one that the design meets.
_EXPECTED = ("min_mttf", "max_mttr", "max_arrival", "max_detection", "min_service_life")


def specification(facts: Facts) -> Iterator[Block]:
    sections = (
        (_("Indicators and their values"), _indicators(facts)),
        (_("Criteria of failure and of the limit state"), [*parts.failure_criteria(), parts.limit_state()]),
        (_("How conformity is assessed"), _assessment(facts)),
        (_("How reliability is to be ensured"), _means(facts)),
    )
    for number, (heading, content) in enumerate(sections, 1):
        yield Heading(f"{number}. {heading}", 2)
        yield from content


def proposed_bound(name: str, value: float) -> float:
    """Returns a round bound that the value meets: whole years for a life, and otherwise two digits."""
    if name == "min_service_life" and value >= YEAR_HOURS:
        return math.floor(value / YEAR_HOURS) * YEAR_HOURS
    if name in ("max_arrival", "max_detection"):
        return value
    unit = 10.0 ** (math.floor(math.log10(value)) - 1)
    return float(f"{(math.ceil if name.startswith('max') else math.floor)(value / unit) * unit:.2g}")


def _indicators(facts: Facts) -> Iterator[Block]:
    whole = facts.whole
    proposed = {
        name: proposed_bound(name, value)
        for name in _EXPECTED
        if name not in whole.bounds and (value := facts.totals[name[4:]])
    }
    # The methodology's order: complex indicators, then freedom from failure and repair, then durability.
    order = sorted((spec.name for spec in BOUNDS), key=lambda name: name == "min_service_life")
    rows = []
    for each in (*facts.required[1:], whole):
        marked = proposed if each is whole else {}
        bounds = {**each.bounds, **marked}
        for name in filter(bounds.__contains__, order):
            bound = bound_with_unit(name[4:], bounds[name], is_maximum=name.startswith("max"))
            rows.append(
                [each.name, facts.formal_name(name[4:]), bound + ("\u00a0*" if name in marked else "")]
            )
    yield Paragraph(
        _("In its conditions and modes of operation, the fire automatics shall have these values:")
    )
    yield table(Grid((_("System"), _("Parameter"), _("Required value")), rows, (2,)))
    if proposed:
        yield Paragraph(_("* Proposed from the calculation, for the customer to confirm."), "note")


def _assessment(facts: Facts) -> Iterator[Block]:
    plan = {name: format_number(getattr(facts.plan, name), 4) for name in ("ratio", "alpha", "beta")}
    message = _("Conformity to item 1 is assessed by the {methodology}:")
    yield Paragraph(message.format(methodology=parts.methodology()))
    yield Bullets(
        [
            _(
                "at the design stage, by calculation from the reliability data of the components and from statistics;"
            ),
            _("in service, by calculation and experiment, with a sequential test."),
        ]
    )
    level = (
        _("The accept level Rα is the calculated standby MTTF, which shall meet item 1.")
        if facts.credit_spares
        else _("The accept level Rα is the standby MTTF calculated without credit for spares.")
    )
    risks = _("Rα/Rβ = {ratio}; the producer's risk α = {alpha}; the consumer's risk β = {beta}.")
    yield Paragraph(f"{level} {risks.format(**plan)}")


def _means(facts: Facts) -> Iterator[Block]:
    items = [_("The design shall set the period of scheduled maintenance, and justify it by calculation.")]
    if facts.totals["spares"]:
        items.append(
            _(
                "The design shall set the contents of a single spares kit, its reorder thresholds and its supply time."
            )
        )
    if monitoring := facts.monitoring():
        items.append(f"{_('Monitoring of the technical state')}: {in_a_sentence(monitoring)}")
    items.append(
        _("Failures, repairs, maintenance and the use of spares shall be logged from commissioning on.")
    )
    if conditions := facts.detail("conditions"):
        items.append(f"{_('Other operating conditions')}: {conditions}")
    yield Bullets(items)
