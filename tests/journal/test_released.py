"""Every format that was ever released still opens, and says what it said."""

import json
import shutil
from typing import get_args

import pytest

from fieldlog.journal.migrations import current_format
from fieldlog.records.kinds import KINDS
from fieldlog.records.settings import AgreedPlan
from tests.journal.engines import ENGINES, empty_database, format_of
from tests.journal.released import (
    FIXTURES,
    RELEASED,
    fixture_hash,
    missing_fields,
    reprinted,
    run,
    shown,
    stored_values,
)

# What the rules of format 3 correct, as the upgrade guide lists it. “Site” was closed with a crew awaited for
# 257.5 h and a shelf low for 1359 h, and has a pause of 72 h. The annex of “Full” left without any maintenance.
_SITE = {
    "mean arrival": (36 + 257.5) / 4,
    "mean supply": (270 + 1359) / 2,
    "mean maintenance_period": (6311 - 72) / 9,
}
CORRECTED = {
    (1, "Site"): _SITE,
    (2, "Site"): _SITE,
    (2, "Full"): {"mean maintenance_period": 107 * 24 - 1 - 24},
}
# A format that lacks its fixture fails here.
every_format = pytest.mark.parametrize("version", range(1, current_format() + 1))


def copy_of(version, folder):
    return shutil.copy(FIXTURES / f"format-{version}.db", folder)


def assert_unchanged(database, version, folder):
    expected = json.loads((FIXTURES / f"format-{version}.json").read_bytes())
    assert "is sound" in run(database, "verify")
    found = shown(database)
    assert found["tests"].keys() == expected["tests"].keys()
    for name, figures in expected["tests"].items():
        figures |= CORRECTED.get((version, name), {})
        assert {key: found["tests"][name][key] for key in figures} == pytest.approx(figures, rel=1e-12)
    assert found["questions"] == expected["questions"]
    assert reprinted(database, folder / "act.html") == expected["act"]
    assert "is that of the act" in run(database, f"verify --digest {expected['tests']['Site']['digest']}")


@every_format
def test_it_opens_with_the_same_digests_figures_conflict_and_act(version, tmp_path):
    assert_unchanged(copy_of(version, tmp_path), version, tmp_path)


@every_format
@pytest.mark.parametrize("engine", ENGINES)
def test_it_syncs_into_a_new_database(fieldlog, version, engine, tmp_path):
    with empty_database(engine, tmp_path / "office.db") as office:
        fieldlog("--db", copy_of(version, tmp_path), "sync", office)
        assert_unchanged(office, version, tmp_path)


@every_format
def test_its_conflict_can_still_be_settled(version, tmp_path):
    database = copy_of(version, tmp_path)
    ((question, _code),) = shown(database)["questions"]
    run(database, f"resolve Site {question} 2")
    assert shown(database)["questions"] == []
    assert "is sound" in run(database, "verify")


def test_the_current_format_has_not_grown_beyond_its_fixture(tmp_path):
    """A new kind, field or rule takes a new format, since older versions would misread it."""
    fixture = copy_of(current_format(), tmp_path)
    assert format_of(fixture) == current_format()
    assert missing_fields(fixture) == []
    stored = stored_values(fixture)
    assert {kind for kind, _values in stored} == KINDS.keys()
    rules = {values["plan"]["rule"] for _kind, values in stored if "plan" in values}
    assert rules == set(get_args(AgreedPlan.model_fields["rule"].annotation))
    expected = json.loads((FIXTURES / f"format-{current_format()}.json").read_bytes())
    assert {kind: sorted(model.model_fields) for kind, model in KINDS.items()} == expected["fields"]


def test_no_released_fixture_was_rewritten():
    assert {version: fixture_hash(version) for version in RELEASED} == RELEASED
    assert RELEASED.keys() >= set(range(1, current_format()))
