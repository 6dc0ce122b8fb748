"""What a form's rows hold: as values to save, and as texts to keep in a draft."""

from collections.abc import Collection, Iterable
from datetime import datetime
from typing import Any

from fieldlog.errors import UserError
from fieldlog.records.fields import Scope
from fieldlog.text.times import format_time_exact
from fieldlog.tui.kit.inputs import FieldRow


def shown_rows(rows: Collection[FieldRow]) -> list[FieldRow]:
    texts = {row.spec.name: row.text for row in rows}
    return [row for row in rows if row.item.shown is None or row.item.shown(texts)]


def read_rows(
    rows: Collection[FieldRow], scope: Scope
) -> tuple[dict[str, Any], list[tuple[FieldRow, UserError]]]:
    """Returns the values of the shown rows by name, and the rows that cannot be read with their errors."""
    values, errors = {}, []
    for row in shown_rows(rows):
        try:
            values[row.spec.name] = row.value(scope)
        except UserError as error:
            errors.append((row, error))
    return values, errors


def is_untouched(rows: Iterable[FieldRow]) -> bool:
    return all(row.text == row.initial for row in rows)


def draft_texts(rows: Collection[FieldRow], scope: Scope) -> dict[str, str]:
    """Returns the texts to keep in a draft by field name, or none if the user has changed nothing."""
    kept = [row for row in rows if not row.item.secret and (row.text != row.initial or row.item.is_now)]
    if is_untouched(kept):
        return {}
    values, _errors = read_rows(rows, scope)
    # Times are kept in full, since "-2h" and "14:30" would mean something else tomorrow.
    return {
        row.spec.name: format_time_exact(value, scope.zone)
        if isinstance(value := values.get(row.spec.name), datetime)
        else row.text
        for row in kept
    }
