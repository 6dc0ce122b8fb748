"""Which devices really fail?"""

from datetime import timedelta

import pytest
from scipy.stats import chi2

from fieldlog.fleet.devices import measured_devices, source_note
from fieldlog.records.changes import add
from fieldlog.records.logged import Work
from fieldlog.records.settings import Installation
from tests.fleet.sites import count, site, swapped
from tests.support import PROJECT_MODEL, at, pause, work

START = at("2024-01-01")


def after(hours):
    return START + timedelta(hours=hours)


@pytest.fixture
def devices(fieldlog, journal, set_clock):
    """The pooled figures after 1000 h, at which every running test has just been visited."""
    set_clock(after(1000))

    def pooled():
        for log in journal.logs():
            if not log.settings.closed and not log.of(Work):
                journal.save(log.id, [add(work(after(1000)))])
        return {row["element"]: row for row in fieldlog("fleet", "devices", "--json").json}

    return pooled


def test_pooled_figures_agree_with_scipy(journal, fieldlog, devices):
    excluded = swapped(after(30), "ИП 212", excluded="external")
    site(
        journal,
        "A",
        count("ИП 212", 50),
        count("Sign", 4),
        swapped(after(10), "ип212"),
        excluded,
        pause(after(100), after(300)),
    )
    second = Installation(name="2", start=after(500))
    site(
        journal,
        "B",
        count("ИП 212", 20),
        second,
        swapped(after(5), "ИП 212"),
        swapped(after(6), "ИП 212"),
        swapped(after(7), "Sign"),
    )
    site(journal, "C", swapped(after(5), "ИП 212"))
    detector, sign = devices().values()
    hours = 50 * 800 + 20 * 1500
    assert (detector["failures"], detector["device_hours"], detector["mttf"]) == (3, hours, hours / 3)
    assert detector["lower"] == pytest.approx(2 * hours / chi2.ppf(0.95, 8), rel=1e-9)
    assert detector["upper"] == pytest.approx(2 * hours / chi2.ppf(0.05, 6), rel=1e-9)
    assert (detector["expected"], detector["expected_from"], detector["finding"]) == (
        60000,
        "catalogue",
        None,
    )
    assert (sign["failures"], sign["device_hours"], sign["mttf"], sign["upper"]) == (0, 3200, None, None)
    assert sign["lower"] == pytest.approx(2 * 3200 / chi2.ppf(0.95, 2), rel=1e-9)
    out = fieldlog("fleet", "devices").out
    assert "left out (1): C." in out
    assert "no count of that device: Sign × 1." in out


@pytest.mark.parametrize("failures", [1, 40, 900])
def test_the_limits_hold_for_a_large_pool(journal, devices, failures):
    site(journal, "A", count("Pump", 7), *(swapped(after(hour + 1), "Pump") for hour in range(failures)))
    pump = devices()["Pump"]
    expected = 14000 / chi2.ppf(0.95, 2 * failures + 2), 14000 / chi2.ppf(0.05, 2 * failures)
    assert (pump["lower"], pump["upper"]) == pytest.approx(expected, rel=1e-9)
    assert pump["finding"] == ("better" if failures == 1 else "worse")


def test_a_design_gives_the_counts_and_the_expected_mttf(journal, fieldlog, devices):
    fieldlog("new", "Site", "--model", PROJECT_MODEL, "--start", "2024-01-01", "--tz", "Europe/Kyiv")
    name, most = max(devices().items(), key=lambda pair: pair[1]["device_hours"] * ("ИП" in pair[0]))
    assert (most["device_hours"], most["expected"], most["expected_from"]) == (
        63_000,
        pytest.approx(60_000),
        "design",
    )
    fieldlog("log", "devices", "Site", "--element", name, "--count", 10)
    assert (devices()[name]["device_hours"], devices()[name]["expected"]) == (10_000, pytest.approx(60_000))


@pytest.mark.parametrize("twist", ["none", "reopened", "repeated twice"])
def test_a_repeat_s_hours_are_counted_once(journal, fieldlog, devices, tmp_path, twist):
    site(journal, "First", count("Pump", 2), swapped(after(10), "Pump"))
    fieldlog("close", "First", "--at", after(400).isoformat())
    fieldlog("act", "First", "-o", tmp_path / "act.html")
    for name, start in [("Second", 400), ("Third", 500)][: 2 if twist == "repeated twice" else 1]:
        fieldlog("repeat", "First", name, "--start", after(start).isoformat())
    if twist == "reopened":
        fieldlog("close", "First", "--reopen", "--reason", "by mistake")
    for log in journal.logs():
        if not log.settings.closed:
            journal.save(log.id, [add(count("Pump", 2)), add(swapped(after(700), "Pump"))])
    assert (devices()["Pump"]["device_hours"], devices()["Pump"]["failures"]) == (2000, 2)
    assert ("start of the repeat" in fieldlog("fleet", "devices").out) == (twist != "none")


def test_a_designer_is_told_where_a_figure_comes_from(journal, devices):
    site(
        journal, "A", count("Pump", 3), swapped(after(10), "Pump"), swapped(after(20), ""), work(after(1000))
    )
    (pump,) = measured_devices(journal)
    assert "tests: 1, failures: 1, device-hours: 3000; 90% limits 632 to 58487 h" in source_note(pump)
    assert "name no element: 1" in source_note(pump)


def test_a_test_that_has_no_hours_or_counts_nothing_adds_no_row(journal, devices):
    site(journal, "Later", count("Pump", 3), start=after(1000))
    site(journal, "Zero", count("Pump", 0))
    assert devices() == {}
