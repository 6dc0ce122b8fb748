"""Reading exports. The vendors' files are reconstructions from their manuals: no real one was to be had."""

from datetime import datetime

import pytest
import xlsxwriter

from fieldlog.panel.log_detection import is_event_log
from fieldlog.panel.vocabulary import BUILT_IN, MEANINGS, built_in
from tests.panel.panels import failures, fault, spans, write_log
from tests.support import LOGS, outside_data, start_test

# Each has a device's fault from 10:00 to 12:30, a mains loss that is still open, and a fire signal.
VENDORS = {
    "contact-id": (
        "1234/1/12",
        "DateTime;AccountNumber;PartNumber;ZoneUser;EventCode;EventDesc",
        "07.03.2024 09:00:00;1234;1;3;E110;Пожарная тревога",
        "06.03.2024 08:00:00;1234;0;0;1301;Отключение сети",
        "05.03.2024 12:30:00;1234;1;012;R331;Восстановление: обрыв шлейфа",
        "05.03.2024 10:00:20;1234;1;12;E331;Обрыв шлейфа",
        "05.03.2024 10:00:00;1234;1;12;E331;Обрыв шлейфа",
    ),
    "sia": (
        "7",
        "time;zone;code",
        "2024-03-05 10:00;7;FT",
        "2024-03-05 12:30;7;FJ",
        "2024-03-06 08:00;0;AT",
        "2024-03-06 09:00;0;RP",
        "2024-03-07 09:00;3;FA",
    ),
    "bolid-codes": (
        "2/1.17",
        "Дата;Время;Код события;Раздел;Адрес",
        "05.03.2024;10:00:00;45;2;1.17",
        "05.03.2024;12:30:00;24;2;1.17",
        "06.03.2024;08:00:00;2;1;5",
        "07.03.2024;09:00:00;37;2;1.3",
    ),
    "bolid-names": (
        "Склад/1.17",
        "Отчет по событиям",
        "Время;Событие;Раздел;Описание;Адрес",
        "05.03.2024 10:00:00;Неисправность оборудования;Склад;ДИП-34А у ворот;1.17",
        "05.03.2024 12:30:00;Восстановление нормы оборудования;Склад;ДИП-34А у ворот;1.17",
        "06.03.2024 08:00:00;Авария сети 220 В;Питание;РИП-12;5",
        "07.03.2024 09:00:00;Пожар;Склад;ДИП-34А;1.3",
        "Всего событий: 4",
    ),
    "rubezh": (
        "ИП 212-64 1.17",
        "Дата в приборе;Дата в системе;Название;Описание;Объект",
        "05.03.2024 10:00:00;05.03.2024 10:04:00;Неисправность;Потеря связи;ИП 212-64 1.17",
        "05.03.2024 11:00:00;05.03.2024 11:04:00;Неисправность устранена;Оптический канал;ИП 212-64 1.17",
        "01.01.0001 0:00:00;05.03.2024 12:30:00;Неисправность устранена;Потеря связи;ИП 212-64 1.17",
        "06.03.2024 08:00:00;06.03.2024 08:04:00;Неисправность;Основное питание;ИВЭПР 1.2",
        "07.03.2024 09:00:00;07.03.2024 09:04:00;Сработка-1;;ИП 212-64 1.3",
        "07.03.2024 09:00:40;07.03.2024 09:04:00;Пожар-2;;ИП 212-64 1.3",
    ),
    "phoenix": (
        "A017/1/4",
        "TimeEvent;Panel_id;Group_;Zone;Code",
        "2024-03-05 10:00:00.000;A017;1;4;Обрив шлейфу",
        "2024-03-05 10:20:00.000;A017;1;4;КЗ шлейфа",
        "2024-03-05 12:30:00.000;A017;1;4;Норма шлейфа",
        "2024-03-06 08:00:00.000;A017;0;0;Втрата основного живлення",
        "2024-03-07 09:00:00.000;A017;1;2;Пожежа",
    ),
    "notifier": (
        "L1D017",
        "Date/Time;Event;Point;Detail",
        "03/05/2024 10:00 AM;TROUBLE;L1D017;INVALID REPLY",
        "03/05/2024 10:05 AM;ACKED;L1D017;INVALID REPLY",
        "03/05/2024 11:00 AM;TROUBLE REMINDER;;",
        "03/05/2024 12:30 PM;SYSTEM NORMAL;;",
        "03/06/2024 08:00 AM;TRBL ACT;PS1;AC FAIL",
        "03/17/2024 09:00 AM;ALARM;L1D003;",
    ),
}


