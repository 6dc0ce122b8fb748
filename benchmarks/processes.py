"""Whole processes, plain or in a real pseudo-terminal. Linux only."""

import os
import re
import select
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_ESCAPES = re.compile(rb"\x1b\[[0-9;?<>=$ ]*[a-zA-Z]")
_GIVE_UP_SECONDS = 120


def fieldlog(database: Path, *arguments: str) -> list[str]:
    return [
        str(Path(sys.executable).with_name("fieldlog")),
        "--lang",
        "en",
        "--db",
        str(database),
        *arguments,
    ]


def run(command: list[str]) -> None:
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def seconds_and_megabytes(command: list[str]) -> tuple[float, float]:
    # A fresh parent, because a child's peak memory counts its parent's from before the exec.
    parent = "import resource as r, subprocess as s, sys, time; t = time.perf_counter(); s.run(sys.argv[1:], check=True, stdout=s.DEVNULL, stderr=s.DEVNULL); print(time.perf_counter() - t, r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss / 1024)"
    seconds, megabytes = subprocess.check_output([sys.executable, "-c", parent, *command]).split()
    return float(seconds), float(megabytes)


class Terminal:
    def __init__(self, process: subprocess.Popen[bytes], master: int) -> None:
        self._process, self._master = process, master

    def send(self, keys: str) -> None:
        os.write(self._master, keys.encode())

    def wait_for(self, *patterns: str) -> None:
        """Until each pattern has been drawn since the last wait."""
        drawn, deadline = b"", time.monotonic() + _GIVE_UP_SECONDS
        while not all(re.search(pattern.encode(), _ESCAPES.sub(b"", drawn)) for pattern in patterns):
            if not select.select([self._master], [], [], max(0, deadline - time.monotonic()))[0]:
                raise TimeoutError(patterns)
            drawn += os.read(self._master, 1 << 16)

    def rest(self, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        while select.select([self._master], [], [], max(0, deadline - time.monotonic()))[0]:
            os.read(self._master, 1 << 16)

    def cpu_seconds(self) -> float:
        fields = Path(f"/proc/{self._process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


@contextmanager
def terminal(command: list[str]) -> Iterator[Terminal]:
    import termios

    master, slave = os.openpty()
    termios.tcsetwinsize(slave, (24, 80))
    variables = os.environ | {"TERM": "xterm-256color", "COLUMNS": "80", "LINES": "24"}
    process = subprocess.Popen(
        command, stdin=slave, stdout=slave, stderr=slave, env=variables, start_new_session=True
    )
    os.close(slave)
    try:
        yield Terminal(process, master)
    finally:
        process.kill()
        process.wait()
        os.close(master)
