"""A database of each released format, with what it showed when it was written.

`python -m tests.journal.released` writes the current format's, unless that is listed in RELEASED.
"""

import hashlib
import io
import json
import os
import shlex
import shutil
import sqlite3
from contextlib import chdir, closing, redirect_stderr, redirect_stdout
from html.parser import HTMLParser
from pathlib import Path
from tempfile import TemporaryDirectory

from fieldlog.cli.main import main
from fieldlog.journal.migrations import current_format
from fieldlog.records.changes import is_blank
from fieldlog.records.declaration import fields_of
from fieldlog.records.kinds import KINDS
from fieldlog.records.paperwork import Details
from tests.journal.engines import FIXTURES
from tests.support import ROOT

# The SHA-256 of each released fixture.
RELEASED = {
    1: "cabed7991ff4280b2510cb5ae3e0aa31d0b9798503e8ca725da817239190dceb",
    2: "42bc079ce42f33df8ecb21fc5519db6d47d3332c6de1bf0e12143644b287b867",
}
_START = "--start 2024-01-01 --tz Europe/Kyiv"
_PLANS = {
    "Continuous": "--rule continuous --hold-until-rmin --truncate --clock calendar",
    "Calibrated": "--rule calibrated --truncate",
    "Optimal": "--rule optimal --ratio 3 --deadline 4R",
    "Fixed": "--rule fixed --ratio 2 --deadline 9.475R --reject-at 14",
    "Table": "--table plan-contract.csv --ratio 2",
}
_PANEL_LOG = """time,device,event
2024-03-05 10:00,D1,fault_start
2024-03-05 11:00,D1,fault_end
2000-01-01 00:00,D9,fault_start
2024-03-06 10:00,D2,fault_start
2024-03-06 11:00,D2,fault_end
2024-04-25 10:00,D3,fault_start
2024-04-25 11:00,D3,fault_end
"""


def run(database, command):
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        try:
            main(["--db", str(database), "--lang", "en", *shlex.split(command)])
        except SystemExit as stop:
            assert not stop.code, f"{command}\n{err.getvalue()}"
    return out.getvalue().strip()


def shown(database):
    """What no later version may change. Wording and layout may, so they are left out."""
    tests = {}
    for status in json.loads(run(database, "status --at 2025-01-01T00:00Z --json")):
        figures = ("digest", "decision", "verdict", "failures", "excluded", "operating_hours", "r")
        tests[status["test"]] = {
            **{key: status[key] for key in figures},
            **{
                key: status["plan"][key] for key in ("rule", "a", "l0", "r0", "rmin", "max_r", "max_failures")
            },
            **{f"mean {key}": each["mean"] for key, each in status["indicators"].items()},
            **{f"stock {each['element']}": each["stock"] for each in status["spares"]},
            "decided": (status["decided"] or {}).get("time"),
        }
    questions = json.loads(run(database, "conflicts --json"))
    return {"tests": tests, "questions": [[each["id"], each["code"]] for each in questions]}


def reprinted(database, page):
    """The pieces of text in the issued act."""

    class Reader(HTMLParser):
        def handle_data(self, data):
            if self.lasttag not in ("style", "script") and data.strip():
                pieces.append(" ".join(data.split()))

    pieces = []
    run(database, f"act Site --reprint last -o {shlex.quote(str(page))}")
    Reader().feed(page.read_text(encoding="utf-8"))
    return pieces


def stored_values(database):
    """Each revision's kind and the values that it sets."""
    with closing(sqlite3.connect(f"{Path(database).absolute().as_uri()}?immutable=1", uri=True)) as file:
        return [(kind, json.loads(text)) for kind, text in file.execute("SELECT kind, changes FROM revision")]


def missing_fields(database):
    """The fields, as `kind.field`, to which no revision gives a value. A missing kind lacks all of its own."""
    given = {
        (kind, name)
        for kind, values in stored_values(database)
        for name in values
        if not is_blank(values[name])
    }
    return [
        f"{kind}.{name}"
        for kind, model in KINDS.items()
        for name in model.model_fields
        if (kind, name) not in given
    ]


def fixture_hash(version):
    return hashlib.sha256((FIXTURES / f"format-{version}.db").read_bytes()).hexdigest()


