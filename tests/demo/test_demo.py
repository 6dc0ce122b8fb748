"""The demo shows everything that a manager's views can show, with records that a user could have saved."""

import json

import jsonschema
import pytest

from fieldlog import demo, i18n
from fieldlog.documents.act.issuing import reprint
from fieldlog.records.checks import new_problems
from fieldlog.records.paperwork import IssuedAct
from fieldlog.text import times
from tests.support import ROOT


def test_every_answer_has_something_to_show(examples, fieldlog):
    answers = {
        name: fieldlog("fleet", name, "--json").json
        for name in ("today", "changes", "contractors", "devices", "orders")
    }
    for name, rows in answers.items():
        schema = (ROOT / "schemas" / "fleet" / f"{name}.schema.json").read_text(encoding="utf-8")
        jsonschema.validate(rows, json.loads(schema))
    assert {row["code"] for row in answers["today"]} == {
        *("open-repairs", "maintenance", "reorder", "verdict-changed", "changed-after-act"),
        *("unreviewed-events", "assured", "decided", "reservations"),
    }
    assert {row["kind"] for row in answers["changes"]} >= {"decision", "correction", "late", "failure"}
    assert [row["ranked"] for row in answers["contractors"]] == [True, True, False]
    assert [row["element"] for row in answers["devices"] if row["finding"] == "worse"] == [
        "Backup power supply"
    ]
    assert max(len(row["tests"]) for row in answers["orders"]) > 1
    assert fieldlog("status", "Warehouse fire alarm", "--json").json["false_alarms"] == 2


@pytest.mark.parametrize("language", i18n.LANGUAGES)
def test_its_records_are_valid_and_its_act_reprints(journal, fieldlog, tmp_path, language):
    i18n.set_language(language)
    demo.fill(journal)
    boiler_house = i18n._("Boiler house")
    for log in journal.logs():
        assert new_problems(None, log, log.entries, times.utc_now()) == []
    assert fieldlog("--lang", language, "fleet", "devices", "--json").json[0]["finding"] == "worse"
    fieldlog("verify")
    (act,) = journal.find(boiler_house).of(IssuedAct)
    assert reprint(journal.find(boiler_house), act, tmp_path / "act.html").path.exists()
