"""The test programme: who tests, from when, what is logged, and how the decision is taken."""

from collections.abc import Iterator

from engine.sequential.plan import Plan
from fieldlog.design.handover import Handover, handover
from fieldlog.design.mttf_choices import choices_text
from fieldlog.design.report.parts import Facts, failure_criteria, table, with_unit
from fieldlog.design.results import Grid, hours
from fieldlog.documents.content import Block, Bullets, Figure, Heading, Paragraph
from fieldlog.documents.wald import wald_chart
from fieldlog.i18n import _
from fieldlog.plans import wording
from fieldlog.plans.agreed import engine_plan, exact_figures
from fieldlog.plans.spans import format_span
from fieldlog.records.limits import short_month_warning
from fieldlog.text.numbers import format_hours, format_number
from fieldlog.views.plot import plan_plot


def programme(facts: Facts) -> Iterator[Block]:
    taken = handover(facts.file)
    sections = (
        (_("Purpose and timing"), _purpose()),
        (_("The commission"), _commission()),
        (_("Start of the test"), _start()),
        (_("What is recorded"), _records()),
        (_("Checking the mean time to failure"), _sequential_test(facts, taken)),
        (_("Checking the other indicators"), _indicators(facts, taken)),
        (_("The decision"), _decision()),
    )
    for heading, content in sections:
        yield Heading(heading, 2)
        yield from content


def _purpose() -> Iterator[Block]:
    yield Paragraph(
        _(
            "The test shows whether the installed fire automatics is as reliable as designed. It begins at "
            "commissioning, and is held again at each re-certification for further service. Throughout it, the "
            "installation gets all the upkeep that the design, the regulations and the manufacturers prescribe."
        )
    )


def _commission() -> Iterator[Block]:
    yield Paragraph(
        _(
            "The customer's representative chairs the commission. Its members represent the service company and "
            "the design supervision, and the customer may appoint others."
        )
    )
    yield Paragraph(
        _(
            "The customer keeps the act of any earlier test and shows it to the commission. If that test failed, "
            "the commission also gets the documents with the changes made since: to the design, the operating "
            "conditions or the maintenance."
        )
    )


def _start() -> Iterator[Block]:
    yield Paragraph(
        _("The test starts when the first scheduled maintenance and preventive repair ends. By then:")
    )
    yield Bullets(
        [
            _("the installation is sound and on standby;"),
            _("the staff are trained to work with it in every mode;"),
            _("the spares kit is full;"),
            _("all the operating documents are at the workplace;"),
            _("the repair staff are qualified, and know the design and the manufacturers' documents."),
        ]
    )


def _records() -> Iterator[Block]:
    yield from failure_criteria()
    yield Paragraph(_("The failed element is repaired or replaced, and the test goes on. The log records:"))
    yield Bullets(
        [
            _("when each failure was detected, and its cause;"),
            _("when the request reached the service company, and when the crew arrived;"),
            _("when the repair began and ended, or how long it took;"),
            _("the name and number of spares taken and received, and how long their supply took;"),
            _("each scheduled maintenance."),
        ]
    )
    yield Paragraph(_("These failures are recorded but not counted:"))
    yield Bullets(
        [
            _("a dependent failure that came together with an independent one;"),
            _(
                "a failure from an outside influence that the specification and the design did not provide for;"
            ),
            _("a failure caused by staff who broke the instructions for operation, maintenance or repair."),
        ]
    )


