"""Which contractor is slow?"""

import pytest

from tests.fleet.sites import served, site
from tests.support import failure


def days(*crew_hours):
    return [served(f"2024-0{month}-10", hours) for month, hours in enumerate(crew_hours, 2)]


def test_cases_are_pooled_and_two_rank_nobody(journal, fieldlog):
    site(
        journal,
        "A1",
        *days(10, 20, 30, 60),
        served("2024-01-20", 200, excluded="external"),
        contractor="Альфа",
        max_arrival=48,
    )
    site(journal, "A2", *days(30), contractor="aльфа ", max_arrival=24)
    site(journal, "B", *days(1, 2, 3, 4, 5), contractor="Bastion")
    site(journal, "V", *days(100, 200), contractor="Vector")
    site(journal, "Nobody's", *days(5))
    ran = fieldlog("fleet", "contractors", "--json")
    keys = "contractor", "tests", "failures", "arrival_mean", "arrival_within", "restoration_mean", "ranked"
    assert [[row[key] for key in keys] for row in ran.json] == [
        ["Альфа", 2, 5, 30, 0.6, 31, True],
        ["Bastion", 1, 5, 3, None, 4, True],
        ["Vector", 1, 2, 150, None, 151, False],
    ]
    assert "left out (1): Nobody's" in ran.err
    out = fieldlog("fleet", "contractors").out
    assert out.startswith("Slowest to arrive: Альфа, 30 h on average. Quickest: Bastion, 3 h.")
    assert "2*" in out


@pytest.mark.parametrize(("at", "within"), [("2024-06-02", 1), ("2024-06-04", 0.5)])
def test_a_crew_that_never_comes_is_late_once_the_limit_has_passed(journal, fieldlog, at, within):
    site(
        journal,
        "Site",
        *days(10),
        failure("2024-06-01", reported="2024-06-01"),
        contractor="A",
        max_arrival=48,
    )
    (row,) = fieldlog("fleet", "contractors", "--json", "--at", at).json
    assert (row["failures"], row["arrival_cases"], row["arrival_mean"], row["arrival_within"]) == (
        2,
        1,
        10,
        within,
    )


def test_a_contractor_with_no_cases_has_no_mean(journal, fieldlog):
    site(journal, "Site", contractor="A")
    assert fieldlog("fleet", "contractors", "--json").json[0]["arrival_mean"] is None
    assert fieldlog("fleet", "contractors").out.startswith("Too few cases to compare")


def test_equals_are_not_called_slow(journal, fieldlog):
    for name in "AB":
        site(journal, name, *days(1, 2, 3, 4, 5), contractor=name)
    assert fieldlog("fleet", "contractors").out.startswith("None is slower than another")
