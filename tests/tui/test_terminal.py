"""The real program in a real pseudo-terminal, fed the bytes that a keyboard sends."""

import sys

import pytest

from benchmarks.processes import fieldlog, terminal
from fieldlog import api

F2, F12, ENTER, TAB = "\x1bOQ", "\x1b[24~", "\r", "\t"

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pty")


def test_a_new_test_is_typed_to_a_rejection_and_survives_a_kill(database):
    with terminal(fieldlog(database)) as window:
        window.wait_for("New test")
        window.send(f"Склад{ENTER}3458,5{F12}")
        window.wait_for("CONTINUE · Склад")
        # "а" is the F key of a Russian layout.
        window.send(
            "".join(f"{key}ИП {number}{TAB}обрыв [/]{ENTER}" for number, key in enumerate((F2, "а", "f", F2)))
        )
        window.wait_for("REJECT · Склад")
    status = api.status("Склад", db=database)
    assert (status["decision"], status["failures"], status["design_mttf"]) == ("reject", 4, 3458.5)
    assert [bar["name"] for bar in status["pareto"]["causes"]] == ["обрыв [/]"]
