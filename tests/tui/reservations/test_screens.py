"""Closing leads through the reservations, and a part with no failure is asked about."""

import pytest

from fieldlog.assessment.assess import assess
from fieldlog.records.logged import Failure, Movement, Work
from fieldlog.records.opinions import Agreement, Dissent
from tests.support import failure, movement, start_test, work
from tests.ui import records, running


@pytest.fixture
def reserved(journal, set_clock):
    """An assured test that rests on one excluded failure."""
    set_clock("2024-06-11")
    flooded = failure(
        "2024-02-01", restored="2024-02-01", excluded="external", element="Siren [/]", note="a flood"
    )
    start_test(journal, flooded, work("2024-06-10"), mttf=1000)


async def test_closing_shows_the_verdict_then_the_records_and_agreeing_leads_to_the_act(journal, reserved):
    async with running(journal) as ui:
        assert "ASSURED?" in ui.text() and "Failures that were excluded: 1." in ui.flowing()
        await ui.menu("Close or reopen")
        assert "Closing will give the verdict “conforms, with reservations”" in ui.flowing()
        await ui.save()
        await ui.choose("Excluded failures: not agreed")
        assert (
            "Siren [/]" in ui.flowing() and "entered by tester on 2024-06-11; Reason: a flood" in ui.flowing()
        )
        await ui.press("f12")
        await ui.burst(*"a pipe burst", "enter", *"Olha", "enter")
        assert "Print the act" in ui.text() and "Verdict: conforms (" in ui.flowing()
    (reservation,) = assess(journal.find("Site")).reservations
    assert (reservation.agreed.revision.reason, reservation.agreed.revision.author) == (
        "a pipe burst",
        "Olha",
    )
    assert journal.author == "tester"
    async with running(journal) as ui:
        await ui.menu("Reservations and dissent")
        await ui.choose("Excluded failures: agreed to by Olha")
        await ui.burst("f12", "delete", *"too soon", "enter")
    assert assess(journal.find("Site")).reserved


async def test_a_run_of_enters_agrees_to_nothing(journal, reserved):
    async with running(journal) as ui:
        await ui.menu("Close or reopen")
        await ui.press(*["enter"] * 8)
        await ui.choose("Go on to the act")
        assert "Verdict: conforms, with reservations" in ui.flowing()
        await ui.press("escape")
        assert "conforms," in ui.text() and "with reservations" in ui.text()
    assert records(journal, Agreement) == []


async def test_a_member_can_dissent(journal, reserved):
    async with running(journal) as ui:
        await ui.menu("Reservations and dissent")
        await ui.choose("Add a dissenting opinion")
        await ui.burst(*"No [b]flood", "f12")
        assert "This is needed" in ui.text()
        await ui.burst(*"Ivan", "enter")
        assert "Dissenting opinion of Ivan, 2024-06-11: No [b]flood" in ui.flowing()
    assert [each.text for each in records(journal, Dissent)] == ["No [b]flood"]


@pytest.mark.parametrize(
    ("answer", "planned", "failed"),
    [("A planned", "yes", []), ("Not known", None, []), ("A device failed", None, ["Fuse"])],
)
async def test_a_part_with_no_failure_is_asked_about(journal, answer, planned, failed):
    start_test(journal, movement("2024-01-01", "kit", "Fuse", 4, 1), mttf=1e6)
    async with running(journal) as ui:
        await ui.burst("f7", *"Fuse", "enter", "enter")
        assert records(journal, Movement)[1:] == []
        await ui.choose(answer)
        if failed:
            await ui.save()
    assert [each.planned for each in records(journal, Movement)[1:]] == [planned]
    assert [each.element for each in records(journal, Failure)] == failed


async def test_a_part_for_an_open_failure_is_not_asked_about(journal):
    start_test(journal, movement("2024-01-01", "kit", "Fuse", 4, 1), failure("2024-02-01"))
    async with running(journal) as ui:
        await ui.burst("f7", *"Fuse", "enter", "enter")
    assert len(records(journal, Movement)) == 2


async def test_a_run_of_enters_does_not_end_a_silence(journal, set_clock):
    set_clock("2025-01-01")
    start_test(journal, mttf=1000)
    async with running(journal) as ui:
        await ui.press("down", *["enter"] * 8)
        assert records(journal, Work) == []
        await ui.choose("I checked the installation")
    assert len(records(journal, Work)) == 1 and not assess(journal.find("Site")).reserved


async def test_several_reservations_are_all_named_on_a_small_screen(journal, set_clock):
    set_clock("2024-06-11")
    flooded = failure("2024-02-01", restored="2024-02-01", excluded="external", element="Siren")
    start_test(journal, flooded, movement("2024-03-01", "outside", "Fuse", 1), work("2024-06-10"), mttf=1000)
    async with running(journal) as ui:
        assert "! Reservations: excluded failures; parts and repairs with no failure." in ui.text()
        assert "Reservations: 2" in ui.text()


async def test_a_mistyped_uncounted_element_is_asked_about(journal, reserved):
    async with running(journal) as ui:
        await ui.menu("Change the limits")
        await ui.fill(not_counted="Sirne", reason="agreed")
        await ui.save()
        assert "No element in the log is called “Sirne”" in ui.flowing()
        assert journal.find("Site").settings.not_counted == ""


async def test_the_second_agreement_is_offered_in_the_name_of_whoever_gave_the_first(journal, set_clock):
    set_clock("2024-06-11")
    flooded = failure("2024-02-01", restored="2024-02-01", excluded="external", element="Siren")
    start_test(journal, flooded, movement("2024-03-01", "outside", "Fuse", 1), work("2024-06-10"), mttf=1000)
    async with running(journal) as ui:
        await ui.menu("Reservations and dissent")
        await ui.burst("down", "enter", "f12", *"seen", "enter", "enter")
        assert records(journal, Agreement) == []
        await ui.burst(*"Olha", "enter", "down", "enter", "f12", *"seen", "enter", "enter")
    assert [entry.revisions[0].author for entry in journal.find("Site").of(Agreement)] == ["Olha", "Olha"]
