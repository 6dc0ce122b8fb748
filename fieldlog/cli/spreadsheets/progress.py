"""Progress on stderr, once an import has taken long enough for someone to wonder."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from fieldlog.spreadsheets.importer.report import progress_line
from fieldlog.spreadsheets.options import Progress

QUIET_SECONDS = 1.0


@contextmanager
def shown_progress() -> Iterator[Progress]:
    """A terminal gets one line that is rewritten; a file gets a line for each change, a second apart."""
    latest, shown = "", ""
    finished = threading.Event()
    is_terminal = sys.stderr.isatty()

    def note(stage: str, done: int, total: int) -> None:
        nonlocal latest
        latest = progress_line(stage, done, total)

    def show() -> None:
        nonlocal shown
        while not finished.wait(0.2 if shown and is_terminal else QUIET_SECONDS):
            if latest != shown:
                width, shown = len(shown), latest
                print(
                    f"\r{shown:{width}}" if is_terminal else f"{shown}\n", end="", file=sys.stderr, flush=True
                )

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield note
    finally:
        finished.set()
        thread.join()
        if shown and is_terminal:
            print(f"\r{'':{len(shown)}}\r", end="", file=sys.stderr, flush=True)
