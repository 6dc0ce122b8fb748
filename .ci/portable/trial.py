"""Tries an unzipped portable folder as its users would. It runs on Windows, or under Wine by `.ci/windows`.

python .ci/portable/trial.py FOLDER

It expects a Russian system in Moscow's zone, and writes to the user's own data folder.
"""

import json
import os
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path
from tempfile import mkdtemp

import pypdf
from platformdirs import user_data_path, user_documents_path

FOLDER = Path(sys.argv[1]).resolve()
PYTHON = FOLDER / "python" / "python.exe"
WORK = Path(mkdtemp(prefix="Акты за год "))
DATABASE = user_data_path("fieldlog", appauthor=False) / "fieldlog.db"
SITE = "Склад №1"
# Wine passes these on from Linux. Windows has none of them.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name not in ("LANG", "TZ")}


def launch(
    *arguments: str, program: str = "fieldlog", code: int = 0, cwd: Path = WORK, keys: str = ""
) -> str:
    """Runs a launcher through cmd.exe, and returns all that it printed."""
    line = " ".join(f'"{word}"' for word in (FOLDER / f"{program}.cmd", *arguments))
    ran = subprocess.run(
        f'cmd /s /c "{line}"',
        input=keys.encode(),
        capture_output=True,
        cwd=cwd,
        env=ENVIRONMENT,
        timeout=300,
        check=False,
    )
    printed = (ran.stdout + ran.stderr).decode(errors="replace")
    assert ran.returncode == code and "Traceback" not in printed, (arguments, ran.returncode, printed)
    return printed


def status() -> dict[str, object]:
    result: dict[str, object] = json.JSONDecoder().raw_decode(launch("status", SITE, "--json"))[0]
    return result


def a_test_goes_from_new_to_a_signed_act() -> None:
    model = str(FOLDER / "docs" / "examples" / "alarm-project.xml")
    started = launch("new", SITE, "--model", model, "--start", "01.01.2024", "--rule", "calibrated")
    assert "Испытание" in started, "the system's language"
    for day in range(10, 15):
        times = ("--detected", f"{day}.02.2024 8.30", "--restored", f"{day}.02.2024 12:00")
        launch("log", "failure", SITE, *times, "--element", "ИП 212-189", "--location", f"кімната {day}")
    assert (status()["decision"], status()["verdict"]) == ("reject", "fails")
    # Wine names another zone with Moscow's offset, so only the offset can be checked.
    assert "+03:00" in str(status()["decided"]), "the system's zone"
    launch("details", SITE, "--number", "7", "--chair", "Председатель А. А.")
    launch("close", SITE, "--at", "01.03.2024")
    for suffix in ("pdf", "docx", "html"):
        launch("act", SITE, "-o", f"акт.{suffix}")
    text = " ".join(page.extract_text() for page in pypdf.PdfReader(WORK / "акт.pdf").pages)
    assert "Председатель А. А." in text and "кімната 12" in " ".join(text.split())
    launch("verify", "--digest", str(status()["digest"]))


def the_other_programs_and_libraries_work() -> None:
    assert "Решение" in launch(program="demo")
    shutil.copy(FOLDER / "docs" / "examples" / "alarm-project.xml", WORK / "проект.xml")
    launch("-m", "проект.xml", program="reliab")
    assert list(WORK.glob("проект*.txt"))
    assert "fieldlog, version" in launch(program="commands", keys="fieldlog --version\r\nexit\r\n")
    launch("advise", "interval", SITE, "--law", "dn")
    launch("plan", "--rule", "optimal")
    launch("board", "-o", "сводка.html")
    launch("export", SITE, "-o", "журнал.xlsx")
    launch("import", SITE, "журнал.xlsx", "--dry-run")
    (WORK / "флешка").mkdir()
    launch("sync", "флешка")
    subprocess.run([PYTHON, "-c", "import psycopg"], check=True)


def the_ui_draws_the_test() -> None:
    """Wine's console garbles a full-screen program, so the folder's own Python drives the UI without one."""
    script = """
import asyncio
from fieldlog.journal.store import Journal
from fieldlog.tui.app import FieldlogApp
async def main():
    with Journal(author="trial") as journal:
        async with (app := FieldlogApp(journal)).run_test(size=(80, 24)) as pilot:
            await pilot.pause(3)
            print(app.export_screenshot())
asyncio.run(main())
"""
    ran = subprocess.run(
        [PYTHON, "-X", "utf8", "-c", script], capture_output=True, encoding="utf-8", check=True
    )
    assert "Rmin" in ran.stdout and "Склад" in ran.stdout


def an_error_stays_on_screen_and_files_go_to_documents() -> None:
    # With no terminal the UI refuses to start, which stands for any error after a double-click.
    printed = launch(code=1, cwd=FOLDER, keys="\r\n")
    error, _line_end, after = printed.strip().partition("\n")
    assert error and after.strip(), "the prompt to press a key follows the error"
    assert (user_documents_path() / "fieldlog").is_dir()


def a_file_that_is_held_open_is_named_as_the_cause() -> None:
    for name, command in (("акт.pdf", "act"), ("журнал.xlsx", "export")):
        before = (WORK / name).read_bytes()
        with (WORK / name).open("rb"):
            assert "another program has" in launch("--lang", "en", command, SITE, "-o", name, code=1).lower()
        assert (WORK / name).read_bytes() == before
    assert not list(WORK.glob("*.part"))


def a_backup_is_restored_while_another_window_is_open() -> None:
    old = WORK / "старая.db"
    shutil.copy(DATABASE, old)
    launch("new", "Офис", "--mttf", "3458", "--start", "2024-01-01")
    launch("backup", "копия.db")
    shutil.copy(old, DATABASE)
    with closing(sqlite3.connect(DATABASE)) as window:
        window.execute("SELECT count(*) FROM revision").fetchall()
        launch("restore", "копия.db")
    launch("status", "Офис")
    launch("verify")


def legacy_code_pages_keep_the_words_and_the_json() -> None:
    for code_page in ("cp866", "cp1251"):
        script = f"import sys; sys.stdout.reconfigure(encoding='{code_page}'); from fieldlog.cli.main import main; main()"
        for language in ("ru", "uk"):
            command = [str(PYTHON), "-c", script, "--lang", language, "status", SITE]
            text = subprocess.run(command, capture_output=True, check=True).stdout.decode(code_page)
            assert "Склад" in text and "?" not in text, text
        assert (
            json.loads(subprocess.run([*command, "--json"], capture_output=True, check=True).stdout)["test"]
            == SITE
        )


def a_closed_pipe_ends_quietly() -> None:
    command = [str(PYTHON), "-m", "fieldlog", "status", SITE]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout and process.stderr
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def replacing_the_folder_leaves_the_data() -> None:
    global FOLDER
    before = status()["digest"]
    assert not list(FOLDER.rglob("*.db"))
    FOLDER = FOLDER.rename(FOLDER.with_name("fieldlog новая"))
    assert status()["digest"] == before


if __name__ == "__main__":
    for step in (
        a_test_goes_from_new_to_a_signed_act,
        the_ui_draws_the_test,
        the_other_programs_and_libraries_work,
        an_error_stays_on_screen_and_files_go_to_documents,
        a_file_that_is_held_open_is_named_as_the_cause,
        a_backup_is_restored_while_another_window_is_open,
        legacy_code_pages_keep_the_words_and_the_json,
        a_closed_pipe_ends_quietly,
        replacing_the_folder_leaves_the_data,
    ):
        began = time.monotonic()
        step()
        print(f"ok: {step.__name__.replace('_', ' ')} ({time.monotonic() - began:.0f} s)", flush=True)
