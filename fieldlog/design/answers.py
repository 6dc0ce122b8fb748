"""The longest maintenance period and the smallest kit that meet a required readiness, in words."""

from dataclasses import dataclass

from engine.design import kits
from engine.design.figures import kit_estimate
from engine.design.model import Model, walk
from engine.design.readiness import LONGEST_PERIOD, longest_period, readiness, with_period
from engine.design.tree import Case, Part, select
from fieldlog.design.refusals import worded
from fieldlog.design.requirements import Requirements
from fieldlog.design.results import Grid, chance, name_of
from fieldlog.i18n import _
from fieldlog.text.numbers import format_exact, format_number


@dataclass(frozen=True, slots=True)
class PeriodAnswer:
    model: Model  # with this period
    hours: int
    readiness: float
    sentence: str


@dataclass(frozen=True, slots=True)
class KitAnswer:
    model: Model  # with this kit
    parts: list[tuple[Part, Part]]  # each sized element as it was, and as it would be
    readiness: float
    sentence: str

    @property
    def grid(self) -> Grid:
        rows = [
            [name_of(old), str(old.node.count), format_number(kit_estimate(old))]
            + [str(number) for number in (old.node.kit, new.node.kit, new.node.threshold)]
            for old, new in self.parts
        ]
        headers = (
            _("Element"),
            _("Installed"),
            _("Per period"),
            _("Kit now"),
            _("Smallest"),
            _("Reorder at"),
        )
        return Grid(headers, rows, range(1, 6))


def best_period(model: Model, required: Requirements) -> PeriodAnswer:
    with worded():
        period = longest_period(model, required.duty, required.readiness)
        changed = with_period(model, float(period))
        now, reached = readiness(model, required.duty), readiness(changed, required.duty)
    if period == LONGEST_PERIOD:
        message = _(
            "Even a period of {period} h, a century, gives a readiness of {reached}, above {required}."
        )
    else:
        message = _(
            "The longest maintenance period with a readiness of {required} is {period} h; it gives {reached}."
        )
    present = next(scheme.interval for scheme in model.schemes if scheme.id == model.root.scheme)
    sentences = (
        message.format(period=period, reached=chance(reached), required=format_exact(required.readiness)),
        _("The design's {period} h gives {now}.").format(period=format_exact(present), now=chance(now)),
    )
    return PeriodAnswer(changed, period, reached, " ".join(sentences))


def best_kit(model: Model, required: Requirements, *, any_element: bool = False) -> KitAnswer:
    with worded():
        kit = kits.smallest_kit(model, required.duty, required.readiness, any_element=any_element)
        changed = kits.with_kit(model, kit)
        now, reached = readiness(model, required.duty), readiness(changed, required.duty)
    pairs = zip(select(model, Case(None)), select(changed, Case(None)), strict=True)
    sentence = _(
        "The fewest spares for a readiness of {required}: {total}, giving {reached}. The design has {present}, giving {now}."
    ).format(
        required=format_exact(required.readiness),
        total=sum(kit.values()),
        reached=chance(reached),
        present=sum(node.kit for _address, node in walk(model.root)),
        now=chance(now),
    )
    return KitAnswer(changed, [pair for pair in pairs if pair[0].id in kit], reached, sentence)
