"""A plot in character cells, with axes, for commands and screens alike."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, pairwise

from rich.text import Text

from fieldlog.text.numbers import format_number
from fieldlog.views.plot import Point, ticks

# Draws into a width and height, with or without braille.
Draw = Callable[[int, int, bool], Text]
Cell = tuple[int, int]

_BRAILLE_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))
_PLAIN_MARKS = "'--."
_UP, _DOWN, _LEFT, _RIGHT = 1, 2, 4, 8
_BOX = dict(enumerate("─│││─┘┐┤─└┌├─┴┬┼"))
# Below this height the two axes' titles share a row.
_ROOMY = 12


def plot_rows(height: int) -> int:
    """Returns the rows left for the plot after the titles, the x axis and its numbers."""
    return max(2, height - (4 if height >= _ROOMY else 3))


class Canvas:
    """A point lies at the centre of its cell. Later drawing covers earlier."""

    def __init__(
        self, width: int, height: int, x_range: Point, y_range: Point, *, whole_y: bool = False
    ) -> None:
        self.x_range, self.y_range = x_range, y_range
        self.rows, self._roomy = plot_rows(height), height >= _ROOMY
        self._y_ticks = _labelled(_ticks_within(y_range, max(3, self.rows // 2 + 1), whole=whole_y))
        self._margin = max(map(len, self._y_ticks.values()), default=0) + 1
        self.columns = max(2, width - self._margin - 1)
        self._cells: dict[tuple[int, int], tuple[str, str]] = {}

    def cell(self, point: Point) -> tuple[int, int]:
        column, row = self._position(point)
        return round(column), round(row)

    def line(self, points: Sequence[Point], style: str, *, braille: bool) -> None:
        dots = set(self._dots(points))
        signs = _braille_signs(dots) if braille else _plain_signs(dots)
        self._cells.update({cell: (sign, style) for cell, sign in signs})

    def steps(self, corners: Sequence[Point], style: str) -> None:
        """A path of level and upright runs, in box-drawing characters."""
        cells = [cell for cell, _same in groupby(map(self.cell, corners))]
        links = dict.fromkeys(cells[:1], 0)
        for (x, y), end in pairwise(cells):
            while (x, y) != end:
                if x != end[0]:
                    step, out, back = (
                        ((x + 1, y), _RIGHT, _LEFT) if x < end[0] else ((x - 1, y), _LEFT, _RIGHT)
                    )
                else:
                    step, out, back = ((x, y - 1), _UP, _DOWN) if y > end[1] else ((x, y + 1), _DOWN, _UP)
                links[x, y] |= out
                links[step] = links.get(step, 0) | back
                x, y = step
        self._cells.update({cell: (_BOX[link], style) for cell, link in links.items()})

    def upright(self, x: float, style: str) -> int:
        """A dotted mark of the whole height, behind what is drawn. Returns its column."""
        column = self.cell((x, self.y_range[0]))[0]
        for row in range(self.rows):
            self._cells.setdefault((column, row), (":", style))
        return column

    def mark(self, point: Point, sign: str, style: str) -> None:
        self._cells[self.cell(point)] = sign, style

    def label(self, text: str, places: Sequence[tuple[int, int]], style: str) -> None:
        """Writes at the first of these cells where it covers nothing."""
        for column, row in places:
            cells = [(column + offset, row) for offset in range(len(text))]
            if (
                column >= 0
                and column + len(text) <= self.columns
                and not any(cell in self._cells for cell in cells)
            ):
                self._cells.update({cell: (sign, style) for cell, sign in zip(cells, text, strict=True)})
                return

    def text(self, x_title: str, y_title: str, legend: Text | None = None) -> Text:
        width = self._margin + 1 + self.columns
        top = Text.assemble((y_title if self._roomy else f"↑ {y_title}  → {x_title}", "dim"))
        if legend and top.cell_len + legend.cell_len + 2 <= width:
            top = Text.assemble(top, " " * (width - top.cell_len - legend.cell_len), legend)
        y_labels = {self.cell((self.x_range[0], y))[1]: label for y, label in self._y_ticks.items()}
        lines = [top]
        for row in range(self.rows):
            line = Text.assemble(
                (y_labels.get(row, "").rjust(self._margin) + ("┤" if row in y_labels else "│"), "dim")
            )
            cells = (self._cells.get((column, row), (" ", "")) for column in range(self.columns))
            for style, run in groupby(cells, key=lambda cell: cell[1]):
                line.append("".join(sign for sign, _style in run), style)
            lines.append(line)
        lines += [Text.assemble((line, "dim")) for line in self._x_axis()]
        if self._roomy:
            lines.append(Text.assemble((x_title.rjust(width), "dim")))
        return Text("\n", no_wrap=True, overflow="crop").join(lines)

    def _x_axis(self) -> tuple[str, str]:
        axis, numbers = ["─"] * self.columns, ""
        for x, label in _labelled(_ticks_within(self.x_range, max(3, self.columns // 7))).items():
            column = self.cell((x, self.y_range[0]))[0]
            axis[column] = "┬"
            start = min(
                self._margin + 1 + column - len(label) // 2, self._margin + 1 + self.columns - len(label)
            )
            if start > len(numbers):
                numbers = numbers.ljust(start) + label
        return " " * self._margin + "└" + "".join(axis), numbers

    def _position(self, point: Point) -> tuple[float, float]:
        (x_low, x_high), (y_low, y_high) = self.x_range, self.y_range
        across, up = (point[0] - x_low) / (x_high - x_low), (point[1] - y_low) / (y_high - y_low)
        return min(1, max(0, across)) * (self.columns - 1), (1 - min(1, max(0, up))) * (self.rows - 1)

    def _dots(self, points: Sequence[Point]) -> Iterator[tuple[int, int]]:
        scaled = [(2 * column + 1, 4 * row + 2) for column, row in map(self._position, points)]
        for (x, y), (x_end, y_end) in pairwise(scaled):
            count = max(1, math.ceil(max(abs(x_end - x), abs(y_end - y))))
            for index in range(count + 1):
                yield int(x + (x_end - x) * index / count), int(y + (y_end - y) * index / count)


def _braille_signs(dots: set[Cell]) -> Iterator[tuple[Cell, str]]:
    bits: Counter[Cell] = Counter()
    for x, y in dots:
        bits[x // 2, y // 4] += _BRAILLE_BITS[y % 4][x % 2]
    return ((cell, chr(0x2800 + pattern)) for cell, pattern in bits.items())


def _plain_signs(dots: set[Cell]) -> Iterator[tuple[Cell, str]]:
    """One mark in each column, high or low in its cell; a bar where the line is steep."""
    heights: dict[int, list[int]] = {}
    for x, y in dots:
        heights.setdefault(x // 2, []).append(y)
    for column, ys in heights.items():
        if max(ys) - min(ys) < 4:
            middle = (max(ys) + min(ys)) // 2
            yield (column, middle // 4), _PLAIN_MARKS[middle % 4]
        else:
            yield from (((column, y // 4), "|") for y in ys)


def _ticks_within(span: Point, most: int, *, whole: bool = False) -> list[float]:
    low, high = span
    marks = ticks(high - low, most, whole=whole)
    # Marks are rounded to 12 decimals, so in a narrower span they are all zero.
    step = next(filter(None, marks), high - low)
    return [index * step for index in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def _labelled(values: Sequence[float]) -> dict[float, str]:
    step = values[1] - values[0] if len(values) > 1 else 1.0
    decimals = min(12, max(0, -math.floor(math.log10(step) + 1e-9)))
    return {value: format_number(value, decimals, trim=False) for value in values}
