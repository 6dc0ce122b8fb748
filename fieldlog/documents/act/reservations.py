"""What the act's verdict rests on: the reservations, their records, and any dissenting opinion."""

from collections.abc import Iterator

from fieldlog.assessment.result import Assessment
from fieldlog.documents.act.cells import entered, numbered_table
from fieldlog.documents.act.describing import Describer
from fieldlog.documents.content import Block, Column, Heading, Paragraph
from fieldlog.i18n import _
from fieldlog.reservations.reading import Ground
from fieldlog.views.reservations import dissent_lines, reservation_line

_MOST_ROWS = 30


def statements(result: Assessment) -> list[str]:
    """Returns what stands beside the verdict, on the first page and in the conclusions."""
    lines = (reservation_line(each, result.log, way_out=False) for each in result.reservations)
    return [*lines, *dissent_lines(result.log)]


def records_behind(result: Assessment) -> Iterator[Block]:
    words = Describer(result)
    columns = list(map(Column, (_("Record"), _("What was entered"), _("Reason"), _("When and by whom"))))
    for reservation in result.reservations:
        grounds = [each for each in reservation.grounds if each.edit or each.detail]
        if not grounds:
            continue
        yield Heading(
            _("Records behind the reservation “{label}”").format(label=_(reservation.rule.label)), 2
        )
        yield from numbered_table(columns, (_row(ground, words) for ground in grounds[:_MOST_ROWS]))
        if hidden := len(grounds[_MOST_ROWS:]):
            yield Paragraph(_("And {count} more.").format(count=hidden), "note")


def _row(ground: Ground, words: Describer) -> list[str]:
    if not (edit := ground.edit):
        return ["—", ground.detail, "—", "—"]
    what = ground.detail or words.edit(edit)
    return [words.subject(edit.entry), what, ground.reason or "—", entered(edit.revision, words.log)]
