"""Small files with habits that are found in real logs, and others of the same kinds."""

import shlex
from pathlib import Path

import pytest

from fieldlog.assessment.assess import assess
from fieldlog.errors import UserError
from fieldlog.records.changes import add
from fieldlog.records.logged import DeviceCount, FalseAlarm, Movement, Work
from fieldlog.records.settings import Installation
from fieldlog.spreadsheets.importer.run import EventLog
from fieldlog.spreadsheets.options import Filter, Unsettled
from tests.spreadsheets.helpers import as_xlsx, bad, bring, held, lines_of, warned
from tests.support import KYIV, at, movement, start_test

AWKWARD = Path(__file__).parent / "fixtures" / "awkward"


def content(file):
    return (AWKWARD / file).read_bytes() if "\n" not in file else file


def summary(journal):
    """Each failure as "day hour element", then the hours of its outage if it is repaired."""

    def outage(each):
        return f"{(each.restored - each.when).total_seconds() / 3600:.4g}" if each.restored else ""

    return [
        " ".join(f"{each.when.astimezone(KYIV):%d %H} {each.element} {outage(each)}".split())
        for each in held(journal)
    ]


@pytest.mark.parametrize("file, options, failures", [
    ("first-page-lost.csv", {}, ["10 08 siren 2", "20 08 panel 2", "30 08 battery 2"]),
    ("letter-map.csv", {"mapping": (("occurred", "1"), ("element", "B"))}, ["10 08 siren", "20 08 panel", "30 08 battery"]),
    ("2024-01-10 08:00,B,x\n2024-01-11 08:00,A,B\n", {"mapping": (("occurred", "A"), ("element", "B"))}, ["10 08 B", "11 08 A"]),
    ("Log\n2024-01-10 08:00,B\n2024-01-11 08:00,A\n", {"mapping": (("occurred", "A"), ("element", "B"))}, ["10 08 B", "11 08 A"]),
    ("When,b,What\n2024-01-10 08:00,x,y\n", {"mapping": (("occurred", "A"), ("element", "C"))}, ["10 08 y"]),
    ("negative-duration.xlsx", {}, ["10 08 siren 3", "10 08 panel"]),
    ("formatted-number.xlsx", {}, ["10 08 2.10", "11 08 2.1", "12 08 007"]),
    ("hidden-struck.xlsx", {"hidden_rows": "skip", "struck_rows": "read"}, ["10 08 siren", "12 08 struck out"]),
    ("excel95-cyrillic.xls", {"encoding": "cp1251"}, ["10 08 сирена"]),
    ("excel95-cyrillic.xls", {}, ["10 08 сирена"]),
    ("title-zone.csv", {}, ["10 10 siren 2"]),
    ("title-zone.csv", {"zone": "Europe/Kyiv"}, ["10 08 siren 2"]),
    ("Журнал (время московское)\nДата;Элемент\n10.01.2024 08:00;a\n", {}, ["10 07 a"]),
    ("Часовой пояс:;UTC+5\nДата;Элемент\n10.01.2024 08:00;a\n", {}, ["10 05 a"]),
    ("Time zone: (UTC+02:00) Helsinki\noccurred,element\n2024-07-10 08:00,a\n", {}, ["10 08 a"]),
    ("occurred,element\n2024-01-10 08:00,a\nAll times are in America/New_York\n", {}, ["10 15 a"]),
    ("downtime-and-repair.csv", {}, ["10 08 siren 30", "10 08 panel 50"]),
    ("Отказ;Прибытие;Время ремонта, мин;Простой, ч\n10.01.2024 8:00;10.01.2024 9:00;30;5\n", {}, ["10 08 5"]),
    ("overflow.xlsx", {}, ["10 08 siren"]),
    ("open-called-footer.csv", {}, ["10 08 2", "11 08 2", "12 08 2", "13 08"]),
    ("month-headings.csv", {}, ["10 08 siren 2", "20 08 panel 2"]),
    ("Element,Date\nNorth wing,\na,2024-01-10 08:00\nThis report is for internal use only,\nTotal failures: 1,\n", {}, ["10 08 a"]),
    ("units-row.csv", {"mapping": (("occurred", "OFF.DAY+OFF.CLOCK"),)}, ["10 08 siren 1.5"]),
    ("Дата отказа;Простой\nдд.мм.гггг чч:мм;мин\n10.01.2024 8:00;30\n", {}, ["10 08 0.5"]),
    ("forms.csv", {}, ["10 08 a 2.333", "11 08 b 26.33", "12 08 c", "13 10 d", "14 12 e", "15 08 f"]),
    ("occurred;downtime\n2024-01-10 08:00 МСК;PT2H30M\n2024-01-11 noon;1.02:00:00\n", {}, ["10 07 2.5", "11 12 26"]),
    ("occurred;restored\n10.01.2024 8:00;00.01.1900 0:00\n11.01.2024 8:00;0000-00-00 00:00:00\n12.01.2024 8:00;в работе\n", {}, ["10 08", "11 08", "12 08"]),
    ("resolution-date.csv", {}, ["10 08 siren 2"]),
    ("Failure date,Planned repair end,Actual repair end\n2024-01-10 08:00,2024-01-10 09:00,2024-01-10 12:00\n", {}, ["10 08 4"]),
    ("Отказ;Дата устранения;Дата устранения (факт)\n10.01.2024 8:00;10.01.2024 9:00;10.01.2024 12:00\n", {}, ["10 08 4"]),
    ("Отказ;Элемент;Дата устранения;\n;;план;факт\n10.01.2024 8:00;a;10.01.2024 9:00;10.01.2024 12:00\n", {}, ["10 08 a 4"]),
    ("Отказ;План;Факт\n;Дата устранения;Дата устранения\n10.01.2024 8:00;10.01.2024 9:00;10.01.2024 12:00\n", {}, ["10 08 4"]),
    ("occurred,Minutes lost\n2024-01-10 08:00,90\n", {"mapping": (("downtime_hours", "2"),)}, ["10 08 1.5"]),
    ("occurred,DaysDown\n2024-01-10 08:00,2\n", {"mapping": (("downtime_hours", "2"),)}, ["10 08 48"]),
    ("occurred,Day shift loss\n2024-01-10 08:00,2\n", {"mapping": (("downtime_hours", "2"),)}, ["10 08 2"]),
    ("Report\nWent down,Thing\n2024-01-10 08:00,a\n", {"mapping": (("occurred", "Went down"),)}, ["10 08"]),
    ("occurred,element\nMM/DD/YYYY,\n01/02/2024 08:00,a\n", {}, ["02 08 a"]),
    ("Журнал (час за Гринвічем)\nДата;Елемент\n10.01.2024 08:00;a\n", {}, ["10 10 a"]),
    ("Отказ;Фактическое время устранения\n10.01.2024 8:00;10.01.2024 9:00\n", {}, ["10 08 1"]),
    ("Fault date,Resolution,Resolution time\n2024-01-10 08:00,replaced,2024-01-10 10:00\n", {}, ["10 08 2"]),
    ("Дата отказа;Время отказа;Дата восст.\n10.01.2024;8:00;10.01.2024 9:00\nСоставил: Иванов;15.01.2024;\n", {}, ["10 08 1"]),
    ("occurred,element\n10.01.2024,\n10.01.2024 08:00,a\n11.01.2024,\n12.01.2024,\n12.01.2024 09:00,b\n", {}, ["10 08 a", "12 09 b"]),
    ("occurred,restored,element\n10.01.2024,,\n08:00,10:00,a\n12:00,13:00,b\n11.01.2024,,\n08:00,10:00,c\n", {}, ["10 08 a 2", "10 12 b 1", "11 08 c 2"]),
    ("Дата;Время;Элемент\n10 января 2024 г.;;\n;08:00;a\n", {}, ["10 08 a"]),
    ("№;Время отказа;Элемент\n10.01.2024;;\n1;08:00;a\n", {}, ["10 08 a"]),
    ("Приоритет;Дата отказа;Элемент\nСреднее;10.01.2024 8:00;a\n", {}, ["10 08 a"]),
    ("time,event,element\n2024-01-10 08:00,fault,a\n2024-01-10 09:00,restored,a\n", {"filters": (Filter("event", "fault"),)}, ["10 08 a"]),
], ids=lambda value: value[:30] if isinstance(value, str) else "")  # fmt: skip
def test_files_that_are_read(site, file, options, failures):
    outcome = bring(site, content(file), **options)
    assert (bad(outcome), summary(site)) == ([], failures)
    assert "may be a heading" not in warned(outcome)


