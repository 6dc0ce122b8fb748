import math

import pytest

from engine.advice.lifetime import fit_dn
from fieldlog.advice.all_models import MODELS
from fieldlog.advice.history import uptime
from fieldlog.assessment.assess import assess
from fieldlog.design.handover import read_handover
from fieldlog.errors import InvalidInput
from fieldlog.records.changes import add
from fieldlog.records.settings import Installation
from tests.design.building import ALARM
from tests.support import at, failure, hours_test, movement, pause, site_test, start_test

JULY = "2024-07-01 00:00"
HALL = {"length": "144", "width": "72"}
HOURS = [900, 2100, 2900, 5200, 6100, 7700, 8200]


def advise(model, log, when=JULY, **texts):
    return MODELS[model].advise(texts, assess(log, at(when)))


def origin(advice, name):
    used = advice.inputs[name]
    return used.value, used.source, used.records


def codes(advice):
    return {warning.code for warning in advice.warnings}


@pytest.mark.parametrize("clock", ["uptime", "calendar"])
def test_availability_stands_beside_the_logs_own_whatever_the_clock(journal, clock):
    advice = advise("availability", site_test(journal, clock=clock))
    assert origin(advice, "mttf") == (4302.5 / 4, "observed", 4)
    assert origin(advice, "mttr") == (14.5, "observed", 3)
    assert advice.finding.figures["observed_availability"] == pytest.approx(4302.5 / 4367)
    assert advice.finding.figures["availability"] == pytest.approx(1075.625 / (1075.625 + 14.5))
    assert codes(advice) == {"little_data", "untimed_failures"}


def test_what_is_given_overrides_the_log(journal):
    advice = advise("availability", site_test(journal), mttf="5000", mttr="10")
    assert origin(advice, "mttf") == (5000, "given", None)
    assert "little_data" not in codes(advice)


def test_before_any_failure_the_design_stands_in_and_is_said_to(journal):
    advice = advise("availability", site_test(journal), "2024-01-20")
    assert (origin(advice, "mttf"), origin(advice, "mttr")) == (
        (3458, "default", None),
        (62.7, "default", None),
    )
    assert advice.inputs["mttf"].mark == "default, from the design"
    assert codes(advice) == {"no_data"}


def test_a_missing_repair_time_is_never_taken_for_zero(journal):
    log = hours_test(journal, HOURS)
    with pytest.raises(InvalidInput, match=r"--mttr.*too little data"):
        advise("availability", log)
    advice = advise("availability", log, mttr="10")
    assert advice.finding.figures["observed_availability"] is None
    assert "no_observed_availability" in codes(advice)


def test_the_dn_law_is_fitted_with_the_running_interval_censored(journal):
    advice = advise("interval", hours_test(journal, HOURS), "2011-01-01", law="dn")
    intervals = [900, 1200, 800, 2300, 900, 1600, 500]
    law = fit_dn(intervals, [8760 - 8200]).law
    assert origin(advice, "mttf") == (pytest.approx(law.mean), "observed", 7)
    assert origin(advice, "cv") == (pytest.approx(law.cv), "observed", 7)
    assert sum(intervals) / 7 < law.mean < 8760 / 7


def test_the_exponential_law_takes_hours_over_failures(journal):
    advice = advise("interval", hours_test(journal, HOURS), "2011-01-01", law="exponential")
    assert origin(advice, "mttf") == (pytest.approx(8760 / 7), "observed", 7)


def test_too_few_intervals_fall_back_to_the_exponential_law_unless_dn_is_asked_for(journal):
    log = site_test(journal)
    advice = advise("interval", log)
    assert origin(advice, "law") == ("exponential", "default", None)
    assert {"too_few_for_dn", "little_data", "example_costs"} <= codes(advice)
    assert origin(advice, "period") == (pytest.approx(707.8333), "observed", 6)
    assert origin(advice, "check_hours") == (pytest.approx(18.5 / 6), "observed", 6)
    assert origin(advice, "response_hours") == (12, "observed", 3)
    insisted = advise("interval", log, law="dn")
    assert origin(insisted, "cv") == (0.75, "default", None)
    assert "no_data" in codes(insisted)


def test_a_log_that_no_dn_law_fits_says_so(journal):
    advice = advise("interval", hours_test(journal, range(1000, 8001, 1000)), "2011-01-01")
    assert "no_fit" in codes(advice)
    assert advice.inputs["law"].value == "exponential"


def test_the_advice_stays_within_the_designs_limit(journal):
    advice = advise("interval", site_test(journal), mttf="50000")
    figures = advice.finding.figures
    assert figures["recommended_period"] == 720 < figures["lowest_cost_at_floor"]["period"]
    assert advice.finding.answer.startswith("Service every 720 h")
    assert "over_design_limit" in codes(advice)


def test_a_limit_below_the_range_is_still_kept(journal):
    advice = advise("interval", site_test(journal), mttf="50000", min_period="720")
    assert advice.finding.figures["recommended_period"] == 720


def test_the_logs_availability_stands_beside_the_designs(journal):
    log = start_test(journal, failure("2024-02-01", restored="2024-02-02"), mttf=900, max_restoration=100)
    assert advise("availability", log).finding.tables[0].rows[-1][1:] == ("0.9000", "876")


