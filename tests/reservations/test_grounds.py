"""What each reservation rests on, and what it says. With L failures the test accepts on day 30 + 10·L."""

from dataclasses import replace

import pytest

from fieldlog.errors import InvalidInput, UserError
from fieldlog.records.changes import add
from fieldlog.records.history import first_edit
from fieldlog.records.panel import PanelAnswer, PanelRead
from fieldlog.records.paperwork import EarlierAct
from fieldlog.records.settings import Installation
from fieldlog.reservations.reading import Ground
from fieldlog.reservations.readings import blanks, corrected, late_visits, panel
from fieldlog.reservations.standing import agreements
from fieldlog.verdict.outcome import Outcome
from tests.panel.panels import write_log
from tests.reservations.ledger import ROUND, Ledger, day

# Nine hours ahead of UTC, so that the date of an evening is the next day's.
EAST = "Asia/Tokyo"
FAILS_A_LIMIT, REJECTED = Outcome("accept", verdict="fails"), Outcome("reject", verdict="fails")


def grounds(reservation):
    """Each ground's record, the day of its edit, and its detail."""
    return [
        (each.edit.entry.id, (each.edit.written - day(0)).days, each.detail) if each.edit else each.detail
        for each in reservation.grounds
    ]


def after_a_visit(site, on):
    site.visit(on, "other")
    return site.reservation(on)


def test_silence_rests_on_the_last_word_and_an_agreement_lasts_until_the_next():
    site = Ledger(zone=EAST)
    visit = site.visit(10.75)
    assert grounds(site.reservation(35)) == [(visit, 10, "the last word from the site")]
    assert site.reservation(35).sentence == (
        "Nothing has been heard from the site since 2000-01-12. Without that time the test would be undecided. "
        "Log a visit, or sync."
    )
    site.agree(35)
    assert site.codes(36) == []
    site.visit(20, on=37)
    assert site.codes(37) == ["silence"]


def test_silence_names_the_installation_that_has_been_quiet_longest():
    site = Ledger()
    site.save(2, add(Installation(name="B", start=day(2))))
    visit = site.visit(1, installation="first", on=2)
    assert grounds(site.reservation(20)) == [(visit, 2, "the last word from the site"), ""]
    assert "since 2000-01-02" in site.reservation(20).finding
    site.visit(3, installation="first")
    assert "from “B” since 2000-01-03" in site.reservation(20).finding


def test_an_installation_heard_from_at_the_acceptance_or_after_it_is_not_silent():
    site = Ledger()
    second = site.save(0, add(Installation(name="B", start=day(0))))
    site.visit(15, installation="first")
    visit = site.visit(5, installation=second)
    assert site.reservation(20).record_ids == (visit,)


def test_the_silence_of_one_installation_can_hide_a_rejection():
    site = Ledger()
    site.save(0, add(Installation(name="B", start=day(0))))
    for _each in range(3):
        site.failure(8)
    assert (site.status(9).decision, site.reservation(9).outcome) == ("continue", REJECTED)
    assert site.reservation(9).finding.endswith("Without that time the MTTF would be rejected.")


def test_an_exclusion_rests_on_the_edit_that_made_it_with_its_reason():
    site = Ledger()
    at_once, later = site.failure(5, excluded="personnel", cause="ladder"), site.failure(6)
    site.edit(10, later, excluded="external")
    found = after_a_visit(site, 35)
    assert grounds(found) == [(at_once, 5, "staff broke the instructions"), (later, 10, "outside influence")]
    assert [each.reason for each in found.grounds] == ["ladder", "why"]


def test_a_new_records_reason_is_its_note():
    site = Ledger()
    keys = site.pause(1, 2, note="rebuilding"), site.visit(3, note="rounds"), site.visit(4)
    found = [Ground.of(first_edit(site.log.entries[key])) for key in keys]
    assert [(each.reason, each.detail) for each in found] == [("rebuilding", ""), ("rounds", ""), ("", "")]
    assert Ground("no record", None).reason == ""


@pytest.mark.parametrize("change", [{"start": 9}, {"end": 51}, {"installation": "first"}])
def test_an_agreed_pause_is_in_doubt_again_once_it_is_changed(change):
    site = Ledger(max_maintenance_period=960)
    pause = site.pause(10, 50)
    site.visit(75)
    site.agree(75)
    site.edit(76, pause, **change)
    assert (site.codes(76), grounds(site.reservation(76))) == (["pauses"], [(pause, 76, "")])
    assert site.reservation(76).sentence.endswith("a limit. The commission decides whether to agree.")


def test_parts_and_repairs_are_counted_together_and_rest_on_the_edits_that_made_them_so():
    site = Ledger()
    one, more, visit = site.part(5), site.part(10), site.visit(20, "other")
    site.edit(11, more, quantity=2)
    site.edit(21, visit, kind="repair")
    found = after_a_visit(site, 35)
    assert grounds(found) == [
        (one, 5, "with no failure: 1"),
        (more, 11, "with no failure: 2"),
        (visit, 21, ""),
    ]
    assert "no failure logged: 4." in found.finding


