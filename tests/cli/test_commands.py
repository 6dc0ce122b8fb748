import json
import os
import subprocess
import sys

import pytest

from fieldlog import api
from fieldlog.cli.main import COMMANDS
from fieldlog.i18n import LANGUAGES
from tests.support import LOGS, ROOT, at, example_hours, hours_test, site_test

SITE = "new", "Site", "--mttf", "3458", "--start", "2024-01-01 00:00", "--tz", "Europe/Kyiv"


@pytest.mark.parametrize(("clock", "hours"), [("uptime", 4302.5), ("calendar", 4367)])
def test_the_site_log_gives_its_known_figures(fieldlog, clock, hours):
    fieldlog(*SITE, "--clock", clock, "--max-detection", "0,3", "--max-maintenance-period", "700")
    for kind in ("failures", "works", "spares"):
        fieldlog("import", "Site", LOGS / f"site-{kind}.csv")
    status = fieldlog("status", "Site", "--at", "2024-07-01 00:00", "--json").json
    assert (status["failures"], status["excluded"], status["operating_hours"]) == (4, 1, hours)
    assert (status["decision"], status["verdict"], status["decided"]) == ("continue", "pending", None)
    assert [warning["code"] for warning in status["warnings"]] == ["reservations", "open-failure"]
    # The flooded detector would have rejected the test, and so would the two more that were taken for it.
    assert [(each["code"], each["decision"]) for each in status["reservations"]] == [
        ("exclusions", "reject"),
        ("replacements", "reject"),
    ]
    assert {
        key: (round(each["mean"], 4), each["worst"], each["count"], each["ok"])
        for key, each in status["indicators"].items()
    } == {
        "detection": (0.2875, 0.5, 4, True),
        "arrival": (12, 26, 3, None),
        "restoration": (14.5, 27.5, 3, None),
        "supply": (270, 270, 1, None),
        "maintenance_period": (707.8333, 743, 6, False),
    }
    assert [(each["element"], each["stock"], each["reorder"]) for each in status["spares"]] == [
        ("ИП 212-189", 5, True),
        ("Молния 12 ВЫХОД", 2, False),
    ]


@pytest.mark.parametrize(
    ("example", "rule", "decision", "decided"),
    [
        ("rejected", "at-failure", "reject", (5, 3762)),
        ("undecided", "at-failure", "continue", None),
        ("accepted", "at-failure", "accept", (5, 30015)),
        ("accepted", "continuous", "accept", (3, 21539.9)),
    ],
)
def test_the_methodology_s_worked_examples(fieldlog, example, rule, decision, decided):
    fieldlog("new", "T", "--mttf", "4138", "--start", "2010-01-01", "--tz", "Europe/Moscow", "--rule", rule)
    fieldlog("import", "T", LOGS / f"{example}.csv")
    status = fieldlog("status", "T", "--json").json
    assert (status["decision"], status["failures"]) == (decision, 11)
    assert (
        status["decided"] and (status["decided"]["failures"], round(status["decided"]["operating_hours"], 1))
    ) == decided


def test_a_failure_is_logged_completed_corrected_and_voided(fieldlog):
    fieldlog(*SITE)
    fieldlog(
        "log",
        "spares",
        "Site",
        "--time",
        "2024-01-01",
        "--movement",
        "kit",
        "--element",
        "ИП",
        "--quantity",
        3,
        "--threshold",
        1,
    )
    logged = fieldlog("log", "failure", "site", "--detected", "05.03.2024 14:30", "--cause", "обрыв [/]")
    record = logged.out.strip()
    assert "Detected: 2024-03-05 14:30" in logged.err
    done = fieldlog(
        "complete", "Site", "--arrived", "06.03.2024 9:00", "--repair-hours", "1:30", "--spare", "ип=2"
    )
    assert "Reorder “ИП”: 1 left" in done.err
    assert "fieldlog correct" in fieldlog("complete", "Site", record, "--cause", "other", code=1).err
    fieldlog(
        "--author",
        "Олена",
        "correct",
        "Site",
        record,
        "--detected",
        "04.03.2024 14:30",
        "--reason",
        "wrong day",
    )
    (listed,) = fieldlog("list", "Site", "failures", "--json").json
    assert (listed["values"]["detected"], listed["values"]["restored"]) == (
        "2024-03-04T14:30:00+02:00",
        "2024-03-06T10:30:00+02:00",
    )
    assert "обрыв [/]" in fieldlog("list", "Site", "--search", "ОБРЫВ").out
    assert "stay withdrawn" in fieldlog("void", "Site", record, "--reason", "a drill").err
    assert fieldlog("status", "Site", "--json").json["failures"] == 0
    fieldlog("void", "Site", record, "--undo", "--reason", "no, real")
    history = fieldlog("history", "Site", record).out
    for words in (
        "logged",
        "completed",
        "Олена  corrected: wrong day",
        "2024-03-05 14:30 → 2024-03-04 14:30",
        "voided: a drill",
        "put back",
    ):
        assert words in history
    assert len(fieldlog("history", "Site", record, "--json").json) == 5


