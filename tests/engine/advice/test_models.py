from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy import integrate, stats

from engine.advice.availability import RepairableUnit
from engine.advice.fire import Brigade, Evacuation, Hall, burn
from engine.advice.inspection import Inspection
from engine.advice.risk import DEVICES, ProtectedSite, risk_class
from engine.errors import DomainError

CHECK = Inspection(0.8, 0.7, 0.95, 0.9, 0.75, 0.9, 0.8, benefit=1000, loss=3000, running_cost=40, cost=50)
SITE = ProtectedSite(
    Hall(144 * 72, flame_speed=1.3, partitions=True, angle=90, loss_per_m2=2500),
    Brigade(1.8, 32, nozzles_a=2, nozzles_b=2, intensity=0.2, nozzle_mm=16, crews=2, cost_per_minute=67),
    Evacuation(72, 4, exits=2, emergency_exits=True, panic=0, critical_minutes=10, delay_minutes=6),
    fires_per_year=0.04,
    occupied_share=16 / 24,
    manual_call_minutes=4 + 3,
    automatic_call_minutes=1 + 1,
    panel_mttf=87600,
    detector_mttf=87600,
    period=720,
    doors_needed=4,
    prices={"panels": 2780, "detectors": 52.49, "sounders": 100, "doors": 3000},
)
BEFORE = {"sounders": 10}
AFTER = {"panels": 1, "detectors": 212, "sounders": 10, "doors": 4}


@pytest.mark.parametrize(("mttf", "mttr"), [(3458, 62.7), (100, 300), (60000, 2)])
def test_availability_agrees_with_a_numerical_solution_of_the_two_state_equations(mttf, mttr):
    def flow(_time, chances):
        failing = chances[0] / mttf - chances[1] / mttr
        return -failing, failing

    times = [0, 1, 10, 62.7, 720, 20000]
    solved = integrate.solve_ivp(flow, (0, 20000), (1, 0), "LSODA", times, rtol=1e-11, atol=1e-13).y[0]
    unit = RepairableUnit(mttf, mttr)
    assert [unit.availability(time) for time in times] == pytest.approx(solved, abs=1e-9)
    assert unit.steady == pytest.approx(solved[-1], abs=1e-9)


def test_instant_repair_is_always_available():
    assert RepairableUnit(100, 0).availability(5) == 1


def test_an_inspection_agrees_with_a_simulation_of_the_items():
    draws = np.random.default_rng(1).random((7, 1_000_000))
    sound = draws[0] < CHECK.sound
    passes = (draws[1] < CHECK.metrology) & (draws[2] < CHECK.instrument_sound) & (draws[3] < CHECK.unharmed)
    after = (sound & passes) | (draws[4] < CHECK.restorable)
    used_well = (draws[5] < CHECK.skill) & (draws[6] < CHECK.conditions)
    without, with_check = (np.where(each & used_well, 1000, -3000).mean() - 40 for each in (sound, after))
    assert CHECK.sound_after == pytest.approx(after.mean(), abs=0.001)
    assert CHECK.effect(CHECK.sound) == pytest.approx(without, abs=6)
    assert CHECK.break_even_cost == pytest.approx(with_check - without, abs=6)


def test_an_inspection_stops_helping_and_paying_at_its_thresholds():
    assert replace(CHECK, sound=CHECK.helps_below - 1e-9).helps
    assert not replace(CHECK, sound=CHECK.helps_below + 1e-9).helps
    assert replace(CHECK, cost=CHECK.break_even_cost - 1e-6).pays
    assert not replace(CHECK, cost=CHECK.break_even_cost).pays
    assert not replace(CHECK, sound=0, restorable=0).helps


@pytest.mark.parametrize(
    ("equipment", "course", "loss", "cost"),
    [
        (BEFORE, (23.7, 87.2, 58, 43.6, 22, 16.4, 98.7), 231226, 1100),
        (AFTER, (18.7, 41.2, 29.7, 24, 9.3, 8.3, 58.3), 110812, 29598.67),
    ],
)
def test_koval_and_hulidas_fire_within_their_rounding(equipment, course, loss, cost):
    protection = SITE.protection(equipment)
    fire = protection.fire
    times = (fire.containment, fire.extinguishing, fire.finishing, fire.brigade_busy)
    assert (fire.free_burning, fire.area, fire.area_to_contain, *times) == pytest.approx(course, rel=0.01)
    assert fire.loss == pytest.approx(loss, rel=0.01)
    assert protection.equipment_cost == pytest.approx(cost, abs=0.005)


def test_koval_and_hulidas_risk_within_their_rounding():
    before, after = SITE.protection(BEFORE), SITE.protection(AFTER)
    assert round(SITE.evacuation.minutes, 2) == 1.02
    assert round(before.failing["sounders"], 2) == 0.87
    assert [round(after.failing[kind], 4) for kind in ("panels", "detectors", "doors")] == [
        0.0082,
        0.0082,
        0.0001,
    ]
    assert f"{before.risk:.1e}" == "2.3e-05"
    # They round the doors' 0.000115 to 0.0001, and 1 − Pe = 0.00097 to 0.001.
    rounded = after.risk * 0.0001 / after.failing["doors"] * 0.001 / SITE.evacuation.trapped
    assert rounded / 1.55e-13 == pytest.approx(1, abs=0.01)
    assert after.risk / 1.55e-13 == pytest.approx(1.12, abs=0.01)


