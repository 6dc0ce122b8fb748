"""Opening a written file in the program that the system has for it."""

import os
import shutil
import subprocess
import sys
import threading
from pathlib import Path

from fieldlog.errors import UserError
from fieldlog.i18n import _

# The system would run a program or script, so only documents are handed to it.
_DOCUMENTS = (".pdf", ".docx", ".html", ".htm", ".xlsx", ".csv", ".svg", ".png")


def has_desktop() -> bool:
    """Returns whether a window that we open would appear in front of this user."""
    if "SSH_CONNECTION" in os.environ or "SSH_TTY" in os.environ:
        return False
    if sys.platform in ("win32", "darwin"):
        return True
    # With no display, xdg-open would start a text browser in our own terminal.
    return bool((os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")) and shutil.which("xdg-open"))


def can_open(path: Path) -> bool:
    """Returns whether `open_document` would do anything with this file."""
    return path.suffix.lower() in _DOCUMENTS and has_desktop()


def open_document(path: Path) -> None:
    """Starts the system's program on the file and does not wait for it. Does nothing without a desktop."""
    if not can_open(path):
        return
    try:
        _start(path.absolute())
    except OSError as error:
        message = _("{path} is written, but no program could open it: {cause}")
        raise UserError(message.format(path=path, cause=error.strerror or error)) from None


def _start(path: Path) -> None:
    if sys.platform == "win32":
        os.startfile(path)
    else:
        command = ["open" if sys.platform == "darwin" else "xdg-open", str(path)]
        quiet = subprocess.DEVNULL
        program = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True)
        threading.Thread(target=program.wait, daemon=True).start()
