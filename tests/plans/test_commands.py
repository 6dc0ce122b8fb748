import pytest
from pytest import approx

from fieldlog.records.changes import add
from tests.support import ROOT, at, failure

EXAMPLE = ROOT / "docs" / "examples" / "plan-contract.csv"
NEW = ("new", "Site", "--mttf", 1000, "--start", "2010-01-01", "--tz", "UTC")
HEADER = "failures,reject_r,accept_r\n"


@pytest.fixture
def amend(fieldlog):
    def amended(*options):
        fieldlog("amend", "Site", "--reason", "agreed", *options)
        return fieldlog("status", "Site", "--json").json["plan"]

    return amended


def test_plan_json_needs_no_database(fieldlog, database):
    plan = fieldlog("plan", "--json").json
    assert (plan["rule"], plan["max_r"], plan["max_failures"]) == ("at-failure", None, None)
    assert (plan["true_beta"], plan["mean_r_accept_level"]) == approx((0.13518, 13.15336), abs=5e-6)
    assert {"relative_mttf": 1, "accept_chance": approx(1 - plan["true_alpha"])} in plan["curve"]
    assert not database.exists()


def test_plan_compares_the_rules_in_years_with_the_curve(fieldlog):
    lines = [" ".join(line.split()) for line in fieldlog("plan", "--mttf", 8766).out.splitlines()]
    assert "at-failure * 18.9% 13.5% 13.15 10.86 30.57 none 10.05" in lines
    assert "calibrated 20% 20% 8.81 6.83 21.42 none 7.72" in lines
    assert any(line.startswith("8766 81.1 82.7 80.0 80.0 80.0") for line in lines)


@pytest.mark.parametrize("deadline", ["20R", "20 r", "175320", "20y", "20 лет", "20 років", "7305 days"])
def test_a_deadline_in_any_unit(fieldlog, deadline):
    plan = fieldlog("plan", "--rule", "calibrated", "--mttf", 8766, "--deadline", deadline, "--json").json
    assert (plan["max_r"], plan["true_alpha"], plan["true_beta"]) == approx((20, 0.2, 0.2))


@pytest.mark.parametrize("date", ["2012-01-01", "01.01.2012", "2012-01-01 02:00+02:00"])
def test_a_date_is_counted_from_the_start_for_every_installation(fieldlog, date):
    ran = fieldlog(*NEW, "--installation", "East", "--installation", "West", "--deadline", date)
    assert "Counted from 2010-01-01, the deadline is an operating time of 35040 h" in ran.err
    status = fieldlog("status", "Site", "--at", "2010-02-01", "--json").json
    assert status["forecast"]["deadline"]["time"] == "2012-01-01T00:00:00+00:00"


def test_an_amended_date_allows_for_an_installation_that_joined_later(fieldlog, amend):
    fieldlog(*NEW)
    fieldlog("log", "installation", "Site", "--name", "West", "--start", "2011-01-01")
    assert amend("--deadline", "2012-01-01")["max_r"] == approx(3 * 8.76)


def test_a_plan_alone_counts_a_date_from_now(fieldlog, set_clock):
    set_clock("2021-01-01 00:00+00:00")
    assert fieldlog("plan", "--mttf", 876, "--deadline", "2023-01-01", "--json").json["max_r"] == approx(20)


def test_the_shortest_deadline_can_be_typed_back(fieldlog):
    asked = ("plan", "--json", "--rule", "calibrated", "--mttf", 3458, "--deadline")
    assert "the shortest is 49179 h (5.62 y, R = 14.222)" in fieldlog(*asked, "3y", code=1).err
    for deadline in ("49179", "5.62 y", "14.222R"):
        plan = fieldlog(*asked, deadline).json
        assert max(plan["true_alpha"], plan["true_beta"]) < 0.20001


def test_the_reject_level_gives_the_ratio(fieldlog):
    assert fieldlog("plan", "--mttf", 3000, "--reject-mttf", 1200, "--json").json["ratio"] == 2.5


