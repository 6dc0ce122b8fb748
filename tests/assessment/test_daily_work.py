"""What to do now, false alarms, places, outside parts and limits in months."""

from pytest import approx

from fieldlog.assessment.assess import assess
from fieldlog.records.changes import add
from fieldlog.views.text_table import table_lines
from fieldlog.views.todo import task_line
from tests.support import SITE_LIMITS, at, failure, movement, pause, start_test, work


def test_the_list_gives_each_next_step_and_its_age_with_the_overdue_first(journal):
    log = start_test(
        journal,
        movement("2024-01-01", "kit", "Fuse", 4, 2),
        movement("2024-01-01", "kit", "Lamp", 2, 1),
        movement("2024-01-02", "withdrawal", "Lamp", 1),
        movement("2024-01-03", "order", "Lamp", 1),
        movement("2024-01-25", "withdrawal", "Fuse", 3),
        failure("2024-01-24", reported="2024-01-25", element="Siren"),
        failure("2024-01-25", arrived="2024-01-25 10:00", element="Panel", location="Hall"),
        failure("2024-01-25 22:00"),
        failure("2024-01-10", restored="2024-01-11"),
        pause("2024-01-25 23:00"),
        mttf=1000,
        **SITE_LIMITS,
    )
    result = assess(log, at("2024-01-26"))
    assert [(task.overdue, task.field, task_line(task, result)) for task in result.todo] == [
        (True, "reported", "Failure: Report it (2 h, limit 0.3 h)"),
        (True, "", "Lamp: Log the receipt of 1 (552 h, limit 360 h)"),
        (False, "arrived", "Siren: Log the crew's arrival (24 h, limit 48 h)"),
        (False, "restored", "Panel, Hall: Log the repair (24 h, limit 62.7 h)"),
        (False, "", "Fuse: Order 3 (24 h, limit 360 h)"),
        (False, "end", "Pause: Log its end (1 h)"),
    ]
    unpaused = assess(log, at("2024-01-25 22:30"))
    assert "Scheduled maintenance: Carry it out and log it (due by 2024-01-31)" in [
        task_line(task, unpaused) for task in unpaused.todo
    ]
    earlier = assess(log, at("2024-01-10 12:00"))
    assert [task.step for task in earlier.todo] == ["report", "receipt"]


def test_an_assured_test_is_to_be_closed_and_a_closed_one_needs_nothing(journal):
    log = start_test(journal, failure("2024-01-02"), work("2024-04-01"), mttf=100, closed=at("2024-06-01"))
    assert [task.step for task in assess(log, at("2024-05-01")).todo] == ["report", "close"]
    assert assess(log).todo == ()


def test_false_alarms_are_shown_with_their_rate_and_not_counted(fieldlog, journal):
    start_test(journal)
    for day in ("2024-02-01", "2024-03-01", "2024-04-01", "2025-06-01"):
        fieldlog("log", "false-alarm", "Site", "--time", day)
    a_year_on = ("status", "Site", "--at", "2024-12-31 06:00")
    status = fieldlog(*a_year_on, "--json").json
    assert (status["false_alarms"], status["failures"], status["excluded"]) == (3, 0, 0)
    assert (status["false_alarm_rate"], status["unreviewed_events"]) == (None, 0)
    fieldlog("log", "devices", "Site", "--element", "Smoke detector", "--count", 50)
    fieldlog("log", "devices", "Site", "--element", "Siren", "--count", 10)
    assert "False alarms: 3, not counted as failures; 6 a year per 100 detectors." in fieldlog(*a_year_on).out
    fieldlog("log", "installation", "Site", "--name", "B", "--start", "2024-01-01")
    assert fieldlog(*a_year_on, "--json").json["false_alarm_rate"] == approx(3)


