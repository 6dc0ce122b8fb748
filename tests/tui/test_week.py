"""A new technician's first week, in Russian at 80×24, with the guide's keys and a hurried person's mistakes."""

from fieldlog import i18n
from fieldlog.assessment.assess import assess
from fieldlog.journal.store import Journal
from fieldlog.records.logged import DeviceCount, Failure, FalseAlarm, Movement, Work
from tests.support import at, start_test
from tests.ui import command, records, running

ENTER = "enter"


async def test_the_log_holds_exactly_what_was_meant(database, tmp_path, set_clock, monkeypatch):
    async def on(time):
        set_clock(time)
        await ui.app.watch_database()
        await ui.settle()

    monkeypatch.delenv("FIELDLOG_AUTHOR")
    i18n.set_language("ru")
    set_clock("2024-07-01 09:00")
    stick = tmp_path / "stick"
    stick.mkdir()
    with Journal(database) as journal:
        start_test(journal, mttf=1500, start="2024-04-01", max_arrival=48)
        async with running(journal) as ui:
            # Monday: a name, the kit, the detectors, and a failure whose cause runs on past the form.
            await ui.burst(*"Иванов", ENTER, "f7", *"ИП 212", ENTER, "3", ENTER, "2", ENTER)
            await ui.press("left", "ctrl+в")
            await ui.burst(*"ИП 212", ENTER, *"120", ENTER)
            await ui.press("right")
            await ui.burst("f2", *"РИП-12", ENTER, *"нет питания", ENTER, *"авария в щите", ENTER)
            await on("2024-07-01 09:10")
            await ui.burst("f3", ENTER, ENTER, ENTER)

            # Tuesday: the same fault again, F2 by accident, and a false alarm.
            await on("2024-07-02 14:00")
            await ui.burst("f2", *"рип-12", ENTER, *"опять пищит", ENTER)
            await ui.choose("Та же неисправность")
            await ui.burst("f2", ENTER, ENTER, ENTER)
            await ui.press("escape", "escape", *command("лож"))
            assert "Ложное срабатывание" in ui.text()
            await ui.burst(*"ИП 212", ENTER, *"пар", "tab", *"кухня", ENTER)

            # Wednesday: yesterday's failure in the wrong layout, with the cursor left on the older one.
            await on("2024-07-03 10:00")
            await ui.press("right", "down")
            await ui.burst(
                "f2", "up", *"dxthf 18.30", ENTER, *"bg 2", "down", ENTER, *"запылен", "tab", *"цех", ENTER
            )
            await ui.burst("f3", ENTER)
            await ui.burst("f2", *"ИПР", ENTER, *"не тот объект", ENTER, "ctrl+z")

            # Thursday: one visit repairs both, with one part from the kit and one that the crew brought.
            await on("2024-07-04 12:00")
            await ui.press("left", *command("ytcr"))
            await ui.burst(*"чт 8-30", ENTER, ENTER, "space", "down", "space", ENTER, *"11.00")
            await ui.fill(spare0="ИП 212", spare1="АКБ 7")
            await ui.save()
            await ui.choose("не из комплекта")
            assert "закрыто отказов: 2" in ui.text()
            await ui.press("down", ENTER, ENTER)  # the order that the list now asks for

            # Friday: a colleague finds the kitchen's detector faulty, repairs it, mends a typo, and syncs.
            await on("2024-07-05 09:00")
            await ui.menu("имя")
            await ui.burst(*"Петров", ENTER, "f6", ENTER)
            await ui.press("left", "left", "down", *command("неиспр"))
            await ui.burst(*"неисправна камрса", ENTER, "f4", ENTER)
            await on("2024-07-05 09:40")
            await ui.burst("f5", ENTER)
            await ui.press(*command("вкладка отказы"), "down", ENTER)
            await ui.fill(cause="неисправна камера")
            await ui.burst("f12", *"опечатка", ENTER)
            await ui.press(*command("синх"))
            await ui.burst(*str(stick), ENTER)

    (copy,) = stick.glob("*.db")
    with Journal(copy) as office:
        visit = {"arrived": at("2024-07-04 08:30"), "restored": at("2024-07-04 11:00")}
        visit["repaired_by"] = office.find("Site").of(Work)[0].id
        assert records(office, Failure) == [
            Failure(
                detected=at("2024-07-01 09:00"),
                reported=at("2024-07-01 09:10"),
                element="РИП-12",
                cause="нет питания",
                note=f"{i18n._('The same fault again')}: 02.07.2024 14:00 (опять пищит)",
                **visit,
            ),
            Failure(
                detected=at("2024-07-02 14:00"),
                arrived=at("2024-07-05 09:00"),
                restored=at("2024-07-05 09:40"),
                element="ИП 212",
                location="кухня",
                cause="неисправна камера",
            ),
            Failure(
                detected=at("2024-07-02 18:30"),
                reported=at("2024-07-03 10:00"),
                element="ИП 212",
                location="цех",
                cause="запылен",
                **visit,
            ),
        ]
        assert records(office, Work) == [
            Work(arrived=visit["arrived"], kind="repair", hours=2.5),
            Work(arrived=at("2024-07-05 09:00"), kind="maintenance"),
        ]
        assert [(each.movement, each.element, each.quantity) for each in records(office, Movement)] == [
            ("kit", "ИП 212", 3),
            ("withdrawal", "ИП 212", 1),
            ("outside", "АКБ 7", 1),
            ("order", "ИП 212", 1),
        ]
        assert (records(office, FalseAlarm), records(office, DeviceCount)) == (
            [],
            [DeviceCount(element="ИП 212", count=120)],
        )
        log = office.find("Site")
        assert [
            entry.record.element
            for entry in log.entries.values()
            if entry.voided and entry.record.KIND == "failure"
        ] == ["ИПР"]
        assert [entry.revisions[0].author for entry in log.of(Failure)] == ["Иванов", "Петров", "Иванов"]
        assert assess(log).decision == "continue"