def test_amending_a_limit_leaves_the_plan_alone(fieldlog):
    fieldlog(*SITE, "--ratio", "2", "--rule", "continuous", "--max-supply", "360")
    before = fieldlog("status", "Site", "--json").json
    fieldlog("amend", "Site", "--max-supply", "", "--reason", "no orders were needed")
    after = fieldlog("status", "Site", "--json").json
    assert (after["plan"], after["indicators"]["supply"]["limit"]) == (before["plan"], None)
    assert after["digest"] != before["digest"]


def test_with_several_installations_a_failure_must_name_one(fieldlog):
    fieldlog(*SITE, "--installation", "North", "--installation", "South")
    assert "North, South" in fieldlog("log", "failure", "Site", "--detected", "2024-01-02", code=1).err
    fieldlog("log", "failure", "Site", "--detected", "2024-01-02", "--installation", "south")
    fieldlog("log", "pause", "Site", "--start", "2024-01-02", "--installation", "North")
    assert fieldlog("status", "Site", "--at", "2024-01-03", "--json").json["operating_hours"] == 72


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--mttf", "nan"], "not a number"),
        (["--mttf", "inf"], "not a number"),
        (["--mttf", "0"], "0.001"),
        (["--ratio", "1"], "more than 1"),
        (["--alpha", "0.6", "--beta", "0.4"], "less than 1"),
        (["--alpha", "0"], "between 0 and 1"),
        (["--beta", "20"], "between 0 and 1"),
        (["--tz", "Mars/Base"], "not a time zone"),
        (["--max-arrival", "-1"], "at least 0"),
        (["--start", "2024-03-31 03:30"], "never happened"),
        (["--start", "2023-10-29 03:30"], "happened twice"),
        (["--start", "2999-01-01"], "in the future"),
    ],
)
def test_a_bad_new_test_is_refused_and_not_stored(fieldlog, options, words):
    refused = fieldlog(*SITE, *options, code=1)
    assert words in refused.err
    assert (refused.out, fieldlog("status", "--json").json) == ("", [])


def test_risks_can_be_given_in_per_cent(fieldlog):
    in_per_cent = fieldlog("plan", "--alpha", "7,5 %", "--beta", "10%", "--json").json
    assert in_per_cent == fieldlog("plan", "--alpha", "0.075", "--beta", "0.1", "--json").json


def test_names_are_unique_and_near_misses_are_suggested(fieldlog):
    fieldlog(*SITE)
    assert "already a test" in fieldlog(*SITE, code=1).err
    assert "Did you mean “Site”" in fieldlog("status", "Sites", code=1).err


def test_reading_never_creates_a_database(fieldlog, database):
    assert "no database" in fieldlog("status", "Site", code=1).err
    fieldlog("status", "--check", code=1)
    fieldlog("plan")
    assert not database.exists()


def test_check_exits_with_the_worst_verdict(fieldlog, journal):
    for name in ("accepted", "undecided", "rejected"):
        hours_test(journal, example_hours(name), name=name)
    for name, code in (("accepted", 0), ("undecided", 3), ("rejected", 4)):
        fieldlog("status", name, "--check", code=code)
    assert [each["test"] for each in fieldlog("status", "--check", "--json", code=4).json] == [
        "rejected",
        "undecided",
        "accepted",
    ]
    assert "rejected" not in fieldlog("status", "--check", "--only", "pending", code=3).out


def test_the_api_returns_what_the_command_prints(fieldlog, journal, database):
    site_test(journal)
    printed = fieldlog("status", "Site", "--at", "2024-07-01", "--json").json
    assert api.status("Site", db=database, at=at("2024-07-01")) == printed
    assert api.statuses(db=database, at=at("2024-07-01")) == [printed]
    with pytest.raises(api.UserError):
        api.status("None", db=database)


def test_the_demo_shows_all_three_decisions(fieldlog, database):
    lines = fieldlog("demo").out.splitlines()
    for name, decision in (
        ("rejected", "REJECT"),
        ("undecided", "CONTINUE"),
        ("accepted", "ACCEPT"),
        ("Warehouse", "CONTINUE"),
    ):
        assert any(name in line and decision in line for line in lines)
    assert not database.exists()


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_command_has_help(fieldlog, language):
    listed = fieldlog("--lang", language, "--help").out
    for command in COMMANDS:
        assert f"  {command} " in listed
        assert f"fieldlog {command}" in fieldlog("--lang", language, command, "--help").out


def process(database, *arguments, prelude="", **variables):
    code = f"{prelude}\nfrom fieldlog.cli.main import main\nmain()"
    command = [sys.executable, "-c", code, "--db", str(database), *arguments]
    return subprocess.Popen(
        command, cwd=ROOT, env=os.environ | variables, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    )


