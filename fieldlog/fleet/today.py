"""Where do I send someone today? Every test's concerns, by who should act and how long they have waited."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from math import inf
from typing import NamedTuple
from zoneinfo import ZoneInfo

from fieldlog.assessment.result import Assessment
from fieldlog.fleet.answer import Answer, Heading, Line
from fieldlog.fleet.concerns import CONCERNS, GROUPS, Concern, Group, Job, concerns, waited
from fieldlog.i18n import N_, _
from fieldlog.records.paperwork_edits import details_of
from fieldlog.text.names import alphabetical

_WHO = {"crew": N_("crew"), "order": N_("buyer"), "commission": N_("commission"), "known": N_("nobody")}
# An imported log with no repair times has hundreds of open failures, which must not hide the other sites.
_LINES_OF_ONE_CONCERN = 3


class Errand(NamedTuple):
    """One job at one site."""

    test_id: str
    test: str
    contractor: str
    address: str
    zone: ZoneInfo
    at: datetime
    concern: Concern
    job: Job

    @property
    def group(self) -> Group:
        return self.concern.group


def errands_of(result: Assessment) -> list[Errand]:
    """Returns one test's jobs, and one errand for each concern that is merely known."""
    log, details = result.log, details_of(result.log)
    return [
        Errand(log.id, log.name, details.contractor, details.address, log.zone, result.at, concern, job)
        for concern in concerns(result)
        for job in concern.jobs or (Job(concern.brief),)
    ]


def agenda(errands: Iterable[Errand]) -> list[Errand]:
    """Returns them with repairs first. Among those of one kind, the longest wait comes first."""
    ranks = {code: rank for rank, code in enumerate(CONCERNS)}
    return sorted(
        errands,
        key=lambda each: (
            ranks[each.concern.code],
            each.job.since.timestamp() if each.job.since else inf,
            alphabetical(each.test),
        ),
    )


def today_answer(
    errands: Sequence[Errand],
    groups: Iterable[Group] = ("crew", "order", "commission"),
    voided: Sequence[str] = (),
) -> Answer:
    """Returns the `agenda` as a table of these groups. The summary counts every group."""
    sites = {group: len({each.test_id for each in errands if each.group == group}) for group in GROUPS}
    summary = _("Sites that need a crew: {crew}. Spares: {order}. The commission: {commission}.").format(
        **sites
    )
    headings = (
        Heading(_("Who"), "short"),
        Heading(_("Test"), "name"),
        Heading(_("What")),
        Heading(_("Waiting"), "number"),
        Heading(_("Contractor"), "name", optional=True),
    )
    wanted = set(groups)
    lines = list(_lines(each for each in errands if each.group in wanted))
    if not any(each.group != "known" for each in errands):
        summary = _("Nothing needs a crew, an order or the commission.")
    notes = [_("! marks a wait that is past its limit.")] if any(line.tone == "bad" for line in lines) else []
    return Answer(summary, headings, lines, notes, voided)


def _lines(errands: Iterable[Errand]) -> Iterator[Line]:
    shown: Counter[tuple[str, str]] = Counter()
    for errand in errands:
        concern, job = errand.concern, errand.job
        shown[errand.test_id, concern.code] += 1
        number = shown[errand.test_id, concern.code]
        if number > _LINES_OF_ONE_CONCERN:
            continue
        rest = len(concern.jobs) - number if number == _LINES_OF_ONE_CONCERN else 0
        what = job.what + (" " + _("(and {count} more)").format(count=rest) if rest > 0 else "")
        wait = "! " * job.overdue + waited(job.since, errand.at)
        yield Line(
            f"{errand.test_id} {concern.code} {number}",
            (_(_WHO[errand.group]), errand.test, what, wait, errand.contractor),
            " · ".join(filter(None, (errand.test, errand.address, errand.contractor)))
            + f"\n{concern.detail}",
            errand.test_id,
            "bad" if job.overdue else "muted" if errand.group == "known" else "plain",
        )
