import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

from engine.advice.lifetime import DN, Exponential, fit_dn
from engine.advice.maintenance import Costs, Maintenance
from engine.advice.optima import optima
from engine.errors import DomainError

MODEL = Maintenance(
    DN(1460, 0.75),
    false_alarm_rate=1 / 2000,
    signalled=0.6,
    miss=0.15,
    mistake=0.05,
    false_alarm_hours=3,
    check_hours=8,
    response_hours=12,
    repair_hours=20,
    costs=Costs(running=1, downtime=10, labour=30, visit=900, callout=400, parts=700),
)


def scipy_law(law):
    if isinstance(law, Exponential):
        return stats.expon(scale=law.mean)
    return stats.invgauss(law.cv**2, scale=law.mean / law.cv**2)


def simulate(model, period, events, seed):
    """Walks the seven states one event at a time, on a calendar, sharing no formula with the engine."""
    rng = np.random.default_rng(seed)
    lives = iter(scipy_law(model.law).rvs(events, random_state=rng).tolist())
    waits = iter(rng.exponential(1, events).tolist())
    coins = iter(rng.random(events).tolist())
    costs = model.costs
    stays = {2: model.false_alarm_hours, 3: model.check_hours, 4: model.repair_hours}
    stays |= {5: model.check_hours, 6: model.response_hours}
    hourly = {1: costs.running, 6: costs.downtime, 7: costs.downtime}
    hourly |= dict.fromkeys((2, 3, 4, 5), costs.downtime + costs.labour)
    entering = {1: 0, 2: costs.callout, 3: costs.visit, 4: costs.parts}
    entering |= {5: costs.visit, 6: costs.callout, 7: 0}
    state, now, due, sound, spent = 1, 0.0, period, 0.0, 0.0
    for _event in range(events):
        if state == 1:
            alarm = now + next(waits) / model.false_alarm_rate if model.false_alarm_rate else math.inf
            failed = 6 if next(coins) < model.signalled else 7
            end, following = min((now + next(lives), failed), (alarm, 2), (due, 3))
            sound += end - now
        elif state == 7:
            end, following = due, 5
        else:
            end, following = now + stays[state], 1
            due = end + period
            if state == 3 and next(coins) < model.mistake:
                following = 4
            elif state in (5, 6):
                following = 7 if next(coins) < model.miss else 4
        spent += (end - now) * hourly[state] + entering[following]
        state, now = following, end
    return sound / now, spent / sound


SIMULATED = [
    (MODEL, 300),
    (MODEL, 771),
    (MODEL, 3400),
    (replace(MODEL, law=Exponential(1460)), 720),
    (replace(MODEL, law=DN(800, 0.2), false_alarm_rate=0, signalled=0), 900),
    (replace(MODEL, law=DN(3000, 2), false_alarm_rate=1 / 300, signalled=1), 1500),
]


@pytest.mark.parametrize(("model", "period"), SIMULATED)
def test_agrees_with_an_event_by_event_simulation_within_half_a_per_cent(model, period):
    utilisation, cost = np.mean([simulate(model, period, 1_000_000, seed) for seed in (1, 2, 3)], axis=0)
    outcome = model.outcome(period)
    assert outcome.utilisation == pytest.approx(utilisation, rel=0.005)
    assert outcome.cost == pytest.approx(cost, rel=0.005)


@pytest.mark.parametrize("law", [DN(1460, 0.75), DN(1460, 0.05), DN(500, 4), Exponential(1460)])
@pytest.mark.parametrize("rate", [0, 1e-4, 0.01])
@pytest.mark.parametrize("time", [400, 1500, 9000])
def test_closed_forms_agree_with_quadrature_of_scipys_density(law, rate, time):
    peer = scipy_law(law)
    ages = np.geomspace(1e-7, time, 40_001)
    density = np.exp(-rate * ages) * peer.pdf(ages)
    expected = [integrate.simpson(density * ages**power, x=ages) for power in (0, 1)]
    assert law.failing_first(time, rate) == pytest.approx(expected, rel=1e-5, abs=1e-12)
    assert law.survival(time) == pytest.approx(peer.sf(time), rel=1e-7, abs=1e-30)


