"""Output that cannot be written as it is: to a closed pipe, or in a legacy code page."""

import errno
import io
import sys

import click
import pytest

from fieldlog.cli import runner
from fieldlog.i18n import LOCALE_DIR


@pytest.mark.parametrize(
    ("system", "error", "code"),
    [
        ("linux", BrokenPipeError(errno.EPIPE, "Broken pipe"), 141),
        ("win32", OSError(errno.EINVAL, "Invalid argument"), 141),
        ("win32", OSError(errno.EINVAL, "Invalid argument", "act?.pdf"), 1),
        ("win32", OSError(errno.ENOSPC, "No space left on device"), 1),
        ("linux", OSError(errno.EINVAL, "Invalid argument"), 1),
    ],
)
def test_only_a_closed_pipe_ends_without_a_message(monkeypatch, capsys, system, error, code):
    @click.command()
    def failing():
        monkeypatch.setattr(sys, "platform", system)
        raise error

    with pytest.raises(SystemExit) as stop:
        runner.run(failing, [], "fieldlog")
    monkeypatch.undo()
    assert (stop.value.code, capsys.readouterr().err) == (code, f"Error: {error}\n" if code == 1 else "")


@pytest.mark.parametrize("code_page", ["cp866", "cp1251"])
def test_every_sign_in_a_message_has_a_stand_in(monkeypatch, code_page):
    catalogues = "".join(path.read_text(encoding="utf-8") for path in LOCALE_DIR.rglob("*.po"))
    signs = sorted(sign for sign in set(catalogues + "•─") if not sign.isascii())
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(written := io.BytesIO(), code_page))
    with pytest.raises(SystemExit):
        runner.run(click.Command("print", callback=lambda: print(*signs, sep="\t")), [], "fieldlog")
    shown = written.getvalue().decode(code_page).rstrip("\r\n").split("\t")
    assert [sign for sign, text in zip(signs, shown, strict=True) if text == "?"] == []
