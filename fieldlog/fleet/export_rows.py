"""The rows of `export --all`: turns one test's assessment into rows of the tables in `journal/export_schema`."""

from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

from fieldlog.assessment.result import Assessment
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.journal.export_schema import COLUMNS, Row
from fieldlog.records.base import Record
from fieldlog.records.devices import device_counts
from fieldlog.records.history import first_edit
from fieldlog.records.log import Log
from fieldlog.records.logged import Failure, FalseAlarm, Movement, Pause, Work
from fieldlog.records.opinions import Agreement, Dissent
from fieldlog.records.panel import PanelAnswer, PanelRead
from fieldlog.records.paperwork import EarlierAct, IssuedAct
from fieldlog.records.paperwork_edits import CHECKLIST, HEADING, details_of
from fieldlog.records.settings import FIRST_INSTALLATION
from fieldlog.verdict.measurement import FailurePoint

EXPORT_FORMATS = (".xlsx", ".sqlite")
SHEET_ROWS = 1_048_576  # Excel's limit, with the header


def check_export_name(path: Path) -> None:
    if path.suffix.lower() not in EXPORT_FORMATS:
        raise UserError(
            _("Every test goes into a workbook or a SQLite file. End the name in .xlsx or .sqlite.")
        )


def check_sheet_size(table: str, rows: int) -> None:
    if rows >= SHEET_ROWS:
        message = _(
            "The table “{table}” has more rows than a sheet can hold. End the name in .sqlite instead."
        )
        raise UserError(message.format(table=table))


def rows_by_table(result: Assessment) -> dict[str, list[Row]]:
    """Returns the test's rows by table. Each row has exactly its table's columns, in their order."""
    log = result.log
    hours = {run.id: run.operating_hours for run in result.installations}
    tables = {
        "test": [_test_row(result)],
        "installation": [
            {**vars(each), "id": _installation_id(log, key), "operating_hours": hours[key]}
            for key, each in log.installations.items()
        ],
        "work": _record_rows(log, Work),
        "failure": _failure_rows(result),
        "movement": (
            row
            | {
                "failure_id": _link(log, row["used_for"], Failure),
                "work_id": _link(log, row["used_for"], Work),
            }
            for row in _record_rows(log, Movement)
        ),
        "pause": _record_rows(log, Pause),
        "false_alarm": _record_rows(log, FalseAlarm),
        "device": [
            {"element": each.element, "count": each.installed, "detector": each.is_detector}
            for each in device_counts(log).values()
        ],
        "act": _record_rows(log, IssuedAct),
        "panel_read": _record_rows(log, PanelRead),
        "panel_answer": _record_rows(log, PanelAnswer),
        "agreement": _signed_rows(log, Agreement),
        "dissent": _signed_rows(log, Dissent),
        "reservation": [
            {
                **each.outcome._asdict(),
                "code": each.code,
                "message": each.finding,
                "agreement_id": each.agreed and each.agreed.entry.id,
            }
            for each in result.reservations
        ],
        "indicator": [
            {**asdict(each), "name": key, "ok": each.ok, "limit_hours": each.limit}
            for key, each in result.indicators.items()
        ],
        "stock": [asdict(spare) for spare in result.spares],
        "warning": [
            {"number": number, "code": notice.code, "message": notice.message}
            for number, notice in enumerate(result.warnings, 1)
        ],
    }
    return {
        name: [_in_columns(row, log.id, columns) for row in tables[name]] for name, columns in COLUMNS.items()
    }


def _in_columns(row: Row, test_id: str, columns: list[str]) -> Row:
    row["test_id"] = test_id
    return {column: None if row[column] == "" else row[column] for column in columns}


def _test_row(result: Assessment) -> Row:
    log, details = result.log, details_of(result.log)
    return {
        **vars(log.settings.plan),
        **vars(log.settings),
        **vars(details),
        **{f"act_{spec.name}": getattr(details, spec.name) for spec in HEADING},
        **{spec.name: (answer := getattr(details, spec.name)) and answer == "yes" for spec in CHECKLIST},
        "conclusions": details.conclusions and details.conclusions.text,
        "repeats_test_id": next((entry.record.test_id for entry in log.of(EarlierAct)), None),
        "id": log.id,
        "at": result.at.replace(microsecond=0),
        "decision": result.decision,
        "verdict": result.verdict,
        "reservations": " ".join(each.code for each in result.open_reservations),
        "last_heard": result.last_heard,
        "assured": result.assured,
        "decided": result.decided and result.decided.time.replace(microsecond=0),
        "failures": result.failures,
        "excluded": result.excluded,
        "open_repairs": len(result.open_repairs),
        "false_alarms": len(result.false_alarms),
        "unreviewed_events": result.unreviewed_events,
        "operating_hours": result.operating_hours,
        "r": result.r,
        "maintenance_due": result.maintenance_due,
        "digest": log.digest,
    }


def _failure_rows(result: Assessment) -> Iterator[Row]:
    log = result.log
    points = {point.entry.id: point._asdict() for point in result.points}
    for entry, row in zip(log.of(Failure), _record_rows(log, Failure), strict=True):
        failure = entry.record
        # One dated in the future, or after the closing, is on no plot and has no figures.
        figures = points.get(entry.id) or dict.fromkeys(FailurePoint._fields) | {"is_open": failure.is_open}
        yield row | figures | {"time": failure.when, "work_id": _link(log, failure.repaired_by, Work)}


def _record_rows(log: Log, model: type[Record]) -> Iterator[Row]:
    for entry in log.of(model):
        values = vars(entry.record)
        yield values | {"id": entry.id, "installation_id": _installation_id(log, values.get("installation"))}


def _signed_rows(log: Log, model: type[Record]) -> Iterator[Row]:
    for entry, row in zip(log.of(model), _record_rows(log, model), strict=True):
        edit = first_edit(entry)
        yield row | {"author": edit.revision.author, "written": edit.written, "reason": edit.revision.reason}


def _installation_id(log: Log, key: str | None) -> str | None:
    return log.id if key == FIRST_INSTALLATION else key if key in log.installations else None


def _link(log: Log, record_id: str | None, model: type[Record]) -> str | None:
    """Returns the id if it is that of a record of this kind in force, since no other has a row."""
    entry = log.entries.get(record_id or "")
    return entry.id if entry and not entry.voided and isinstance(entry.record, model) else None
