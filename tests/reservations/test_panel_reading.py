"""The panel's log as a reading and as a word. With an MTTF of 1000 h, a faultless test accepts on 25 April."""

import pytest

from tests.panel.panels import write_log

# One failure puts the acceptance off until the end of May.
NOW = "2020-05-10"


def fault(when, device="D1", detail=""):
    return [
        f"2020-{when} 10:00,{device},fault_start,{detail}",
        f"2020-{when} 11:00,{device},fault_end,{detail}",
    ]


@pytest.fixture
def read(site):
    def run(*rows, options=(), terms=()):
        site.start("--rule", "continuous", *terms)
        site.run("2020-05-01", "events", "Site", write_log(site.folder, *rows), *options)

    return run


def codes(site, when=NOW):
    site.run(when, "log", "work", "Site", "--arrived", "now", "--kind", "other")
    return [each["code"] for each in site.status(when)["reservations"]]


@pytest.mark.parametrize(
    ("record", "expected"),
    [
        ("false-alarm --time 2020-02-01", ["panel"]),
        ("work --kind other --arrived 2020-02-01T09:00", []),
        ("work --kind other --arrived 2020-02-01T01:00 --hours 100", ["panel"]),
        ("pause --start 2020-02-01 --end 2020-02-02", []),
    ],
)
def test_an_episode_during_a_pause_or_the_first_eight_hours_of_a_visit_is_no_failure(
    site, read, record, expected
):
    read(*fault("02-01"))
    kind, *options = record.split()
    site.run("2020-05-02", "log", kind, "Site", *options)
    assert codes(site) == expected


def test_a_likely_match_is_its_own_failure(site, read):
    read(*fault("02-01"))
    site.run(
        "2020-05-02", "log", "failure", "Site", "--detected", "2020-02-01 10:00", "--location", "the hall"
    )
    assert site.status("2020-06-10")["unreviewed_events"] == 1
    assert codes(site, "2020-06-10") == []


def test_one_failure_does_not_stand_for_all_the_episodes_joined_to_it(site, read):
    read(*fault("02-01"), *fault("03-01", "D2"))
    logged = site.log(
        "2020-05-02", "failure", "--detected", "2020-02-01 10:00", "--restored", "2020-02-01 11:00"
    )
    site.run("2020-05-02", "events", "Site", "--all", "--join", logged)
    assert codes(site, "2020-06-10") == ["panel"]


def test_a_wide_merge_window_does_not_make_many_faults_one(site, read):
    read(*fault("02-01"), *fault("03-01"), options=("--merge", 8000))
    assert codes(site, "2020-06-10") == ["panel"]


def test_a_read_that_is_undone_later_comes_back_with_its_faults(site, read):
    read(*fault("02-01"))
    site.run("2020-05-05", "events", "Site", "--undo")
    assert codes(site) == ["corrections"]


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ((), ["exclusions"]),
        (("--not-counted", "Mains"), []),
        (("--not-counted", "Электросеть"), []),
        (("--not-counted", "Siren"), ["exclusions"]),
    ],
)
def test_an_episode_of_the_mains_has_the_mains_as_its_element(site, read, terms, expected):
    read(*fault("02-01", detail="mains lost"), terms=terms)
    assert codes(site) == []
    site.run(NOW, "events", "Site", "--all", "--exclude", "external", "--reason", "power cut")
    assert codes(site) == expected


def test_the_last_row_is_a_word_and_a_declared_period_is_not(site, read):
    read(
        *fault("02-01", detail="mains lost"),
        "2020-03-01 09:00,D1,test,",
        options=("--covers-to", "2020-04-30"),
    )
    assert site.status(NOW)["last_heard"] == "2020-03-01T09:00:00+00:00"
    assert site.status(NOW, "--at", "2020-02-15")["last_heard"] == "2020-02-01T11:00:00+00:00"
    assert [each["code"] for each in site.status(NOW)["reservations"]] == ["silence"]


def test_one_long_failure_does_not_stand_for_faults_that_were_days_apart(site, read):
    read(*fault("02-01"), *fault("02-04"), options=("--merge", 1000, "--accept-all"))
    assert (codes(site, "2020-06-10"), site.status("2020-06-10")["failures"]) == (["panel"], 1)


def test_an_installation_withdrawn_backwards_comes_back_with_its_faults(site):
    site.start("--rule", "continuous")
    second = site.log("2020-01-01", "installation", "--name", "B", "--start", "2020-01-01")
    rows = [row for number in range(6) for row in fault(f"01-1{number}", f"D{number}")]
    site.run("2020-05-01", "events", "Site", write_log(site.folder, *rows), "--installation", "B")
    site.run("2020-05-02", "correct", "Site", second, "--end", "2020-01-05", "--reason", "taken out")
    assert codes(site) == ["terms"]


@pytest.mark.parametrize("options", [(), ("--accept-all",)])
def test_an_installation_added_later_is_left_out_with_its_panel_log(site, options):
    site.start("--rule", "continuous")
    site.run("2020-03-01", "log", "installation", "Site", "--name", "B", "--start", "2020-01-01")
    rows = write_log(site.folder, *fault("02-01"))
    site.run("2020-03-01", "events", "Site", rows, "--installation", "B", *options)
    assert codes(site, "2020-04-01") == ["terms"]