@pytest.mark.parametrize("file, lines, words", [
    ("formula-zero.xlsx", [2, 3], "only a stored zero"),
    ("error-cell.xlsb", [3], "shows an error"),
    ("hidden-struck.xlsx", [3, 4], "hidden"),
    ("occurred,restored\n2024-01-10 08:00,#N/A\n", [2], "shows an error"),
    ("occurred,downtime\n2024-01-10 08:00,-45301.3\n", [2], "negative"),
    ("2024-01-10 08:00,a\noccurred,element\n2024-01-11 08:00,b\n", [1], "above the header"),
    ("occurred,element\n2024-01-10 08:00,a\n10 March\n32.01.2024\n,b\n", [3, 4, 5], "not a date"),
], ids=lambda value: value[:30] if isinstance(value, str) else "")  # fmt: skip
def test_rows_that_are_named_as_bad(site, file, lines, words):
    outcome = bring(site, content(file))
    assert lines_of(outcome, "bad") == lines and words in outcome.findings.bad[0].message


def test_a_password_is_not_called_damage(site):
    with pytest.raises(UserError, match="has a password"):
        bring(site, content("password.xlsx"))


@pytest.mark.parametrize(
    "title", ["Printed 2024-07-01 12:00 UTC", "Times in EST", "ООО «МСК»", "Time zone: Narnia"]
)
def test_a_zone_that_is_in_doubt_is_asked_about(site, title):
    with pytest.raises(Unsettled, match="--tz"):
        bring(site, f"{title}\noccurred,element\n2024-01-10 08:00,a\n")