def test_an_inexact_calibration_says_so(fieldlog):
    options = ("--rule", "calibrated", "--ratio", 10, "--alpha", 0.3, "--beta", 0.3)
    said = "nearest on the safe side: α = 11.3%, β = 30%"
    assert said in fieldlog("plan", *options).out
    assert said in fieldlog("plan", *options, "--json").err
    assert said in fieldlog(*NEW, *options).err


def test_a_contracts_fixed_plan_states_its_own_risks(fieldlog):
    plan = fieldlog(
        "plan", "--rule", "fixed", "--ratio", 2, "--deadline", "9.475R", "--reject-at", 14, "--json"
    ).json
    assert (plan["max_failures"], plan["alpha"], plan["beta"]) == approx((14, 0.1003, 0.1003), abs=1e-4)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--ratio 1", "more than 1"),
        ("--alpha 0.6 --beta 0.5", "add up to less than 1"),
        ("--mttf 0", "design MTTF must be"),
        ("--reject-mttf 500", "needs the design MTTF"),
        ("--mttf 400 --reject-mttf 500", "below the design MTTF"),
        ("--mttf 900 --reject-mttf 500 --ratio 2", "not both"),
        ("--deadline 7y", "needs the design MTTF"),
        ("--mttf 900 --deadline 7г", "not a length"),
        ("--mttf 900 --deadline 2010-01-01", "later than the start"),
        ("--mttf 900 --deadline 31.02.2090", "Check the day, month"),
        ("--deadline 2090-01-01", "needs the design MTTF"),
        ("--deadline 10R", "may exceed the agreed risks even then"),
        ("--rule fixed --hold-until-rmin", "never accepts early"),
        ("--deadline 0R", "not a length"),
        ("--deadline 1e9R", "too far off"),
        ("--deadline 20R --no-truncate", "always truncated"),
        ("--reject-at 5", "Only the fixed-length rule"),
        ("--rule fixed --reject-at 0", "must be number 1"),
        ("--rule fixed --reject-at 2 --deadline 30R", "Check the ratio d and the unit"),
        ("--rule table", "needs a table file"),
        ("--table plan.csv", "made for one ratio"),
        ("--table plan.csv --rule fixed", "a rule of its own"),
        ("--table absent.csv --ratio 2", "Cannot read"),
        ("--rule calibrated --ratio 1.01", "too many failures"),
        ("--rule optimal --ratio 1.01", "too many failures"),
        ("--truncate --ratio 1.0001", "too many failures"),
    ],
)
def test_a_bad_plan_is_refused_with_its_cause(fieldlog, options, cause):
    assert cause in fieldlog("plan", *options.split(), code=1).err


@pytest.mark.parametrize(
    "options", ["--mttf 3,458", "--mttf 3458 --reject-mttf 2,305", "--mttf 3458 --deadline 60,000"]
)
def test_a_comma_that_could_mark_thousands_is_refused(fieldlog, options):
    assert (
        f"could be {options.split()[-1].replace(',', '')} or"
        in fieldlog("plan", *options.split(), code=1).err
    )


def test_a_vast_plan_runs_without_its_true_risks(fieldlog):
    fieldlog(*NEW, "--ratio", 1.01)
    status = fieldlog("status", "Site", "--json", "--at", "2011-01-01").json
    assert (status["plan"]["true_alpha"], status["forecast"]["as_designed"]) == (None, None)
    assert "true risks are unknown" in fieldlog("status", "Site").out
    assert "true risks are unknown" in fieldlog("plan", "--ratio", 1.01).out


def test_amend_keeps_what_is_not_given(fieldlog, amend):
    fieldlog(*NEW, "--rule", "calibrated", "--truncate", "--beta", 0.1)
    assert amend("--ratio", 2) == {
        key: value
        for key, value in fieldlog(
            "plan", *["--rule", "calibrated", "--truncate", "--beta", "0.1", "--ratio", "2", "--json"]
        ).json.items()
        if key not in ("curve", "design_mttf")
    }
    assert amend("--deadline", 12000)["max_r"] == 12
    plan = amend("--alpha", 0.1)
    assert (plan["max_r"], plan["true_alpha"], plan["true_beta"]) == approx((12, 0.1, 0.1))
    assert amend("--max-arrival", 48) == plan
    assert amend("--rule", "fixed")["max_r"] == 12
    assert amend("--reject-at", 16)["max_failures"] == amend("--ratio", 2.5)["max_failures"] == 16
    assert amend("--rule", "continuous", "--no-truncate")["max_r"] is None


