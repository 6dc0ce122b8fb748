"""The logs with known results, saved in each of the ways in which people save them."""

import csv
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from fieldlog.assessment.assess import assess
from fieldlog.records.logged import Failure, Movement, Work
from tests.spreadsheets.helpers import as_text, as_xlsx, bring, figures, held, typed_rows
from tests.support import KYIV, at, example_hours, outside_data, site_test, start_test

FIXTURES = Path(__file__).parent / "fixtures"
KINDS = ("failures", "works", "spares")
RUSSIAN = {
    "failures": "Дата и время возникновения|Обнаружен|Время подачи заявки|Прибытие рем. бригады|Начало ремонта|Устранён|Элемент|Причина отказа|Исключен",
    "works": "Прибытие бригады|Вид работ|Продолжительность, ч|Примечание",
    "spares": "Дата/время|Операция|Наименование|Кол-во, шт.|Порог заказа",
    "external": "внешнее воздействие",
    "maintenance": "ТО",
    "kit": "Комплект",
    "withdrawal": "−",
    "order": "заказ",
    "receipt": "+",
}
UKRAINIAN = {
    "failures": "Дата і час відмови|Виявлено|Подання заявки|Прибуття бригади|Початок ремонту|Відновлено|Елемент|Причина|Виключено",
    "works": "Прибуття бригади|Вид робіт|Тривалість (год)|Примітка",
    "spares": "Дата/час|Рух|Найменування|Кількість|Поріг",
    "external": "зовнішній вплив",
    "maintenance": "Технічне обслуговування",
    "kit": "комплект",
    "withdrawal": "витрата",
    "order": "замовлення",
    "receipt": "надходження",
}
MONTHS = {"ru": "января февраля марта апреля мая июня", "uk": "січ. лют. бер. квіт. трав. черв."}


def translated(rows, kind, words):
    return [words[kind].split("|"), *([words.get(cell, cell) for cell in row] for row in rows[1:])]


def russian(rows, kind, encoding):
    text = as_text(
        translated(rows, kind, RUSSIAN), ";", "{:%d.%m.%Y %H:%M}".format, lambda n: f"{n:g}".replace(".", ",")
    )
    return text.replace("−", "-").encode(encoding)


def named_months(language, ending):
    return lambda time: (
        f"{time.day} {MONTHS[language].split()[time.month - 1]} {time.year}{ending} {time:%H:%M}"
    )


def decorated(rows):
    width = len(rows[0])
    return [
        ["Журнал АУПС, склад № 2"],
        ["Дата:", "01.07.2024"],
        [],
        ["№ п/п", *rows[0]],
        [float(number) for number in range(1, width + 2)],
        *(line for number, row in enumerate(rows[1:], 1) for line in ([float(number), *row], [""] * width)),
        [float(len(rows))],
        ["Итого:", float(len(rows) - 1)],
        ["", "Ответственный ________ Иванов"],
    ]


def split_times(rows, two_rows=False):
    timed = {index for row in rows for index, cell in enumerate(row) if isinstance(cell, datetime)}

    def spread(row, halves, other=lambda cell: cell):
        return [
            part
            for index, cell in enumerate(row)
            for part in (halves(cell) if index in timed else [other(cell)])
        ]

    if two_rows:
        head = [
            spread(rows[0], lambda name: [name, ""]),
            spread(rows[0], lambda _name: ["date", "time"], lambda _name: ""),
        ]
    else:
        head = [
            spread(
                rows[0], lambda name: [f"{name} date", f"{name} time"] if name != "time" else ["Date", "Time"]
            )
        ]
    body = (
        spread(row, lambda time: [f"{time:%d.%m.%y}", f"{time:%H:%M}"] if time else ["", ""])
        for row in rows[1:]
    )
    return [*head, *body]


