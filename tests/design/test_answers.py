import random
from itertools import product

import pytest
from pytest import approx

from engine.design.kits import smallest_kit, with_kit
from engine.design.readiness import Duty, readiness, with_period
from fieldlog.design.reading import read_model
from tests.design.building import ADDRESSABLE, ALARM, alarm_model, element, model_of, parallel, series


def test_readiness_for_an_alarm_is_the_published_product():
    assert readiness(alarm_model(), Duty()) == approx(0.8014, abs=1e-4)
    assert readiness(alarm_model(), Duty(alarm_hours=0)) == approx(0.8333, abs=1e-4)


@pytest.mark.parametrize(
    ("flags", "required"), [((), 0.8), (("--system", "suppression"), 0.9), (("--min-readiness", "0,5"), 0.5)]
)
def test_the_longest_period_meets_the_requirement_and_an_hour_more_does_not(
    fieldlog, tmp_path, flags, required
):
    hours = fieldlog("model", "period", ALARM, *flags, "-o", tmp_path / "m.xml", "--json").json["period"]
    saved = read_model(tmp_path / "m.xml").model
    assert saved.schemes[0].interval == hours
    assert readiness(saved, Duty()) >= required > readiness(with_period(saved, hours + 1), Duty())


@pytest.mark.parametrize("seed", range(4))
def test_the_smallest_kit_matches_a_search_of_every_kit(seed):
    rng = random.Random(seed)
    a, b, c = (element(30000, count=rng.randint(3, 45), scheme=0, repair_time=0.1) for _each in range(3))
    model, duty = (
        model_of(series(a, parallel(b, c, count=1 + seed % 2), element(20000), scheme=0)),
        Duty(0, seed == 3),
    )
    reached = {
        sizes: readiness(with_kit(model, dict(zip((1, 3, 4), sizes, strict=True))), duty)
        for sizes in product(range(7), repeat=3)
    }
    for share in (0.5, 0.9, 0.97, 0.99):
        required = share * max(reached.values())
        kit = smallest_kit(model, duty, required)
        assert readiness(with_kit(model, kit), duty) >= required
        assert sum(kit.values()) == min(sum(sizes) for sizes, value in reached.items() if value >= required)


def test_the_saved_kit_passes_the_check(fieldlog, tmp_path):
    answer = fieldlog(
        "model", "kit", ALARM, "--min-readiness", 0.805, "-o", tmp_path / "m.xml", "--json"
    ).json
    assert [each["id"] for each in answer["kit"]] == [7, 8, 9, 10, 11, 12]
    checked = fieldlog("model", "check", tmp_path / "m.xml", "--min-readiness", 0.805, "--json").json
    assert checked["totals"]["readiness"] == approx(answer["readiness"])
    assert "The fewest spares" in fieldlog("model", "kit", ALARM, "--any-element").out


@pytest.mark.parametrize(
    ("command", "value", "words"),
    [("kit", 0.9, "No kit gives"), ("period", 0.99, "even 1 h gives"), ("check", 80, "between 0 and 1")],
)
def test_a_readiness_out_of_reach_is_explained(fieldlog, command, value, words):
    assert words in fieldlog("model", command, ALARM, "--min-readiness", value, code=1).err


def test_requirements_are_checked_one_by_one(fieldlog):
    flags = ("--min-mttf", 3000, "--max-mttr", 60, "--min-service-life", 87660)
    checks = fieldlog("model", "check", ALARM, *flags, "--json", code=3).json["requirements"]
    assert {each["figure"]: each["ok"] for each in checks} == {
        "readiness": True,
        "mttf": True,
        "mttr": False,
        "service_life": True,
    }
    assert "3457.958" in fieldlog("model", "check", ALARM, "--min-mttf", 3458, code=3).out


def test_service_life_is_the_limit_state_of_the_permanent_elements(fieldlog):
    permanent = fieldlog("model", "calc", ALARM, "--permanent-only", "--json").json["nodes"][0]
    totals = fieldlog("model", "check", ALARM, "--json").json["totals"]
    assert (totals["service_life"], totals["service_life_p10"]) == approx(
        (permanent["t_limit"], permanent["t_p10"])
    )


def test_two_variants_stand_side_by_side(fieldlog):
    lines = [line.split() for line in fieldlog("model", "compare", ALARM, ADDRESSABLE).out.splitlines()]
    assert ["Standby", "MTTF,", "h", "3458", "2922", "-536"] in lines
