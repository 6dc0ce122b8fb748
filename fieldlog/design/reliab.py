"""Reliab's report files. Scripts read them, so their words and numbers do not follow the language."""

import csv
import io
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from engine.design import kits, lifetime
from engine.design.figures import DEFAULT_STEP, Figures, kit_estimate
from engine.design.model import Model, walk
from engine.design.readiness import Duty, readiness
from engine.design.survival import curves
from engine.design.tree import Case, Tree, select
from engine.errors import DomainError
from engine.sequential.plan import Plan
from fieldlog.design.refusals import refusal
from fieldlog.design.results import column_name

# Of one element's file, and of all of them together.
MAX_STEPS = 100_000
MAX_ROWS = 3_000_000

Row = Sequence[object]


@dataclass(frozen=True, slots=True)
class Times:
    start: float
    end: float
    step: float

    @property
    def steps(self) -> int:
        return math.floor((self.end - self.start) / self.step * (1 + 1e-12))

    def stride(self, files: int) -> int:
        """How many steps make one row of the files over time."""
        return max(1, math.ceil(self.steps / min(MAX_STEPS, MAX_ROWS // files)))


def automatic_end(tree: Tree) -> float:
    """When the longest-lived part has reached its limit state."""
    return float(np.ceil(np.nanmax(lifetime.limit_times(tree, DEFAULT_STEP)))) or 1.0


def computed_kit(model: Model, required: float, textbook: bool) -> tuple[kits.Kit, str]:
    """The smallest kit. Where there is none: the present kit raised to the first estimate, and the reason."""
    try:
        return kits.smallest_kit(model, Duty(textbook_spares=textbook), required), ""
    except DomainError as error:
        having = (part for part in select(model, Case(None)) if part.node.kit)
        sizes = {
            part.id: max(part.node.kit, min(kits.MAX_SEARCHED, math.ceil(kit_estimate(part) or 0)))
            for part in having
        }
        return sizes, refusal(error)


def with_computed_kit(
    model: Model, kit: kits.Kit, required: float | None, textbook: bool, *, may_shrink: bool
) -> Model:
    """A kit that keeps its size keeps its threshold too, unless that would miss the required readiness."""
    present = [node.kit for _address, node in walk(model.root)]
    sizes = kit if may_shrink else {id_: max(size, present[id_]) for id_, size in kit.items()}
    changed = kits.with_kit(model, {id_: size for id_, size in sizes.items() if size != present[id_]})
    if required is not None and readiness(changed, Duty(textbook_spares=textbook)) < required:
        return kits.with_kit(model, sizes)
    return changed


def main_report(
    model: Model,
    results: Sequence[Figures],
    kit: Mapping[int, int],
    plan: Plan,
    settings: Iterable[tuple[str, object]],
) -> Iterator[Row]:
    schemes = [
        (each.id, _text(each.label), *map(number, (each.interval, each.detect, each.coming, each.supply)))
        for each in model.schemes
    ]
    sections: Mapping[str, Iterable[Row]] = {
        "Settings": ((name, _text(value) if isinstance(value, str) else value) for name, value in settings),
        "Maintenance schemes": [("ID", "Name", "Period", "Detect", "MTTA", "Sypply"), *schemes],
        "Operation modes": [("Index", "Label"), *((mode.index, _text(mode.label)) for mode in model.modes)],
        "Tree": _tree(results),
        "Calculation model": _calculation(model, results),
        "Maintenance model": _maintenance(results, kit),
        "Sequential plan": _plan(plan, results[0].mttf),
    }
    for title, rows in sections.items():
        yield (f"{title}:",)
        yield from rows
        yield ()


def curve_reports(tree: Tree, times: Times, separator: str) -> Iterator[tuple[int, bytes]]:
    """Each part's id and file."""
    at = times.start + times.step * np.arange(0, times.steps + 1, times.stride(len(tree)), dtype=float)
    found, shown = curves(tree, at), [number(time) for time in at.tolist()]
    for row, part in enumerate(tree):
        columns = (
            [f"{value:.9g}" if value < math.inf else "" for value in each[row].tolist()] for each in found
        )
        yield (
            part.id,
            encoded([("t", "P(t)", "f(t)", "lambda(t)"), *zip(shown, *columns, strict=True)], separator),
        )


def encoded(rows: Iterable[Row], separator: str) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    return text.getvalue().encode(errors="replace")


def number(value: float | None) -> str:
    return "" if value is None else f"{value:.12g}"


def _ids(results: Sequence[Figures], each: Figures) -> tuple[int, int]:
    return each.part.id, -1 if each.part.parent is None else results[each.part.parent].part.id


def _tree(results: Sequence[Figures]) -> Iterator[Row]:
    yield "ID", "PID", "Type", "Count_or", "Count_and", "Distr", "Med", "Dev", "Repair", "Label"
    for each in results:
        node = each.part.node
        counts = (1, node.count) if node.parallel else (node.count, 1)
        law = (node.law.distr, number(node.law.med), number(node.law.dev)) if node.law else ("", "", "")
        repair = "" if node.scheme is None else number(node.repair_time)
        yield *_ids(results, each), node.kind, *counts, *law, repair, _text(node.label)


def _calculation(model: Model, results: Sequence[Figures]) -> Iterator[Row]:
    pt, kogt = (
        [at for at, column in enumerate(model.columns) if column.kind == kind] for kind in ("pt", "kogt")
    )
    pt_names, kogt_names = ([_text(column_name(model.columns[at])) for at in each] for each in (pt, kogt))
    yield (
        "ID",
        "PID",
        "Tm",
        "P(Tm)",
        *pt_names,
        "Kiaf",
        *kogt_names,
        "Kaf.",
        "Kaf",
        "MTTF",
        "MTBF",
        "Tlim",
        "Label",
    )
    for each in results:
        k = each.k_availability
        supplied = None if k is None or each.k_spares is None else k * each.k_spares
        chances = (
            each.p_period,
            *(each.columns[at] for at in pt),
            each.k_readiness,
            *(each.columns[at] for at in kogt),
            supplied,
            k,
        )
        lives = (each.mttf, each.mtbf, each.t_limit)
        yield (
            *_ids(results, each),
            number(each.period),
            *map(_chance, chances),
            *map(_hours, lives),
            _text(each.part.node.label),
        )


def _maintenance(results: Sequence[Figures], kit: Mapping[int, int]) -> Iterator[Row]:
    yield (
        "ID",
        "PID",
        "Name",
        "Period",
        "Detect",
        "MTTA",
        "Sypply",
        "MTTR",
        "Cspta",
        "Kaf",
        "SPTA",
        "SPTA%",
        "Limit",
        "Element",
    )
    for each in results:
        node, scheme = each.part.node, each.part.scheme
        if scheme and each.k_spares is not None:
            times = map(number, (scheme.interval, scheme.detect, scheme.coming, scheme.supply))
            spares = (
                (node.kit, f"{100 * node.kit / node.count:.1f}", node.threshold) if node.kit else ("", "", "")
            )
            computed = (_hours(each.mttr), kit.get(each.part.id, ""), _chance(each.k_spares))
            yield *_ids(results, each), _text(scheme.label), *times, *computed, *spares, _text(node.label)


def _plan(plan: Plan, mttf: float) -> Iterator[Row]:
    yield from (("d", number(plan.ratio)), ("alpha", number(plan.alpha)), ("beta", number(plan.beta)))
    yield from (("Ta", _hours(mttf)), ("Tb", _hours(mttf / plan.ratio)))
    lines = {
        "a": plan.a,
        "l0": plan.l0,
        "r0": plan.r0,
        "l0'": -plan.l0 / plan.a,
        "r0'": -plan.a * plan.r0,
        "Rmin": plan.rmin,
    }
    yield from ((name, f"{value:.5f}") for name, value in lines.items())


def _chance(value: float | None) -> str:
    return "" if value is None else f"{value:.6f}"


def _hours(value: float | None) -> str:
    return "" if value is None else f"{value:.2f}" if value >= 0.1 else f"{value:.3g}"


def _text(label: str) -> str:
    """These files get opened in spreadsheets, which would run such a label as a formula."""
    return f"'{label}" if label.startswith(("=", "+", "-", "@")) else label
