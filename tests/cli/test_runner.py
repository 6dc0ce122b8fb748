"""How a command ends when its output cannot be written."""

import errno
import sys

import click
import pytest

from fieldlog.cli import runner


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
