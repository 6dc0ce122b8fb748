"""The technician's day, by keyboard at 80×24."""

import pytest
from textual import events

from fieldlog.assessment.assess import assess
from fieldlog.errors import StorageError
from fieldlog.journal import backups
from fieldlog.journal.store import Journal
from fieldlog.records.changes import add, revise
from fieldlog.records.logged import Failure, Movement, Pause, Work
from tests.support import ROOT, at, failure, movement, pause, site_test, start_test
from tests.ui import command, option, records, running

HOSTILE = "обрыв [/] [A] $x"


@pytest.fixture(autouse=True)
def july(set_clock):
    set_clock("2024-07-01 12:00")


async def test_a_new_test_is_taken_to_a_rejection(journal):
    async with running(journal) as ui:
        assert "New site" in ui.text()
        assert "1.233" in ui.text()
        await ui.type("Site")
        await ui.press("enter")
        await ui.type("3458,5")
        await ui.press("f12")
        assert "4 more failures now would reject" in ui.flowing()
        for element in "ABCD":
            await ui.press("f2", element, "enter", "enter")
        assert "This failure decides the test" in ui.text()
        await ui.press("enter", *option(1))
        assert len(records(journal, Failure)) == 3
        await ui.press("enter", *option(2))
        assert "REJECT · Site" in ui.text()
        assert "X decided here" in ui.text()
    assert journal.find("Site").settings.mttf == 3458.5


async def test_a_test_starts_from_a_model_with_its_trap_shown(journal):
    async with running(journal) as ui:
        await ui.type("Site")
        await ui.press(*["tab"] * 6)
        ui.app.screen.focused.value = str(ROOT / "docs" / "examples" / "alarm-project.xml")
        await ui.settle()
        assert "3458" in ui.text()
        assert "rejected" in ui.flowing()
        await ui.press("tab", "right", "f12")
        await ui.choose("Keep 720")
    log = journal.find("Site")
    assert log.settings.mttf < 700
    assert (log.settings.max_arrival, log.of(Movement)[0].record.movement) == (48, "kit")


@pytest.mark.parametrize(
    "keys",
    [
        [["f2"], ["f3"], ["f4"], ["f5"]],
        [["ctrl+p", *typed, "enter"] for typed in ("fail", "requ", "crew", "end")],
        [["ctrl+з", *typed, "enter"] for typed in ("афшд", "КУЙГ", "скуц", "утв")],
    ],
)
async def test_each_stage_is_logged_by_its_key_or_from_the_menu_in_any_layout(journal, keys):
    start_test(journal)
    async with running(journal) as ui:
        await ui.press(*keys[0], "z", "enter", "enter")
        for key in keys[1:]:
            await ui.press(*key, "enter")
    (saved,) = records(journal, Failure)
    assert saved.detected == saved.reported == saved.arrived == saved.restored == at("2024-07-01 12:00")


async def test_users_text_shows_as_typed_everywhere(journal):
    start_test(journal, movement("2024-01-01", "kit", HOSTILE, 2, 1), name=HOSTILE)
    async with running(journal) as ui:
        assert HOSTILE in ui.text()
        await ui.press("f2")
        await ui.type("обр")
        await ui.press("down", "tab")
        await ui.type(HOSTILE)
        await ui.press("enter", "right", "down")
        assert ui.text().count(HOSTILE) >= 4
        for keys in (
            command("history"),
            ["escape", "delete"],
            ["escape", "f5"],
            ["escape", "right", "right"],
            ["escape"],
        ):
            await ui.press(*keys)
            assert HOSTILE in ui.text()
    assert journal.find(HOSTILE).of(Failure)[0].record.element == HOSTILE


async def test_enter_never_swaps_typed_text_for_a_suggestion(journal):
    site_test(journal)
    async with running(journal) as ui:
        await ui.press("f2")
        await ui.type("ИП 212")
        assert "ИП 212-189" in ui.text()
        await ui.press("enter", "enter")
        await ui.choose("save it")
    assert records(journal, Failure)[-1].element == "ИП 212"


async def test_times_are_shown_back_and_refused_at_the_field(journal):
    start_test(journal)
    async with running(journal) as ui:
        await ui.press("f2", "up")
        await ui.type("-2h")
        assert "= Mon 2024-07-01 10:00" in ui.text()
        await ui.press("ctrl+u")
        await ui.type("14:30")
        await ui.save()
        row = next(index for index, line in enumerate(ui.lines()) if "Detected" in line)
        assert "14:30" in ui.lines()[row]
        assert "in the future" in ui.lines()[row + 1]
    assert records(journal, Failure) == []


