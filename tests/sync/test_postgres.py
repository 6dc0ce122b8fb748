"""The server: its roles as the manual sets them up, its passwords, and its going away."""

import logging
import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from fieldlog.errors import StorageError
from fieldlog.journal import rows
from fieldlog.journal.address import without_passwords
from fieldlog.journal.store import Journal
from fieldlog.records.changes import add
from fieldlog.records.logged import Work
from fieldlog.safety.verify import verify
from fieldlog.sync.run import sync
from tests.journal.engines import dump, format_of, make_format_1, server_url, sql
from tests.support import ROOT, site_test, start_test, work

PASSWORD = "s3cr3t"


@pytest.fixture
def closed_port():
    """Ours, on loopback, and not listening."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]


class OwnServer:
    """A server that a test may stop, or give roles to, without disturbing other tests."""

    def __init__(self, folder):
        self.folder, self.programs = folder, Path(os.environ["FIELDLOG_TEST_POSTGRES_BIN"])
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.user = "nobody" if os.geteuid() == 0 else None
        (folder / "password").write_text(password := secrets.token_hex(8))
        self.password = password
        if self.user:
            shutil.chown(folder, self.user)
            shutil.chown(folder / "password", self.user)
        self.run(
            "initdb",
            "-U",
            "postgres",
            "--pwfile=password",
            "-A",
            "scram-sha-256",
            "-E",
            "UTF8",
            "--no-locale",
            "-N",
        )

    def url(self, database, user="postgres", password=None):
        return f"postgresql://{user}:{password or self.password}@127.0.0.1:{self.port}/{database}"

    def start(self):
        options = f"-c listen_addresses=127.0.0.1 -c port={self.port} -c unix_socket_directories=''"
        self.run("pg_ctl", "start", "-w", "-l", "log", "-o", options)

    def crash(self):
        """No checkpoint is made, so the next start must recover."""
        self.run("pg_ctl", "stop", "-m", "immediate")

    def run(self, program, *arguments):
        command = [self.programs / program, *arguments, "-D", "data"]
        subprocess.run(command, cwd=self.folder, user=self.user, check=True, stdout=subprocess.DEVNULL)


@pytest.fixture(scope="module")
def server():
    server_url()
    if "FIELDLOG_TEST_POSTGRES_BIN" not in os.environ:
        pytest.skip("no PostgreSQL programs: run the tests under .ci/postgres")
    with tempfile.TemporaryDirectory() as folder:
        own = OwnServer(Path(folder))
        own.start()
        try:
            yield own
        finally:
            own.crash()


@pytest.fixture(scope="module")
def roles(server):
    """The manual's own SQL, with its first `sync` in between."""
    creation, grants = re.findall(
        r"```sql\n(.*?)```", (ROOT / "docs" / "reference" / "sync.md").read_text("utf-8"), re.DOTALL
    )
    for statement in creation.split(";")[:-1]:
        sql(server.url("postgres"), statement)
    for role in ("fieldlog_owner", "anna", "manager"):
        sql(server.url("postgres"), f"ALTER ROLE {role} PASSWORD '{PASSWORD}'")
    urls = {role: server.url("fieldlog", role, PASSWORD) for role in ("fieldlog_owner", "anna", "manager")}
    Journal(urls["fieldlog_owner"]).close()
    sql(urls["fieldlog_owner"], grants)
    return urls


def test_the_whole_product_runs_under_the_appending_role(fieldlog, roles, tmp_path):
    def run(*arguments):
        return fieldlog("--db", roles["anna"], *arguments)

    run("new", "Склад", "--mttf", 4000, "--start", "2024-01-01", "--tz", "UTC")
    run("log", "failure", "склад", "--detected", "2024-02-01")
    run("complete", "склад", "--restored", "2024-02-02")
    assert "is sound" in run("verify").out
    run("backup", tmp_path / "copy.db")
    copied = fieldlog("--db", tmp_path / "copy.db", "status", "Склад", "--json").json
    assert copied["digest"] == fieldlog("--db", roles["manager"], "status", "Склад", "--json").json["digest"]
    assert copied["failures"] == 1


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE revision SET author = ''",
        "DELETE FROM seal",
        "TRUNCATE revision",
        "DROP TABLE revision",
        "ALTER TABLE revision DISABLE TRIGGER append_only",
        "INSERT INTO fieldlog_format VALUES (99)",
    ],
)
def test_the_appending_role_can_do_nothing_else(roles, statement):
    with pytest.raises(Exception, match=r"permission denied|must be owner"):
        sql(roles["anna"], statement)


