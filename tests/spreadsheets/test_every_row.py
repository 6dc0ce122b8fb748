"""Sheets built from known records, among titles, headings, repeated headers, other tables and footers."""

import random
from collections import Counter
from datetime import datetime, timedelta

import pytest

from fieldlog.errors import UserError
from fieldlog.spreadsheets.importer import report, rows
from fieldlog.spreadsheets.options import Filter
from tests.spreadsheets.helpers import as_text, as_xlsx, bring, warned
from tests.support import KYIV

TABLES = [
    ("failures", {"time": "occurred", "end": "restored", "element": "element", "site": "Site"}),
    ("failures", {"number": "№", "time": "Дата отказа", "element": "Элемент", "site": "Site"}),
    ("works", {"time": "Прибуття бригади", "kind": "Вид робіт", "site": "Site"}),
]
TITLES = ["Fire alarm log", "Журнал учета", "ACME Ltd, form 7"]
HEADINGS = [
    "January",
    "Февраль 2024 г.",
    "03.2024",
    "Building B",
    "Корпус 2",
    "3 этаж",
    "Page 2 of 3",
    "Начальник ПЧ Петров",
]
DATED_HEADINGS = ["Printed 01.07.2024 12:00", "Сформировано 5 июля 2024 г.", "01.01.2024 - 31.01.2024"]
TOTALS = ["Total", "Итого за январь", "Разом:"]


def built(dice):
    """Returns the rows, the role of each, and the records' kinds and times."""
    sheet, records = [], []
    moment = datetime.fromisoformat("2024-04-01 08:00")

    def decorate(width):
        for _row in range(dice.choice([0, 0, 1, 2])):
            role, texts = dice.choice(
                [("heading", HEADINGS), ("dated", DATED_HEADINGS), ("total", TOTALS), ("", [""])]
            )
            row = [dice.choice(texts), *[""] * (width - 1)]
            sheet.append((role, [*row[:-1], 3.0] if role == "total" else row))

    sheet += [("heading", [title]) for title in dice.sample(TITLES, dice.randrange(3))]
    for _table in range(dice.randint(1, 3)):
        kind, headers = dice.choice(TABLES)
        order = dice.sample(list(headers), len(headers))
        for _page in range(dice.randint(1, 2)):
            sheet.append(("header", [headers[name] for name in order]))
            decorate(len(order))
            for number in range(dice.randint(1, 4)):
                moment += timedelta(hours=dice.randint(3, 60))
                role = dice.choice(["record"] * 6 + ["filtered", "bad"])
                cells = {
                    "number": float(number + 1),
                    "time": "31.02.2024 10:00" if role == "bad" else moment,
                    "end": dice.choice(["", moment + timedelta(hours=2)]),
                    "element": dice.choice(["", "siren", "Total flooding valve", "May"]),
                    "kind": "ТО",
                    "site": "South" if role == "filtered" else "North",
                }
                sheet.append((role, [cells[name] for name in order]))
                records += [(kind, moment)] * (role == "record")
                decorate(len(order))
    return [row for _role, row in sheet], [role for role, _row in sheet], records


@pytest.mark.parametrize("write", [as_text, lambda table: as_xlsx({"Log": table})], ids=["csv", "xlsx"])
def test_every_row_ends_as_what_it_is(site, write):
    for seed in range(80):
        table, roles, records = built(random.Random(seed))
        outcome = bring(site, write(table), dry_run=True, filters=(Filter("Site", "North"),))
        read = [
            (
                step.draft.layout.kind.name,
                next(
                    iter(
                        step.draft.values[name]
                        for name in ("occurred", "arrived")
                        if name in step.draft.values
                    )
                ),
            )
            for step in outcome.steps
        ]
        assert sorted(read) == sorted((kind, moment.replace(tzinfo=KYIV)) for kind, moment in records), seed
        expected = {line: role.replace("dated", "heading") for line, role in enumerate(roles, 1) if role}
        assert {line: role for (_sheet, line), role in outcome.roles.items()} == expected, seed
        named = {line for lines in outcome.findings.warned.values() for line in lines}
        assert named >= {line for line, role in enumerate(roles, 1) if role == "dated"}, seed
        assert report.row_sums(outcome).startswith(
            f"Rows: {len(expected)} = records {Counter(roles)['record']} +"
        )


def test_every_dated_row_of_a_sheet_that_is_not_read_is_named(site):
    other = [
        ["Went off", "Unit"],
        *([f"2024-02-{day:02} 08:00", "x"] if day % 2 else ["x"] for day in range(1, 28)),
    ]
    outcome = bring(site, as_xlsx({"Log": [["occurred"], ["2024-01-10"]], "Old": other}))
    assert f"Old, lines {', '.join(map(str, range(2, 29, 2)))}: These rows hold dates" in warned(outcome)


def test_an_import_that_loses_a_row_saves_nothing(site, monkeypatch):
    monkeypatch.setattr(
        "fieldlog.spreadsheets.importer.run.read_rows", lambda *given: rows.read_rows(*given)[1:]
    )
    with pytest.raises(UserError, match="Line 2 could not be accounted for"):
        bring(site, "occurred\n2024-01-10\n2024-01-11\n")
    assert len(site.find("Site").entries) == 1
