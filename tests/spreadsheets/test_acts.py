"""The tables of an act, the methodology's or our own, pasted into a spreadsheet."""

from datetime import timedelta

import pytest

from fieldlog.documents.content import Heading, Paragraph, Table
from fieldlog.i18n import in_language
from fieldlog.records.actions import Part
from fieldlog.records.changes import add
from fieldlog.records.logged import FalseAlarm, Movement, Pause, Work
from fieldlog.spreadsheets.cells.parts import read_parts
from tests.documents.reading import act_of
from tests.spreadsheets.helpers import as_text, as_xlsx, bad, bring, held, warned
from tests.support import at, failure, movement, pause, site_test, start_test, work

WORKS = "№;Дата/время прибытия рем. бригады;Вид работ;Время выполнения работ (ч);Изъятие из ЗИП (наименование, количество)\n"
SPARES = "№;+/-;Дата/время изъятия, пополнения ЗИП;Наименование технического средства;Количество изъятия, пополнения.;Всего в ЗИП\n"


@pytest.fixture
def original(journal):
    log = site_test(journal, name="Original")
    visit = add(work("2024-06-10 09:00", "repair", hours=3, note="lift hired"))
    others = [
        failure("2024-06-09 10:00", restored="2024-06-10 11:00", element="РИП-12", location="подвал"),
        movement("2024-06-10 09:00", "outside", "РИП-12", 1, used_for=visit.record_id),
        movement("2024-06-10 11:00", "withdrawal", "ИП 212-189", 2),
        pause("2024-06-01", "2024-06-03", note="ремонт кровли"),
        pause("2024-06-29"),
        FalseAlarm(time=at("2024-06-05 12:00"), element="ИП 212-189", location="кухня", cause="пар"),
    ]
    return journal.save(log.id, [visit, *map(add, others)])


def pasted(document, *, with_text):
    rows = []
    for block in document.blocks:
        if isinstance(block, Table):
            rows += [[column.header for column in block.columns], *map(list, block.rows), []]
        elif with_text and isinstance(block, Heading | Paragraph):
            rows.append([block.text])
    return rows


def assert_same_records(journal):
    def both(model, *names):
        return [
            [tuple(getattr(each, name) for name in names) for each in held(journal, model, test)]
            for test in ("Site", "Original")
        ]

    for copy, source in zip(held(journal), held(journal, test="Original"), strict=True):
        names = ("when", "element", "location", "cause", "excluded", "is_open")
        assert [getattr(copy, name) for name in names] == [getattr(source, name) for name in names]
        # The act rounds each delay to a hundredth of an hour, and gives no stages for an excluded failure.
        for name in ("restored",) if source.excluded else ("reported", "arrived", "restored"):
            copied, given = getattr(copy, name), getattr(source, name)
            assert copied == given or abs(copied - given) < timedelta(minutes=1)
    for copied, given in (
        both(Movement, "time", "movement", "element", "quantity", "threshold"),
        both(Pause, "start", "end", "note"),
        both(FalseAlarm, "time", "element", "location", "cause"),
    ):
        assert sorted(copied, key=str) == sorted(given, key=str)
    copied, given = both(Work, "arrived", "kind", "hours", "note")
    assert set(given) <= set(copied)


@pytest.mark.parametrize("language", ["en", "ru", "uk"])
@pytest.mark.parametrize("way", ["tables as xlsx", "tables and text as csv", "the page itself"])
def test_our_own_act_imports_with_no_options(journal, original, fieldlog, tmp_path, language, way):
    start_test(journal)
    if way == "the page itself":
        fieldlog("--lang", language, "act", "Original", "-o", tmp_path / "act.html", "--at", "2024-07-01")
        content = (tmp_path / "act.html").read_bytes()
    else:
        with in_language(language):
            rows = pasted(act_of(original, "2024-07-01"), with_text="text" in way)
        content = as_xlsx({"Лист1": rows}) if "xlsx" in way else as_text(rows, ";")
    assert bad(bring(journal, content)) == []
    assert_same_records(journal)
    assert not bring(journal, content).saved


@pytest.fixture
def stocked(journal):
    start_test(journal, movement("2024-01-01", "kit", "ИП 212-189", 9, 4))
    return journal


def withdrawn(journal):
    return sum(each.quantity for each in held(journal, Movement) if each.movement == "withdrawal")


