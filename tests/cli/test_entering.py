"""Terms as they are typed, and the records that a technician's day needs, through the commands."""

import pytest

from fieldlog.records.devices import detector_count, device_counts
from fieldlog.records.logged import Failure, FalseAlarm, Work
from fieldlog.tui.terms.amend_forms import change_limits
from tests.support import PROJECT_MODEL, at, failure, movement, start_test
from tests.ui import running

START = ("--start", "2024-01-16 10:00", "--tz", "Київ")


def logged(journal, model):
    return [entry.record for entry in journal.find("Site").of(model)]


@pytest.mark.parametrize(
    ("option", "typed", "readings"),
    [
        ("--mttf", "3,458", "3458 or 3.458"),
        ("--mttf", "3.458", "3458 or 3.458"),
        ("--mttf", "250,000", "250000 or 250"),
        ("--max-maintenance-period", "2,160", "2160 or 2.16"),
        ("--max-supply", "1,440 h", "1440 or 1.44"),
    ],
)
def test_a_likely_thousands_mark_is_refused_with_both_readings(fieldlog, journal, option, typed, readings):
    assert readings in fieldlog("new", "Site", "--mttf", 3458, *START, option, typed, code=1).err
    assert journal.tests() == []
    fieldlog("new", "Site", "--mttf", 3458, *START)
    assert readings in fieldlog("amend", "Site", option, typed, "--reason", "new design", code=1).err


def test_a_decimal_that_makes_sense_is_taken_and_shown_back(fieldlog, journal):
    told = fieldlog(
        "new", "Site", "--mttf", "666,667", *START, "--max-restoration", "62,734", "--truncate"
    ).err
    assert (journal.find("Site").settings.mttf, journal.find("Site").settings.max_restoration) == (
        666.667,
        62.734,
    )
    for shown in (
        "MTTF under test: 666.667 h",
        "d = 1.5; α = 0.2; β = 0.2; Rmax = 14.367",
        "(MTTR): 62.73 h",
        "Europe/Kyiv",
    ):
        assert shown in told


def test_a_quantity_with_a_thousands_mark_is_not_taken_for_one(fieldlog, journal):
    start_test(journal)
    assert "1000 or 1" in fieldlog("log", "devices", "Site", "--element", "x", "--count", "1,000", code=1).err


def test_monthly_maintenance_fails_720_hours_and_meets_the_month_that_is_offered(fieldlog):
    told = fieldlog("new", "Site", "--mttf", 3458, *START, "--max-maintenance-period", 720).err
    assert "averages 730.5 h" in told
    assert 'fieldlog amend "Site" --max-maintenance-period "1 month"' in told
    for month in range(2, 13):
        fieldlog("log", "work", "Site", "--kind", "maintenance", "--arrived", f"2024-{month}-16 10:00")

    def period():
        return fieldlog("status", "Site", "--at", "2024-12-17", "--json").json["indicators"][
            "maintenance_period"
        ]

    assert period()["ok"] is False
    assert (
        "730.5"
        not in fieldlog("amend", "Site", "--max-maintenance-period", "1 month", "--reason", "agreed").err
    )
    assert (period()["limit"], period()["ok"]) == (744, True)
    assert "720 → 744 (1 month)" in fieldlog("history", "Site").out


def test_a_model_shows_both_mttfs_with_their_lengths_and_offers_the_month(fieldlog, journal):
    told = fieldlog("new", "Site", "--model", PROJECT_MODEL, *START, "--rule", "calibrated").err
    # 8.8082 design MTTFs on average (the method's exact figure), in months of 730.5 h.
    assert "Every replacement (recommended), 667 h: 8 months on average" in told
    assert f"With credit for spares, 3458 h: {8.8082 * 3458 / 730.5:.1f} months on average" in told
    assert '"1 month"' in told
    assert journal.find("Site").settings.mttf == pytest.approx(3458, abs=0.1)
    truncated = fieldlog(
        "new",
        "Two",
        "--model",
        PROJECT_MODEL,
        *START,
        "--truncate",
        "--installation",
        "A",
        "--installation",
        "B",
    ).err
    assert f"{14.36748 * 3458 / 2 / 730.5:.0f} at the longest" in truncated


def test_a_location_is_stored_listed_and_found_in_the_wrong_layout(fieldlog, journal):
    start_test(journal, failure("2024-01-05", element="РИП-12"))
    fieldlog(
        "log", "failure", "Site", "--detected", "2024-02-01", "--element", "ИП 212", "--location", "склад 2"
    )
    for search in ("bg 212", "crkfl"):
        (found,) = fieldlog("list", "Site", "--search", search, "--json").json
        assert found["values"]["location"] == "склад 2"


def test_a_second_failure_of_a_device_under_repair_is_warned_of(fieldlog, journal):
    start_test(journal, failure("2024-01-05", element="ИП 212", location="hall"))
    again = ("log", "failure", "Site", "--detected", "2024-01-06", "--element", "ип212", "--location")
    assert "same fault again" not in fieldlog(*again, "stairs").err
    assert "same fault again" in fieldlog(*again, "Hall").err