def test_the_reading_role_can_fetch_but_not_write(fieldlog, journal, roles):
    with Journal(roles["anna"]) as office:
        log = start_test(office, name="Depot")
    fieldlog("sync", roles["manager"])
    assert journal.find("Depot").digest == log.digest
    before = dump(roles["manager"])
    refused = fieldlog(
        "--db", roles["manager"], "log", "failure", "Depot", "--detected", "2024-02-01", code=1
    )
    assert "Your role may not" in refused.err
    assert dump(roles["manager"]) == before


def test_a_sync_creates_a_missing_database_if_the_role_may(fieldlog, journal, server, roles):
    log = start_test(journal)
    assert "There is no database" in fieldlog("--db", server.url("new"), "verify", code=1).err
    assert "does not exist" in fieldlog("sync", server.url("new", "anna", PASSWORD), code=1).err
    assert "a new one was made" in fieldlog("sync", server.url("new")).err
    assert fieldlog("--db", server.url("new"), "status", "Site", "--json").json["digest"] == log.digest


@pytest.mark.parametrize("moment", ["fetching", "sending", "committing"])
def test_a_server_that_stops_in_mid_sync_loses_nothing(server, journal, monkeypatch, moment):
    url = server.url(moment)
    ours = site_test(journal, name="Ours")
    with Journal(url) as office:
        theirs = site_test(office, name="Theirs")
    before = dump(url)
    name = {"fetching": "with_ids", "sending": "_insert", "committing": "append"}[moment]
    step = getattr(rows, name)

    def then_crash(connection, *arguments):
        result = step(connection, *arguments)
        if connection.dialect.name == "postgresql":
            server.crash()
        return result

    with monkeypatch.context() as patch, pytest.raises(StorageError, match="was lost"):
        patch.setattr(rows, name, then_crash)
        sync(journal, url)
    server.start()
    assert dump(url) == before
    sync(journal, url)
    with Journal(url) as office:
        for side in (journal, office):
            assert [log.digest for log in side.logs()] == [ours.digest, theirs.digest]
            assert not verify(side).findings


def test_a_save_that_met_a_stopped_server_works_once_it_is_back(server):
    with Journal(server.url("restart")) as office:
        log, typed = start_test(office), [add(work("2024-03-01"))]
        server.crash()
        try:
            with pytest.raises(StorageError, match=r"Cannot connect.*Nothing was saved"):
                office.save(log.id, typed)
        finally:
            server.start()
        assert len(office.save(log.id, typed).of(Work)) == 1


def test_a_wrong_password_is_named_but_not_shown(fieldlog, server, caplog):
    caplog.set_level(logging.DEBUG)
    ran = fieldlog("--db", server.url("postgres", password=PASSWORD), "status", code=1)
    assert "password authentication failed" in ran.err
    assert "password file is" in ran.err
    assert PASSWORD not in ran.out + ran.err + caplog.text


def test_a_password_is_in_no_output_log_or_file(fieldlog, journal, roles, tmp_path, caplog):
    for logger in ("sqlalchemy", "psycopg"):
        caplog.set_level(logging.DEBUG, logger)
    start_test(journal, name="Logged")
    by_query = roles["anna"].replace(f":{PASSWORD}", "") + f"?password={PASSWORD}"
    shown = ""
    for url in (roles["anna"], by_query):
        for arguments in (
            ("sync", url),
            ("--db", url, "verify"),
            ("--db", url, "backup"),
            ("--db", url, "status", "x"),
        ):
            ran = fieldlog(*arguments, code=None)
            shown += ran.out + ran.err
    assert "postgresql://anna@127.0.0.1" in shown
    assert PASSWORD not in shown + caplog.text
    assert not any(PASSWORD.encode() in path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())


