"""The managers' board: every test on one page that needs no network."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from itertools import groupby
from pathlib import Path
from zoneinfo import ZoneInfo

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from fieldlog.errors import UserError
from fieldlog.files import write_bytes
from fieldlog.i18n import _, language
from fieldlog.text.names import one_line
from fieldlog.text.numbers import format_number
from fieldlog.text.times import format_time, local_zone_name
from fieldlog.views.overview import FILTERS, ORDERS, Overview, sort_key
from fieldlog.views.plot import Plot, Point
from fieldlog.views.sentences import VERDICTS

_WIDTH, _HEIGHT, _MARGIN = 150, 84, 5


def check_name(path: Path) -> None:
    if path.suffix.lower() not in (".html", ".htm"):
        raise UserError(_("The board is a web page. Give a name that ends in .html."))


def write_board(rows: Sequence[Overview], at: datetime, path: Path, order: str = "urgency") -> None:
    check_name(path)
    write_bytes(path, board_page(rows, at, order).encode())


def board_page(rows: Sequence[Overview], at: datetime, order: str = "urgency") -> str:
    # Every order and filter is worked out here, so that the page and the other views cannot disagree.
    ranks = {
        name: {row.id: rank for rank, row in enumerate(sorted(rows, key=sort_key(name)))} for name in ORDERS
    }
    zone = ZoneInfo(local_zone_name(fallback="UTC"))
    environment = Environment(
        loader=PackageLoader("fieldlog.documents"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["whole_dates"] = _whole_dates
    return environment.get_template("board.html").render(
        language=language(),
        words=_words(f"{format_time(at, zone)} ({zone.key})"),
        orders=[(name, _(label), name == order) for name, (label, _rank) in ORDERS.items()],
        filters=[(name, _(label), sum(map(keeps, rows))) for name, (label, keeps) in FILTERS.items()],
        size=(_WIDTH, _HEIGHT),
        tests=(
            {
                "row": row,
                "name": one_line(row.name),
                "verdict": _(VERDICTS[row.verdict]),
                "ranks": {name: places[row.id] for name, places in ranks.items()},
                "filters": " ".join(name for name, (_label, keeps) in FILTERS.items() if keeps(row)),
                "concerns": [one_line(concern.detail) for concern in row.concerns],
                "percent": int(100 * row.progress),
                "figures": _("Failures: {count}, R = {r}").format(count=row.failures, r=format_number(row.r)),
                "plot": _small_plot(row.plot),
            }
            for row in sorted(rows, key=sort_key(order))
        ),
    )


def _whole_dates(text: str) -> Markup:
    """Browsers would break a date at its hyphens."""
    return Markup(re.sub(r"\d{4}-\d\d-\d\d", r"<time>\g<0></time>", str(escape(text))))


def _words(time: str) -> dict[str, str]:
    return {
        "title": _("Reliability tests"),
        "as_of": _("As of {time}").format(time=time),
        "search": _("Search"),
        "sort": _("Sort"),
        "verdict": _("Verdict"),
        "likely": _("Likely decision:"),
        "nothing": _("Nothing matches."),
        "calm": _("Nothing needs attention."),
        "progress": _("of the time needed to accept"),
        "plot": _("Sequential plot"),
        "legend": _(
            "In each plot, time runs right and failures step up. Reaching the red solid line rejects the design MTTF; "
            "the zone under the green dashed line accepts it. R is operating time divided by the design MTTF."
        ),
    }


def _small_plot(plot: Plot) -> dict[str, object]:
    def pixel(point: Point) -> tuple[int, int]:
        x = _MARGIN + point[0] / plot.r_max * (_WIDTH - 2 * _MARGIN)
        return round(x), round(_HEIGHT - _MARGIN - point[1] / plot.l_max * (_HEIGHT - 2 * _MARGIN))

    def line(points: Iterable[Point]) -> str:
        return " ".join(f"{x},{y}" for (x, y), _same in groupby(map(pixel, points)))

    return {
        "accept": line(plot.accept),
        "reject": line(plot.reject),
        "path": line(plot.staircase(_HEIGHT)),
        "now": pixel(plot.now or (0, 0)),
        "decided": pixel(plot.decided) if plot.decided else None,
    }
