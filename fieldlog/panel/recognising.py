"""Telling a panel's event log from a table of failures."""

from collections import Counter
from collections.abc import Sequence

from fieldlog.panel.columns import named_columns
from fieldlog.panel.vocabulary import Wording, built_in, detect, look_up

_HEADER_ROWS = 60
_MOST_COLUMNS = 60
_CODES = {"contact-id", "sia"}
# A technician's table may have a column "Event" or "Status" too, with "Fault" or "Restored" in it.
_STATES = {"status", "state", "состояние", "стан"}


def is_event_log(rows: Sequence[Sequence[str]]) -> bool:
    """Returns whether a sheet that begins with these rows has a row for each event, and not for each failure."""
    headed: dict[int, bool] = {}
    for row in rows[:_HEADER_ROWS]:
        named = named_columns(row)
        if named.keys() & {"time", "date"}:
            headed |= {
                named[field]: row[named[field]].casefold() not in _STATES
                for field in ("code", "event")
                if field in named
            }
    width = min(max(map(len, rows), default=0), _MOST_COLUMNS)
    return any(
        _holds_events([row[column] for row in rows if column < len(row) and row[column]], headed.get(column))
        for column in range(width)
    )


def _holds_events(cells: list[str], headed: bool | None) -> bool:
    """`headed` is True under a header of events, False under one of states, and None under any other."""
    wordings = Counter(Wording("", cell) for cell in cells[1:] + cells[:1] * (headed is None))
    # Without a header, small numbers are row numbers or quantities.
    names = [name for name in detect(wordings) if headed or name != "bolid-codes"]
    vocabularies = [built_in(name) for name in names]
    meanings: Counter[str] = Counter()
    for wording, count in wordings.items():
        if terms := look_up(wording, vocabularies):
            meanings[terms[0].meaning] += count
    share = meanings.total() / max(wordings.total(), 1)
    both_ends = bool(meanings["fault"] and (meanings["restore"] or meanings["panel-normal"]))
    is_coded = bool(_CODES & set(names)) or any(
        cell.lower() in ("fault_start", "fault_end") for cell in cells
    )
    if headed:
        is_vendors = bool(set(names) - {"plain", "bolid-codes"})
        return is_coded or (both_ends and share >= 0.1) or (is_vendors and share >= 0.5)
    if headed is False:
        # "Fault" and "Restored" there may be the state of each logged failure.
        return share >= 0.5 and (is_coded or (both_ends and bool(set(names) - {"plain"})))
    return both_ends and share >= 0.5