@pytest.fixture(autouse=True)
def site(journal):
    return start_test(journal)


@pytest.mark.parametrize(
    ("hours", "count", "total"), [(0, 582, 77551.73), (1, 531, 77564.78), (24, 452, 78070.63)]
)
def test_the_published_fault_trace(fieldlog, hours, count, total):
    path = outside_data("events", "infinitehbd.csv")
    fieldlog("new", "Cluster", "--mttf", 1000, "--start", "2024-03-30", "--tz", "UTC")
    report = fieldlog("events", "Cluster", path, "--merge", hours, "--json").json
    episodes = report["episodes"]
    lengths = (
        datetime.fromisoformat(each["end"]) - datetime.fromisoformat(each["start"]) for each in episodes
    )
    assert (report["faults"], len({each["device"] for each in episodes}), len(episodes)) == (584, 231, count)
    assert sum(each.total_seconds() for each in lengths) / 3600 == pytest.approx(total, abs=0.005)


@pytest.mark.parametrize("vendor", VENDORS)
def test_each_vendors_file_needs_no_option(fieldlog, tmp_path, vendor):
    device, header, *rows = VENDORS[vendor]
    path = write_log(tmp_path, *rows, header=header, encoding="cp1251")
    report = fieldlog("events", "Site", path, "--json").json
    assert report["file"]["vocabularies"][0] == vendor
    assert report["file"]["unknown_events"] == {}
    first, second = spans(report)
    assert first == (device, "03-05 10:00", "03-05 12:30")
    assert second[1:] == ("03-06 08:00", None)
    assert [each["marks"] for each in report["episodes"]] == [[], ["mains"]]
    assert len(report["fire_signals"]) == 1
    assert is_event_log([line.split(";") for line in (header, *rows)])


@pytest.mark.parametrize("vendor", VENDORS)
def test_import_points_to_events(fieldlog, journal, tmp_path, vendor):
    _device, header, *rows = VENDORS[vendor]
    assert (
        "fieldlog events" in fieldlog("import", "Site", write_log(tmp_path, *rows, header=header), code=1).err
    )
    assert failures(journal) == []


@pytest.mark.parametrize(
    "text",
    [
        (LOGS / "site-failures.csv").read_text(encoding="utf-8"),
        "No,Date,Event,Element\n1,05.03.2024,Fault,Detector\n2,06.03.2024,Fault,Sounder",
        "No,Date,Element,Status\n1,05.03.2024,Detector,Restored\n2,06.03.2024,Sounder,Fault",
        "Дата,Элемент,Код\n05.03.2024,ИП 212,1\n06.03.2024,РИП,2\n07.03.2024,РИП,3",
        "Дата,Событие,Элемент\n05.03.2024,Неисправность,ИП 212\n06.03.2024,Обрыв шлейфа,ШС 2\n07.03.2024,Запыленность,ИП",
    ],
)
def test_a_table_of_failures_is_no_event_log(text):
    assert not is_event_log([line.split(",") for line in text.splitlines()])


@pytest.mark.parametrize("name", BUILT_IN)
def test_every_fault_of_a_vocabulary_can_end(name):
    terms = [term for own in built_in(name).values() for term in own]
    assert {term.meaning for term in terms} <= set(MEANINGS)
    ends = [term.kind_for("") for term in terms if term.meaning == "restore"]
    for kind in (term.kind_for("") for term in terms if term.meaning == "fault"):
        assert (
            any(f"{kind}/".startswith(f"{end}/") for end in ends if end or name in ("plain", "notifier"))
            or "" in ends
        )


def test_every_row_is_accounted_for_and_an_unknown_event_is_listed(fieldlog, tmp_path):
    path = write_log(
        tmp_path,
        "2024-03-04 09:00,D2,fault_end,",
        *fault("D1", "03-05 10:00"),
        *fault("D1", "03-05 10:01", "03-05 11:00"),
        "2024-03-05 11:01,D1,fault_end,",
        "2024-03-06 10:00,D1,fault suspected,",
        "2024-03-06 11:00,D2,fault suspected,",
        "time,device,event,detail",
        "2000-01-01 00:03,D3,fault_start,",
        "2024-03-08 10:00,,test,",
        "2999-03-08 10:00,D3,fault_start,",
    )
    ran = fieldlog("events", "Site", path, "--json")
    fates = {"raise": 1, "clear": 1, "repeat": 2, "stray": 1, "unknown": 2, "other": 1, "test": 1}
    assert ran.json["file"]["rows_by_fate"] == fates | {"unset-clock": 1, "future": 1}
    assert [gap["cause"] for gap in ran.json["periods"][0]["gaps"]] == ["clock"]
    assert "did not begin in this file: line 2." in ran.err
    assert "2 × fault suspected" in fieldlog("events", "Site", path).out