def test_hidden_failures_alone_give_the_textbook_availability_under_periodic_tests():
    ideal = {"false_alarm_rate": 0, "signalled": 0, "miss": 0, "check_hours": 0, "repair_hours": 0}
    model = replace(MODEL, law=Exponential(1000), **ideal)
    assert model.outcome(500).utilisation == pytest.approx((1 - math.exp(-0.5)) / 0.5)


def test_very_rare_false_alarms_are_the_same_as_none():
    none = replace(MODEL, false_alarm_rate=0).outcome(720)
    for rate in (1e-10, 1e-11, 1e-20):
        assert replace(MODEL, false_alarm_rate=rate).outcome(720) == pytest.approx(none, rel=1e-6)


@pytest.mark.parametrize("law", [DN(1460, 0.75), DN(1460, 0.1), Exponential(1460)])
def test_no_period_on_a_fine_grid_beats_the_optima(law):
    model = replace(MODEL, law=law)
    grid = [model.outcome(period) for period in range(24, 8761, 4)]
    peak, cheapest = max(each.utilisation for each in grid), min(grid, key=lambda each: each.cost)
    floor = (peak + cheapest.utilisation) / 2
    found = optima(model, 24, 8760, floor)
    assert peak <= found.highest_utilisation.utilisation < peak + 1e-4
    assert found.lowest_cost.cost <= cheapest.cost
    assert found.lowest_cost_at_floor.cost <= min(each.cost for each in grid if each.utilisation >= floor)
    assert floor <= found.lowest_cost_at_floor.utilisation < floor + 1e-9


def test_a_floor_at_the_very_peak_is_reached_and_one_above_it_is_not():
    peak = optima(MODEL, 24, 8760, 0).highest_utilisation
    assert optima(MODEL, 24, 8760, peak.utilisation).lowest_cost_at_floor.period == pytest.approx(peak.period)
    assert optima(MODEL, 24, 8760, peak.utilisation + 1e-9).lowest_cost_at_floor is None


def test_a_curve_that_levels_off_has_its_optimum_at_the_edge():
    found = optima(replace(MODEL, law=Exponential(100), signalled=1, miss=0), 24, 87600, 0)
    assert found.highest_utilisation.period == found.lowest_cost.period == 87600


def test_an_uncensored_fit_is_the_closed_form():
    intervals = [120.0, 900, 1500, 430, 2600, 760]
    mean = np.mean(intervals)
    law = fit_dn(intervals).law
    assert law.mean == pytest.approx(mean, rel=1e-6)
    assert law.cv == pytest.approx(math.sqrt(mean * np.mean(1 / np.array(intervals)) - 1), rel=1e-6)


@pytest.mark.parametrize("running", [[50.0], [4000.0], [900.0, 0, 2500]])
def test_a_censored_fit_agrees_with_scipy(running):
    intervals = scipy_law(DN(1460, 0.75)).rvs(12, random_state=4).tolist()
    data = stats.CensoredData(uncensored=intervals, right=[each for each in running if each])
    peer = stats.invgauss(*stats.invgauss.fit(data, 0.5, floc=0, scale=2500))
    fit = fit_dn(intervals, running)
    assert (fit.law.mean, fit.law.cv) == pytest.approx((peer.mean(), peer.std() / peer.mean()), rel=1e-4)
    plain = stats.expon(scale=(sum(intervals) + sum(running)) / 12)
    dn, exponential = (law.logpdf(intervals).sum() + law.logsf(running).sum() for law in (peer, plain))
    assert fit.advantage == pytest.approx(2 * (dn - exponential) - 2, abs=1e-4)


@pytest.mark.parametrize(
    ("intervals", "running"), [([100.0], []), ([100.0] * 6, [40]), ([1.0, 2, 3, 1, 2], [1e5]), ([0.0, 5], [])]
)
def test_data_with_no_maximum_is_refused(intervals, running):
    with pytest.raises(DomainError):
        fit_dn(intervals, running)
