"""What do I order?"""

import pytest
from openpyxl import load_workbook

from tests.fleet.sites import site
from tests.support import at, movement


def kit(element, size, threshold, taken):
    return movement("2024-01-01", "kit", element, size, threshold), movement(
        "2024-02-01", "withdrawal", element, taken
    )


@pytest.fixture(autouse=True)
def sites(journal):
    site(journal, "Site 10", *kit("ИП 212", 9, 5, 4), *kit("=1+1", 2, 1, 2), contractor="Alfa")
    site(journal, "Site 2", *kit("ИП 212", 4, 2, 3), *kit("Sign", 4, 1, 2))
    site(journal, "Spelt otherwise", *kit("ип212", 2, 1, 1))
    site(journal, "Ordered", *kit("ИП 212", 4, 2, 3), movement("2024-02-02", "order", "ИП 212", 3))
    site(journal, "Closed", *kit("ИП 212", 4, 2, 3), closed=at("2024-03-01"))


def test_what_refills_the_kits_is_summed_by_part(fieldlog):
    rows = fieldlog("fleet", "orders", "--json").json
    assert [(row["element"], row["quantity"], row["tests"]) for row in rows] == [
        ("=1+1", 2, ["Site 10"]),
        ("ИП 212", 8, ["Site 2", "Site 10", "Spelt otherwise"]),
    ]
    assert fieldlog("fleet", "orders", "--at", "2024-01-15").out.startswith("Nothing needs ordering.")


def test_the_list_is_saved_as_a_spreadsheet_in_which_text_stays_text(fieldlog, tmp_path):
    fieldlog("fleet", "orders", "-o", tmp_path / "order.xlsx")
    by_part, by_site = load_workbook(tmp_path / "order.xlsx")
    assert list(by_part.values)[2] == ("ИП 212", 8, "Site 2 × 3; Site 10 × 4; Spelt otherwise × 1")
    assert (by_part["A2"].value, by_part["A2"].data_type) == ("=1+1", "s")
    assert list(by_site.values)[2] == ("Site 10", "=1+1", 2, 0, "Alfa", None)
    fieldlog("fleet", "orders", "-o", tmp_path / "order.csv")
    assert "'=1+1" in (tmp_path / "order.csv").read_text(encoding="utf-8-sig")
    assert ".xlsx or .csv" in fieldlog("fleet", "orders", "-o", tmp_path / "order.pdf", code=1).err