def test_own_entries_add_and_override(fieldlog, tmp_path):
    rows = ("10:00;1;FT", "10:01;1;ET", "11:00;1;FJ", "12:00;2;ZZ", "13:00;2;YA")
    path = write_log(tmp_path, *(f"2024-03-05 {row}" for row in rows), header="time;zone;code")
    own = write_log(
        tmp_path,
        "FJ;restore;device",
        "ZZ;fault;output",
        "YA;restore;output",
        name="own.csv",
        header="event;meaning;kind",
    )
    plain = fieldlog("events", "Site", path, "--json").json
    assert spans(plain) == [("1", "03-05 10:00", None), ("2", "03-05 13:00", None)]
    assert "understood differently" in fieldlog("events", "Site", path, "--vocabulary", own, "--dry-run").err
    fieldlog("events", "Site", "--undo")
    report = fieldlog("events", "Site", path, "--vocabulary", own, "--json").json
    assert spans(report) == [("1", "03-05 10:00", "03-05 11:00"), ("2", "03-05 12:00", "03-05 13:00")]


def test_one_site_is_chosen_from_a_station(fieldlog, tmp_path):
    rows = ("10:00;0042;1;E331", "10:30;77;1;E331", "11:00;77;1;R331", "12:00;0042;1;R331")
    path = write_log(
        tmp_path, *(f"2024-03-05 {row}" for row in rows), header="DateTime;AccountNumber;ZoneUser;EventCode"
    )
    assert "--where AccountNumber=0042" in fieldlog("events", "Site", path, "--dry-run").err
    report = fieldlog("events", "Site", path, "--where", "AccountNumber=0042", "--json").json
    assert spans(report) == [("0042/1", "03-05 10:00", "03-05 12:00")]
    assert report["file"]["rows_by_fate"]["filtered"] == 2


def test_a_device_keeps_its_own_name_beside_a_column_of_sites(fieldlog, tmp_path):
    rows = ("2024-03-05 10:00,A,D1,fault", "2024-03-05 10:30,B,D1,fault", "2024-03-05 11:00,A,D1,cleared")
    path = write_log(tmp_path, *rows, header="time,site,device,event")
    assert spans(fieldlog("events", "Site", path, "--dry-run", "--json").json) == [
        ("A/D1", "03-05 10:00", "03-05 11:00"),
        ("B/D1", "03-05 10:30", None),
    ]
    assert spans(fieldlog("events", "Site", path, "--where", "site=A", "--json").json) == [
        ("D1", "03-05 10:00", "03-05 11:00")
    ]


def test_columns_can_be_named(fieldlog, tmp_path):
    path = write_log(
        tmp_path, "05.03.2024;10:00;fault;A;1", "05.03.2024;11:00;restored;A;1", header="Tag;Uhr;Was;Wo;Nr"
    )
    mapping = ("--map", "time=Tag+Uhr", "--map", "Was=event", "--map", "device=Wo+5")
    assert spans(fieldlog("events", "Site", path, *mapping, "--json").json) == [
        ("A 1", "03-05 10:00", "03-05 11:00")
    ]


def test_a_workbook_and_its_csv_are_one_log(fieldlog, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "log.xlsx", {"default_date_format": "dd.mm.yyyy hh:mm"}) as book:
        book.add_worksheet("About").write(0, 0, "Station export")
        sheet = book.add_worksheet("Events")
        sheet.write(0, 0, "Events of March")
        sheet.write_row(2, 0, ("DateTime", "ZoneUser", "EventCode"))
        sheet.write_row(3, 0, (datetime.fromisoformat("2024-03-05 10:00"), 12, 1331))
    fieldlog("events", "Site", tmp_path / "log.xlsx")
    text = write_log(
        tmp_path,
        "2024-03-05 10:00,012,E331",
        "2024-03-05 11:00,012,R331",
        header="DateTime,ZoneUser,EventCode",
    )
    report = fieldlog("events", "Site", text, "--json").json
    assert (report["faults"], [span[1:] for span in spans(report)]) == (1, [("03-05 10:00", "03-05 11:00")])


def test_the_order_of_rows_settles_the_hour_that_happened_twice(fieldlog, tmp_path):
    path = write_log(
        tmp_path,
        *fault("D0", "10-26 10:00", "10-26 11:00"),
        *fault("D1", "10-27 03:50", "10-27 03:10"),
        *fault("D2", "10-28 10:00"),
    )
    episode = fieldlog("events", "Site", path, "--json").json["episodes"][1]
    assert (episode["start"], episode["end"]) == ("2024-10-27T03:50:00+03:00", "2024-10-27T03:10:00+02:00")