def _sequential_test(facts: Facts, taken: Handover) -> Iterator[Block]:
    plan, mttf = engine_plan(facts.plan), taken.values(facts.credit_spares)["mttf"]
    required = facts.whole.bounds.get("min_mttf")
    rows = [(_("Required standby MTTF"), format_hours(required, 0))] if required else []
    rows += [
        (_("Designed standby MTTF"), format_hours(taken.mttf, 0)),
        (
            _("Accept level Rα") if facts.credit_spares else _("Accept level Rα, without credit for spares"),
            format_hours(mttf, 0),
        ),
        (_("Reject level Rβ"), format_hours(mttf / plan.ratio, 0)),
        *_plan_rows(plan),
    ]
    if exact := exact_figures(plan):
        rows.append((_("Mean length if the MTTF holds"), format_span(exact.at_accept_level.mean, mttf)))
    yield table(Grid((_("Parameter"), _("Value")), rows, (1,)))
    if warning := taken.spares_credit_warning(mttf, facts.plan):
        yield Paragraph(warning, "boxed")
    if taken.overstates(mttf):
        message = _("To avoid that rejection, agree to test the MTTF without credit for spares, {mttf} h.")
        yield Paragraph(message.format(mttf=hours(taken.mttf_without_spares)))
        yield Bullets(choices_text(taken, facts.plan).splitlines())
    elif taken.overstates(taken.mttf):
        yield Paragraph(
            _(
                "The designed MTTF treats a swap from the kit as no failure, but the test counts every swap. So the "
                "test checks the MTTF without credit for spares, and the indicators below check that the kit is kept up."
            )
        )
    yield Figure(wald_chart(plan_plot(plan)), _("The plan of the test"))
    sentences = [
        _(
            "The plot has R, the operating time divided by Rα, across, and L, the number of counted failures, up."
        ),
        wording.rule_sentence(plan, mttf),
    ]
    if plan.rule == "at-failure":
        sentences.append(_("Crossing the accept line between failures does not by itself end the test."))
    sentences.append(
        _("Acceptance confirms the MTTF; rejection means that it does not conform to the design.")
    )
    yield Paragraph(" ".join(sentences))
    if plan.steps:
        yield table(Grid(*wording.boundary_table(plan, mttf), range(3)))
    yield Paragraph(" ".join(filter(None, (wording.risks_sentence(plan), wording.risks_remark(plan)))))


def _plan_rows(plan: Plan) -> Iterator[tuple[str, str]]:
    def listed(*values: float, decimals: int = 5) -> str:
        return "; ".join(format_number(value, decimals) for value in values)

    yield "Rα/Rβ", listed(plan.ratio)
    yield _("Producer's risk α"), listed(plan.alpha)
    yield _("Consumer's risk β"), listed(plan.beta)
    if not plan.steps:
        yield _("Slope of the lines, a"), listed(plan.a)
        yield _("Reject line: l0; l0′"), listed(plan.l0, -plan.l0 / plan.a)
        yield _("Accept line: r0; r0′"), listed(plan.r0, -plan.a * plan.r0)
        yield _("Lower bound of the mean length, Rmin"), listed(plan.rmin)


def _indicators(facts: Facts, taken: Handover) -> Iterator[Block]:
    labels = {
        "max_maintenance_period": facts.formal_name("period"),
        "max_arrival": facts.formal_name("arrival"),
        "max_restoration": facts.formal_name("mttr"),
        "max_detection": facts.formal_name("detection"),
        "max_supply": _("Mean time to replenish the spares kit"),
    }
    rows = [
        [label, "", f"≤\u00a0{with_unit('period', taken.limits[name])}"]
        for name, label in labels.items()
        if name in taken.limits
    ]
    if not rows:
        yield Paragraph(_("The top node has no maintenance scheme, so the model gives the test no limits."))
        return
    yield Paragraph(_("Once the sequential test has accepted, the means from the log are entered here."))
    yield table(Grid((_("Parameter"), _("Observed value"), _("Required value")), rows, (1, 2)))
    if warning := short_month_warning(taken.limits.get("max_maintenance_period")):
        yield Paragraph(warning, "note")


def _decision() -> Iterator[Block]:
    yield Paragraph(
        _(
            "The installation conforms if the sequential test accepts and every indicator meets its required value. "
            "One negative result is enough for a negative decision. The commission then either has the design "
            "corrected and the test repeated, or declares the installation nonconforming."
        )
    )
    yield Paragraph(_("The commission records its results in a test act."))
