"""What the portable Windows folder's launchers run: `python -m fieldlog.cli.portable PROGRAM [ARGUMENTS]`."""

import os
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from fieldlog import i18n
from fieldlog.cli import main as fieldlog
from fieldlog.i18n import _

_COLUMNS, _LINES = 80, 24
_UTF_8 = 65001


def main(program: str, arguments: Sequence[str]) -> None:
    """`program` is fieldlog, demo, reliab or commands. With no arguments, it was most likely double-clicked."""
    with _console_in_utf8():
        if not arguments:
            _enlarge_console()
            leave_program_folder(Path(sys.executable).parent.parent)
        if program == "fieldlog":
            fieldlog.main(arguments)
        elif program == "demo":
            fieldlog.main([*arguments, "demo"])
        elif program == "reliab" and arguments:
            from fieldlog.cli import reliab

            reliab.main(arguments)
        else:
            _open_prompt("reliab" if program == "reliab" else "fieldlog")


def leave_program_folder(program_folder: Path) -> None:
    """Moves to Documents, unless a shortcut has chosen a folder in which acts and exports can be kept.

    A double click starts in the program's folder, which an update replaces. On a network share, or as
    administrator, it starts in the Windows folder.
    """
    from platformdirs import user_documents_path

    unfit = (program_folder, Path(os.environ.get("SYSTEMROOT", program_folder)))
    if any(Path.cwd().resolve().is_relative_to(folder.resolve()) for folder in unfit):
        for folder in (user_documents_path() / "fieldlog", Path.home()):
            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                os.chdir(folder)
                return


@contextmanager
def _console_in_utf8() -> Iterator[None]:
    """Sets the console's code pages to UTF-8, and puts them back for the prompt that ran the launcher."""
    if sys.platform == "win32":
        import ctypes

        console = ctypes.windll.kernel32
        typing, printing = console.GetConsoleCP(), console.GetConsoleOutputCP()
        console.SetConsoleCP(_UTF_8)
        console.SetConsoleOutputCP(_UTF_8)
        try:
            yield
        finally:
            console.SetConsoleCP(typing)
            console.SetConsoleOutputCP(printing)
    else:
        yield


def _enlarge_console() -> None:
    """Grows a window that is too small for the UI. `mode con` would also cut off the lines to scroll back to."""
    try:
        columns, lines = os.get_terminal_size()
    except (OSError, ValueError):
        return
    if sys.platform == "win32" and (columns < _COLUMNS or lines < _LINES):
        import ctypes
        import msvcrt

        columns, lines = max(columns, _COLUMNS), max(lines, _LINES)
        console, screen = ctypes.windll.kernel32, ctypes.c_void_p(msvcrt.get_osfhandle(sys.stdout.fileno()))
        # CONSOLE_SCREEN_BUFFER_INFO is eleven shorts, and begins with the buffer's width and height.
        console.GetConsoleScreenBufferInfo(screen, buffer := (ctypes.c_short * 11)())
        console.SetConsoleScreenBufferSize(screen, max(buffer[0], columns) | max(buffer[1], lines) << 16)
        console.SetConsoleWindowInfo(screen, True, (ctypes.c_short * 4)(0, 0, columns - 1, lines - 1))


def _open_prompt(command: str) -> None:
    i18n.set_language(fieldlog.chosen_language([]))
    print(
        _("Commands run in this window. `{command} --help` lists them, and `exit` closes it.").format(
            command=command
        )
    )
    path = os.pathsep.join((str(Path(sys.executable).parent.parent), os.environ.get("PATH", "")))
    with subprocess.Popen(
        [os.environ.get("COMSPEC", "cmd.exe"), "/k"], env=os.environ | {"PATH": path}
    ) as prompt:
        # Ctrl+C is meant for the command that runs there, and must not close the window.
        while prompt.returncode is None:
            with suppress(KeyboardInterrupt):
                prompt.wait()


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
