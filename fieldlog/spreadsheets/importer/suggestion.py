"""Finds options with which a refused file would import, by trying likely answers in dry runs."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from fieldlog.errors import UserError
from fieldlog.journal.store import Journal
from fieldlog.records.log import Log
from fieldlog.spreadsheets.importer.run import import_source
from fieldlog.spreadsheets.options import Options, Progress, Unsettled, no_progress
from fieldlog.spreadsheets.sheets import Source

_MOST_TRIES = 12
# The answers to try where the file points to none, the likeliest first.
_USUAL: dict[str, tuple[Any, ...]] = {
    "date_order": ("dmy", "mdy", "ymd"),
    "decimal": ("point", "comma"),
    "repeated_time": ("first",),
    "on_conflict": ("keep",),
    "hidden_rows": ("read",),
    "struck_rows": ("skip",),
}


def likely_options(
    journal: Journal,
    log: Log,
    load: Callable[[Options], Source],
    given: Options,
    progress: Progress = no_progress,
) -> Options | None:
    """Returns options that import every row or, failing that, that skip the fewest. None if nothing is found."""
    waiting, tried = [given], list[Options]()
    best: tuple[int, Options] | None = None
    while waiting and len(tried) < _MOST_TRIES:
        if (options := waiting.pop()) in tried:
            continue
        tried.append(options)
        try:
            outcome = import_source(journal, log, load(options), options, dry_run=True, progress=progress)
        except Unsettled as doubt:
            waiting += reversed(list(_answered(options, doubt.option, doubt.likely, log)))
            continue
        except UserError:
            continue
        bad = outcome.findings.bad
        if outcome.steps and not bad:
            return None if options == given else options
        if outcome.steps and (best is None or outcome.findings.bad_rows < best[0]):
            best = outcome.findings.bad_rows, replace(options, skip_bad_rows=True)
        answers = (list(_answered(options, cell.option, cell.likely, log)) for cell in bad if cell.option)
        waiting += reversed(next(filter(None, answers), []))
    return best[1] if best and best[1] != given else None


def _answered(options: Options, option: str, likely: Any, log: Log) -> Iterator[Options]:
    """Yields the options with each answer to a doubt. An option that was given and does not fit is dropped."""
    usual = (log.settings.zone,) if option == "zone" else _USUAL.get(option, ())
    if option == "date_order" and log.settings.zone.startswith(("America/", "US/")):
        usual = ("mdy", *usual)
    for answer in (likely,) if likely else usual:
        if (changed := options.overlaid(Options(**{option: answer}))) != options:
            yield changed
    if not likely and not usual and option != "filters":
        unset: dict[str, Any] = {option: getattr(Options(), option)}
        if (changed := replace(options, **unset)) != options:
            yield changed
