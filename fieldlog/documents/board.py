"""The managers' board: the five answers and a card for every test, on one page that needs no network."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from fieldlog.assessment.result import Assessment
from fieldlog.changes.selection import Period
from fieldlog.documents.board_charts import contractor_bars, device_ranges, small_plot
from fieldlog.errors import UserError
from fieldlog.files import write_bytes
from fieldlog.fleet.answer import Answer
from fieldlog.fleet.bulletin import office_zone
from fieldlog.fleet.concerns import GROUPS
from fieldlog.fleet.overview import FILTERS, ORDERS, Overview, overview, sort_key
from fieldlog.fleet.questions import QUESTIONS
from fieldlog.fleet.survey import Survey, site_of, survey, worded
from fieldlog.fleet.today import today_answer
from fieldlog.fleet.voided import Voided
from fieldlog.i18n import _, language
from fieldlog.text import times
from fieldlog.text.layouts import in_any_layout
from fieldlog.text.names import one_line
from fieldlog.text.numbers import format_number
from fieldlog.text.times import format_time

_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_LETTER_KEYS = "qwertyuiop[]asdfghjkl;'zxcvbnm,."


@dataclass(frozen=True, slots=True)
class Board:
    rows: Sequence[Overview]
    answers: Survey
    at: datetime
    selection: str  # how its tests were chosen; empty if it has them all


def check_name(path: Path) -> None:
    if path.suffix.lower() not in (".html", ".htm"):
        raise UserError(_("The board is a web page. Give a name that ends in .html."))


def gather_board(
    results: Iterable[Assessment],
    period: Period,
    voided: Voided,
    catalogue: Mapping[str, float],
    *,
    only: str = "all",
    search: str = "",
) -> Board:
    """Returns what the board shows of the tests that pass the filter `only`.

    `search` is the text by which `results` were found, which the page states. The rest goes to `survey`.
    """
    keeps, rows, sites = FILTERS[only][1], [], []
    for result in results:
        if keeps(row := overview(result)):
            rows.append(row)
            sites.append(site_of(result, period))
    at = min((row.at for row in rows), default=period.until or times.utc_now())
    chosen_by = [f"“{search}”"] * bool(search.strip()) + [_(FILTERS[only][0])] * (only != "all")
    return Board(
        rows,
        survey(sites, period.since, voided if only == "all" else Voided(), catalogue),
        at,
        "; ".join(chosen_by),
    )


def write_board(board: Board, path: Path, order: str = "today", left_out: str = "") -> None:
    check_name(path)
    write_bytes(path, board_page(board, order, left_out).encode())


def board_page(board: Board, order: str = "today", left_out: str = "") -> str:
    """Returns the page, with the cards in this order. `left_out` is the warning that names damaged tests."""
    environment = Environment(
        loader=PackageLoader("fieldlog.documents"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"whole_dates": _whole_dates, "one_line": one_line}
    rows, answers, zone = board.rows, board.answers, office_zone()
    # The script only reorders and hides, so that the page and the other views cannot disagree.
    ranks = {
        name: {row.id: rank for rank, row in enumerate(sorted(rows, key=sort_key(name)))} for name in ORDERS
    }
    return environment.get_template("board.html").render(
        language=language(),
        words=_words(f"{format_time(board.at, zone)} ({zone.key})"),
        questions={name: (_(each.tab), _(each.title)) for name, each in QUESTIONS.items()},
        selection=board.selection,
        left_out=left_out,
        answers=worded(answers),
        groups=list(_groups(answers)),
        bars=contractor_bars(answers.comparison),
        ranges=device_ranges(answers.pool),
        orders=[(name, _(label), name == order) for name, (label, _rank) in ORDERS.items()],
        filters=[(name, _(label), sum(map(keeps, rows))) for name, (label, keeps) in FILTERS.items()],
        layouts=in_any_layout(_LETTER_KEYS),
        anchors=ranks["name"],
        tests=(_card(row, ranks) for row in sorted(rows, key=sort_key(order))),
    )


def _groups(answers: Survey) -> Iterator[tuple[str, str, Answer]]:
    """Yields today's table for each group that has something to do, without the column that names the group."""
    for group, label in GROUPS.items():
        if group != "known" and (answer := today_answer(answers.errands, [group])).lines:
            lines = [line._replace(cells=line.cells[1:]) for line in answer.lines]
            yield group, _(label), replace(answer, headings=answer.headings[1:], lines=lines)


def _card(row: Overview, ranks: Mapping[str, Mapping[str, int]]) -> dict[str, Any]:
    return {
        "row": row,
        "verdict": row.verdict_text,
        # The sentence on the card gives the decision, so only what neither it nor the verdict says is added.
        "state": _("closed") if row.closed else _("paused") if row.paused else "",
        "ranks": {name: places[row.id] for name, places in ranks.items()},
        "filters": " ".join(name for name, (_label, keeps) in FILTERS.items() if keeps(row)),
        "percent": int(100 * row.progress),
        "figures": _("Failures: {count}, R = {r}").format(count=row.failures, r=format_number(row.r)),
        "heard": _("Last heard from the site: {date}.").format(date=row.heard),
        "plot": small_plot(row.plot),
    }


def _whole_dates(text: str) -> Markup:
    """Returns the text escaped, with its dates marked so that no browser breaks them at a hyphen."""
    return Markup(_DATE.sub(r"<time>\g<0></time>", str(escape(one_line(text)))))


def _words(time: str) -> dict[str, str]:
    return {
        "title": _("Reliability tests"),
        "as_of": _("As of {time}").format(time=time),
        "selection": _("This page covers only some of the tests:"),
        "tests": _("Tests"),
        "all_tests": _("Every test"),
        "more": _("Show the other {count}"),
        "as_table": _("The figures as a table"),
        "search": _("Search by name, contractor or device"),
        "sort": _("Sort"),
        "verdict": _("Verdict"),
        "likely": _("Likely decision:"),
        "nothing": _("Nothing matches."),
        "calm": _("Nothing needs attention."),
        "progress": _("of the time needed to accept"),
        "plot": _("Sequential plot"),
        "arrival": _("Crew arrival"),
        "restoration": _("Restoration"),
        "measured": _("measured MTTF, with its 90% limits"),
        "expected": _("expected MTTF"),
        "scale": _("Hours; further right is better"),
        "legend": _(
            "In each plot, time runs right and failures step up. Reaching the red solid line rejects the design MTTF; "
            "the zone under the green dashed line accepts it. R is operating time divided by the design MTTF."
        ),
    }
