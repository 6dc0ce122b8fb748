"""What a test takes from a design model, so that nothing is typed twice."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from engine.design import laws, lifetime
from engine.design.figures import restoration_times
from engine.design.tree import Case, Tree, TreePart, select
from engine.errors import DomainError
from engine.sequential.figures import acceptance_curve
from fieldlog.design.reading import ModelFile, parse_model, read_model
from fieldlog.design.refusals import worded
from fieldlog.design.results import hours, name_of
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.plans.agreed import engine_plan
from fieldlog.records.changes import Change, add
from fieldlog.records.design import Design
from fieldlog.records.fields import build
from fieldlog.records.log import Log
from fieldlog.records.logged import Movement
from fieldlog.records.settings import AgreedPlan
from fieldlog.text.names import name_key
from fieldlog.text.numbers import format_number

# A promise that exceeds what the test will see by less than this is not worth a warning.
_MARGIN = 1.02


@dataclass(frozen=True, slots=True)
class Handover:
    """The figures are those of standby; the kit and the elements are those of every mode."""

    mttf: float
    mttf_without_spares: float
    failure_interval: float  # between failures of any element, backed up or not
    limits: dict[str, float]  # by the names of the test's fields
    kit: tuple[tuple[str, int, int], ...]  # element, size, threshold
    design: Design
    warnings: tuple[str, ...]
    required_mttf: float | None = None  # the least standby MTTF, if the model states one

    def values(self, credit_spares: bool = True) -> dict[str, float]:
        """Returns the test's MTTF and limits by field name. Values that the user gives replace these."""
        return {"mttf": self.mttf if credit_spares else self.mttf_without_spares, **self.limits}

    def changes(self, start: datetime) -> list[Change]:
        """Returns the records that a new test starts with: the copy of the model, and its kit."""
        kits = (
            {"time": start, "movement": "kit", "element": element, "quantity": size, "threshold": threshold}
            for element, size, threshold in self.kit
        )
        return [add(self.design), *(add(build(Movement, kit)) for kit in kits)]

    def overstates(self, mttf: float) -> bool:
        """Returns whether a test of this MTTF would rest on credit for spares."""
        return min(mttf, self.mttf) > _MARGIN * self.mttf_without_spares

    def spares_credit_warning(self, mttf: float, plan: AgreedPlan, *, advice: bool = True) -> str:
        """Returns a warning if an installation exactly as designed may fail a test of this MTTF, or "".

        Without `advice` it gives only the facts, for a test that is over.
        """
        sentences = []
        if self.overstates(mttf):
            message = _(
                "The design MTTF of {mttf} h treats a swap from the spares kit as no failure, but the test counts "
                "every swap. Without credit for spares the MTTF is {bare} h."
            )
            sentences.append(message.format(mttf=hours(self.mttf), bare=hours(self.mttf_without_spares)))
            if risk := _rejection(plan, self.mttf_without_spares / mttf):
                message = _("An installation exactly as designed would be rejected with a chance of {risk}.")
                sentences.append(message.format(risk=risk))
        if self.mttf_without_spares > _MARGIN * self.failure_interval < mttf:
            message = _(
                "With backed-up elements, such as mains and batteries, something fails about every {interval} h."
            )
            sentences.append(message.format(interval=hours(self.failure_interval)))
            if advice:
                sentences.append(_("Agree beforehand which of those failures count."))
        return " ".join(sentences)


def read_handover(path: Path) -> Handover:
    return handover(read_model(path))


def stored_handover(log: Log) -> Handover | None:
    """Returns the handover of the model that the test keeps; None if it has none that can be worked out."""
    if not (designs := log.of(Design)):
        return None
    try:
        return handover(parse_model(designs[-1].record.xml, designs[-1].record.file_name))
    except UserError:  # such a model must not bar an act or a repeat test
        return None


def handover(file: ModelFile) -> Handover:
    """Returns what a test takes from the model."""
    model, mode = file.model, file.model.mode_indexes[0]
    with worded():
        standby, bare, whole = (
            select(model, case) for case in (Case(mode), Case(mode, no_spares=True), Case(None))
        )
    elements = _by_name(whole)
    kit = (
        (name, sum(part.node.kit for part in parts), sum(part.node.threshold for part in parts))
        for name, parts in elements.items()
    )
    design = {
        "file_name": file.name,
        "xml": file.text,
        "elements": tuple(elements),
        "counts": tuple(sum(part.copies for part in parts) for parts in elements.values()),
        "failure_rates": tuple(sum(map(_failure_rate, parts)) for parts in elements.values()),
    }
    return Handover(
        mttf=_rounded(lifetime.mttf(standby, root_only=True)[0]),
        mttf_without_spares=_rounded(lifetime.mttf(bare, root_only=True)[0]),
        failure_interval=1 / sum(map(_failure_rate, standby)),
        limits=_limits(standby),
        kit=tuple(each for each in kit if each[1]),
        design=build(Design, design),
        warnings=(*file.warnings, *_cautions(whole)),
        required_mttf=dict(model.root.required).get("min_mttf"),
    )


def _cautions(whole: Tree) -> Iterator[str]:
    if whole[0].scheme is None:
        yield _("The top node has no maintenance scheme, so the model gives the test no limits.")
    if repeated := [name_of(part) for part in whole if part.node.kit and part.copies > part.node.count]:
        message = _(
            "The design's figures give each copy of a node a kit of its own, but the test takes one kit for all: "
            "{names}. Log a larger kit if the site holds more."
        )
        yield message.format(names=", ".join(repeated))


def _by_name(tree: Tree) -> dict[str, list[TreePart]]:
    """Returns the elements grouped by name, because the log cannot tell apart two with the same name."""
    spellings: dict[str, str] = {}
    elements: dict[str, list[TreePart]] = {}
    for part in tree:
        if part.node.law:
            name = name_of(part)
            elements.setdefault(spellings.setdefault(name_key(name), name), []).append(part)
    return elements


def _failure_rate(part: TreePart) -> float:
    """Returns the failures an hour in the long run, when each failed copy is replaced."""
    return part.copies / laws.mean_life(part.node.law) if part.node.law else 0.0


def _limits(standby: Tree) -> dict[str, float]:
    """Returns the test's limits. A time of zero means that the design left it out, so it sets no limit."""
    if (scheme := standby[0].scheme) is None:
        return {}
    limits = {
        "max_detection": scheme.detect,
        "max_arrival": scheme.coming,
        "max_restoration": _rounded(restoration_times(standby)[0]),
        "max_supply": scheme.supply,
        "max_maintenance_period": scheme.interval,
    }
    return {name: limit for name, limit in limits.items() if limit}


def _rounded(value: float) -> float:
    """Rounds to the 7 digits that are accurate, so that every computer gets the same number."""
    return float(f"{value:.7g}")


def _rejection(plan: AgreedPlan, true_mttf: float) -> str:
    try:
        percent = 100 * (1 - acceptance_curve(engine_plan(plan), [max(true_mttf, 1e-6)])[0])
    except DomainError:  # a plan too vast to work out; the warning stands without the figure
        return ""
    return f"> {format_number(99.9)}%" if percent > 99.9 else f"{format_number(percent, 1)}%"


def repeat_test_warning(earlier: Log, mttf: float, plan: AgreedPlan, *, keep_model: bool) -> str:
    """Returns a warning if the repeat test keeps an MTTF that takes credit for spares."""
    taken = stored_handover(earlier) if keep_model or mttf == earlier.settings.mttf else None
    return taken.spares_credit_warning(mttf, plan) if taken else ""
