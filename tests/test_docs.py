"""The manual is true: its commands run, its links lead somewhere, and it names every command."""

import re
import shlex
import shutil
from contextlib import suppress
from pathlib import Path

import pytest

from fieldlog.cli import reliab
from fieldlog.cli.main import COMMANDS, main
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
PROGRAMS = {"fieldlog": main, "reliab": reliab.main}


def commands(page):
    blocks = re.findall(r"^```sh\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)
    lines = "".join(blocks).replace("\\\n", " ").splitlines()
    return [shlex.split(line, comments=True) for line in lines if line.partition(" ")[0] in PROGRAMS]


@pytest.mark.parametrize(
    "page", [page for page in PAGES if commands(page)], ids=lambda page: page.relative_to(ROOT).as_posix()
)
def test_the_commands_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(shutil.copytree(ROOT / "docs" / "examples", tmp_path / "work"))
    for program, *arguments in commands(page):
        target = None
        with suppress(ValueError):
            cut = arguments.index(">")
            arguments, target = arguments[:cut], arguments[cut + 1]
        with pytest.raises(SystemExit) as stop:
            PROGRAMS[program](arguments)
        printed = capsys.readouterr()
        assert stop.value.code == 0, (arguments, printed.err)
        if target:
            Path(target).write_text(printed.out, encoding="utf-8")


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_is_documented(command):
    assert any(f"fieldlog {command}" in page.read_text(encoding="utf-8") for page in PAGES)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere_and_the_index_lists_the_page(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
    index = ROOT / "docs" / "README.md"
    assert page.name == "README.md" or f"({page.parent.name}/{page.name})" in index.read_text(
        encoding="utf-8"
    )
