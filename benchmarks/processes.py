"""Whole processes, plain or in a real pseudo-terminal. Linux only."""

import os
import re
import select
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

TEST_SCREEN = ("Rmin", "F2 Failure")  # drawn once a test's screen is usable
_ESCAPES = re.compile(rb"\x1b\[[0-9;?<>=$ ]*[a-zA-Z]")
_GIVE_UP_SECONDS = 120
_OVERLAP = 300
_SAMPLE_SECONDS = 0.05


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


def cpu_seconds(command: list[str]) -> float:
    """Runs the command, and returns its processor time, which other work disturbs less than the clock."""
    import resource

    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run(command)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def seconds_and_megabytes(command: list[str]) -> tuple[float, float]:
    """Returns the run's time, and the sum of the peak memory of the process and of all that it starts."""
    peaks: dict[int, int] = {}
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            peaks.update(_peak_kilobytes(process.pid))
            time.sleep(_SAMPLE_SECONDS)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return time.perf_counter() - start, sum(peaks.values()) / 1024


def _peak_kilobytes(pid: int) -> Iterator[tuple[int, int]]:
    with suppress(OSError):  # it has just ended
        if peak := re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text()):
            yield pid, int(peak[1])
        for task in Path(f"/proc/{pid}/task").iterdir():
            for child in (task / "children").read_text().split():
                yield from _peak_kilobytes(int(child))


class Terminal:
    def __init__(self, process: subprocess.Popen[bytes], master: int) -> None:
        self._process, self._master = process, master

    def send(self, keys: str) -> None:
        os.write(self._master, keys.encode())

    def wait_for(self, *patterns: str) -> None:
        """Waits until each pattern has been drawn since the last wait."""
        waiting, drawn = [re.compile(pattern.encode()) for pattern in patterns], b""
        deadline = time.monotonic() + _GIVE_UP_SECONDS
        while waiting:
            if not select.select([self._master], [], [], max(0, deadline - time.monotonic()))[0]:
                raise TimeoutError(patterns)
            drawn = _ESCAPES.sub(b"", drawn[-_OVERLAP:] + os.read(self._master, 1 << 16))
            waiting = [pattern for pattern in waiting if not pattern.search(drawn)]

    def rest(self, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        while select.select([self._master], [], [], max(0, deadline - time.monotonic()))[0]:
            os.read(self._master, 1 << 16)

    def cpu_seconds(self) -> float:
        fields = Path(f"/proc/{self._process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


@contextmanager
def terminal(command: list[str]) -> Iterator[Terminal]:
    """Runs the command in an 80×24 terminal, and kills it at the end."""
    import termios

    master, slave = os.openpty()
    termios.tcsetwinsize(slave, (24, 80))
    variables = os.environ | {
        "TERM": "xterm-256color",
        "COLUMNS": "80",
        "LINES": "24",
        "FIELDLOG_AUTHOR": "benchmark",
    }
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
