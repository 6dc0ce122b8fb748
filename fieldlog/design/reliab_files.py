"""Reliab's report files, laid out as its manual shows them.

Scripts read these files, so their words and numbers are the same in every language.
"""

import csv
import io
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from engine.design.figures import PartFigures
from engine.design.model import Law, Model, TimedFigure
from engine.design.survival import curves
from engine.design.tree import TreePart
from engine.sequential.plan import Plan

# Of one element's file, and of all of them together.
MAX_STEPS = 100_000
MAX_ROWS = 3_000_000

Row = Sequence[object]

# The calculation table always has these, whatever the model's own extra columns are.
_STANDARD_COLUMNS = (
    *(TimedFigure("pt", time, "") for time in (1.0, 720.0, 2160.0)),
    TimedFigure("kogt", 1.0, ""),
)
_LEGENDS = {
    "Extra options for reports": ("Kogt(t) = Kaf x Kaf(spta) x P(t)",),
    "Model": ("MTTR - one element.",),
    "Calculation model": (
        "Tm - Maintenance period.",
        "Kiaf = Kaf. x P(Tm)",
        "Kiaf(1) = Kaf. x P(1)",
        "Kaf. = Kaf x Kaf(spta).",
        # Reliab's legend says MTTF/MTBF, but its figures follow this.
        "Kaf - availability factor (MTTF/(MTBF+Detect+MTTA)).",
        "MTBF = MTTF+MTTR",
        "Tlim - ω(t)=0",
    ),
    "Maintenance model": (
        "Cspta - calculation count SPTA.",
        "Kaf - availability factor SPTA.",
        "Limit - replenishment threshold SPTA",
        "MTTR = (MTTR(one) x Count + Detect + MTTA) x (1-P(Tm))",
    ),
}