@pytest.mark.parametrize("file, options, times", [
    ("meter-per-installation.csv", {}, ["2024-02-11 16:00", "2024-03-24 08:00"]),
    ("meter-per-installation.csv", {"hours_of": "test"}, ["2024-01-21 20:00", "2024-02-11 16:00"]),
    ("installation,interval_hours\nWest,48\nEast,24\nWest,24\n", {}, ["2024-01-02", "2024-01-03", "2024-01-04"]),
], ids=lambda value: value[:30] if isinstance(value, str) else "")  # fmt: skip
def test_hours_beside_an_installation_are_its_own(journal, file, options, times):
    start_test(journal, Installation(name="West", start=at("2024-01-01")), first_installation="East")
    bring(journal, content(file), **options)
    assert [each.occurred for each in held(journal)] == list(map(at, times))
    assert not bring(journal, content(file), **options).saved


def stock(journal):
    return [spare.stock for spare in assess(journal.find("Site")).spares]


def test_a_withdrawal_may_be_written_as_negative(site):
    bring(site, content("minus-withdrawal.csv"))
    assert stock(site) == [1]


@pytest.mark.parametrize(
    "files, left", [("works", 8), ("spares", 9), ("works spares", 9), ("spares works", 9)]
)
def test_the_methodologys_tables(site, files, left):
    site.save(site.find("Site").id, [add(movement("2024-01-01", "kit", "ИП 212-189", 9, 4))])
    for name in files.split():
        assert warned(bring(site, content(f"act-{name}.csv"), name)) == ""
    assert stock(site) == [left] and [each.movement for each in held(site, Movement)].count("withdrawal") == 1
    assert [each.hours for each in held(site, Work)] == [3, 1.5] * ("works" in files)


@pytest.mark.parametrize("text, counts", [
    ("Дата;Элемент;Место;Причина\n10.01.2024 8:00;ИП;кухня;пар\n", (1, 0, 0)),
    ("Дата;Елемент;Місце встановлення;Хибне спрацювання\n10.01.2024 8:00;ИП;кухня;ні\n", (1, 0, 0)),
    ("Журнал отказов и ложных срабатываний\nДата;Элемент;Помещение\n10.01.2024 8:00;ИП;кухня\n", (1, 0, 0)),
    ("Date;Element;Location;Installed\n10.01.2024 8:00;ИП;кухня;2019\n", (1, 0, 0)),
    ("Журнал ложных срабатываний\nДата;Элемент;Место;Причина\n10.01.2024 8:00;ИП;кухня;пар\n", (0, 1, 0)),
    ("False alarm date;Device;Room\n10.01.2024 8:00;ИП;кухня\n", (0, 1, 0)),
    ("Наименование;Установлено, шт.\nИП;75\nИтого;75\n", (0, 0, 1)),
])  # fmt: skip
def test_false_alarms_and_device_counts_are_told_from_failures(site, text, counts):
    bring(site, text)
    failures, alarms = held(site), held(site, FalseAlarm)
    assert (len(failures), len(alarms), len(held(site, DeviceCount))) == counts
    assert all(each.location == "кухня" for each in (*failures, *alarms))


EVENTS = "time,device,event,detail\n2024-03-05 10:00,D1,fault_start,\n2024-03-05 11:00,D1,fault_end,\n"


