"""The real program in a real pseudo-terminal, fed the bytes that a keyboard sends."""

import os
import re
import select
import subprocess
import sys
from contextlib import contextmanager

import pytest

from fieldlog import api
from tests.support import start_test

F2, F12, ENTER = "\x1bOQ", "\x1b[24~", "\r"
ESCAPES = re.compile(rb"\x1b\[[0-9;?<>=$ ]*[a-zA-Z]")

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pty")


@contextmanager
def terminal(database):
    """Gives a function that types keys, and then waits until a text is drawn. The program is killed at the end."""

    def exchange(keys, awaited):
        os.write(master, keys.encode())
        drawn = b""
        while awaited.encode() not in ESCAPES.sub(b"", drawn):
            assert select.select([master], [], [], 120)[0], awaited
            drawn += os.read(master, 1 << 16)

    master, slave = os.openpty()
    command = [sys.executable, "-m", "fieldlog", "--db", str(database)]
    variables = os.environ | {"TERM": "xterm-256color", "COLUMNS": "80", "LINES": "24"}
    process = subprocess.Popen(
        command, stdin=slave, stdout=slave, stderr=slave, env=variables, start_new_session=True
    )
    os.close(slave)
    try:
        yield exchange
    finally:
        process.kill()
        process.wait()
        os.close(master)


def test_a_new_test_is_typed_to_a_rejection_and_survives_a_kill(database):
    with terminal(database) as exchange:
        exchange("", "New site")
        exchange(f"Склад{ENTER}3458,5{F12}", "CONTINUE · Склад")
        # After each save the typing runs on.
        failures = (f"{F2}ИП {number}{ENTER}обрыв [/]{ENTER}авария{ENTER}да{ENTER}" for number in range(4))
        exchange("".join(failures), "This failure decides the test")
        exchange(f"\x1b[B\x1b[B{ENTER}", "REJECT · Склад")
    status = api.status("Склад", db=database)
    assert (status["decision"], status["failures"], status["design_mttf"]) == ("reject", 4, 3458.5)
    assert [bar["name"] for bar in status["pareto"]["causes"]] == ["обрыв [/]"]


@pytest.mark.parametrize(("typed", "site"), [("цех", "Цех"), ("15", "Школа 15"), ("base", "Base")])
def test_esc_is_not_lost_when_the_next_key_follows_at_once(database, journal, typed, site):
    for name in ("Mall", site):
        start_test(journal, name=name, mttf=1e5)
    with terminal(database) as exchange:
        exchange("", "Tests: 2")
        exchange(f"mall{ENTER}", "CONTINUE · Mall")
        exchange(f"\x1b{typed}{ENTER}{F2}horn{F12}", "Saved: failure horn")
    assert [api.status(name, db=database)["failures"] for name in ("Mall", site)] == [0, 1]
