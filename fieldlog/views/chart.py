"""Curves in character cells."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from rich.text import Text

from fieldlog.views.canvas import Canvas
from fieldlog.views.plot import Point

_COLOURS = ("cyan", "yellow", "magenta", "green", "red")


@dataclass(frozen=True, slots=True)
class Curve:
    points: Sequence[Point]
    label: str = ""


@dataclass(frozen=True, slots=True)
class Mark:
    point: Point
    sign: str  # one character
    label: str = ""


@dataclass(frozen=True, slots=True)
class Chart:
    curves: Sequence[Curve]
    x_title: str
    y_title: str
    marks: Sequence[Mark] = ()
    x_range: Point | None = None
    y_range: Point | None = None

    def draw(self, width: int, height: int, braille: bool) -> Text:
        """Points outside a given range are left out. Several curves are numbered, to read without colour."""
        curves = [[point for point in curve.points if self._shows(point)] for curve in self.curves]
        marks = [mark for mark in self.marks if self._shows(mark.point)]
        points = [*(point for curve in curves for point in curve), *(mark.point for mark in marks)] or [
            (0.0, 0.0)
        ]
        xs, ys = zip(*points, strict=True)
        canvas = Canvas(width, height, self.x_range or _span(xs), self.y_range or _span(ys))
        legend = []
        for index, (curve, shown) in enumerate(zip(self.curves, curves, strict=True)):
            colour = _COLOURS[index % len(_COLOURS)]
            canvas.line(shown, colour, braille=braille)
            if curve.label and shown and len(curves) > 1:
                canvas.mark(
                    shown[len(shown) * (index + 1) // (len(curves) + 1)], str(index + 1), f"bold {colour}"
                )
                legend.append(Text.assemble((f"{index + 1} {curve.label}", colour)))
        for mark in marks:
            canvas.mark(mark.point, mark.sign, "bold reverse")
            if mark.label:
                legend.append(Text.assemble((mark.sign, "bold reverse"), f" {mark.label}"))
        return canvas.text(self.x_title, self.y_title, Text("  ").join(legend))

    def _shows(self, point: Point) -> bool:
        pairs = zip(point, (self.x_range, self.y_range), strict=True)
        return all(
            math.isfinite(value) and (span is None or span[0] <= value <= span[1]) for value, span in pairs
        )


def _span(values: Sequence[float]) -> Point:
    low, high = min(values), max(values)
    margin = max(abs(low), 1.0) * 0.01 if high - low <= abs(high) * 1e-9 else 0.0
    return low - margin, high + margin
