"""Reservations and dissenting opinions in words and in JSON."""

from collections.abc import Container, Iterator

from typing_extensions import TypedDict

from fieldlog.assessment.result import Assessment
from fieldlog.i18n import _
from fieldlog.records.history import Edit, first_edit, last_edit
from fieldlog.records.log import Log
from fieldlog.records.opinions import Dissent
from fieldlog.records.revision import VOIDED
from fieldlog.reservations.first_given import mends_a_slip
from fieldlog.reservations.reading import Ground
from fieldlog.reservations.standing import Reservation
from fieldlog.text.names import one_line
from fieldlog.text.times import format_date, iso_time
from fieldlog.verdict.outcome import Decision, Verdict
from fieldlog.views.edits import edit_line, record_name
from fieldlog.views.sentences import verdict_reason


class SignedJson(TypedDict):
    author: str
    written: str | None
    reason: str


class GroundJson(TypedDict):
    record: str | None
    entered: SignedJson | None
    detail: str


class ReservationJson(TypedDict):
    code: str
    decision: Decision
    assured: bool
    verdict: Verdict
    message: str
    records: list[str]
    grounds: list[GroundJson]
    agreed: SignedJson | None


def reservation_json(reservation: Reservation, log: Log) -> ReservationJson:
    def signed(edit: Edit | None, reason: str = "") -> SignedJson | None:
        if edit is None:
            return None
        written = iso_time(edit.written, log.zone)
        return SignedJson(author=edit.revision.author, written=written, reason=reason or edit.revision.reason)

    return ReservationJson(
        code=reservation.code,
        decision=reservation.outcome.decision,
        assured=reservation.outcome.assured,
        verdict=reservation.outcome.verdict,
        message=reservation.finding,
        records=list(reservation.record_ids),
        grounds=[
            GroundJson(
                record=each.edit and each.edit.entry.id,
                entered=signed(each.edit, each.reason),
                detail=each.detail,
            )
            for each in reservation.grounds
        ],
        agreed=signed(reservation.agreed),
    )


def reservation_line(reservation: Reservation, log: Log, *, way_out: bool = True) -> str:
    """Returns an open reservation with its way out, or an agreed one with who agreed, when and why."""
    if not (agreed := reservation.agreed):
        return _("Reservation: {text}").format(text=reservation.sentence if way_out else reservation.finding)
    return _("Reservation agreed to by {author} on {date} (“{reason}”): {text}").format(
        author=agreed.revision.author,
        date=format_date(agreed.written, log.zone),
        reason=one_line(agreed.revision.reason),
        text=reservation.finding,
    )


def dissent_lines(log: Log) -> Iterator[str]:
    """Yields the voided ones too, since anyone can void one. Only a slip that its author took back is left out."""
    for entry in log.of(Dissent, voided=True):
        edit, voiding = first_edit(entry), last_edit(entry, VOIDED) if entry.voided else None
        if voiding and mends_a_slip(voiding, edit, log):
            continue
        line = _("Dissenting opinion of {author}, {date}: {text}").format(
            author=edit.revision.author,
            date=format_date(edit.written, log.zone),
            text=one_line(entry.record.text),
        )
        if voiding:
            line += " " + _("(Voided by {author} on {date}: {reason})").format(
                author=voiding.revision.author,
                date=format_date(voiding.written, log.zone),
                reason=one_line(voiding.revision.reason),
            )
        yield line


def ground_line(ground: Ground, log: Log) -> str:
    """Returns the record behind a reservation, with who entered it, when and why."""
    if not (edit := ground.edit):
        return ground.detail
    is_change = edit.action in ("corrected", "voided")
    entered = _("entered by {author} on {date}").format(
        author=edit.revision.author, date=format_date(edit.written, log.zone)
    )
    reason = ground.reason and _("Reason: {reason}").format(reason=ground.reason)
    parts = (
        edit_line(edit, log) if is_change else record_name(edit.entry, log),
        ground.detail,
        entered,
        reason,
    )
    return one_line("; ".join(filter(None, parts)))


def closing_lines(closed: Assessment, told: Container[str] = ()) -> list[str]:
    """Returns the verdict that closing would give, and its reservations but those `told`. See `as_if_closed`."""
    message = _("Closing will give the verdict “{verdict}” ({reason}).")
    lines = [message.format(verdict=closed.verdict_text, reason=verdict_reason(closed))]
    return lines + [
        reservation_line(each, closed.log) for each in closed.open_reservations if each.code not in told
    ]


def last_heard_sentence(result: Assessment) -> str:
    if result.last_heard is None:
        return _("Last heard from the site: never.")
    return _("Last heard from the site: {date}.").format(date=format_date(result.last_heard, result.log.zone))