@pytest.mark.parametrize("code_page", ["cp866", "cp1251", "ascii"])
def test_a_legacy_code_page_loses_no_json_and_raises_nothing(journal, database, code_page):
    site_test(journal, name="Склад №1 ґ")
    text = process(database, "--lang", "uk", "status", "Склад №1 ґ", PYTHONIOENCODING=code_page)
    data = process(database, "status", "--json", PYTHONIOENCODING=code_page)
    assert b"3458" in text.communicate()[0]
    assert json.loads(data.communicate()[0])[0]["test"] == "Склад №1 ґ"
    assert (text.returncode, data.returncode) == (0, 0)


def test_a_closed_pipe_ends_quietly(journal, database):
    site_test(journal)
    with process(database, "list", "Site") as running:
        running.stdout.close()
        assert (running.stderr.read(), running.wait()) == (b"", 141)


HEAVY = {
    "numpy",
    "scipy",
    "textual",
    "typst",
    "docx",
    "jinja2",
    "python_calamine",
    "xlsxwriter",
    "psycopg",
    "babel",
}


@pytest.mark.parametrize(
    ("arguments", "barred"),
    [
        (["--help"], HEAVY | {"sqlalchemy", "pydantic"}),
        (["plan"], HEAVY - {"numpy"} | {"sqlalchemy"}),
        (["status", "Site"], HEAVY),
        (["status", "Site", "--json"], HEAVY),
        (["log", "failure", "Site", "--detected", "now"], HEAVY),
        (["complete", "Site", "--arrived", "now"], HEAVY),
        (["list", "Site"], HEAVY),
        (["new", "Other", "--mttf", "100", "--start", "now", "--tz", "UTC"], HEAVY),
    ],
)
def test_everyday_commands_load_no_heavy_module(journal, database, arguments, barred):
    site_test(journal)
    report = "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr))"
    running = process(database, *arguments, prelude=report)
    loaded = set(running.communicate()[1].decode(errors="replace").splitlines()[-1].split())
    assert running.returncode == 0
    assert "click" in loaded
    assert not loaded & barred


def test_slips_on_the_command_line_are_named(fieldlog, journal, tmp_path):
    site_test(journal)
    assert "--db is empty" in fieldlog("--db", "", "status", code=1).err
    assert "goes before the command" in fieldlog("status", "Site", "--lang", "ru", code=2).err
    assert "not plugged in" in fieldlog("sync", tmp_path / "stick" / "site.db").err
    assert "not plugged in" not in fieldlog("sync", tmp_path / "stick" / "other.db").err


def test_a_backdated_record_that_moves_the_decision_is_pointed_out(fieldlog, journal, tmp_path, set_clock):
    hours_test(journal, example_hours("rejected")[:5])
    set_clock("2010-07-01")
    logged = fieldlog(
        "--author", "Petro", "log", "installation", "Site", "--name", "B", "--start", "2010-01-01"
    )
    assert "changed the decision, which was REJECT" in logged.err
    assert (
        "stopped the clock"
        in fieldlog("--author", "Olha", "log", "pause", "Site", "--start", "2010-06-30").err
    )
    fieldlog("act", "Site", "-o", tmp_path / "act.html")
    act = (tmp_path / "act.html").read_text(encoding="utf-8")
    assert "Petro" in act
    assert "Olha" in act


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk_under_stdout_gives_no_traceback(journal, database):
    site_test(journal)
    running = process(database, "status", prelude="import os; os.dup2(os.open('/dev/full', os.O_WRONLY), 1)")
    assert running.communicate()[1].decode(errors="replace").splitlines() == [
        "Error: [Errno 28] No space left on device"
    ]
    assert running.returncode == 1


@pytest.mark.parametrize("choice", ["1", "2"])
def test_the_history_of_a_settled_conflict_names_the_value_dropped(fieldlog, tmp_path, choice):
    other = tmp_path / "other.db"
    fieldlog(*SITE)
    record = fieldlog("log", "failure", "Site", "--detected", "2024-02-01").out.strip()
    fieldlog("sync", other)
    fieldlog("complete", "Site", "--cause", "storm")
    fieldlog("--db", other, "complete", "Site", "--cause", "defect")
    fieldlog("sync", other)
    fieldlog("resolve", "Site", fieldlog("conflicts", "--json").json[0]["id"], choice)
    last = fieldlog("history", "Site", record).out.splitlines()[-1].strip()
    assert last in ("Cause: storm → defect", "Cause: defect → storm")
    fieldlog("correct", "Site", record, "--excluded", "external", "--reason", "storm report 3")
    fieldlog("log", "work", "Site", "--arrived", "now", "--kind", "other")
    fieldlog("act", "Site", "-o", tmp_path / "act.html")
    assert (tmp_path / "act.html").read_text(encoding="utf-8").count("storm report 3") == 2
