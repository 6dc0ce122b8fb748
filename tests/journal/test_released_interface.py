"""The commands, flags, choices and JSON keys of 0.1.0, which scripts rely on. Later versions may only add to them."""

import json
import shutil

import click
import pytest

from fieldlog import api
from fieldlog.cli import reliab
from fieldlog.cli.main import build_group
from tests.journal.engines import FIXTURES
from tests.support import ROOT


def command_words(command, name):
    """Yields each command's name, with its flags, its arguments by place, and their choices."""
    words, arguments = set(), 0
    for parameter in command.params:
        arguments += (is_argument := isinstance(parameter, click.Argument))
        for word in [f"#{arguments}"] if is_argument else (*parameter.opts, *parameter.secondary_opts):
            words |= {word, *(f"{word}={choice}" for choice in getattr(parameter.type, "choices", ()))}
    yield name, words
    if isinstance(command, click.Group):
        context = click.Context(command)
        for each in command.list_commands(context):
            yield from command_words(command.get_command(context, each), f"{name} {each}")


def schema_words(schema, definitions, path=""):
    """Yields the path of every key, and of every enumerated value."""
    if "$ref" in schema:
        others = dict(definitions)  # without this one, so that a recursive shape ends
        schema = others.pop(schema["$ref"].rpartition("/")[2], {})
        definitions = others
    values = [schema["const"]] if "const" in schema else schema.get("enum", ())
    yield from (f"{path}={value}" for value in values)
    for key, inner in schema.get("properties", {}).items():
        yield f"{path}.{key}"
        yield from schema_words(inner, definitions, f"{path}.{key}")
    inside = [schema.get("items"), schema.get("additionalProperties"), schema.get("propertyNames")]
    for inner in (*inside, *schema.get("anyOf", ()), *schema.get("oneOf", ())):
        if isinstance(inner, dict):
            yield from schema_words(inner, definitions, path)


def interface():
    found = dict(command_words(build_group(), "fieldlog")) | dict(
        command_words(reliab.build_command(), "reliab")
    )
    for path in sorted((ROOT / "schemas").rglob("*.schema.json")):
        schema = json.loads(path.read_bytes())
        found[path.relative_to(ROOT).as_posix()] = set(schema_words(schema, schema.get("$defs", {})))
    return found | {"fieldlog.api": set(api.__all__)}


@pytest.mark.parametrize("release", ["0.1.0"])
def test_nothing_that_was_released_is_gone(release):
    released, present = json.loads((FIXTURES / f"interface-{release}.json").read_bytes()), interface()
    assert released.keys() - present.keys() == set()
    gone = {name: set(words.split()) - present[name] for name, words in released.items()}
    assert {name: words for name, words in gone.items() if words} == {}


def test_the_api_reads_an_old_database_and_leaves_it_for_old_versions(tmp_path):
    path = shutil.copyfile(FIXTURES / "format-1.db", tmp_path / "old.db")
    first = api.statuses(db=path)[0]
    assert api.status(first["test"], db=path)["digest"] == first["digest"]
    assert path.read_bytes() == (FIXTURES / "format-1.db").read_bytes()
