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
    """An update replaces the program's folder, so acts and exports must not be written there by default."""
    from platformdirs import user_documents_path

    if Path.cwd().resolve().is_relative_to(program_folder.resolve()):
        for folder in (user_documents_path() / "fieldlog", Path.home()):
            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                os.chdir(folder)
                return


@contextmanager
def _console_in_utf8() -> Iterator[None]:
    """A prompt that ran the launcher gets its own code pages back."""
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
    with suppress(OSError):
        columns, lines = os.get_terminal_size()
        if sys.platform == "win32" and (columns < _COLUMNS or lines < _LINES):
            size = f"cols={max(columns, _COLUMNS)}", f"lines={max(lines, _LINES)}"
            subprocess.run(["mode.com", "con", *size], check=False)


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