async def test_a_repeated_time_is_asked_about(journal):
    start_test(journal, start="2023-01-01")
    async with running(journal) as ui:
        await ui.press("f2", "up")
        await ui.type("29.10.2023 03:30")
        await ui.fill(element="X")
        await ui.save()
        assert "Which one was it?" in ui.text()
        await ui.press(*option(2))
    assert records(journal, Failure)[0].detected == at("2023-10-29T03:30+02:00")


async def test_a_repair_is_refused_whole_if_its_spares_are_not_there(journal):
    site_test(journal)
    async with running(journal) as ui:
        await ui.press("f5", "tab", "tab")
        await ui.type("молн")
        await ui.press("down", "tab")
        await ui.type("3")
        await ui.press("enter")
        assert "would be -1" in ui.flowing()
        assert records(journal, Failure)[-1].restored is None
        await ui.press("tab", "2", "enter")
        await ui.choose("Not known yet")
    assert records(journal, Failure)[-1].restored == records(journal, Movement)[-1].time
    assert assess(journal.find("Site")).spares[1].stock == 0


async def test_with_two_open_failures_the_user_picks_one(journal):
    start_test(journal, failure("2024-06-01", element="older"), failure("2024-06-02", element="newer"))
    async with running(journal) as ui:
        await ui.press("f3", *option(2), "enter")
    assert [bool(each.reported) for each in records(journal, Failure)] == [True, False]


async def test_correcting_needs_a_reason_and_keeps_what_was_not_touched(journal):
    start_test(journal, failure(detected="2024-06-01T10:00:07.5", note="two\nlines"))
    async with running(journal) as ui:
        await ui.press("right", "down", "enter", "tab")
        await ui.type("X")
        await ui.press("enter", "enter", "down", "enter")
        assert records(journal, Failure)[0].element == "X"
        assert records(journal, Failure)[0].detected == at("2024-06-01T10:00:07.5")
        await ui.type("02.06.2024 10:00")
        await ui.save()
        assert "Give a reason" in ui.text()
        await ui.type("slip")
        await ui.press("enter", "down", *command("history"))
        assert "corrected: slip" in ui.text()
        await ui.press("escape", "delete", "x", "enter")
        assert "voided" in ui.text()
        assert records(journal, Failure) == []
        await ui.press("down", "delete", "x", "enter")
    (saved,) = records(journal, Failure)
    assert (saved.detected, saved.note) == (at("2024-06-02 10:00"), "two\nlines")


async def test_another_person_s_edit_is_never_overwritten_unseen(journal, database):
    log = start_test(journal, failure("2024-06-01"))
    async with running(journal) as ui:
        await ui.press("right", "down", "enter", "tab")
        await ui.type("mine")
        with Journal(database) as other:
            other.save(log.id, [revise(log.of(Failure)[0], {"element": "theirs", "cause": "dust"})])
        await ui.save()
        assert "just changed this to “theirs”" in ui.flowing()
        await ui.save()
        await ui.type("checked")
        await ui.press("enter")
    (saved,) = records(journal, Failure)
    assert (saved.element, saved.cause) == ("mine", "dust")


async def test_enter_on_an_element_orders_it_and_then_receives_it(journal):
    site_test(journal)
    async with running(journal) as ui:
        await ui.tab("Spares")
        assert "REORDER 4" in ui.text()
        await ui.press("down", "enter", "enter")
        assert "4 ordered 2024-07-01" in ui.text()
        await ui.press("down", "enter", "enter")
    assert assess(journal.find("Site")).spares[0].stock == 9


async def test_works_pauses_and_limits(journal):
    start_test(journal, max_arrival=48)
    async with running(journal) as ui:
        await ui.press("f6", "tab")
        await ui.type("1,5")
        await ui.press("enter", "f9")
        await ui.click_on("Pause or resume")
        await ui.press("enter", "right", "right")
        assert "not ended" in ui.text()
        await ui.press("right", "right", "down", "down", "enter", "backspace", "enter")
        await ui.type("lifted")
        await ui.press("enter")
    assert (records(journal, Work)[0].hours, len(records(journal, Pause))) == (1.5, 1)
    assert journal.find("Site").settings.max_arrival is None