@pytest.mark.parametrize("options", [{}, {"kind": "failures"}, {"filters": (Filter("device", "D1"),)}])
def test_an_event_log_is_never_taken_for_failures(site, options):
    with pytest.raises(EventLog):
        bring(site, EVENTS, **options)


def suggested(fieldlog, *arguments):
    """Runs the command that a refusal ends with, and returns its words."""
    words = shlex.split(fieldlog("import", "Site", *arguments, code=1).err.splitlines()[-1])
    assert words[0] == "fieldlog"
    fieldlog(*words[1:])
    return words


@pytest.mark.parametrize("file, failures", [
    ("letter-map.csv", ["10 08 siren", "20 08 panel", "30 08 battery"]),
    ("units-row.csv", ["10 08 siren 1.5"]),
    ("hidden-struck.xlsx", ["10 08 siren", "11 08 hidden"]),
    ("Went down;Came back;What's it\n10/01/2024 8:00;10/01/2024 10:00;pump\n", ["10 08 pump 2"]),
    ("Дата;Время;Дата;Время\n10.01.2024;8:00;10.01.2024;9:00\n", ["10 08 1"]),
    ("No.,Run (h)\n1,24\n2,48\n", ["02 00", "03 00"]),
    ("Дата;Элемент;Причина\n10.01.2024 8:00;a;пыль\n11.01.2024 8:00;a;замечаний нет\n", ["10 08 a"]),
    ("occurred (UTC+3)\n2024-01-10 08:00\nsoon\n", ["10 07"]),
    (as_xlsx({year: [["occurred"], [f"{year}-01-10 08:00"]] for year in ("2024", "2025")}), ["10 08", "10 08"]),
], ids=lambda value: value[:30] if isinstance(value, str) else "")  # fmt: skip
def test_a_refusal_ends_with_a_command_that_works(site, fieldlog, tmp_path, file, failures):
    given = file if isinstance(file, bytes) else content(file)
    (path := tmp_path / "my log.csv").write_bytes(given.encode() if isinstance(given, str) else given)
    suggested(fieldlog, path)
    assert summary(site) == failures


def test_an_event_log_is_sent_to_its_own_command(site, fieldlog, tmp_path):
    (path := tmp_path / "panel.csv").write_text(EVENTS, "utf-8")
    assert "events" in suggested(fieldlog, path) and held(site) == []


def test_options_are_saved_under_a_name_and_used_again(site, fieldlog, tmp_path):
    path, flags = (
        tmp_path / "log.csv",
        ["--map", "occurred=Went off", "--where", "Wing=A", "--date-order", "mdy"],
    )
    path.write_text("Went off,Unit,Wing\n01/10/2024 08:00,siren,A\n01/11/2024 08:00,panel,B\n", "utf-8")
    fieldlog("import", "Site", path, *flags, "--save-options", "Склад")
    path.write_text("Wing,Unit,Went off\nA,pump,02/03/2024 08:00\nB,panel,02/04/2024 08:00\n", "utf-8")
    fieldlog("import", "Site", path, "--options", "склад", "--map", "element=Unit")
    assert summary(site) == ["10 08", "03 08 pump"]
    assert "--where Wing=A" in fieldlog("import", "Site", "--list").err
    assert "Saved: Склад" in fieldlog("import", "Site", path, "--options", "other", code=1).err


@pytest.mark.parametrize("between", ["32.01.2024,", "February,", "12.01.2024 07:00,b"])
def test_a_day_heading_is_named_and_ends_where_another_day_may_begin(site, between):
    outcome = bring(site, f"occurred,element\n10.01.2024,\n08:00,a\n{between}\n09:00,c\n")
    assert bad(outcome)[-1] == (5, "occurred", "09:00")
    assert "line 2: “10.01.2024” holds a date" in warned(outcome)


@pytest.mark.parametrize("shown, failures", [("dd.mm.yyyy", ["10 12 a"]), ("dd.mm.yyyy hh:mm", ["10 00", "10 12 a"])])  # fmt: skip
def test_a_lone_date_cell_is_a_failure_if_it_shows_its_midnight(site, shown, failures):
    rows = [["occurred", "element"], [(45301, shown)], [(45301.5, "dd.mm.yyyy hh:mm"), "a"]]
    bring(site, as_xlsx({"1": rows}))
    assert summary(site) == failures


def test_a_zone_in_words_is_asked_about_with_its_usual_meaning(site):
    with pytest.raises(Unsettled, match="mentions a time zone") as asked:
        bring(site, "Times are Eastern Standard Time\noccurred,element\n2024-01-10 08:00,a\n")
    assert asked.value.likely == "America/New_York"
