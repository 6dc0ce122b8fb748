import json
import sys
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from fieldlog import demo, i18n
from fieldlog.cli.main import main
from fieldlog.journal.store import Journal
from fieldlog.text import times
from tests.journal.engines import ENGINES, empty_database
from tests.support import at

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# A headless UI passes what is printed to the real stdout, which on Windows is in a legacy code page.
sys.__stdout__.reconfigure(errors="backslashreplace")


@pytest.fixture(autouse=True)
def own_home(tmp_path, monkeypatch):
    """No test touches the user's data or depends on their language."""
    for name in ("FIELDLOG_DB", "FIELDLOG_NO_BRAILLE", "NO_COLOR"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("FIELDLOG_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("FIELDLOG_LANG", "en")
    monkeypatch.setenv("FIELDLOG_AUTHOR", "tester")
    i18n.set_language("en")


@pytest.fixture
def database(tmp_path):
    return tmp_path / "test.db"


@pytest.fixture(params=ENGINES)
def office(request, tmp_path):
    """Where an empty database is, on each engine in turn."""
    with empty_database(request.param, tmp_path / "office.db") as location:
        yield location


@pytest.fixture
def journal(database):
    with Journal(database) as opened:
        yield opened


@pytest.fixture
def set_clock(monkeypatch):
    def stop_at(time):
        instant = at(time)
        monkeypatch.setattr(times, "utc_now", lambda: instant)

    return stop_at


@pytest.fixture
def examples(journal, set_clock):
    """The demo, on a Monday."""
    set_clock("2026-06-15 09:00")
    demo.fill(journal)
    return journal


@dataclass
class Ran:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def fieldlog(database, capsys):
    """Runs a command on the test's database, and checks its exit code unless `code` is None."""

    def run(*arguments, code=0):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main(["--db", str(database), *map(str, arguments)])
        ran = Ran(stop.value.code, *capsys.readouterr())
        assert code is None or ran.code == code, ran
        return ran

    return run