def test_missing_periodic_tests_and_a_lost_log_are_gaps_until_another_export_fills_them(fieldlog, tmp_path):
    def tests(days):
        return [f"2024-03-{day:02} 09:00,,test," for day in days]

    path = write_log(tmp_path, *tests([*range(1, 11), *range(20, 26)]), "2024-03-25 20:00,,log lost,")
    gaps = fieldlog("events", "Site", path, "--json").json["periods"][0]["gaps"]
    assert [(gap["start"][8:10], gap["end"][8:10], gap["cause"]) for gap in gaps] == [
        ("10", "20", "silence"),
        ("25", "25", "lost"),
    ]
    gaps = fieldlog("events", "Site", write_log(tmp_path, *tests(range(9, 22))), "--json").json["periods"][0][
        "gaps"
    ]
    assert [gap["cause"] for gap in gaps] == ["lost"]


@pytest.mark.parametrize(
    ("content", "options", "named"),
    [
        (b"", (), "is empty"),
        (b"time,device,event\n", (), "no events"),
        (b"occurred,element\n2024-03-05 10:00,Detector\n", (), "needs a column"),
        (b"time,device,event\n2024-03-05 10:00,D1,wobble\n", (), "“wobble” × 1"),
        (b"time,device,event\n2024-03-05 10:00,D1,fault\n2024-02-31 10:00,D1,cleared\n", (), "Line 3"),
        (b"time,device,event\n2024-03-05 10:00,D1,fault\n,D1,cleared\n", (), "Line 3"),
        (b"time,device,event\n2024-03-05 10:00,D1,fault\n2024-03-05 11:00,D,1,cleared\n", (), "Line 3"),
        (b"time,device,event\n03/04/2024 10:00,D1,fault\n", (), "--date-order"),
        (b"time,device,event\n2999-03-05 10:00,D1,fault\n", (), "clock"),
        (b"time,device,event\n2024-03-05 10:00,D1,fault\n", ("--where", "device=D2"), "leaves no row"),
        (b"time,device,event\n2024-03-05 10:00,D1,fault\n", ("--map", "event=Nope"), "no column “Nope”"),
        (b"time,device,event\n2024-03-05 10:00,D1,fault\n", ("--merge", "99999"), "merge window"),
        (b"time,device,event\n2024-03-05 10:00,D1,fault\n", ("--vocabulary", "nope"), "contact-id"),
        (b"time,device,event\n2024-03-05 10:00,D1,fault\n", ("--covers-from", "2024-04-01"), "must hold all"),
        (b"time,device,event\n2024-03-05 10:00,D1,fault\n", ("--dismiss", "--all"), "do not go together"),
        (b"time,thing,event\n2024-03-05 10:00,D1,fault\n", (), "a column for “device”"),
        (b"%PDF-1.4", (), "not a table"),
    ],
)
def test_a_bad_file_is_named_and_writes_nothing(fieldlog, journal, site, tmp_path, content, options, named):
    (path := tmp_path / "bad.csv").write_bytes(content)
    assert named in fieldlog("events", "Site", path, "--accept-all", *options, code=1).err
    assert journal.find("Site").digest == site.digest


def test_bad_rows_can_be_left_out(fieldlog, tmp_path):
    path = write_log(tmp_path, *fault("D1", "03-05 10:00", "02-31 10:00"))
    ran = fieldlog("events", "Site", path, "--skip-bad-rows", "--json")
    assert spans(ran.json) == [("D1", "03-05 10:00", None)]
    assert "cannot be read: line 3." in ran.err


def test_a_zone_in_the_title_is_believed(fieldlog, tmp_path):
    path = write_log(tmp_path, "time,device,event", "2024-03-05 10:00,D1,fault", header="Times are in UTC")
    ran = fieldlog("events", "Site", path, "--json")
    assert spans(ran.json) == [("D1", "03-05 12:00", None)]
    assert "the zone that the file names: UTC" in ran.err


def test_a_dry_run_names_lines_and_sends_nobody_to_an_unsaved_list(fieldlog, tmp_path):
    path = write_log(tmp_path, "2024-03-04 09:00,D2,fault_end,", *fault("D1", "03-05 10:00"))
    err = fieldlog("events", "Site", path, "--dry-run").err
    assert "did not begin in this file: line 2." in err and "lists all that wait" not in err
    assert "lists all that wait" in fieldlog("events", "Site", path).err