def test_one_visit_repairs_several_failures(fieldlog, journal):
    log = start_test(
        journal,
        movement("2024-01-01", "kit", "fuse", 2, 0),
        *(
            failure(time, element=time)
            for time in ("2024-02-01 08:00", "2024-02-02 10:30", "2024-02-03 08:00")
        ),
    )
    before, during, after = (entry.id[-6:] for entry in log.of(Failure))
    visit = ("log", "work", "Site", "--kind", "repair", "--arrived", "2024-02-02 10:00")
    assert "when the visit ended" in fieldlog(*visit, "--repairs", before, code=1).err
    assert (
        f"before failure {after} was known" in fieldlog(*visit, "--hours", 2, "--repairs", "all", code=1).err
    )
    assert "not both" in fieldlog(*visit, "--hours", 1, "--ended", "2024-02-02 12:00", code=1).err
    assert logged(journal, Work) == []
    parts = ("--spare", "fuse", "--outside-part", "relay=2")
    fieldlog(*visit, "--ended", "2024-02-02 12:00", "--repairs", before, "--repairs", during, *parts)
    (work,) = journal.find("Site").of(Work)
    assert [(each.arrived, each.restored, each.repaired_by) for each in logged(journal, Failure)] == [
        (at("2024-02-02 10:00"), at("2024-02-02 12:00"), work.id),
        (at("2024-02-02 10:30"), at("2024-02-02 12:00"), work.id),
        (None, None, None),
    ]
    assert work.record.hours == 2
    assert [
        (each["element"], each["stock"]) for each in fieldlog("status", "Site", "--json").json["spares"]
    ] == [("fuse", 1)]
    assert "from outside the kit" in fieldlog("list", "Site", "spares", "--search", "relay").out


def test_a_repair_that_closed_nothing_offers_to_close_what_is_open(fieldlog, journal):
    key = start_test(journal, failure("2024-02-01")).of(Failure)[0].id[-6:]
    ran = fieldlog("log", "work", "Site", "--kind", "repair", "--arrived", "2024-02-02", "--hours", 1)
    assert f'fieldlog complete "Site" {ran.out.strip()} --repairs {key}' in ran.err
    fieldlog("complete", "Site", ran.out.strip(), "--repairs", key)
    assert logged(journal, Failure)[0].restored == at("2024-02-02 01:00")


def test_minutes_are_shown_as_rounded_hours(fieldlog, journal):
    start_test(journal)
    times = ("--arrived", "2024-02-02 10:00", "--ended", "2024-02-02 10:40")
    assert "Duration, h: 0.667\n" in fieldlog("log", "work", "Site", "--kind", "other", *times).err


def test_a_false_alarm_counts_only_once_it_is_made_a_failure(fieldlog, journal):
    start_test(journal)
    alarm = fieldlog(
        "log", "false-alarm", "Site", "--time", "2024-02-01", "--element", "ИП 212", "--location", "hall"
    ).out.strip()
    assert fieldlog("status", "Site", "--json").json["failures"] == 0
    fieldlog("log", "failure", "Site", "--from-false-alarm", alarm, "--cause", "dust")
    assert logged(journal, Failure) == [
        failure(detected="2024-02-01", element="ИП 212", location="hall", cause="dust")
    ]
    assert logged(journal, FalseAlarm) == []
    assert "proved faulty" in fieldlog("history", "Site", alarm).out
    fieldlog("log", "failure", "Site", "--from-false-alarm", alarm, code=1)


def test_device_counts_come_from_the_model_and_the_log(fieldlog, journal):
    fieldlog("new", "Site", "--model", PROJECT_MODEL, *START)
    assert detector_count(journal.find("Site")) == 63
    count = ("log", "devices", "Site", "--element")
    assert "replaces the earlier count of 63" in fieldlog(*count, "ип 212-189", "--count", 70).err
    fieldlog(*count, "ИПР 513-10", "--count", 9)
    fieldlog(*count, "Apollo XP95", "--count", 5, "--detector", "yes")
    assert detector_count(journal.find("Site")) == 75
    assert ("ИПР 513-10", 9, False) in device_counts(journal.find("Site")).values()


@pytest.mark.parametrize(("answer", "limit"), [("Make the limit 1 month", 744), ("Keep 720 h", 720)])
async def test_the_form_offers_a_month_for_720_hours(journal, answer, limit):
    log = start_test(journal)
    async with running(journal) as ui:
        change_limits(ui.app, log)
        await ui.settle()
        await ui.fill(max_maintenance_period="720", reason="agreed")
        await ui.save()
        assert "730.5" in ui.flowing()
        await ui.choose(answer)
    assert journal.find("Site").settings.max_maintenance_period == limit
