"""`fieldlog changes` and its screen."""

import json

import jsonschema

from fieldlog.tui.changes.menu import open_changes
from tests.support import ROOT
from tests.ui import running


def two_tests(site, conforming):
    site.run(
        "2021-02-01 12:00", "complete", "Site", conforming, "--occurred", "2020-02-08", author="Olha [/]"
    )
    site.run("2021-02-10 12:00", "new", "Depot", "--mttf", 5000, "--start", "now", "--tz", "UTC")
    site.run("2021-02-20 12:00", "log", "failure", "Depot", "--detected", "now", "--element", "Siren")


def test_all_tests_since_their_acts_or_a_time(site, conforming):
    two_tests(site, conforming)

    def listed(*options):
        rows = site.run("2021-02-21", "changes", "--json", *options).json
        jsonschema.validate(rows, json.loads((ROOT / "schemas" / "changes.schema.json").read_text("utf-8")))
        return [(row["test"], row["kind"], row["action"]) for row in rows]

    depot, late = (
        [("Depot", "test", "added"), ("Depot", "failure", "added")],
        [("Site", "failure", "completed")],
    )
    assert listed() == listed("--since", "act") == listed("--since", "2021-01-15") == depot + late
    assert listed("--since", "2021-02-15") == depot[1:]
    assert ("Site", "act", "added") in listed("--since", "2021-01-01")
    text = site.run("2021-02-21", "changes", "--since", "2021-02-15").out
    assert "Siren" in text and "Site" not in text
    assert "Entries so far: 2" in site.run("2021-02-21", "changes").out
    assert "Nothing has changed" in site.run("2021-02-21", "changes", "--since", "now").out


def test_slips_are_named(site, conforming):
    assert "--since takes “act” or a time" in site.run("2021-02-01", "changes", "--since", "soon", code=1).err
    assert "Did you mean “Site”" in site.run("2021-02-01", "changes", "Sit", code=1).err


async def test_the_screen_puts_what_concerns_the_act_first(site, conforming, journal):
    two_tests(site, conforming)
    async with running(journal) as ui:
        open_changes(ui.app, None)
        await ui.settle()
        rows = [line for line in ui.lines() if line[1:].strip(" !").startswith("2021-02")]
        assert "!" in rows[0] and "Olha [/]" in rows[0] and "Depot" in rows[1] and "!" not in rows[1]
        assert "Verdict: conforms → fails" in ui.flowing()
        await ui.press("enter")
        assert "but act No. 7 of 2021-01-02 says “conforms”" in ui.flowing()
        await ui.press("escape", "ctrl+e")
        await ui.choose("7 days")
        assert "Siren" in ui.flowing() and "Olha" not in ui.flowing()
        await ui.press("escape")
        open_changes(ui.app, journal.find("Site"))
        await ui.settle()
        assert "The verdict is now “fails”" in ui.flowing() and "Depot" not in ui.flowing()
