"""The geometry of the board's charts. Bars and ranges are in per cent of their width, so they fit any screen."""

import math
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from fieldlog.fleet.contractors import Comparison, Times, share_text
from fieldlog.fleet.device_table import FINDINGS, rounded
from fieldlog.fleet.devices import Device, Pool
from fieldlog.i18n import _, ngettext
from fieldlog.text.numbers import format_hours
from fieldlog.views.plot import Plot, Point

_WIDTH, _HEIGHT, _MARGIN = 150, 84, 5
# More labels than this would overlap on a phone.
_MOST_TICKS = 4


class Bar(NamedTuple):
    width: float
    label: str


class ContractorBars(NamedTuple):
    name: str
    remark: str
    ranked: bool
    arrival: Bar
    restoration: Bar


class Range(NamedTuple):
    """One device type on a logarithmic scale. Without a failure its range runs to the right edge."""

    name: str
    label: str
    finding: str | None
    left: float
    width: float
    measured: float | None
    expected: float | None


class Ranges(NamedTuple):
    ticks: list[tuple[float, str]]
    rows: list[Range]


def contractor_bars(comparison: Comparison) -> list[ContractorBars]:
    """Returns each contractor's two mean delays, all on one scale."""
    contractors = comparison.contractors
    # One wild case of a contractor that is not ranked must not flatten the others' bars.
    scaled_to = [each for each in contractors if each.ranked] or contractors
    longest = max(
        (times.mean or 0 for each in scaled_to for times in (each.arrival, each.restoration)), default=0
    )

    def bar(times: Times) -> Bar:
        parts = [format_hours(times.mean)] if times.cases else []
        if times.judged:
            parts.append(_("{share} on time").format(share=share_text(times)))
        parts.append(ngettext("{count} case", "{count} cases", times.cases).format(count=times.cases))
        return Bar(round(min(100, 100 * (times.mean or 0) / (longest or 1)), 1), " · ".join(parts))

    return [
        ContractorBars(
            each.name,
            _("Tests: {count}").format(count=len(each.tests))
            + ("" if each.ranked else f" · {_('too few cases to rank')}"),
            each.ranked,
            bar(each.arrival),
            bar(each.restoration),
        )
        for each in contractors
    ]


def device_ranges(pool: Pool) -> Ranges:
    """Returns each device type's limits, measured MTTF and expected MTTF, on one scale of whole powers of ten."""
    values = [value for each in pool.devices for value in (each.lower, each.upper, each.expected) if value]
    if not values:
        return Ranges([], [])
    low, high = math.floor(math.log10(min(values))), math.floor(math.log10(max(values))) + 1

    def place(hours: float) -> float:
        return round(100 * (math.log10(hours) - low) / (high - low), 1)

    def row(device: Device) -> Range:
        left, right = place(device.lower), place(device.upper) if device.upper else 100
        measured, expected = (place(each) if each else None for each in (device.mttf, device.expected))
        return Range(
            device.element, _label(device), device.finding, left, round(right - left, 1), measured, expected
        )

    powers = range(low, high + 1, math.ceil((high - low + 1) / _MOST_TICKS))
    return Ranges(
        [(place(10.0**power), rounded(10.0**power)) for power in powers], list(map(row, pool.devices))
    )


def small_plot(plot: Plot) -> dict[str, object]:
    """Returns a card's sequential plot as SVG coordinates."""

    def pixel(point: Point) -> tuple[int, int]:
        x = _MARGIN + point[0] / plot.r_max * (_WIDTH - 2 * _MARGIN)
        return round(x), round(_HEIGHT - _MARGIN - point[1] / plot.l_max * (_HEIGHT - 2 * _MARGIN))

    def line(points: Iterable[Point]) -> str:
        return " ".join(f"{x},{y}" for (x, y), _same in groupby(map(pixel, points)))

    return {
        "box": f"0 0 {_WIDTH} {_HEIGHT}",
        "accept": line(plot.accept),
        "reject": line(plot.reject),
        "path": line(plot.staircase(_HEIGHT)),
        "now": pixel(plot.now or (0, 0)),
        "decided": pixel(plot.decided) if plot.decided else None,
    }


def _label(device: Device) -> str:
    parts = [
        _("{hours} h").format(hours=rounded(device.mttf) if device.mttf else f"≥ {rounded(device.lower)}"),
        _("failures: {count}").format(count=device.failures),
    ]
    if device.expected:
        finding = f": {_(FINDINGS[device.finding])}" if device.finding else ""
        mark = "*" if device.expected_from == "catalogue" else ""
        parts.append(_("expected {hours} h").format(hours=rounded(device.expected)) + mark + finding)
    return " · ".join(parts)
