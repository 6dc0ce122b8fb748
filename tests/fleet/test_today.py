"""Where do I send someone today?"""

import pytest

from fieldlog.records.changes import add, void
from tests.fleet.sites import site
from tests.support import example_hours, failure, hours_test, movement, work


@pytest.fixture
def office(journal, set_clock):
    set_clock("2024-06-10 12:00")
    hours_test(journal, example_hours("rejected"), name="Old rejection")
    site(journal, "Faultless", start="2020-01-01")
    site(journal, "Calm")
    broken = failure("2024-06-08 10:00", reported="2024-06-08 11:00", element="РИП-12", location="hall")
    site(journal, "Broken", broken, contractor="Альфа", max_arrival=48)
    site(journal, "Just broken", failure("2024-06-10 09:00", element="ИП 212"))
    kit = movement("2024-01-01", "kit", "Sign", 3, 1), movement("2024-06-01 12:00", "withdrawal", "Sign", 2)
    site(journal, "Low", *kit)
    site(journal, "Undelivered", *kit, movement("2024-06-02 12:00", "order", "Sign", 2), max_supply=100)
    site(journal, "Unvisited", max_maintenance_period=744)
    site(journal, "Slow", failure("2024-02-01", restored="2024-02-03"), max_restoration=10)
    for log in journal.logs():
        journal.save(log.id, [add(work("2024-06-01", "other"))])


def test_crews_come_first_then_orders_then_the_commission(office, fieldlog):
    rows = fieldlog("fleet", "today", "--json").json
    assert [(row["test"], row["group"], row["code"]) for row in rows] == [
        ("Broken", "crew", "open-repairs"),
        ("Just broken", "crew", "open-repairs"),
        ("Unvisited", "crew", "maintenance"),
        ("Low", "order", "reorder"),
        ("Undelivered", "order", "late-delivery"),
        ("Faultless", "commission", "assured"),
        ("Old rejection", "commission", "decided"),
    ]
    assert [(row["hours"], row["overdue"]) for row in rows[:2]] == [(50, True), (3, False)]
    known = fieldlog("fleet", "today", "--all", "--json").json[len(rows) :]
    assert (known[0]["test"], known[0]["code"], {row["group"] for row in known}) == (
        "Slow",
        "breached",
        {"known"},
    )


def test_the_broken_device_and_its_wait_are_named(office, fieldlog):
    lines = fieldlog("fleet", "today").out.splitlines()
    assert lines[0] == "Sites that need a crew: 3. Spares: 2. The commission: 2."
    assert " ".join(lines[4].split()) == "crew Broken РИП-12, hall: awaits the crew ! 50 h Альфа"


def test_the_list_follows_today_and_json_keeps_the_released_order(office, fieldlog):
    table = [line.split("  ")[0] for line in fieldlog("status").out.splitlines()[2:11]]
    assert table[:3] + table[-3:] == ["Broken", "Just broken", "Unvisited", "Old rejection", "Slow", "Calm"]
    released = [each["test"] for each in fieldlog("status", "--json").json]
    assert released[:6] == ["Old rejection", "Broken", "Just broken", "Slow", "Unvisited", "Low"]
    assert [
        line.split("  ")[0] for line in fieldlog("status", "--sort", "urgency").out.splitlines()[2:11]
    ] == released


@pytest.mark.parametrize("search", ["brok", "альфа", "fkmaf", "икщл"])
def test_a_search_finds_names_and_contractors_in_any_layout(office, fieldlog, search):
    found = {each["test"] for each in fieldlog("status", "--json", "--search", search).json}
    assert found == ({"Broken"} if search in ("альфа", "fkmaf") else {"Broken", "Just broken"})


def test_a_log_with_no_repair_times_does_not_hide_the_other_sites(journal, fieldlog):
    site(journal, "Imported", *(failure(f"2024-02-{day:02}") for day in range(1, 21)), work("now"), mttf=24)
    out = fieldlog("fleet", "today").out
    assert (out.count("not reported"), "(and 17 more)" in out) == (3, True)
    assert sum(row["group"] == "crew" for row in fieldlog("fleet", "today", "--json").json) == 20


def test_a_replaced_test_and_a_voided_one_with_an_act_are_shown(journal, fieldlog, tmp_path):
    log = hours_test(journal, example_hours("rejected"))
    fieldlog("act", "Site", "-o", tmp_path / "act.html")
    journal.save(log.id, [void(log.settings_entry, "a fresh start")])
    assert "voided the test “Site”" in fieldlog("fleet", "today").out
    site(journal, "Site")
    assert "replaces another test" in fieldlog("status").out
    fieldlog("board", "-o", tmp_path / "board.html")
    assert "This test replaces “Site”" in (tmp_path / "board.html").read_text(encoding="utf-8")
