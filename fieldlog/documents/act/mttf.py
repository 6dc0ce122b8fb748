"""The required, the designed and the tested MTTF, and how they relate."""

from collections.abc import Iterator
from math import isclose
from typing import Protocol

from fieldlog.assessment.result import Assessment
from fieldlog.documents.act.cells import mttf_text
from fieldlog.documents.content import Block, Fields, Paragraph
from fieldlog.i18n import _
from fieldlog.records.paperwork_edits import details_of
from fieldlog.records.settings import AgreedPlan

# An MTTF typed from a design report is rounded, and Reliab's is high by half its time step.
_SAME_WITHIN = 0.005


class DesignFigures(Protocol):
    """What the act needs from a test's design model. `fieldlog.design.handover` supplies it."""

    @property
    def mttf(self) -> float: ...

    @property
    def mttf_without_spares(self) -> float: ...

    @property
    def required_mttf(self) -> float | None: ...

    def spares_credit_warning(self, mttf: float, plan: AgreedPlan, *, advice: bool = True) -> str: ...


def mttf_levels(result: Assessment, design: DesignFigures | None) -> Iterator[Block]:
    tested = result.log.settings.mttf
    details = details_of(result.log)
    required = details.required_mttf or (design.required_mttf if design else None)
    designed = design.mttf if design else details.design_mttf or tested
    yield Fields(
        [
            (
                _("Required MTTF (specification)"),
                _("at least {hours}").format(hours=mttf_text(required)) if required else "",
            ),
            (_("Design MTTF"), mttf_text(designed)),
            (_("MTTF under test (accept level Rα)"), mttf_text(tested)),
            (_("Reject level Rβ"), mttf_text(tested / result.plan.ratio)),
        ]
    )
    sentences = []
    if required and designed >= required:
        sentences.append(_("The design MTTF meets the requirement."))
    elif required:
        sentences.append(_("The design MTTF is below the required one."))
    if isclose(tested, designed, rel_tol=_SAME_WITHIN):
        sentences.append(_("The test checks the design MTTF itself."))
    elif design and isclose(tested, design.mttf_without_spares, rel_tol=_SAME_WITHIN):
        message = _(
            "The design MTTF of {designed} treats a swap from the spares kit as no failure. The test counts every "
            "swap, so it checks the MTTF of the same design without credit for spares: {tested}. "
            "Confirming that figure supports the design MTTF, provided that the kit is kept as designed."
        )
        sentences.append(message.format(designed=mttf_text(designed), tested=mttf_text(tested)))
    else:
        sentences.append(_("The MTTF under test was set apart from the design MTTF."))
        if design:
            message = _("Without credit for spares, the design gives {bare}.")
            sentences.append(message.format(bare=mttf_text(design.mttf_without_spares)))
        if required and tested < required:
            sentences.append(
                _(
                    "The MTTF under test is below the required one, so acceptance does not by itself confirm the requirement."
                )
            )
    yield Paragraph(" ".join(sentences))


def unfair_rejection(result: Assessment, design: DesignFigures | None) -> list[str]:
    """Returns, for a rejected test, any warning that an installation built as designed was likely to be rejected."""
    settings = result.log.settings
    if not design or result.decision != "reject":
        return []
    warning = design.spares_credit_warning(settings.mttf, settings.plan, advice=False)
    message = _("The rejection should be read together with these figures from the design.")
    return [f"{message} {warning}"] if warning else []
