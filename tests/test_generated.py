"""What is made from the code has not drifted from it."""

import json
import subprocess
import sys

import jsonschema
import pytest

from fieldlog import demo
from tests.support import ROOT


@pytest.mark.parametrize("script", ["catalogues.py", "schemas.py", "warning_table.py"])
def test_generated_files_are_current(script):
    ran = subprocess.run(
        [sys.executable, "-X", "utf8", ROOT / ".ci" / script, "check"], capture_output=True, encoding="utf-8"
    )
    assert ran.returncode == 0, ran.stdout + ran.stderr


def schema(name):
    return json.loads((ROOT / "schemas" / f"{name}.schema.json").read_text(encoding="utf-8"))


def test_what_commands_print_follows_the_schemas(journal, fieldlog):
    demo.fill(journal)
    for status in fieldlog("status", "--json").json:
        jsonschema.validate(status, schema("status"))
    jsonschema.validate(fieldlog("plan", "--json", "--mttf", "100", "--truncate").json, schema("plan"))
    jsonschema.validate(fieldlog("list", "Warehouse fire alarm", "--json").json, schema("list"))
    jsonschema.validate(fieldlog("history", "Warehouse fire alarm", "--json").json, schema("history"))
    jsonschema.validate(
        fieldlog("model", "calc", ROOT / "docs/examples/alarm-project.xml", "--json").json,
        schema("model/calc"),
    )
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(status | {"decision": "maybe"}, schema("status"))
