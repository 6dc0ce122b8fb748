"""`verify`: everything that can be checked from inside a database, and a digest from outside it."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from fieldlog.assessment.assess import assess
from fieldlog.assessment.hindsight import later_records
from fieldlog.changes.acts import act_verdict, covered
from fieldlog.changes.replaced import withdrawal_message
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.journal import audit, backups
from fieldlog.journal.database import DAMAGE
from fieldlog.journal.soundness import fuller_backups
from fieldlog.journal.store import Journal
from fieldlog.records.log import Entry, Log
from fieldlog.records.paperwork import IssuedAct
from fieldlog.records.revision import digest_of, short_id
from fieldlog.text.names import name_key
from fieldlog.text.times import format_time

# Enough digits that nobody can make other records fit them by trial.
MIN_DIGITS = 32
_FINDINGS_SHOWN = 20


@dataclass(slots=True)
class Verification:
    location: str
    tests: int = 0
    revisions: int = 0
    acts: int = 0
    findings: list[str] = field(default_factory=list)  # damage or alteration
    notes: list[str] = field(default_factory=list)
    matches: list[str] = field(default_factory=list)  # what the given digest stands for

    @property
    def summary(self) -> str:
        message = (
            _("{path} is damaged or was altered. Problems found: {problems}.")
            if self.findings
            else _("{path} is sound. Tests: {tests}; revisions: {revisions}; issued acts: {acts}.")
        )
        return message.format(
            path=self.location,
            problems=len(self.findings),
            tests=self.tests,
            revisions=self.revisions,
            acts=self.acts,
        )

    @property
    def shown_findings(self) -> list[str]:
        return [*self.findings[:_FINDINGS_SHOWN], *(["…"] if len(self.findings) > _FINDINGS_SHOWN else [])]


def damage_advice() -> str:
    return _("Do not rely on this database. Mend it from a backup with `fieldlog restore`.")


def unknown_digest() -> str:
    return _(
        "No act or test here has this digest. Check its spelling, and sync with the computer that "
        "printed the act. If it still fails, these are not the records behind that act."
    )


def parse_digest(text: str) -> str:
    """Returns the hex digits of a digest copied from paper: in groups, in either case, with Cyrillic look-alikes."""
    digits = name_key(text).replace("-", "")
    if not re.fullmatch(f"[0-9a-f]{{{MIN_DIGITS},64}}", digits):
        message = _(
            "A digest is 64 characters from 0–9 and a–f. Check it, and give at least the first {count}."
        )
        raise UserError(message.format(count=MIN_DIGITS))
    return digits


def verify(journal: Journal, digest: str = "") -> Verification:
    """Returns what was found; damage is reported there, not raised. `digest` comes from `parse_digest`."""
    database = journal.database
    result = Verification(journal.location, findings=list(audit.storage_findings(database)))
    try:
        result.revisions = audit.size(database)
        tests = sorted(audit.stored_tests(database), key=str)
        for test_id in tests:
            result.findings += audit.history_findings(database, test_id)
        result.tests = len(tests)
        # Rows that fail these checks cannot be trusted to load, nor to vouch for a digest.
        quoted = tests if digest else sorted(audit.tests_holding(database, IssuedAct.KIND), key=str)
        for log in journal.logs(() if result.findings else quoted):
            _check_digests(log, digest, result)
        result.findings += audit.structure_findings(database)
    except DAMAGE:
        result.findings.append(audit.unreadable())
    result.findings = list(dict.fromkeys(result.findings))
    return result


def verify_with_backups(journal: Journal, digest: str = "") -> Verification:
    """Also compares with the automatic backups, which can show that the last saves were removed with their seals."""
    result, database = verify(journal, digest), journal.database
    if database.path is None:
        return result
    automatic = backups.automatic(backups.folder_of(database.path))
    if not automatic:
        result.notes.append(
            _(
                "There is no automatic backup of it. One is made when something is saved, if the folder allows."
            )
        )
        return result
    result.notes.append(_("The last automatic backup is {path}.").format(path=automatic[-1].path))
    # An older copy may have been put back on purpose, and is sound in itself.
    report = result.findings or result.notes
    with suppress(*DAMAGE):
        report += fuller_backups(database)
    return result


def _check_digests(log: Log, digest: str, result: Verification) -> None:
    matched = len(result.matches)
    if digest and log.digest.startswith(digest):
        result.matches.append(_("The digest is that of “{name}” as it is now.").format(name=log.name))
    acts = log.of(IssuedAct, voided=True)
    held = {revision.id for entry in log.digested for revision in entry.revisions}
    for act in acts:
        result.acts += 1
        names = {"name": log.name, "id": short_id(act.id), "time": format_time(act.record.at, log.zone)}
        quoted = covered(log, act)
        if not quoted <= held or digest_of(quoted) != act.record.digest:
            message = _("The records behind the act {id} of “{name}”, as of {time}, are missing or altered.")
            result.findings.append(message.format(**names))
        elif digest and act.record.digest.startswith(digest):
            message = _(
                "The digest is that of the act {id} of “{name}”, as of {time}. "
                "All its records are here, unchanged; revisions added since: {count}."
            )
            result.matches.append(message.format(count=len(held) - len(quoted), **names))
            result.matches += _overtaken(log, act, added=len(held) - len(quoted))
    if len(result.matches) > matched:
        result.matches += _present_state(log)


def _overtaken(log: Log, act: Entry[IssuedAct], added: int) -> Iterator[str]:
    """An act can be genuine and out of date: issued for an earlier time, or followed by more records."""
    later = later_records(assess(log, act.record.at))
    verdict = act_verdict(act.record)
    if added or (later and later.count):
        message = _("Later records exist, which this act does not take into account. It says “{verdict}”.")
        yield message.format(verdict=verdict)
    else:
        yield _("The act says “{verdict}”.").format(verdict=verdict)


def _present_state(log: Log) -> Iterator[str]:
    now = assess(log)
    yield _("The present verdict of “{name}” is “{verdict}”.").format(name=log.name, verdict=now.verdict_text)
    if log.settings_entry.voided:
        yield withdrawal_message(log)
    yield from (notice.message for notice in now.warnings_on("verdict", "reservation", "clock"))