@dataclass(frozen=True, slots=True)
class TimeGrid:
    start: float
    end: float
    step: float
    precision: int | None = None  # of --auto, if it chose the end and the step

    @property
    def steps(self) -> int:
        return math.floor((self.end - self.start) / self.step * (1 + 1e-12))

    def stride(self, files: int) -> int:
        """Returns how many steps make one row of the elements' files."""
        return max(1, math.ceil(self.steps / min(MAX_STEPS, MAX_ROWS // files)))


def report_columns(model: Model) -> list[TimedFigure]:
    """Returns the columns to calculate for the reports: the standard ones, and then the model's own."""
    return [*_STANDARD_COLUMNS, *model.columns]


def run_settings(model: Model, times: TimeGrid, mode: int | None, **others: str) -> Iterator[Row]:
    """Yields the main report's first lines. One of `others` is left out if it is empty."""
    yield "Sim.", "manual" if times.precision is None else f"auto (prec.:{times.precision})"
    yield from zip(("Start", "End", "Delta"), map(_number, (times.start, times.end, times.step)), strict=True)
    label = next((each.label for each in model.modes if each.index == mode), "")
    # "or null" is the manual's way to say that elements which name no mode are taken too.
    yield "Operat.", "all" if mode is None else f"{mode} ({label}) or null"
    yield from ((name, value) for name, value in others.items() if value)


def main_report(
    model: Model, results: Sequence[PartFigures], kit: Mapping[int, int], plan: Plan, settings: Iterable[Row]
) -> Iterator[Row]:
    """Yields the rows of FILE.txt. `results` must have the columns of `report_columns`."""
    schemes = [
        (each.id, *map(_number, (each.interval, each.detect, each.coming, each.supply)), _text(each.label))
        for each in model.schemes
    ]
    extras = [(each.kind, _number(each.time), _column_name(each)) for each in model.columns]
    sections: Mapping[str, Iterable[Row]] = {
        "Maintenance system": [("MID", "Interv.", "Detect", "MTTA", "Sypply", "Label"), *schemes],
        "Extra options for reports": [("Type", "t", "Label"), *extras],
        "Operations": [("OID", "Label"), *((mode.index, _text(mode.label)) for mode in model.modes)],
        "Model": _tree(results),
        "Calculation model": _calculation(report_columns(model), results),
        "Maintenance model": _maintenance(results, kit),
        "Sequential plan": _plan(plan, results[0].mttf),
    }
    yield from (*settings, ())
    for title, rows in sections.items():
        yield from ((f"{title}:",), *rows, ())
        if title in _LEGENDS:
            yield from (*((line,) for line in _LEGENDS[title]), ())


def element_reports(
    model: Model, results: Sequence[PartFigures], times: TimeGrid
) -> Iterator[tuple[int, list[Row]]]:
    """Yields each part's id and the rows of its file: its properties, the extra options, and P, f and λ."""
    tree = [each.part for each in results]
    at = times.start + times.step * np.arange(0, times.steps + 1, times.stride(len(tree)), dtype=float)
    found, shown = curves(tree, at), [_number(time) for time in at.tolist()]
    for row, each in enumerate(results):
        columns = (
            [f"{value:.9g}" if value < math.inf else "" for value in curve[row].tolist()] for curve in found
        )
        table = [("t", "P(t)", "f(t)", "lambda(t)"), *zip(shown, *columns, strict=True)]
        yield each.part.id, [*_properties(model, results, each), (), *table]


def encoded(rows: Iterable[Row], separator: str) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    return text.getvalue().encode(errors="replace")


def _properties(model: Model, results: Sequence[PartFigures], each: PartFigures) -> Iterator[Row]:
    node, parent = each.part.node, _parent(results, each)
    yield "ID", each.part.id
    yield "PID", f"{parent.id} ({parent.node.label} {parent.node.kind})" if parent else ""
    yield from (("Type", node.kind), ("Label", _text(node.label)))
    if node.law:
        yield "Prob.", "{}({},{})".format(*_law(node.law))
    own = {"Count": _count(each.part), "SPTA": node.kit or "", "OID": _modes(each.part), "MID": node.scheme}
    yield from ((name, value) for name, value in own.items() if value not in ("", None))
    extras = zip(model.columns, each.columns[len(_STANDARD_COLUMNS) :], strict=True)
    yield from ((_column_name(column), _chance(value)) for column, value in extras if value is not None)
    lives = {"MTTF": each.mttf, "MTTR": each.mttr, "MTBF": each.mtbf, "Tlim": each.t_limit}
    yield from ((name, _hours(value)) for name, value in lives.items() if value is not None)


def _tree(results: Sequence[PartFigures]) -> Iterator[Row]:
    yield ["ID", "PID", "OID", "Type", "Count", "SPTA", "Prob.", "Med.", "Dev.", "MID", "MTTR", "Label"]
    for each in results:
        part, node, parent = each.part, each.part.node, _parent(results, each)
        law = _law(node.law) if node.law else ("", "", "")
        upkeep = ("", "") if node.scheme is None else (node.scheme, _number(node.repair_time))
        # How its parent joins it, and then whether it is a node.
        mark = ({"or": "|", "and": "&"}[parent.node.kind] if parent else ":") + (" " if node.law else ":")
        yield (
            *_ids(results, each),
            _modes(part),
            node.kind,
            _count(part),
            node.kit or "",
            *law,
            *upkeep,
            mark + node.label,
        )


def _calculation(columns: Sequence[TimedFigure], results: Sequence[PartFigures]) -> Iterator[Row]:
    places: dict[tuple[str, float], int] = {}
    for at, column in enumerate(columns):
        places.setdefault((column.kind, column.time), at)
    pt, kogt = ([at for at in places.values() if columns[at].kind == kind] for kind in ("pt", "kogt"))
    pt_names, kogt_names = ([_column_name(columns[at]) for at in each] for each in (pt, kogt))
    yield (
        *["ID", "PID", "Tm", "P(Tm)"],
        *pt_names,
        "Kiaf",
        *kogt_names,
        *["Kaf.", "Kaf", "MTTF", "MTBF", "Tlim", "Label"],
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
            _number(each.period),
            *map(_chance, chances),
            *map(_hours, lives),
            _text(each.part.node.label),
        )


def _maintenance(results: Sequence[PartFigures], kit: Mapping[int, int]) -> Iterator[Row]:
    yield [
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
    ]
    for each in results:
        node, scheme = each.part.node, each.part.scheme
        if scheme and each.k_spares is not None:
            supply = scheme.supply if node.law else None
            times = map(_number, (scheme.interval, scheme.detect, scheme.coming, supply))
            spares = (
                (node.kit, f"{100 * node.kit / node.count:.1f}", node.threshold) if node.kit else ("", "", "")
            )
            k_spares = each.k_spares if node.kit or not node.law else None
            computed = (_hours(each.mttr), kit.get(each.part.id, ""), _chance(k_spares))
            yield *_ids(results, each), _text(scheme.label), *times, *computed, *spares, _text(node.label)


def _plan(plan: Plan, mttf: float) -> Iterator[Row]:
    yield from (("Rα/Rβ", _number(plan.ratio)), ("α", _number(plan.alpha)), ("β", _number(plan.beta)))
    yield "a", f"{plan.a:.5f}", "(angle tangent)"
    yield "l0", f"{plan.l0:.5f}", f"(l0'{-plan.l0 / plan.a:.5f})"
    yield "r0", f"{plan.r0:.5f}", f"(r0'{-plan.a * plan.r0:.5f})"
    yield "Rmin", f"{plan.rmin:.5f}"
    yield from (("Ta", _hours(mttf)), ("Tb", _hours(mttf / plan.ratio)))


def _parent(results: Sequence[PartFigures], each: PartFigures) -> TreePart | None:
    return None if each.part.parent is None else results[each.part.parent].part


def _ids(results: Sequence[PartFigures], each: PartFigures) -> tuple[int, int | str]:
    return each.part.id, parent.id if (parent := _parent(results, each)) else ""


def _law(law: Law) -> tuple[str, str, str]:
    return law.distr, _number(law.med), _number(law.dev)


def _count(part: TreePart) -> str:
    node = part.node
    return "" if node.count == 1 else f"&{node.count}" if node.parallel else str(node.count)


def _modes(part: TreePart) -> str:
    return ",".join(map(str, part.node.modes))


def _column_name(column: TimedFigure) -> str:
    return _text(column.label) or f"{'P' if column.kind == 'pt' else 'Kiaf'}({_number(column.time)})"


def _number(value: float | None) -> str:
    return "" if value is None else f"{value:.12g}"


def _chance(value: float | None) -> str:
    return "" if value is None else f"{value:.6f}"


def _hours(value: float | None) -> str:
    return "" if value is None else f"{value:.2f}" if value >= 0.1 else f"{value:.3g}"


def _text(label: str) -> str:
    """These files get opened in spreadsheets, which would run a label like =1+2 as a formula."""
    return f"'{label}" if label.startswith(("=", "+", "-", "@")) else label