async def test_a_half_filled_form_survives_a_closed_terminal(journal, set_clock):
    start_test(journal)
    async with running(journal) as ui:
        await ui.press("f2")
        await ui.type("Кабель")
    set_clock("2024-07-02 09:00")
    async with running(journal) as ui:
        assert "Typed but not saved" in ui.text()
        await ui.press("f2", "enter", "enter", "f2")
        assert ui.app.screen.rows["element"].text == ""
    (saved,) = records(journal, Failure)
    assert (saved.element, saved.detected) == ("Кабель", at("2024-07-01 12:00"))


async def test_escape_asks_before_discarding(journal):
    start_test(journal)
    async with running(journal) as ui:
        await ui.press("f2", "z", "escape", *option(1))
        assert "New failure" in ui.text()
        await ui.press("escape", *option(2), "f2")
        assert "did not save" not in ui.text()


async def test_a_failed_save_keeps_the_form_and_a_double_enter_saves_once(journal, monkeypatch):
    def full_disk(*arguments, **options):
        raise StorageError("The disk is full.")

    start_test(journal)
    async with running(journal) as ui:
        await ui.press("f2")
        await ui.type("Кабель")
        with monkeypatch.context() as patched:
            patched.setattr(journal, "save", full_disk)
            await ui.press("enter", "enter")
        assert "The disk is full." in ui.text()
        await ui.burst("enter", "enter", "enter")
    assert [each.element for each in records(journal, Failure)] == ["Кабель"]
    assert records(journal, Failure)[0].reported is None


async def test_the_plot_follows_other_writers_and_the_clock(journal, database, set_clock):
    log = start_test(journal, mttf=2000)
    async with running(journal) as ui:
        set_clock("2024-12-01")
        await ui.app.watch_database()
        await ui.settle()
        assert "Acceptance is assured" in ui.text()
        with Journal(database) as other:
            other.save(log.id, [add(failure("2024-11-30"))])
        await ui.app.watch_database()
        await ui.settle()
        assert "ACCEPT · Site" in ui.text()


async def test_keys_typed_ahead_land_where_they_were_meant(journal):
    start_test(journal)
    async with running(journal) as ui:
        await ui.burst("f2", *"акб", "tab", *"sad", "enter", "f2", *"fire", "enter", "enter", "f3", "enter")
    saved = [(each.element, each.cause, bool(each.reported)) for each in records(journal, Failure)]
    assert saved == [("акб", "sad", False), ("fire", "", True)]


async def test_a_backup_follows_a_save_while_the_window_is_open(journal, database, set_clock):
    start_test(journal)
    set_clock("2024-07-01 13:00")
    async with running(journal) as ui:
        await ui.press("f2", "z", "f12")
        await ui.app.watch_database()
        with Journal(backups.automatic(backups.folder_of(database))[-1].path) as copy:
            assert len(records(copy, Failure)) == 1


async def test_a_pause_is_ended_with_one_confirmation(journal):
    start_test(journal, pause("2024-06-01"))
    async with running(journal) as ui:
        await ui.press(*command("pause"), "enter")
    assert records(journal, Pause) == [pause("2024-06-01", "2024-07-01 12:00")]


async def test_a_kit_is_typed_as_the_guide_says_and_spares_taken_are_shown(journal):
    start_test(journal, failure("2024-06-01"))
    async with running(journal) as ui:
        await ui.press("f7")
        await ui.type("ИП 212")
        await ui.press(
            "tab",
            "9",
            "tab",
            "5",
            "enter",
            "f5",
            "tab",
            "tab",
            "п",
            "down",
            "enter",
            "enter",
            "right",
            "down",
        )
        assert "Spare taken: ИП 212 × 1" in ui.flowing()
        await ui.press("enter")
        assert "already taken: ИП 212 × 1" in ui.text()


async def test_a_paste_of_several_lines_keeps_them_all(journal):
    start_test(journal)
    async with running(journal) as ui:
        await ui.press("f2", "tab")
        ui.app.post_message(events.Paste("one\r\ntwo\n"))
        await ui.settle()
        await ui.press("enter")
    assert records(journal, Failure)[0].cause == "one two"


async def test_an_unplugged_stick_is_not_synced_with(journal, tmp_path):
    start_test(journal)
    async with running(journal) as ui:
        await ui.press(*command("sync"))
        await ui.type(str(tmp_path / "stick" / "site.db"))
        await ui.press("enter")
        assert "Plug in the stick" in ui.flowing()
    assert not (tmp_path / "stick").exists()