def test_a_design_model_supplies_the_number_of_detectors(journal):
    taken = read_handover(ALARM)
    log = start_test(journal, failure("2024-01-05", element="ИП 212-189", no_downtime=True), taken.design)
    advice = advise("risk", log, "2024-01-11 00:00", **HALL)
    assert origin(advice, "detector_mttf") == (63 * 240, "observed", 1)
    # The design does not say how many of these there are, and the act's reader has no flags.
    log = journal.save(log.id, [add(failure("2024-01-06", element="ДИП-34А", no_downtime=True))])
    advice = advise("risk", log, **HALL)
    assert "device_count_needed" in codes(advice)
    assert "Detectors in a tested installation." in advice.recommendation


def test_a_repair_without_an_arrival_is_not_charged_a_second_wait(journal):
    advice = advise("interval", start_test(journal, failure("2024-02-01 00:00", restored="2024-02-02 06:00")))
    assert (advice.inputs["repair_hours"].value, advice.inputs["response_hours"].value) == (30, 0)


def test_each_installation_has_intervals_of_its_own(journal):
    log = start_test(
        journal,
        failure("2024-01-02 00:00", restored="2024-01-02 04:00"),
        failure("2024-01-03 00:00", restored="2024-01-03 01:00", excluded="external"),
        failure("2024-01-06 00:00", restored="2024-01-06 02:00"),
        pause("2024-01-08", "2024-01-09"),
    )
    log = journal.save(log.id, [add(Installation(name="2", start=at("2024-01-03")))])
    second = log.of(Installation)[0].id
    log = journal.save(log.id, [add(failure("2024-01-05", restored="2024-01-05 10:00", installation=second))])
    result = assess(log, at("2024-01-11"))
    up = uptime(result)
    assert (up.intervals, up.running) == ((24, 91, 48), (94, 110))
    assert (up.hours, up.hours_in_service) == (result.operating_hours, 24 * (9 + 7))


def test_spares_are_as_old_as_the_deliveries_still_on_the_shelf(journal):
    log = start_test(
        journal,
        movement("2024-01-01", "kit", "Fuse", 4, 1),
        movement("2024-01-01", "kit", "Lamp", 1, 0),
        movement("2024-01-05", "withdrawal", "Fuse", 3),
        movement("2024-01-11", "receipt", "Fuse", 3),
    )
    advice = advise("inspection", log, "2024-01-21", storage_mttf="1000")
    assert origin(advice, "items") == (5, "observed", 4)
    assert advice.inputs["stored_hours"].value == (2 * 480 + 3 * 240) / 5
    assert advice.finding.figures["sound_before"] == pytest.approx(math.exp(-0.336))
    assert advise("inspection", log, "2024-01-21", element="LAMP").inputs["stored_hours"].value == 480
    with pytest.raises(InvalidInput, match=r"--element.*Fuse, Lamp"):
        advise("inspection", log, element="Horn")


def test_a_log_without_spares_asks_for_the_chance(journal):
    with pytest.raises(InvalidInput, match=r"--sound.*too little data"):
        advise("inspection", start_test(journal))


def test_detector_and_panel_mttfs_come_from_their_own_failures(journal):
    log = site_test(journal)
    log = journal.save(log.id, [add(failure("2024-06-25", element="ППКОП Гранит"))])
    advice = advise("risk", log, logged_detectors="75", **HALL)
    # The manual call point, the sign and the excluded detector are left out.
    assert origin(advice, "detector_mttf") == (75 * 4302.5 / 2, "observed", 2)
    assert origin(advice, "panel_mttf") == (4302.5, "observed", 1)
    chances = advice.finding.figures["best"]["failure_chances"]
    assert chances["panels"] == pytest.approx(1 - math.exp(-707.8333 / 4302.5))


def test_detectors_can_be_named_and_are_never_counted_by_guess(journal):
    log = site_test(journal)
    uncounted = advise("risk", log, **HALL)
    assert origin(uncounted, "detector_mttf") == (87600, "default", None)
    assert "device_count_needed" in codes(uncounted)
    named = advise("risk", log, detectors="30", detector_element="ип 212; ИПР", **HALL)
    assert origin(named, "detector_mttf") == (30 * 4302.5 / 3, "observed", 3)
    with pytest.raises(InvalidInput, match="--detector-element"):
        advise("risk", log, detector_element="Aurora", **HALL)


def test_a_test_with_no_operating_time_yet_still_answers(journal):
    log = start_test(journal, failure("2024-01-01 00:00", restored="2024-01-01 05:00"))
    assert advise("interval", log, "2024-01-01 02:00").inputs["mttf"].source == "default"
    assert (
        advise("availability", log, "2023-01-01", mttr="5").finding.figures["observed_availability"] is None
    )


def test_a_tested_hall_is_not_taken_to_be_bare_in_silence(journal):
    log = site_test(journal)
    assert "taken to have none" in advise("risk", log, **HALL).recommendation
    assert "no_equipment" not in codes(advise("risk", log, **HALL, detectors="0"))
