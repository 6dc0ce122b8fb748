"""Telling a panel's event log from a table of failures."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Literal

from fieldlog.panel.columns import named_columns
from fieldlog.panel.vocabulary import Wording, built_in, detect, look_up

_HEADER_ROWS = 60
_MOST_COLUMNS = 60
_CLOCK = re.compile(r"\d\d?[:.]\d\d(?::\d\d)?")
# Under these, a technician's table may give the state of each failure: "Fault" or "Restored".
_STATES = {"status", "state", "состояние", "стан"}

# What the header says of a column: that it holds events, and that the table has a panel's other columns too.
_Header = Literal["none", "event", "vendor"]


def is_event_log(rows: Sequence[Sequence[str]]) -> bool:
    """Returns whether a sheet that begins with these rows has a row for each event, and not for each failure."""
    headers: dict[int, _Header] = {}
    for row in rows[:_HEADER_ROWS]:
        named = named_columns(row)
        if named.keys() & {"time", "date", "received"}:
            is_vendors = "partition" in named or named.keys() >= {"time", "received"}
            for column in (named[field] for field in ("code", "event") if field in named):
                if row[column].casefold() not in _STATES:
                    headers[column] = "vendor" if is_vendors else "event"
    width = min(max(map(len, rows), default=0), _MOST_COLUMNS)
    return any(
        _holds_events(
            [row[column] for row in rows if column < len(row) and row[column]], headers.get(column, "none")
        )
        for column in range(width)
    )


def _holds_events(cells: list[str], header: _Header) -> bool:
    # Without its colon, 13:00 would pass for the code 1300.
    wordings = Counter(Wording("", "" if _CLOCK.fullmatch(cell) else cell) for cell in cells)
    # Elsewhere, small numbers are row numbers, quantities or a site's own codes.
    names = [name for name in detect(wordings) if header == "vendor" or name != "bolid-codes"]
    vocabularies = [built_in(name) for name in names]
    meanings: Counter[str] = Counter()
    for wording, count in wordings.items():
        if terms := look_up(wording, vocabularies):
            meanings[terms[0].meaning] += count
    share = meanings.total() / max(wordings.total(), 1)
    both_ends = bool(meanings["fault"] and (meanings["restore"] or meanings["panel-normal"]))
    is_coded = bool({"contact-id", "sia"} & set(names))
    if any(cell.lower() in ("fault_start", "fault_end") for cell in cells):
        return True
    match header:
        case "vendor":
            return bool(meanings)
        case "event":
            return both_ends or (is_coded and share >= 0.25)
    # With no telling header it may be any column of states, unless there is no header at all.
    is_headed = not look_up(Wording("", cells[0]), vocabularies) if cells else True
    return both_ends and share >= 0.5 and not (is_headed and names == ["plain"])
