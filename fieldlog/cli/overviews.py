"""Assessing every test for `status` and `board`. A large office's are shared among processes."""

import os
from collections.abc import Iterator, Sequence

from fieldlog import i18n
from fieldlog.assessment.assess import assess
from fieldlog.assessment.result import Assessment
from fieldlog.cli.options import parse_at
from fieldlog.cli.runner import collect_garbage_seldom
from fieldlog.cli.session import Session
from fieldlog.errors import UserError
from fieldlog.journal.store import Journal
from fieldlog.text.names import name_key
from fieldlog.views.overview import Overview, overview

# Fewer would not repay starting a process.
TESTS_FOR_A_PROCESS = 200
# Each takes about 70 MB.
_MOST_PROCESSES = 3


def matching(session: Session, search: str) -> list[str]:
    return [test.id for test in session.journal().tests() if name_key(search) in name_key(test.record.name)]


def assessments(journal: Journal, test_ids: Sequence[str], at: str | None) -> Iterator[Assessment]:
    return (assess(log, parse_at(at, log.zone)) for log in journal.logs(test_ids))


def overviews(session: Session, at: str | None, search: str) -> list[Overview]:
    """In no particular order."""
    test_ids = matching(session, search)
    shares = min(os.cpu_count() or 1, _MOST_PROCESSES, len(test_ids) // TESTS_FOR_A_PROCESS)
    if shares < 2:
        return list(map(overview, assessments(session.journal(), test_ids, at)))
    import multiprocessing
    import signal
    from concurrent.futures import ProcessPoolExecutor

    # Spawned, as on Windows: a forked child would share the parent's connection to a server.
    context, quietly = multiprocessing.get_context("spawn"), (signal.SIGINT, signal.SIG_DFL)
    with ProcessPoolExecutor(shares - 1, context, signal.signal, quietly) as pool:
        others = [
            pool.submit(_share, session.location, test_ids[share::shares], at, i18n.language())
            for share in range(1, shares)
        ]
        rows = list(map(overview, assessments(session.journal(), test_ids[::shares], at)))
        return rows + [row for other in others for row in other.result()]


def _share(location: str | None, test_ids: Sequence[str], at: str | None, language: str) -> list[Overview]:
    collect_garbage_seldom()
    i18n.set_language(language)
    try:
        with Journal(location, create=False) as journal:
            return list(map(overview, assessments(journal, test_ids, at)))
    except UserError as error:
        # Some of its subclasses cannot be pickled.
        raise UserError(str(error)) from None