def _fill_every_field(run_one):
    """What the tests of `_fill` leave out. A new kind or field gets its command here."""
    limits = "--max-detection 0.5 --max-restoration 60 --max-maintenance-period '1 month'"
    run_one(f"new Full --mttf 4000 {_START} {limits}")
    run_one("log installation Full --name Annex --start 2024-01-15 --end 2024-05-01")
    annex = "--installation Annex --element detector --location 'room 12'"
    run_one(
        f"log failure Full {annex} --detected '2024-02-01 08:00' --reported '2024-02-01 08:10' --note smoke"
    )
    run_one(f"log failure Full {annex} --detected '2024-02-01 15:00' --excluded external")
    run_one(
        "log work Full --installation Annex --arrived '2024-02-02 09:00' --ended '2024-02-02 11:00' "
        "--kind repair --repairs all --outside-part base=2 --note 'both repaired'"
    )
    run_one(
        f"log failure Full {annex} --detected 2024-02-20 --repair-started 2024-02-21 --restored 2024-02-22"
    )
    run_one(f"log false-alarm Full {annex} --time 2024-03-01 --cause steam --note kitchen")
    run_one("log devices Full --element detector --count 40 --detector yes")
    run_one("log pause Full --installation Annex --start 2024-03-10 --end 2024-03-11")
    run_one(
        "log spares Full --time 2024-01-01 --movement kit --element fuse --quantity 4 --threshold 2 --note box"
    )
    Path("panel.csv").write_text(_PANEL_LOG, encoding="utf-8")
    Path("words.csv").write_text("E401,ignore,\n", encoding="utf-8")
    run_one("events Full panel.csv --installation Annex --merge 12 --accept-all --vocabulary words.csv")
    run_one("events Full --device D3 --reopen --reason 'to be looked at again'")
    run_one("events Full --device D3 --dismiss --reason 'a test by the crew'")
    samples = {"time": "2024-06-01", "count": "3", "number": "3458", "hours": "3458", "choice": "yes"}
    details = " ".join(
        f"--{'member' if spec.name == 'other_members' else spec.name.replace('_', '-')} {samples.get(spec.type, spec.name)}"
        for spec in fields_of(Details)
    )
    run_one(f"details Full {details}")
    run_one("log work Full --arrived 2024-03-20 --kind maintenance --planned-spare fuse")
    run_one("amend Full --not-counted Mains --reason 'as the specification has it'")
    run_one("dissent Full --text 'The log is incomplete.'")
    run_one("act Designed -o designed.html")
    run_one("agree Designed missed-visits --reason 'the site was visited'")
    run_one("act Full -o full.html")


def _fill():
    def first(command):
        return run("first.db", f"--author 'Technician A' {command}")

    def second(command):
        return run("second.db", f"--author 'Technician B' {command}")

    for name, plan in _PLANS.items():
        first(f"new {name} --mttf 1000 {_START} {plan}")
        for day in ("02", "03", "04", "05"):
            first(f"log failure {name} --occurred 2024-01-{day} --restored '2024-01-{day} 06:00'")
    first(f"new Designed --model alarm-project.xml --no-spares-credit {_START}")
    first("import Designed hours.csv")

    first(f"new Site --mttf 3458 {_START} --max-arrival 48 --max-supply 360")
    for table in ("failures", "works", "spares"):
        first(f"import Site {table}.csv")
    first("log pause Site --start 2024-03-01 --end 2024-03-04 --note 'building works'")
    first("log installation Site --name 'East wing' --start 2024-04-01")
    east = "log failure Site --installation 'East wing' --detected"
    failure = first(f"{east} '2024-04-10 09:00' --element 'шлейф 2' --cause 'обрыв [/]'")
    first(f"complete Site {failure} --restored '2024-04-10 15:00' --spare 'ИП 212-189'")
    first(f"correct Site {failure} --detected '2024-04-10 08:30' --reason 'read from the panel'")
    drill = first(f"{east} 2024-04-20")
    first(f"void Site {drill} --reason 'a drill'")
    first("amend Site --beta 0.1 --reason 'agreed by the parties'")

    second("sync first.db")
    for laptop, cause, detail in ((first, "damp", "--number 7/2024"), (second, "mice", "--place Kyiv")):
        laptop(f"correct Site {failure} --cause {cause} --reason inspected")
        laptop(f"{east} '2024-05-05 10:00' --restored '2024-05-05 12:00' --element siren")
        laptop(f"details Site {detail}")
    first("sync second.db")
    (duplicate,) = (each for each in json.loads(first("conflicts --json")) if each["code"] != "conflict")
    first(f"resolve Site {duplicate['id']} 1")
    first("details Site --chair Chair --staff-trained yes --conclusions 'The test is to be repeated.'")
    first("details Site --date 2024-07-02")
    first("close Site --at 2024-07-01")
    first("act Site -o act.html --at 2024-07-01")
    first("repeat Site Repeat --start 2024-08-01")
    first(f"new Quiet --mttf 1000 {_START}")
    first("close Quiet --at 2024-07-01")
    first("act Quiet -o quiet.html")
    first("repeat Quiet 'Quiet again' --start 2024-08-01")
    _fill_every_field(first)


def write():
    target = FIXTURES / f"format-{current_format()}.db"
    if current_format() in RELEASED:
        raise SystemExit(f"{target} was released, and is never written again. Add a format.")
    with TemporaryDirectory() as folder, chdir(folder):
        os.environ["FIELDLOG_HOME"] = folder
        shutil.copytree(ROOT / "docs" / "examples", folder, dirs_exist_ok=True)
        Path("hours.csv").write_text("operating_hours\n1200\n4100.5\n", encoding="utf-8")
        _fill()
        expected = shown("first.db") | {"act": reprinted("first.db", Path("again.html"))}
        shutil.copy("first.db", target)
    expected["fields"] = {kind: sorted(model.model_fields) for kind, model in KINDS.items()}
    text = json.dumps(expected, indent=1, ensure_ascii=False)
    target.with_suffix(".json").write_bytes(f"{text}\n".encode())
    if missing := missing_fields(target):
        raise SystemExit(f"Written, but no record gives a value to: {', '.join(missing)}")
    print(f"Written. To freeze it, add to RELEASED: {current_format()}: {fixture_hash(current_format())!r}")


if __name__ == "__main__":
    write()