def test_failures_at_different_places_or_of_one_visit_are_not_duplicates(journal):
    def doubted(name, first, second):
        log = start_test(journal, work("2024-02-02", "repair"), name=name)
        for more in (first, second):
            log = journal.save(log.id, [add(failure("2024-02-01", element="Detector", **more))])
        return any(notice.code == "likely-duplicate" for notice in assess(log).warnings)

    assert doubted("same place", {"location": "Room 1"}, {"location": "room 1"})
    assert doubted("one unknown", {"location": "Room 1"}, {})
    assert not doubted("two places", {"location": "Room 1"}, {"location": "Room 2"})
    assert not doubted("one visit", {"repaired_by": "visit"}, {"repaired_by": "visit"})
    assert doubted("two visits", {"repaired_by": "visit"}, {"repaired_by": "another"})


def test_a_false_alarm_logged_by_two_people_is_asked_about(fieldlog, journal, set_clock):
    set_clock("2024-02-02")
    start_test(journal)
    for author, time, place in (("A", "10:00", "Hall"), ("B", "10:05", "hall"), ("B", "10:06", "Roof")):
        fieldlog(
            "--author",
            author,
            "log",
            "false-alarm",
            "Site",
            "--time",
            f"2024-02-01 {time}",
            "--location",
            place,
        )
    (warning,) = fieldlog("status", "Site", "--json").json["warnings"]
    assert warning["message"].startswith("1 false alarm seems to be logged twice")
    assert len(fieldlog("conflicts", "--json").json) == 1


def test_waiting_panel_events_are_counted_and_warned_of_until_they_are_decided(fieldlog, journal, tmp_path):
    def waiting(*options):
        status = fieldlog("status", "Site", "--json", *options).json
        warned = any(warning["code"] == "unreviewed-events" for warning in status["warnings"])
        return status["unreviewed_events"], warned, status["failures"]

    start_test(journal)
    panel = tmp_path / "panel.csv"
    rows = (
        f"2024-{month}-01 {hour}:00,Loop {month},{event},\n"
        for month in ("02", "05")
        for hour, event in ((10, "fault_start"), (12, "fault_end"))
    )
    panel.write_text("time,device,event,detail\n" + "".join(rows), encoding="utf-8")
    fieldlog("events", "Site", panel)
    assert (waiting(), waiting("--at", "2024-03-01")) == ((2, True, 0), (1, True, 0))
    fieldlog("events", "Site", panel, "--accept-all")
    assert waiting() == (0, False, 2)


def test_a_part_from_outside_leaves_stock_and_supply_alone(journal, set_clock):
    set_clock("2024-01-07")
    kit = (movement("2024-01-01", "kit", "Fuse", 2, 1), movement("2024-01-05", "withdrawal", "Fuse", 1))
    outside = (
        movement("2024-01-06", "outside", "Fuse", 5, planned="yes"),
        movement("2024-01-06", "outside", "Relay", 1),
    )
    plain, mixed = assess(start_test(journal, *kit)), assess(start_test(journal, *kit, *outside, name="B"))
    assert (mixed.spares, mixed.indicators, mixed.warnings) == (plain.spares, plain.indicators, ())


def test_monthly_visits_meet_a_limit_shown_as_a_month(fieldlog, journal):
    visits = [work(f"2024-{month:02}-16") for month in range(2, 13)]
    start_test(journal, *visits, start="2024-01-16", max_maintenance_period=744)
    lines = fieldlog("status", "Site", "--at", "2024-12-20").out.splitlines()
    assert next(line for line in lines if line.startswith("Maintenance period")).endswith(
        "744 (1 month)  met"
    )


def test_a_table_too_wide_wraps_its_text_and_keeps_its_numbers_whole():
    rows = [["Извещатель [/] пожарный дымовой", "12345"], ["火災報知器", "7"]]
    assert table_lines(["Element", "N"], rows, right=[1], width=21) == [
        "Element             N",
        "──────────────  ─────",
        "Извещатель [/]  12345",
        "пожарный",
        "дымовой",
        "火災報知器          7",
    ]