def test_vents_and_curtains_follow_a_normal_law_over_the_fire():
    protection = SITE.protection({"vents": 12, "curtains": 4})
    chance = stats.norm(50, 16.7).cdf(protection.fire.duration / 60)
    assert (protection.failing["vents"], protection.failing["curtains"]) == pytest.approx(
        (chance, 2 * chance)
    )


def test_a_few_devices_are_no_worse_than_none_and_extra_ones_no_better_than_enough():
    assert SITE.protection({"sounders": 1}).failing["sounders"] == 1
    assert SITE.protection({"sounders": 500}).risk == SITE.protection({"sounders": 144}).risk


@pytest.mark.parametrize(
    ("risk", "name"),
    [(1e-6, "negligible"), (1.1e-6, "medium"), (5e-5, "medium"), (5e-4, "high"), (5.1e-4, "unacceptable")],
)
def test_classes(risk, name):
    assert risk_class(risk) == name


@pytest.mark.parametrize(
    ("changes", "normal_routes"),
    [
        ({}, 0.999),
        ({"delay_minutes": 0}, 0.999),
        ({"delay_minutes": 10}, 0.698),
        ({"critical_minutes": 1}, 0),
    ],
)
def test_the_chance_of_escape(changes, normal_routes):
    evacuation = replace(SITE.evacuation, emergency_exits=False, **changes)
    assert evacuation.trapped == pytest.approx((1 - normal_routes) * 0.999, rel=1e-4)


def test_a_fire_is_never_larger_than_its_hall_nor_contained_over_a_negative_area():
    assert burn(replace(SITE.hall, area=30), SITE.brigade, 7).area == 30
    slow = burn(replace(SITE.hall, flame_speed=0.1), SITE.brigade, 2)
    assert 0 < slow.area_to_contain < slow.area


@pytest.mark.parametrize("permitted", [1, 1e-6, 1e-10, 1e-13, 1e-17, 1e-30])
@pytest.mark.parametrize("loss_per_m2", [1, 2500])
def test_the_best_set_is_the_cheapest_of_all_that_meet_the_risk(permitted, loss_per_m2):
    prices = {**SITE.prices, "vents": 400, "curtains": 900}
    site = replace(SITE, hall=replace(SITE.hall, loss_per_m2=loss_per_m2), prices=prices)
    sets = product([(0, 0), (1, 212)], (10, 144), (0, 12), (0, 7), (0, 4))
    every = [site.protection(dict(zip(DEVICES, (*alarm, *rest), strict=True))) for alarm, *rest in sets]

    def works(equipment):
        """Without an alarm nothing else is set off, so only the hall as it is may be chosen."""
        return equipment["panels"] or equipment == dict.fromkeys(DEVICES, 0) | BEFORE

    def risk(each):
        """Ten sounders of 144 earn no credit."""
        return each.risk / (each.failing["sounders"] if each.equipment["sounders"] == 10 else 1)

    totals = [each.total for each in every if works(each.equipment) and risk(each) <= permitted]
    best = site.best(BEFORE, permitted)
    assert (best.total if best else None) == min(totals, default=None)


def test_the_published_hall_meets_the_permitted_risk_without_its_doors():
    assert SITE.best(BEFORE, 1e-6).equipment == dict.fromkeys(DEVICES, 0) | AFTER | {"doors": 0}


@pytest.mark.parametrize(
    ("build", "parameter"),
    [
        (lambda: RepairableUnit(0, 1), "mttf"),
        (lambda: RepairableUnit(1, float("nan")), "mttr"),
        (lambda: replace(CHECK, skill=1.5), "skill"),
        (lambda: replace(SITE.brigade, intensity=0.6), "intensity"),
        (lambda: replace(SITE.brigade, nozzle_mm=60), "nozzle_mm"),
        (lambda: replace(SITE.evacuation, panic=0.71), "panic"),
    ],
)
def test_an_impossible_value_is_named(build, parameter):
    with pytest.raises(DomainError) as refusal:
        build()
    assert refusal.value.parameter == parameter


@pytest.mark.parametrize(
    "equipment",
    [{"panels": 1}, {"doors": 1}, {"doors": 4}, {"detectors": 212}, {"panels": 1, "detectors": 20}],
    ids=str,
)
def test_equipment_that_cannot_protect_the_hall_earns_no_safe_class(equipment):
    bare, equipped = SITE.protection({}), SITE.protection(equipment)
    assert equipped.risk <= 1e-6  # the paper's figure is kept
    assert (equipped.risk_class, equipped.credited_risk) == ("medium", bare.risk)
    proposed = SITE.best(equipment, 1e-6).equipment
    assert (proposed["panels"], proposed["detectors"]) == (1, 212)


def test_one_door_in_four_earns_nothing_even_with_an_alarm():
    alarm = {"panels": 1, "detectors": 212}
    assert SITE.protection(alarm | {"doors": 1}).credited_risk == SITE.protection(alarm).risk