def test_a_missing_report_is_taken_as_made_on_detection():
    site = Ledger(max_arrival=24, clock="calendar")
    site.failure(5)
    site.failure(6, reported=None, no_downtime=True, arrived=None, restored=None)
    slow = site.failure(15, detected=16, reported=None, arrived=None, restored=20)
    found = after_a_visit(site, 65)
    assert (grounds(found), found.outcome) == ([(slow, 20, "no time: Reported, Crew arrived")], FAILS_A_LIMIT)
    assert blanks(site.status(65)).patches == {slow: {"reported": day(16), "arrived": day(20)}}
    site.edit(66, slow, arrived=19)
    assert site.codes(66) == ["blanks"]


def test_missing_times_and_late_visits_are_no_doubt_where_no_limit_needs_them():
    site = Ledger()
    site.failure(5, reported=None, arrived=None)
    site.visit(20, on=40)
    result = site.status(45)
    assert (result.decision, len(blanks(result).grounds), len(late_visits(result).grounds)) == (
        "accept",
        0,
        0,
    )


def found_at(site, when, count):
    return [
        site.failure(None, detected=when, reported=when, arrived=when, restored=when) for _ in range(count)
    ]


@pytest.mark.parametrize(
    ("earlier", "codes"),
    [
        ([], ["blanks"]),
        ([(11, "maintenance")], []),
        ([(1, "maintenance"), (11, "maintenance")], []),
        ([(11, "other")], ["blanks"]),
    ],
)
def test_three_failures_found_at_a_visit_reject_unless_maintenance_vouches_for_day_ten(earlier, codes):
    site = Ledger()
    for visit in earlier:
        site.visit(*visit)
    site.visit(25)
    found_at(site, 25, 3)
    site.visit(65, "other")
    assert site.codes(65) == codes


@pytest.mark.parametrize(("found", "codes"), [(25.25, ["blanks"]), (25.26, [])])
def test_a_visit_finds_failures_only_during_its_own_hours(found, codes):
    site = Ledger()
    site.visit(5, hours=1)
    site.visit(25, hours=6)
    keys = found_at(site, found, 3)
    assert site.codes(26) == codes
    if codes:
        assert grounds(site.reservation(26)) == [(key, 25, "no time: Occurred") for key in keys]


def test_a_late_visit_says_how_late_it_was():
    site = Ledger(max_maintenance_period=480)
    late = site.visit(20, on=30)
    site.visit(40)
    assert grounds(site.reservation(40)) == [(late, 30, "days late: 10")]


def test_a_missed_visit_says_how_long_from_when_and_each_gap_needs_its_own_agreement():
    site = Ledger(max_maintenance_period=480, zone=EAST)
    last = [site.visit(when + 0.75) for when in range(4)][-1]
    site.visit(3.75, "other")
    site.visit(35.01)
    found = site.reservation(35.01)
    assert grounds(found) == [(last, 3, "no maintenance for 750 h from 2000-01-05")]
    assert found.outcome == FAILS_A_LIMIT
    assert found.finding.endswith("the installation would fail a limit.")
    site.agree(36)
    assert (site.codes(36), site.codes(66)) == ([], ["missed-visits"])


@pytest.mark.parametrize(("last", "codes"), [(50, ["later-failures"]), (51, [])])
def test_later_failures_meet_the_reject_line_at_their_own_time(last, codes):
    site = Ledger()
    for when in [41] * 5 + [last] * 2:
        site.failure(when)
    assert site.codes(100) == codes


def standing_in_for(*replaced):
    site = Ledger()
    site.visit(35)
    site.log = replace(site.log, replaced=tuple(old.log for old in replaced))
    return site


def test_a_replaced_test_is_a_reservation_if_it_failed_and_is_not_the_one_repeated():
    slow, rejected, sound = Ledger(name="Slow", max_maintenance_period=24), Ledger(name="Bad"), Ledger()
    slow.visit(5)
    found_at(rejected, 1, 3)
    for old in (slow, rejected, sound):
        old.void(6, old.id)
    site = standing_in_for(slow, rejected, sound)
    found = site.reservation(35)
    assert (found.record_ids, found.outcome) == ((slow.id, rejected.id), FAILS_A_LIMIT)
    assert "the failed test “Slow, Bad”" in found.finding
    site.save(35, add(EarlierAct(at=day(6), digest="", test_id=slow.id, test_name="Slow")))
    assert site.reservation(35).record_ids == (rejected.id,)


@pytest.mark.parametrize(
    ("acts", "outcomes"),
    [(["fails"], [REJECTED]), (["fails", "pending"], []), (["pending", "fails"], [REJECTED])],
)
def test_a_replaced_test_also_failed_if_its_last_act_says_so(acts, outcomes):
    old = Ledger()
    for on, verdict in enumerate(acts, 1):
        old.act(on, verdict=verdict)
    old.void(6, old.id)
    assert [each.outcome for each in standing_in_for(old).status(35).reservations] == outcomes


