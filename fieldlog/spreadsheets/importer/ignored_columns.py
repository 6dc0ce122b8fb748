"""Warnings about columns that were left unread, and that may change what the rows mean."""

import re
from collections.abc import Iterator
from itertools import islice

from fieldlog.i18n import _
from fieldlog.spreadsheets import vocabulary
from fieldlog.spreadsheets.cells.dates import is_serial
from fieldlog.spreadsheets.importer.body import Body
from fieldlog.spreadsheets.importer.columns import shape_of
from fieldlog.spreadsheets.importer.findings import Findings
from fieldlog.spreadsheets.importer.layout import Layout
from fieldlog.spreadsheets.kinds import FAILURES, WORKS
from fieldlog.spreadsheets.sheets import cell_at, cell_text
from fieldlog.spreadsheets.words import choices, is_among, meaning, unit_of, word_key
from fieldlog.text.names import name_key

# A column of kinds of event, sites or counts has few values. One with more is free text.
_VALUES_KEPT = 200
_VALUES_SHOWN = 3


def warn_of_unread_columns(layout: Layout, body: Body, findings: Findings) -> None:
    values: dict[int, dict[str, None]] = {column: {} for column in layout.ignored}
    for _index, row in layout.table.rows(body.records if values else ()):
        for column, seen in values.items():
            if len(seen) < _VALUES_KEPT:
                seen[cell_text(cell_at(row, column))] = None
    for column, seen in values.items():
        if texts := [text for text in seen if text.strip("-–—")]:
            for message, shown in islice(_doubts(layout, column, texts), 1):
                examples = ", ".join(_("“{text}”").format(text=text[:40]) for text in shown[:_VALUES_SHOWN])
                findings.warn(message.format(name=layout.table.label(column), values=examples))


def _doubts(layout: Layout, column: int, texts: list[str]) -> Iterator[tuple[str, list[str]]]:
    """Yields each message with the values that it quotes, the likeliest first."""
    header, shape = layout.table.label(column), shape_of(layout.table, column)
    # Serial and order numbers look like a spreadsheet's dates.
    is_derived = meaning(header, layout.kind) is not None
    if (
        shape == "moments"
        or (shape == "clocks" and not is_derived)
        or (shape == "dates" and not any(map(is_serial, texts)))
    ):
        yield _("The column “{name}” holds times but was not read. Map it if it matters."), []
    if all(text.lower().replace(".", "") in ("am", "pm") for text in texts):
        message = _(
            "The column “{name}” was not read, so no time is PM. Put AM or PM in the time's own cell."
        )
        yield message, []
    if is_among(header, vocabulary.ZONE_HEADERS):
        yield _("The column “{name}” was not read. Check that its zone is the import's: {values}."), texts
    has_numbers = any(text[0].isdigit() for text in texts)
    if layout.kind in (FAILURES, WORKS) and unit_of(header) and not is_derived and has_numbers:
        yield _("The column “{name}” holds durations but was not read. Map it if it matters."), []
    if layout.kind is not FAILURES:
        return
    grounds = choices(FAILURES.name, "excluded")
    if re.match(vocabulary.COUNTED, header.lower().replace("ё", "е")) or any(
        grounds.get(word_key(text[:200])) for text in texts
    ):
        message = _(
            "The column “{name}” was not read, so every failure counts. "
            "Give the ground for leaving one out in a column “excluded”."
        )
        yield message, []
    if others := [text for text in texts if is_among(text, vocabulary.OTHER_EVENTS)]:
        message = _(
            "Every row counts as a failure, though the column “{name}” has {values}. "
            "Filter out the rows that are not failures."
        )
        yield message, others
    if is_among(header, vocabulary.COUNT_HEADERS) and texts != ["1"]:
        message = _("Every row counts as one failure, though the column “{name}” has {values}.")
        yield message, [text for text in texts if text != "1"]
    if is_among(header, vocabulary.SITE_HEADERS) and len(set(map(name_key, texts))) > 1:
        message = _(
            "Every row goes into this test, though the column “{name}” has {values}. "
            "Filter out the rows of other sites."
        )
        yield message, texts
