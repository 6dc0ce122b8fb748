"""The act's content, in the order that the methodology gives."""

from collections.abc import Iterable, Iterator
from itertools import chain

from fieldlog import __version__
from fieldlog.assessment.result import Assessment
from fieldlog.documents.act import corrections, failures, figures, plan, service
from fieldlog.documents.act.conclusions import (
    conclusions_text,
    decision_statement,
    stale_conclusions,
    stale_warning,
    verdict_statement,
)
from fieldlog.documents.content import (
    Block,
    Bullets,
    Document,
    Fields,
    Heading,
    Paragraph,
    PenLines,
    Signatures,
    Signer,
)
from fieldlog.i18n import N_, _, language
from fieldlog.records.declaration import FieldSpec, label_of
from fieldlog.records.fields import Scope, show_field
from fieldlog.records.log import Log
from fieldlog.records.paperwork import Details, EarlierAct
from fieldlog.records.paperwork_edits import CHECKLIST, FACILITY, details_of
from fieldlog.text.times import format_date, format_time
from fieldlog.views.sentences import VERDICTS

_BLANK = "_" * 10
_RECOMMENDATION_LINES = 4


def compose_act(result: Assessment, *, draft: bool = False) -> Document:
    """In the language in force, which must be the one that `result` was assessed in."""
    log, details = result.log, details_of(result.log)
    interim = result.verdict == "pending"
    title = (
        _("Interim reliability test act No. {number}") if interim else _("Reliability test act No. {number}")
    )
    sections: list[tuple[str, Iterable[Block]]] = [
        (N_("Commission"), [Fields([(signer.role, signer.name) for signer in _commission(details)])]),
        (N_("Subject of the test"), _subject(result)),
        (
            N_("Failures"),
            chain(
                failures.counted_failures(result),
                failures.excluded_failures(result),
                failures.pauses(result),
                corrections.record_corrections(result),
            ),
        ),
        (
            N_("Fixed-length test") if result.plan.rule == "fixed" else N_("Sequential test"),
            chain(plan.sequential_test(result), corrections.term_changes(result)),
        ),
        (N_("Maintenance and repair works"), service.works(result)),
        (N_("Use and replenishment of spares"), service.spares(result)),
        (N_("Reliability indicators"), figures.indicators(result)),
        (N_("Conclusions"), _conclusions(result)),
        (N_("Recommendations"), _paragraphs(details.recommendations) or [PenLines(_RECOMMENDATION_LINES)]),
    ]
    blocks = list(_opening(result, draft=draft))
    for number, (heading, body) in enumerate(sections, 1):
        blocks += [Heading(f"{number}. {_(heading)}"), *body]
    marks = [_("DRAFT, NOT FOR SIGNING")] * draft + [_("INTERIM ACT")] * interim
    return Document(
        title.format(number=details.number or _BLANK),
        language(),
        [*blocks, _signatures(result, draft=draft)],
        subtitle=log.name,
        mark=" · ".join(marks),
        footer=_("Digest: {digest}").format(digest=log.digest),
    )


def _opening(result: Assessment, *, draft: bool) -> Iterator[Block]:
    details = details_of(result.log)
    date = format_date(details.date, result.log.zone) if details.date else ""
    yield Fields([(label_of(Details, "place"), details.place), (label_of(Details, "date"), date)])
    if draft:
        yield Paragraph(_("This is a draft. It has not been issued or recorded."), "boxed")
    if result.verdict == "pending":
        yield Paragraph(_("This act is interim: the test has no final verdict."), "boxed")


def _commission(details: Details) -> list[Signer]:
    others = [line.strip() for line in details.other_members.replace(";", "\n").splitlines() if line.strip()]
    return [
        Signer(_("Chair, for the customer"), details.chair),
        Signer(_("Member, for the service company"), details.service_member),
        Signer(_("Member, for design supervision"), details.design_member),
        *(Signer(_("Member"), name) for name in others),
    ]


def _subject(result: Assessment) -> Iterator[Block]:
    log, zone = result.log, result.log.zone
    rows = [
        *_filled(FACILITY, log),
        (_("Start of the test"), format_time(log.settings.start, zone)),
        (_("End of the test"), _end(result)),
        (
            _("Data as of"),
            _("{time} (all times are in {zone})").format(time=format_time(result.at, zone), zone=zone.key),
        ),
        *((_("Repeats the test"), _reference(entry.record, log)) for entry in log.of(EarlierAct)),
    ]
    yield Fields(rows)
    if earlier := log.of(EarlierAct):
        yield Paragraph(
            _("The earlier act's digest: {digest}").format(digest=earlier[-1].record.digest), "note"
        )
    yield Heading(_("Conditions at the start"), 2)
    yield Fields(_filled(CHECKLIST, log))


def _filled(specs: Iterable[FieldSpec], log: Log) -> list[tuple[str, str]]:
    details, scope = details_of(log), Scope.of(log)
    return [(_(spec.label), show_field(spec, getattr(details, spec.name), scope)) for spec in specs]


def _end(result: Assessment) -> str:
    log = result.log
    if result.closed:
        return format_time(log.settings.closed, log.zone)
    if result.decided:
        return _("{time} (the decision was reached)").format(time=format_time(result.decided.time, log.zone))
    return _("the test continues")


def _reference(earlier: EarlierAct, log: Log) -> str:
    return _("“{name}”: act No. {number} as of {date}; verdict: {verdict}").format(
        name=earlier.test_name,
        number=earlier.number or _BLANK,
        date=format_date(earlier.at, log.zone),
        verdict=_(VERDICTS[earlier.verdict]),
    )


def _conclusions(result: Assessment) -> Iterator[Block]:
    yield Paragraph(verdict_statement(result), "boxed")
    yield Paragraph(decision_statement(result))
    yield from _paragraphs(conclusions_text(result))
    if remarks := [
        *(notice.message for notice in result.warnings),
        *([stale_warning()] if stale_conclusions(result) else []),
    ]:
        yield Heading(_("Warnings"), 2)
        yield Bullets(remarks)


def _paragraphs(text: str) -> list[Paragraph]:
    return [Paragraph(line) for line in text.splitlines() if line.strip()]


def _signatures(result: Assessment, *, draft: bool) -> Signatures:
    details = details_of(result.log)
    # The signatures may fall on a sheet of their own, which must still say what is signed.
    verdict = _("“{name}”: {verdict}").format(name=result.log.name, verdict=_(VERDICTS[result.verdict]))
    copies = (label_of(Details, "copies"), str(details.copies or ""))
    note = _(
        "Drawn up by fieldlog {version}. The digest at the foot of each page identifies the records behind "
        "this act. To check it against the journal: fieldlog verify --digest DIGEST"
    ).format(version=__version__)
    return Signatures(
        _commission(details), [(_("Verdict"), verdict), copies], _("Number of sheets"), "" if draft else note
    )
