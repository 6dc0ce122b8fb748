"""The longest maintenance period and the smallest kit that meet the required readiness, in words."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from engine.design import kits
from engine.design.figures import kit_estimate
from engine.design.model import Model
from engine.design.readiness import LONGEST_PERIOD, readiness, scheme_of, with_longest_periods
from engine.design.tree import Case, TreePart, select
from engine.errors import DomainError
from fieldlog.design.refusals import refusal
from fieldlog.design.requirements import Requirements, demands
from fieldlog.design.results import Grid, chance, name_of
from fieldlog.errors import InvalidInput
from fieldlog.i18n import _
from fieldlog.text.numbers import format_exact, format_number


@dataclass(frozen=True, slots=True)
class Solution:
    model: Model  # with the answer put into it
    reached: list[tuple[Requirements, float]]  # the readiness of each part that must have one
    sentences: list[str]

    @property
    def tightest(self) -> tuple[Requirements, float]:
        """The part whose readiness is nearest to its minimum."""
        return min(self.reached, key=lambda pair: pair[1] - pair[0].bounds["min_readiness"])


@dataclass(frozen=True, slots=True)
class PeriodAnswer(Solution):
    @property
    def hours(self) -> int:
        """The shortest of the periods found, if the subsystems have different schemes."""
        return int(min(scheme_of(self.model, each.duty).interval for each, _reached in self.reached))


@dataclass(frozen=True, slots=True)
class KitAnswer(Solution):
    parts: list[tuple[TreePart, TreePart]]  # each sized element as it was, and as it would be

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


def best_period(model: Model, required: Sequence[Requirements]) -> PeriodAnswer:
    """Returns the longest period at which every part has its required readiness."""
    with naming_the_part(required):
        changed = with_longest_periods(model, demands(required))
        reached = _reached(changed, required)
    sentences = []
    for each, after in reached:
        period, present = (scheme_of(design, each.duty).interval for design in (changed, model))
        if period == LONGEST_PERIOD:
            message = _(
                "Even a period of {period} h, a century, gives a readiness of {reached}, above {required}."
            )
        elif len(reached) > 1:
            message = _("a period of {period} h gives a readiness of {reached}, with {required} required.")
        else:
            message = _(
                "The longest maintenance period with a readiness of {required} is {period} h; it gives {reached}."
            )
        found = message.format(period=int(period), reached=chance(after), required=_least(each))
        now = _("The design's {period} h gives {now}.").format(
            period=format_exact(present), now=chance(readiness(model, each.duty))
        )
        sentences.append(_about(each, required, f"{found} {now}"))
    answer = PeriodAnswer(changed, reached, sentences)
    if len(reached) > 1:
        message = _("The longest maintenance period that suits every subsystem is {period} h.")
        sentences.insert(0, message.format(period=answer.hours))
    return answer


def best_kit(model: Model, required: Sequence[Requirements], *, any_element: bool = False) -> KitAnswer:
    """Returns the fewest spares with which every part has its required readiness."""
    with naming_the_part(required):
        kit = kits.smallest_kit_for_all(model, demands(required), any_element=any_element)
        changed = kits.with_kit(model, kit)
        reached = _reached(changed, required)
    message = _(
        "The fewest spares for a readiness of {required}: {total}, giving {reached}. The design has {present}, giving {now}."
    )
    sentences = []
    for each, after in reached:
        total, present = (
            sum(part.node.kit for part in select(design, each.duty.case(None))) for design in (changed, model)
        )
        now = chance(readiness(model, each.duty))
        found = message.format(
            required=_least(each), total=total, reached=chance(after), present=present, now=now
        )
        sentences.append(_about(each, required, found))
    pairs = zip(select(model, Case(None)), select(changed, Case(None)), strict=True)
    return KitAnswer(changed, reached, sentences, [pair for pair in pairs if pair[0].id in kit])


def harmed(before: Model, after: Model, required: Sequence[Requirements]) -> list[str]:
    """Returns a warning for each part that had its required readiness and loses it by the change."""
    message = _("With this answer {name} falls to a readiness of {reached}, below its {required}.")
    try:
        pairs = list(zip(_reached(before, required), _reached(after, required), strict=True))
    except DomainError:  # a design with a part that has no readiness has none to lose
        return []
    return [
        message.format(name=each.name, reached=chance(new), required=_least(each))
        for (each, old), (_each, new) in pairs
        if new < each.bounds["min_readiness"] <= old
    ]


@contextmanager
def naming_the_part(required: Sequence[Requirements]) -> Iterator[None]:
    """Turns a search's error into InvalidInput that names the subsystem whose readiness is out of reach."""
    try:
        yield
    except DomainError as error:
        parts = (each for each in required if each.readiness and each.duty.top == error.details.get("node"))
        message = (
            refusal(error) if (part := next(parts, None)) is None else _about(part, required, refusal(error))
        )
        raise InvalidInput.at(error.parameter, message) from None


def _reached(model: Model, required: Sequence[Requirements]) -> list[tuple[Requirements, float]]:
    return [(each, readiness(model, each.duty)) for each in required if each.readiness is not None]


def _least(part: Requirements) -> str:
    return format_exact(part.bounds["min_readiness"])


def _about(part: Requirements, required: Sequence[Requirements], text: str) -> str:
    return f"{part.name}: {text}" if len(required) > 1 or part.duty.top else text
