"""The portable Windows folder: what its launchers run, and how it is built. `.ci/windows` tries the real one."""

import re
import runpy
import subprocess
import sys
import zipfile
from pathlib import Path
from types import SimpleNamespace

import platformdirs
import pytest

from fieldlog.cli import portable
from tests.support import ROOT
from tests.test_layout import imports

builder = SimpleNamespace(**runpy.run_path(str(ROOT / ".ci" / "portable" / "build.py")))
X86_64, X86 = b"MZ..PE\0\0\x64\x86", b"MZ..PE\0\0\x4c\x01"


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


@pytest.mark.parametrize(
    ("program", "arguments", "expected"),
    [
        ("fieldlog", ["--version"], "fieldlog, version"),
        ("reliab", ["--help"], "Usage: reliab"),
    ],
)
def test_a_launcher_passes_its_arguments_on(program, arguments, expected, capsys):
    with pytest.raises(SystemExit) as stop:
        portable.main(program, arguments)
    assert (stop.value.code, expected in capsys.readouterr().out) == (0, True)


def test_the_demo_takes_the_options_that_go_before_a_command(monkeypatch):
    monkeypatch.setattr(portable.fieldlog, "main", (calls := []).append)
    portable.main("demo", ["--lang", "uk"])
    assert calls == [["--lang", "uk", "demo"]]


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("program", "Documents/fieldlog"),
        ("program/docs", "Documents/fieldlog"),
        ("Windows/System32", "Documents/fieldlog"),
        ("program acts", "program acts"),
    ],
)
def test_files_are_not_written_where_they_would_be_lost(tmp_path, monkeypatch, start, end):
    (tmp_path / start).mkdir(parents=True)
    monkeypatch.chdir(tmp_path / start)
    monkeypatch.setenv("SYSTEMROOT", str(tmp_path / "Windows"))
    monkeypatch.setattr(platformdirs, "user_documents_path", lambda: tmp_path / "Documents")
    portable.leave_program_folder(tmp_path / "program")
    assert Path.cwd() == tmp_path / end


def test_without_a_documents_folder_files_go_to_the_home_folder(tmp_path, monkeypatch):
    write(tmp_path, {"program/README.txt": "", "Documents": "not a folder"})
    monkeypatch.chdir(tmp_path / "program")
    monkeypatch.setattr(platformdirs, "user_documents_path", lambda: tmp_path / "Documents")
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    portable.leave_program_folder(tmp_path / "program")
    assert Path.cwd() == tmp_path


def python_zip(folder, files):
    with zipfile.ZipFile(folder / "python.zip", "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return folder / "python.zip"


def test_python_is_pointed_at_the_packages(tmp_path):
    archive = python_zip(tmp_path, {"python.exe": X86_64, "python313._pth": "#import site"})
    assert builder.unpack_python(archive, tmp_path / "python") == "3.13"
    assert (tmp_path / "python" / "python313._pth").read_bytes() == b"python313.zip\r\n.\r\n..\\packages\r\n"


@pytest.mark.parametrize(
    "files",
    [
        {"python.exe": X86, "python312._pth": ""},
        {"python.exe": X86_64, "python310._pth": ""},
        {"python.exe": X86_64, "python39._pth": ""},
        {"python.exe": X86_64, "Lib/os.py": ""},
        {"python312._pth": ""},
        None,
    ],
    ids=["32-bit", "3.10", "3.9", "not embeddable", "no program", "no file"],
)
def test_a_wrong_python_is_refused_and_the_right_one_named(tmp_path, files):
    archive = python_zip(tmp_path, files) if files else tmp_path / "absent.zip"
    with pytest.raises(SystemExit, match=r"embeddable package \(64-bit\)"):
        builder.build(archive, tmp_path / "dist")
    assert not (tmp_path / "dist").exists()


def test_the_pins_are_chosen_for_the_python_in_the_zip():
    older, newer = (dict(re.findall(r"(.+)==(.+)", builder.pins_for(each))) for each in ("3.14", "3.15"))
    assert {name for name in older | newer if older[name] != newer[name]} == {"numpy", "scipy"}
    assert older["numpy"] < newer["numpy"] and ";" not in "".join([*older.values(), *newer.values()])


def test_pruning_keeps_code_and_licences(tmp_path):
    kept = {"numpy/testing/utils.py", "scipy/special/_ufuncs.pyd", "numpy-2.dist-info/LICENSE"}
    pruned = {"numpy/_core/tests/test_a.py", "scipy/stats/a.py", "a.pyi", "a-1.dist-info/direct_url.json"}
    write(tmp_path, dict.fromkeys(kept | pruned, ""))
    builder.prune(tmp_path)
    assert {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*") if path.is_file()} == kept


def test_nothing_pruned_is_imported_by_the_product():
    used = {name for names in imports("fieldlog", "engine").values() for name in names}
    libraries = sorted(name for name in used if name.partition(".")[0] in ("scipy", "numpy"))
    script = f"import sys, {', '.join(libraries)}; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout
    paths = [Path(*name.split(".")) for name in used | set(loaded.decode().split())]
    assert Path("scipy/linalg") in paths, "what scipy itself imports is seen too"
    assert [path for path in paths if any(map(path.match, builder.DEAD_WEIGHT))] == []


def test_the_product_loses_no_file_to_pruning():
    paths = [path.relative_to(ROOT) for name in ("fieldlog", "engine") for path in (ROOT / name).rglob("*")]
    lost = {path.name for path in paths if any(map(path.match, builder.DEAD_WEIGHT))}
    assert lost <= {"__pycache__"}


def test_every_package_must_carry_a_licence(tmp_path):
    write(
        tmp_path,
        {
            "a-1.dist-info/METADATA": "Name: a\nVersion: 1",
            "a-1.dist-info/RECORD": "a.py,,\na-1.dist-info/COPYING,,",
            "a-1.dist-info/COPYING": "",
            "a.py": "",
        },
    )
    assert builder.licences(tmp_path).endswith("a 1:\n    packages\\a-1.dist-info\\COPYING\n")
    (tmp_path / "a-1.dist-info" / "COPYING").unlink()
    with pytest.raises(SystemExit, match="a carries no licence"):
        builder.licences(tmp_path)


def test_launchers_are_written_as_cmd_reads_them_and_the_readme_names_each(tmp_path):
    builder.write_launchers(tmp_path, "9.9")
    readme = (tmp_path / "README.txt").read_text(encoding="utf-8-sig")
    assert readme.startswith("fieldlog 9.9\n")
    for program in builder.PROGRAMS:
        launcher = (tmp_path / f"{program}.cmd").read_bytes()
        assert launcher.startswith(b"@echo off\r\n"), "cmd.exe cannot read a byte order mark"
        assert launcher.count(b"\n") == launcher.count(b"\r\n")
        assert f"fieldlog.cli.portable {program} %*".encode() in launcher
        assert readme.count(f"{program}.cmd") == 3, "in each language"
