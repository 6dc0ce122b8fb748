"""The act's title, opening lines and signatures, as the methodology's form words them."""

from collections.abc import Iterator

from fieldlog.assessment.result import Assessment
from fieldlog.changes.acts import act_verdict
from fieldlog.documents.content import Block, FormLine, Paragraph, Signatures, Signer
from fieldlog.documents.wording import BLANK
from fieldlog.i18n import _, ngettext
from fieldlog.records.log import Log
from fieldlog.records.paperwork import Details, EarlierAct, PrintedAct
from fieldlog.records.paperwork_edits import details_of
from fieldlog.text.times import format_date, format_time

_LINE_LETTERS = 85


def titles(result: Assessment) -> tuple[str, str]:
    """Returns the title as the form sets it, and the same in one line."""
    if result.verdict == "pending":
        first, name = _("INTERIM ACT No. {number}"), _("Interim reliability test act No. {number}")
    else:
        first, name = _("ACT No. {number}"), _("Reliability test act No. {number}")
    number = details_of(result.log).number or BLANK
    return f"{first.format(number=number)}\n{_('of the reliability test')}", name.format(number=number)


def place_and_date(log: Log) -> FormLine:
    details = details_of(log)
    day, month, year = "____", 2 * BLANK, "20____"
    if details.date:
        date = details.date.astimezone(log.zone)
        months = _("January February March April May June July August September October November December")
        day, month, year = f"{date.day:02}", months.split()[date.month - 1], str(date.year)
    return FormLine([("", details.place)], _("{day} {month} {year}").format(day=day, month=month, year=year))


def commission_and_subject(result: Assessment) -> Iterator[Block]:
    log, details = result.log, details_of(result.log)

    (side, chair), *members = _commission(details)
    yield Paragraph(_("The commission, consisting of:"))
    yield from _line(_("the chair"), _with_side(chair, side), ",")
    for index, (side, name) in enumerate(members):
        yield from _line("" if index else _("the members:"), _with_side(name, side), ",")
    yield from _line(_("has checked"), details.system)
    yield from _line(_("of the protected facility"), details.facility)
    yield from _line(_("at the address"), details.address, ".")
    yield from _line(_("The installation was fitted by"), details.installer)
    yield from _line(_("on the basis of the design documents"), details.design_documents)
    yield from _line(_("drawn up by"), details.designer, ".")
    yield from _line(_("The test is conducted in accordance with"), details.governed_by, ".")
    start = format_time(log.settings.start, log.zone)
    yield FormLine([(_("Start date:"), f"{start},"), (_("end:"), _end(result))])
    for entry in log.of(EarlierAct):
        message = _("This test repeats the test “{name}”: {act}.")
        yield Paragraph(message.format(name=entry.record.test_name, act=act_reference(entry.record, log)))
    # A closed test's act covers the whole test, on whatever day it is printed.
    period = "" if result.closed else _("Data as of {time}.").format(time=format_time(result.at, log.zone))
    yield Paragraph(f"{period} {_('Time zone: {zone}.').format(zone=log.zone.key)}".strip(), "note")


def _line(words: str, value: str, end: str = "") -> Iterator[Block]:
    """Yields one line of the form. A value too long to stand beside long words goes under them."""
    if len(words) > _LINE_LETTERS / 3 and len(words) + len(value) > _LINE_LETTERS:
        yield Paragraph(words)
        words = ""
    yield FormLine([(words, value + end if value and not value.endswith(end) else value)])


def act_reference(act: PrintedAct, log: Log) -> str:
    """Returns words such as `act No. 7 of 2024-07-01, verdict: fails`."""
    message = (
        _("act No. {number} of {date}, verdict: {verdict}")
        if act.number
        else _("unnumbered act of {date}, verdict: {verdict}")
    )
    date = format_date(act.dated or act.at, log.zone)
    return message.format(number=act.number, date=date, verdict=act_verdict(act))


def signatures(result: Assessment, annexes: str) -> Signatures:
    details = details_of(result.log)
    (side, chair), *members = _commission(details)
    signers = [Signer(f"{_('Chair')} ({side})", chair)]
    for index, (side, name) in enumerate(members):
        signers.append(Signer(side if index else f"{_('Members of the commission:')}\n{side}", name))
    formula = ngettext(
        "The act is drawn up in {copies} copy on {pages} sheets.",
        "The act is drawn up in {copies} copies on {pages} sheets.",
        details.copies or 2,
    ).format(copies=details.copies or BLANK, pages="{pages}")
    # The signatures may fall on a sheet of their own, which must still say what is signed.
    verdict = _("“{name}”: {verdict}").format(name=result.log.name, verdict=result.verdict_text)
    fields = [(_("Verdict"), verdict), (_("Annexes, counted in the sheets"), annexes)]
    return Signatures(signers, fields, formula=formula, heading=_("Signatures:"))


def _commission(details: Details) -> list[tuple[str, str]]:
    """Returns whom each member represents and their name, the chair first."""
    others = [line.strip() for line in details.other_members.replace(";", "\n").splitlines() if line.strip()]
    return [
        (_("for the customer"), details.chair),
        (_("for the service company"), details.service_member),
        (_("for design supervision"), details.design_member),
        *(("", name) for name in others),
    ]


def _with_side(name: str, side: str) -> str:
    return f"{name} ({side})" if name and side else name


def _end(result: Assessment) -> str:
    log = result.log
    if result.closed:
        return format_time(log.settings.closed, log.zone)
    if result.decided:
        return _("{time} (decision)").format(time=format_time(result.decided.time, log.zone))
    return _("the test continues")
