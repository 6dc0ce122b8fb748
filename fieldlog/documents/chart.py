"""Line charts as SVG that reads in black and white. PDF, DOCX and HTML all show the same SVG."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from html import escape
from textwrap import shorten

from fieldlog.documents.content import Axis, Chart, Point, Series, Zone
from fieldlog.text.numbers import format_number
from fieldlog.views.plot import ticks

WIDTH = 680
_LEFT, _RIGHT, _TOP, _BOTTOM = 64, 664, 10, 310
_LEGEND_TOP, _LEGEND_STEP, _LEGEND_LETTERS = 372, 19, 84
_STROKES = {
    "solid": 'stroke-width="1.3"',
    "bold": 'stroke-width="2.4"',
    "dashed": 'stroke-width="1.4" stroke-dasharray="8 4"',
    "dotted": 'stroke-width="1.4" stroke-dasharray="1.5 3"',
    "dash-dot": 'stroke-width="1.4" stroke-dasharray="10 3 2 3"',
}
# Each is a path from its centre.
_MARKERS = {
    "dot": ("m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0", "#000"),
    "ring": ("m-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0", "none"),
    "cross": ("m-4-4l8 8m0-8l-8 8", "none"),
    "square": ("m-3.5-3.5h7v7h-7z", "#fff"),
}


def axis(label: str, high: float, *, whole: bool = False) -> Axis:
    """Returns an axis from 0 to `high`, with round ticks in the language in force."""
    values = ticks(high, 11, whole=whole)
    decimals = max(0, 1 - math.floor(math.log10(high)))
    return Axis(label, 0.0, high, [(value, _tick_text(value, decimals)) for value in values])


def chart_svg(chart: Chart) -> str:
    frame = _Frame(chart.x, chart.y)
    legend = [series for series in chart.series if series.label]
    longest = max((len(series.label) for series in legend), default=0)
    columns = 3 if longest <= 25 else 2 if longest <= 40 else 1
    height = _LEGEND_TOP - 10 + _LEGEND_STEP * math.ceil(len(legend) / columns)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" width="{WIDTH}" height="{height}"'
        ' font-family="Libertinus Serif, Times New Roman, Liberation Serif, serif" font-size="14">',
        f'<rect width="{WIDTH}" height="{height}" fill="#fff"/>',
        *(f'<path d="{_path(frame.place(zone.points))}z" fill="#ececec"/>' for zone in chart.zones),
        *_axes(chart, frame),
        *(_zone_label(zone, frame) for zone in chart.zones if zone.points),
        *(part for series in chart.series for part in _drawn(series, frame.place(series.points))),
        *_legend(legend, columns),
        "</svg>",
    ]
    return "\n".join(parts)


@dataclass(frozen=True, slots=True)
class _Frame:
    x: Axis
    y: Axis

    def across(self, value: float) -> float:
        return round(_LEFT + _share(value, self.x) * (_RIGHT - _LEFT), 1)

    def up(self, value: float) -> float:
        return round(_BOTTOM - _share(value, self.y) * (_BOTTOM - _TOP), 1)

    def place(self, points: Iterable[Point]) -> list[Point]:
        """Returns the points' places in the drawing. Repeats of one place are dropped, to keep the file small."""
        placed: list[Point] = []
        for x, y in points:
            if (spot := (self.across(x), self.up(y))) not in placed[-1:]:
                placed.append(spot)
        return placed


def _share(value: float, along: Axis) -> float:
    return min(1.0, max(0.0, (value - along.low) / ((along.high - along.low) or 1)))


def _tick_text(value: float, decimals: int) -> str:
    if value >= 1e6:
        exponent = math.floor(math.log10(value))
        return f"{format_number(value / 10**exponent)}e{exponent}"
    return format_number(value, decimals + 1)


def _path(points: Sequence[Point]) -> str:
    return "M" + "L".join(f"{x:g} {y:g}" for x, y in points) if points else "M0 0"


def _text(x: float, y: float, text: str, anchor: str = "start", more: str = "") -> str:
    return f'<text x="{x:g}" y="{y:g}" text-anchor="{anchor}"{more}>{escape(text)}</text>'


def _axes(chart: Chart, frame: _Frame) -> Iterator[str]:
    grid = [f"M{frame.across(value):g} {_TOP}V{_BOTTOM + 4}" for value, _label in chart.x.ticks]
    grid += [f"M{_LEFT - 4} {frame.up(value):g}H{_RIGHT}" for value, _label in chart.y.ticks]
    yield f'<path d="{"".join(grid)}" stroke="#c4c4c4" stroke-width="0.5" fill="none"/>'
    yield f'<path d="M{_LEFT} {_TOP}H{_RIGHT}V{_BOTTOM}H{_LEFT}z" stroke="#000" stroke-width="0.8" fill="none"/>'
    for value, label in chart.x.ticks:
        yield _text(frame.across(value), _BOTTOM + 18, label, "middle")
    for value, label in chart.y.ticks:
        yield _text(_LEFT - 8, frame.up(value) + 4, label, "end")
    yield _text((_LEFT + _RIGHT) / 2, _BOTTOM + 38, chart.x.label, "middle")
    yield _text(-(_TOP + _BOTTOM) / 2, 14, chart.y.label, "middle", ' transform="rotate(-90)"')


def _zone_label(zone: Zone, frame: _Frame) -> str:
    across, up = zip(*frame.place(zone.points), strict=True)
    style = ' font-style="italic"'
    if zone.corner == "top-left":
        return _text(min(across) + 8, min(up) + 18, zone.label, "start", style)
    return _text(max(across) - 8, max(up) - 9, zone.label, "end", style)


def _drawn(series: Series, line: Sequence[Point], marks: Sequence[Point] | None = None) -> Iterator[str]:
    if series.line != "none":
        yield f'<path d="{_path(line)}" fill="none" stroke="#000" stroke-linejoin="round" {_STROKES[series.line]}/>'
    if series.marker != "none" and line:
        shape, fill = _MARKERS[series.marker]
        path = "".join(f"M{x:g} {y:g}{shape}" for x, y in marks or line)
        yield f'<path d="{path}" fill="{fill}" stroke="#000" stroke-width="1.2"/>'


def _legend(legend: Sequence[Series], columns: int) -> Iterator[str]:
    for index, series in enumerate(legend):
        row, column = divmod(index, columns)
        x, y = _LEFT + column * (_RIGHT - _LEFT) // columns, _LEGEND_TOP + row * _LEGEND_STEP
        yield from _drawn(series, [(x, y - 4), (x + 30, y - 4)], [(x + 15, y - 4)])
        yield _text(x + 37, y, shorten(series.label, _LEGEND_LETTERS, placeholder="…"))