@pytest.mark.parametrize("order", ["works, spares", "spares, works", "works+spares", "spares+works"])
def test_a_spare_listed_with_its_work_and_in_the_ledger_is_taken_once(stocked, order):
    tables = {
        "works": WORKS
        + "1;15.03.2024 10:00;Ремонт;3;ИП 212-189, 2 шт.\n2;15.03.2024 16:00;Ремонт;1;ИП 212-189\n",
        "spares": SPARES
        + "1;-;15.03.2024 10:40;ИП 212-189;1;8\n2;-;15.03.2024 12:10;ИП 212-189;1;7\n"
        + "3;-;15.03.2024 16:30;ИП 212-189;1;6\n4;-;20.03.2024 10:00;ИП 212-189;1;5\n",
    }
    for _again in range(2):
        for file in order.split(", "):
            assert bad(bring(stocked, "".join(tables[name] for name in file.split("+")), file)) == []
        assert (withdrawn(stocked), len(held(stocked, Work))) == (4, 2)


def test_a_work_is_saved_with_its_spares_or_not_at_all(stocked):
    table = WORKS + "1;15.03.2024 10:00;Ремонт;3;ИП 212-189, 20 шт.\n2;16.03.2024 10:00;ТО;1;—\n"
    assert [line for line, *_rest in bad(bring(stocked, table, skip_bad_rows=True))] == [2]
    assert ([each.kind for each in held(stocked, Work)], withdrawn(stocked)) == (["maintenance"], 0)


def test_a_spare_that_has_no_kit_is_named(stocked):
    assert "line 2: The test has no kit of “РИП”" in warned(
        bring(stocked, WORKS + "1;15.03.2024 10:00;Ремонт;3;РИП, 1\n")
    )


def test_a_ledgers_own_stock_is_compared(stocked):
    assert "line 2: “Всего в ЗИП” differs" in warned(
        bring(stocked, SPARES + "1;-;15.03.2024 10:40;ИП 212-189;1;5\n")
    )


def test_a_ledger_with_no_kit_opens_with_its_own_stock(site):
    ledger = (
        SPARES + "1;+;25.03.2024 10:00;ИП;2;9\n2;-;15.03.2024 10:00;ИП;2;7\n3;+;16.03.2024 10:00;РИП;3;3\n"
    )
    outcome = bring(site, ledger)
    assert "line 3: The test had no kit of “ИП”, so its opening stock, 9," in warned(outcome)
    assert "differs" not in warned(outcome)
    kits = [each for each in held(site, Movement) if each.movement == "kit"]
    assert kits == [movement("2024-01-01", "kit", "ИП", 9, 4)]
    again = bring(site, ledger)
    assert (again.counts, warned(again)) == ({"known": 3}, "")


def test_a_work_described_in_words_keeps_them(site):
    rows = "1;15.03.2024 10:00;Замена извещателя;1;\n2;16.03.2024 10:00;Квартальное ТО;1;\n3;17.03.2024 10:00;ТО и замена;1;\n"
    outcome = bring(site, WORKS + rows, skip_bad_rows=True)
    assert [(each.kind, each.note) for each in held(site, Work)] == [
        ("repair", "Замена извещателя"),
        ("maintenance", "Квартальное ТО"),
    ]
    assert bad(outcome) == [(4, "Вид работ", "ТО и замена")]
    assert "“Замена извещателя” was taken as" in warned(outcome)


def test_an_older_acts_kit_has_no_threshold(site):
    assert "half its size" in warned(bring(site, SPARES + "1;комплект;15.03.2024 10:40;ИП;8;8\n"))
    assert held(site, Movement)[0].threshold == 4


@pytest.mark.parametrize("text, parts", [
    ("ИП 212-189", [("ИП 212-189", 1)]),
    ("ИП 212-189, 2 шт., РИП-12, 1 шт.", [("ИП 212-189", 2), ("РИП-12", 1)]),
    ("ИП 212-189 - 2 шт; АКБ 7 Ач (3 шт.)", [("ИП 212-189", 2), ("АКБ 7 Ач", 3)]),
    ("ИП 212-189 2 шт.", [("ИП 212-189", 2)]),
    ("2 шт. ИП 212-189", [("ИП 212-189", 2)]),
    ("Siren ×\u00a02 Panel ×\u00a01", [("Siren", 2), ("Panel", 1)]),
    ("Siren x2\nPanel × 1 (from outside the kit)", [("Siren", 2), ("Panel", 1, True)]),
    ("ИП 212-189; 3", [("ИП 212-189", 3)]),
    ("нет", []),
])  # fmt: skip
def test_lists_of_spares(text, parts):
    assert read_parts(text) == [Part(*part) for part in parts]