WAYS = {
    "clean": lambda rows, _kind: as_text(rows),
    "bom": lambda rows, _kind: as_text(rows).encode("utf-8-sig"),
    "utf-16 tabs": lambda rows, _kind: as_text(rows, "\t").encode("utf-16"),
    "utf-16 unmarked": lambda rows, _kind: as_text(rows, "|").encode("utf-16-be"),
    "sep line": lambda rows, _kind: (
        "sep=;\r\n" + as_text(rows, ";", lineterminator="\r", quoting=csv.QUOTE_ALL)
    ),
    **{
        f"{name}, english headers": lambda rows, _kind, name=name: as_text(rows).encode(name)
        for name in ("cp1251", "cp866", "koi8-r")
    },
    **{
        f"{name}, russian": lambda rows, kind, name=name: russian(rows, kind, name)
        for name in ("cp1251", "cp866", "koi8-r")
    },
    "koi8-u": lambda rows, kind: as_text(translated(rows, kind, UKRAINIAN), ";").encode("koi8-u"),
    "shouted, wrapped, reversed": lambda rows, kind: as_text(
        [
            row[::-1]
            for row in (
                [f" {name.upper().replace(' ', chr(10))} " for name in RUSSIAN[kind].split("|")],
                *rows[1:],
            )
        ]
    ),
    "titles and totals": lambda rows, kind: as_text(decorated(translated(rows, kind, RUSSIAN)), ";"),
    "day first": lambda rows, _kind: as_text(rows, time="{:%d/%m/%Y %H:%M}".format),
    "month first": lambda rows, _kind: as_text(rows, time="{:%m/%d/%y %I:%M:%S %p}".format),
    "english months": lambda rows, _kind: as_text(rows, time="{:%a, %B %d, %Y at %H:%M}".format),
    "russian months": lambda rows, _kind: as_text(rows, time=named_months("ru", " г.")),
    "ukrainian months": lambda rows, _kind: as_text(rows, time=named_months("uk", " р. о")),
    "utc": lambda rows, _kind: as_text(
        rows, time=lambda time: f"{time.replace(tzinfo=KYIV).astimezone(UTC):%FT%TZ}"
    ),
    "offsets": lambda rows, _kind: as_text(rows, time=lambda time: time.replace(tzinfo=KYIV).isoformat()),
    "date and time apart": lambda rows, _kind: as_text(split_times(rows)),
    "header in two rows": lambda rows, _kind: as_text(split_times(rows, two_rows=True)),
    "xlsx": lambda rows, _kind: as_xlsx({"Лист1": rows}),
    "xlsx with titles": lambda rows, kind: as_xlsx(
        {"Лист1": [["", *row] for row in decorated(translated(rows, kind, UKRAINIAN))]}
    ),
}


def assert_is_the_reference_site(journal):
    reference = site_test(journal, name="Reference")
    for model in (Failure, Work, Movement):
        assert held(journal, model) == held(journal, model, "Reference")
    result = figures(journal.find("Site"))
    assert result == figures(reference)
    assert (result["failures"], result["excluded"], result["operating_hours"]) == (4, 1, 4302.5)


@pytest.mark.parametrize("way", WAYS)
def test_the_site_log_however_it_was_saved(site, way):
    for kind in KINDS:
        outcome = bring(site, WAYS[way](typed_rows(f"site-{kind}.csv"), kind))
        assert outcome.saved, outcome.findings.bad
    assert_is_the_reference_site(site)


@pytest.mark.parametrize("suffix", ["xls", "ods", "xlsx"])
def test_workbooks_saved_by_libreoffice(site, suffix):
    outcome = bring(site, (FIXTURES / f"site.{suffix}").read_bytes())
    assert (outcome.source.format, outcome.ignored_sheets) == (suffix, ["Титул"])
    assert_is_the_reference_site(site)


@pytest.mark.parametrize(
    "name, decision, decided",
    [("rejected", "reject", 3762), ("accepted", "accept", 30015), ("undecided", "continue", None)],
)
@pytest.mark.parametrize("way", ["cumulative", "thousands", "intervals", "xlsx"])
def test_the_worked_examples(journal, name, decision, decided, way):
    hours = example_hours(name)
    start_test(journal, mttf=4138, start="2010-01-01")
    content = {
        "cumulative": as_text(typed_rows(f"{name}.csv")),
        "thousands": "Наработка, ч\n"
        + "\n".join(f"{each:,.1f}".replace(",", "\u00a0").replace(".", ",") for each in hours),
        "intervals": "interval_hours\n"
        + "\n".join(str(b - a) for a, b in pairwise([0, *hours]))
        + "\nTotal\n",
        "xlsx": as_xlsx({"1": [["№", "Напрацювання (год)"], [1, 2], *enumerate(hours, 1)]}),
    }[way]
    result = assess(bring(journal, content).log, at("2010-01-01") + timedelta(hours=hours[-1]))
    assert [point.operating_hours for point in result.counted] == hours
    assert (result.decision, result.decided and result.decided.operating_hours) == (decision, decided)


def test_the_lanl_log_against_a_count_of_minutes(fieldlog):
    path, zone = outside_data("field", "lanl_failures_1996_2005.csv"), ZoneInfo("America/Denver")
    fieldlog("new", "LANL", "--mttf", 100, "--start", "1995-01-01", "--tz", zone.key)
    ran = fieldlog(
        "import",
        "LANL",
        path,
        "--map",
        "occurred=Prob Started",
        "--map",
        "restored=Prob Fixed",
        "--repeated-time",
        "first",
    )
    assert "month, day, year" in ran.out and "New: 23739." in ran.out

    def minute(text):
        return round(
            (datetime.strptime(text, "%m/%d/%Y %H:%M").replace(tzinfo=zone).timestamp() - start) / 60
        )

    start = datetime(1995, 1, 1, tzinfo=zone).timestamp()
    running = np.ones(minute("1/1/2006 0:00"), dtype=bool)
    with path.open(newline="") as file:
        for row in csv.DictReader(file):
            running[minute(row["Prob Started"]) : minute(row["Prob Fixed"])] = False
    status = fieldlog("status", "LANL", "--at", "2006-01-01", "--json").json
    assert status["failures"] == 23739
    assert status["operating_hours"] == pytest.approx(running.sum() / 60, abs=1e-6)