@pytest.mark.parametrize(
    "form",
    [
        "postgresql://u:{0}@{1}/db",
        "postgres://u:{0}@{0}@{1}/db",
        "postgresql+psycopg://u:{0}#{0}?{0}@{1}/db",
        "postgresql://u:{0}/{0}@{1}/db",
        "postgresql://u:{0}%zz@{1}/db",
        "postgresql://u:{0} {0}@{1}/db",
        "postgresql://u@{1}/db?password={0}",
        "postgresql://u@{1}/db?password={0}&{0}",
        "postgresql://{1}?password={0}@{0}",
        "postgresql://u:{0}@{1}/db?sslmode=wrong",
        "postgresql://127.0.0.1:{0}/db",
        "postgresql:/u:{0}@{1}/db",
        "postgresql//u:{0}@{1}/db",
        "mysql://u:{0}@{1}/db",
        "host=127.0.0.1 password={0}",
    ],
)
def test_a_password_is_not_shown_however_the_address_is_mistyped(
    fieldlog, journal, closed_port, form, monkeypatch, tmp_path
):
    monkeypatch.chdir(tmp_path)
    url = form.format(PASSWORD, f"127.0.0.1:{closed_port}")
    for arguments in (("--db", url, "verify"), ("sync", url), ("restore", url), ("backup", url)):
        ran = fieldlog(*arguments, code=1)
        assert PASSWORD not in ran.out + ran.err
    assert not list(tmp_path.rglob(f"*{PASSWORD}*"))


@pytest.mark.parametrize(
    "before", [(), ("sync", "a.db"), ("status",), ("--lang",), ("sync", "a.db", "--test")]
)
@pytest.mark.parametrize("form", ["postgresql://u:{}@127.0.0.1/db", "postgresql://127.0.0.1/db?password={}"])
def test_a_url_in_the_wrong_place_is_not_echoed(fieldlog, journal, before, form):
    ran = fieldlog(*before, form.format(PASSWORD), code=None)
    assert ran.code
    assert PASSWORD not in ran.out + ran.err


def test_other_text_is_not_taken_for_a_password():
    text = r"Cannot use C:\Users\a@b\x.db at 14:30, or postgresql://anna@office:5432/fieldlog."
    assert without_passwords(text) == text


def test_a_missing_driver_is_explained(fieldlog, monkeypatch, closed_port):
    monkeypatch.setitem(sys.modules, "fieldlog.journal.postgres", None)
    assert (
        "`postgres` extra"
        in fieldlog("--db", f"postgresql://127.0.0.1:{closed_port}/x", "status", code=1).err
    )


def test_an_office_in_format_1_is_read_until_its_owner_upgrades_it_and_then_keeps_its_roles(
    fieldlog, server, roles
):
    sql(server.url("postgres"), "CREATE DATABASE old OWNER fieldlog_owner")
    owner, anna, manager = (server.url("old", role, PASSWORD) for role in roles)
    make_format_1(owner)
    sql(owner, "GRANT SELECT ON revision, seal, fieldlog_format TO fieldlog_append, fieldlog_read")
    sql(owner, "GRANT INSERT ON revision, seal TO fieldlog_append")
    assert "is sound" in fieldlog("--db", manager, "verify").out
    fieldlog("sync", anna)
    fieldlog("log", "failure", "Designed", "--detected", "2024-09-01", "--location", "room 1")
    assert "Its owner must first open it" in fieldlog("sync", anna, code=1).err
    assert format_of(owner) == 1

    assert "was upgraded" in fieldlog("--db", owner, "verify").err
    assert "sent: 1" in fieldlog("sync", anna).out
    assert "room 1" in fieldlog("--db", manager, "status").err
    with pytest.raises(Exception, match="permission denied"):
        sql(manager, "INSERT INTO sync_limit VALUES (1, '[]')")
