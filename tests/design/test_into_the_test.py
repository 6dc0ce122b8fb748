import subprocess
import sys
from datetime import timedelta

import pytest
from pytest import approx
from scipy import stats

from fieldlog.design.handover import read_handover, stored_handover
from fieldlog.design.reading import read_model
from fieldlog.design.writing import write_model
from fieldlog.plans.agreed import PlanRequest, agree
from fieldlog.records.changes import add
from tests.design.building import ALARM, alarm_model, alarm_text, element, model_of, series
from tests.support import at, failure

START = ("--start", "2024-01-01", "--tz", "Europe/Kyiv")


def test_a_test_takes_the_mttf_limits_elements_and_kit(fieldlog, journal):
    fieldlog("new", "Site", "--model", ALARM, *START)
    status, log = fieldlog("status", "Site", "--json").json, journal.find("Site")
    assert log.settings.mttf == approx(3458, abs=0.5)
    limits = {key: each["limit"] for key, each in status["indicators"].items()}
    assert limits == {
        "detection": 0.333,
        "arrival": 48,
        "restoration": approx(62.7, abs=0.05),
        "supply": 360,
        "maintenance_period": 720,
    }
    kit = {each["element"]: (each["stock"], each["threshold"]) for each in status["spares"]}
    assert (len(kit), kit["ИП 212-189"], kit["Маяк-12-3М"]) == (6, (9, 5), (4, 2))
    assert len(log.elements) == 12
    assert stored_handover(log) == read_handover(ALARM)


def test_the_trap_is_told_in_this_models_numbers(fieldlog):
    told = fieldlog("new", "Site", "--model", ALARM, *START).err
    for words in ("3458 h", "667 h", "> 99.9%", "every 448 h", "--no-spares-credit"):
        assert words in told


def test_the_offer_ends_the_trap_and_options_win(fieldlog, journal):
    told = fieldlog("new", "Bare", "--model", ALARM, "--no-spares-credit", "--max-arrival", 4, *START).err
    assert "rejected" not in told
    bare = fieldlog("model", "calc", ALARM, "--no-spares", "--json").json["nodes"][0]["mttf"]
    assert (journal.find("Bare").settings.mttf, journal.find("Bare").settings.max_arrival) == (
        approx(bare),
        4,
    )
    assert "rejected" in fieldlog("new", "Own", "--model", ALARM, "--mttf", 1000, *START).err
    assert journal.find("Own").settings.mttf == 1000


def test_the_chance_of_rejection_is_the_plans_own(tmp_path):
    # One spare doubles the MTTF, which puts the installation exactly at the reject level of d = 2.
    write_model(tmp_path / "m.xml", model_of(series(element(1000, kit=2, threshold=1))))
    taken, plan = read_handover(tmp_path / "m.xml"), agree(PlanRequest(ratio=2, rule="calibrated"))
    assert "chance of 80%" in taken.spares_credit_warning(taken.mttf, plan)
    assert taken.spares_credit_warning(taken.mttf_without_spares, plan) == ""


def test_namesakes_share_one_kit(tmp_path):
    twins = (element(1000, label=label, kit=3, threshold=1) for label in ("ИП 212", "ип212"))
    write_model(tmp_path / "m.xml", model_of(series(*twins, count=2)))
    taken = read_handover(tmp_path / "m.xml")
    assert (taken.kit, taken.design.failure_rates) == ((("ИП 212", 6, 2),), (0.004,))
    assert taken.design.counts == (4,)
    assert "one kit for all: ИП 212, ип212." in taken.warnings[-1]


def test_the_copy_outlives_the_file(fieldlog, tmp_path):
    path = tmp_path / "m.xml"
    path.write_bytes(alarm_text(("UTF-8", "windows-1251")).encode("cp1251"))
    fieldlog("new", "Site", "--model", path, *START)
    path.unlink()
    fieldlog("model", "extract", "Site", "-o", path)
    assert path.read_text(encoding="utf-8") == alarm_text()
    assert read_model(path).model == alarm_model()


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ((), "--mttf"),
        (("--model", "none.xml"), "Cannot read"),
        (("--mttf", 5, "--no-spares-credit"), "needs --model"),
    ],
)
def test_a_refusal_starts_nothing(fieldlog, database, flags, words):
    ran = fieldlog("new", "Site", *flags, *START, code=None)
    assert ran.code
    assert words in ran.err
    assert not database.exists()


def test_observed_failures_stand_against_the_designs(fieldlog, journal):
    fieldlog("new", "Site", "--model", ALARM, *START)
    names = ["cигнал20"] * 3 + ["ИП 212-189", "Door", ""]  # the first begins with a Latin c
    failures = [
        failure(at("2024-01-02") + timedelta(days=day), element=name, no_downtime=True)
        for day, name in enumerate(names)
    ]
    failures.append(failure("2024-01-20", element="220 В", excluded="external", no_downtime=True))
    journal.save(journal.find("Site").id, [add(each) for each in failures])
    rows = fieldlog("model", "failures", "Site", "--at", "2024-01-31", "--json").json["elements"]
    assert rows[0] == {
        "element": "Сигнал 20",
        "observed": 3,
        "expected": approx(720 / 40000),
        "chance": approx(stats.poisson.sf(2, 720 / 40000)),
        "excessive": True,
    }
    by_name = {row["element"]: (row["observed"], row["expected"], row["excessive"]) for row in rows}
    assert by_name["ИП 212-189"] == (1, approx(0.756), False)
    assert (by_name["220 В"][0], by_name["Door"], by_name[""]) == (0, (1, None, False), (1, None, False))
    assert "TOO MANY" in fieldlog("model", "failures", "Site", "--at", "2024-01-31").out.splitlines()[2]


def test_a_test_without_a_model_says_so(fieldlog):
    fieldlog("new", "Site", "--mttf", 100, *START)
    assert "not started from a design model" in fieldlog("model", "failures", "Site", code=1).err


def test_new_loads_no_numerics_without_a_model():
    code = "import sys, fieldlog.cli.new; sys.exit(any(name in sys.modules for name in ('numpy', 'fieldlog.design')))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