def test_two_doubts_are_enough_to_be_weighed_together():
    site = Ledger()
    site.failure(5, excluded="external")
    site.part(15)
    assert after_a_visit(site, 45).finding == (
        "Doubts that change nothing alone: excluded failures; parts and repairs with no failure. "
        "Taken together, the test would be undecided."
    )


def test_the_silence_of_one_installation_is_weighed_with_the_other_doubts():
    site = Ledger()
    second = site.save(0, add(Installation(name="B", start=day(0))))
    site.failure(5, excluded="external", installation=second)
    site.visit(30, installation="first")
    assert "change nothing alone: silence; excluded failures." in site.reservation(30).finding


@pytest.mark.parametrize(
    ("first", "amended", "otherwise"),
    [
        ({}, {"mttf": 2400}, "the installation would conform"),
        ({"max_maintenance_period": 24}, {"max_maintenance_period": None}, "a limit would be undecided"),
        (
            {"plan": ROUND.model_copy(update={"rule": "at-failure"})},
            {"plan": ROUND},
            "acceptance would be assured",
        ),
    ],
)
def test_the_other_outcome_is_put_in_words(first, amended, otherwise):
    site = Ledger(**first)
    site.amend(1, **amended)
    assert after_a_visit(site, 45).finding.endswith(f"On the first terms {otherwise}.")


def test_an_agreement_needs_a_reason_and_covers_only_the_open_reservations_that_it_names():
    site = Ledger()
    site.failure(5, excluded="external")
    standing = site.status(35).reservations
    with pytest.raises(InvalidInput) as refused:
        agreements(standing, [], " ")
    assert [(each.field, each.message) for each in refused.value.problems] == [
        ("reason", "Give a reason. The act prints it, with your name.")
    ]
    for present, named in [(standing, "silence, exclusions"), ([], "—")]:
        with pytest.raises(UserError, match=rf"^No reservation “pauses” stands\. Those that do: {named}\.$"):
            agreements(present, ["pauses"], "seen")
    agreed = site.agree(35, "silence")
    assert (site.codes(35), site.log.entries[agreed].revisions[0].reason) == (["exclusions"], "seen")
    assert [each.values["code"] for each in agreements(site.status(35).reservations, [], "seen")] == [
        "exclusions"
    ]


@pytest.fixture
def events(journal, fieldlog, set_clock, tmp_path):
    """Runs `events` on a ledger on day 40, with these rows of a panel's log if any."""

    def run(site, rows=(), options=()):
        set_clock(day(40))
        journal.receive([each for entry in site.log.entries.values() for each in entry.revisions])
        fieldlog("events", "Site", *([write_log(tmp_path, *rows)] if rows else []), *options)
        site.log = journal.load(site.id)

    return run


def fault(date, device="D1", detail=""):
    return [
        f"2000-{date} 09:00,{device},fault_start,{detail}",
        f"2000-{date} 10:00,{device},fault_end,{detail}",
    ]


def test_a_panels_fault_is_a_word_and_a_ground_of_its_own(events):
    site = Ledger(zone=EAST)
    events(site, [*fault("01-06"), *fault("01-11", "D2"), "2000-02-05 09:00,D1,test,"])
    heard = [site.status(on).last_heard for on in (4, 5, 34, 35)]
    assert heard == [None, day(5), day(10 + 1 / 24), day(35)]
    found = site.reservation(35)
    assert [each.detail[:20] for each in found.grounds] == ["2000-01-06 09:00 D1:", "2000-01-11 09:00 D2:"]
    assert (found.code, len(found.record_ids), len({each.key for each in found.grounds})) == ("panel", 1, 2)


def test_a_panels_later_faults_are_left_out_of_a_look_back(events):
    site = Ledger()
    events(site, [*fault("01-06"), *fault("01-11", "D2")])
    assert panel(site.status(8)).replot.added == [day(5.375)]


def test_a_voided_part_and_an_undone_read_both_come_back(events):
    site = Ledger()
    site.void(20, site.part(10))
    events(site, fault("01-06"))
    site.void(45, site.log.of(PanelRead)[0].id)
    assert sorted(corrected(site.status(45)).replot.added) == [day(5.375), day(10)]


def test_an_excluded_loss_of_mains_is_no_ground_if_the_terms_leave_the_mains_uncounted(events):
    site = Ledger(not_counted="Электросеть")
    events(site, fault("01-06", detail="mains lost"))
    events(site, options=("--all", "--exclude", "external", "--reason", "power cut"))
    other = site.failure(8, excluded="external")
    assert after_a_visit(site, 35).record_ids == (other,)
    answer = site.log.of(PanelAnswer)[0]
    assert Ground.of(first_edit(answer)).reason == "power cut"