def test_a_table_is_stored_whole_and_decides(fieldlog, journal, amend, tmp_path):
    path = tmp_path / "contract.csv"
    path.write_bytes(EXAMPLE.read_bytes())
    fieldlog(*NEW, "--table", path, "--ratio", 2)
    path.unlink()
    (log,) = journal.logs()
    assert log.settings.plan.source == "contract.csv"
    journal.save(log.id, [add(failure(at("2010-01-20"), no_downtime=True))])
    status = fieldlog("status", "Site", "--json").json
    assert (status["decision"], status["decided"]["operating_hours"]) == ("accept", approx(2200))
    assert status["plan"]["alpha"] == approx(status["plan"]["true_alpha"], abs=1e-4)
    assert amend("--alpha", 0.2)["steps"] == status["plan"]["steps"]


@pytest.mark.parametrize(
    "content",
    [
        f"{HEADER}0,,1.5\n1,0.25,2\n2,,\n".encode(),
        b"failures,reject_lower,accept_lower\n0,N/A,3\n1,0.5,4\n2,4,\n",
        "План;;\r\n\r\nAccept hours;Failures;Reject hours;Прим.\r\n1 500;0;—\r\n2000,0;1;250;да\r\n;2\r\n".encode(
            "cp1251"
        ),
        "failures\treject_r\taccept_r\n2\t\t\n1\t0,25\t2\n0\t\t1,5\n".encode("utf-16"),
    ],
)
def test_a_table_in_any_unit_and_dialect(fieldlog, tmp_path, content):
    (path := tmp_path / "plan.csv").write_bytes(content)
    plan = fieldlog(
        "plan", "--table", path, "--ratio", 2, "--mttf", 1000, "--alpha", 0.3, "--beta", 0.3, "--json"
    ).json
    assert [(step["reject_r"], step["accept_r"]) for step in plan["steps"]] == [(None, 1.5), (0.25, 2)]
    assert (plan["max_r"], plan["max_failures"]) == (2, 2)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("failures,reject,accept\n0,,1\n1,,\n", "needs the CSV columns"),
        ("", "needs the CSV columns"),
        (HEADER, "from 2 to 1000 rows"),
        (HEADER + "0,,1\n1,,2\n", "failure 1: the table must end"),
        (HEADER + "0,,2\n1,1,\n", "failure 1: the table must end"),
        (HEADER + "0,,1\n2,,\n", "no row for the count 1"),
        (HEADER + "0,,1\n0,,2\n1,,\n", "line 3: The count 0 comes twice"),
        (HEADER + "0,,1,5\n1,,\n", "line 2: It has more cells"),
        (HEADER + "0,,soon\n1,,\n", "line 2: “soon” is not a number"),
        (HEADER + "0,-1,1\n1,,\n", "cannot be negative"),
        (HEADER + "0,0.5,1\n1,,\n", "cannot reject without a failure"),
        (HEADER + "0,,\n1,,1\n2,,\n", "failure 0: every row but the last"),
        (HEADER + "0,,2\n1,,1\n2,,\n", "failure 1: a time is missing or earlier"),
        (HEADER + "0,,1\n1,3,2\n2,,\n", "failure 1: the reject time must be earlier"),
        (HEADER + "0,,1500\n1,,2000\n2,,\n", "Check the ratio d and the unit"),
        ('failures,reject_hours,accept_hours\n0,,"1,500"\n1,,\n', "can be read two ways"),
    ],
)
def test_a_bad_table_is_refused_and_starts_nothing(fieldlog, tmp_path, database, content, cause):
    (path := tmp_path / "plan.csv").write_text(content, encoding="utf-8")
    assert cause in fieldlog(*NEW, "--table", path, "--ratio", 2, code=1).err
    assert not database.exists()
