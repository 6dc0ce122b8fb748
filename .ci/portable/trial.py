"""Tries an unzipped portable folder as its users would. `.ci/windows` runs it under Wine.

python .ci/portable/trial.py FOLDER

It expects a Russian system in Moscow's zone, and a throwaway server in FIELDLOG_TEST_POSTGRES. It overwrites
the user's own database and password file, so it refuses to start where either exists.
"""

import ctypes
import io
import json
import msvcrt
import os
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path
from tempfile import mkdtemp
from urllib.parse import urlsplit

import pefile
import pypdf
from platformdirs import user_data_path, user_documents_path

FOLDER = Path(sys.argv[1]).resolve()
WORK = Path(mkdtemp(prefix="Акты за год "))
DATABASE = user_data_path("fieldlog", appauthor=False) / "fieldlog.db"
PASSWORDS = Path(os.environ["APPDATA"]) / "postgresql" / "pgpass.conf"
PYTHON = (FOLDER / "python" / "python.exe", "-X", f"pycache_prefix={DATABASE.parent / 'Cache'}")
UNZIPPED = {path.relative_to(FOLDER) for path in FOLDER.rglob("*")}
SITE = "Склад №1"
# Every Windows 10 has these, and those whose names begin with api-ms-win-. It has no vcruntime or msvcp.
WINDOWS_DLLS = [
    "advapi32",
    "bcrypt",
    "bcryptprimitives",
    "cabinet",
    "combase",
    "crypt32",
    "iphlpapi",
    "kernel32",
    "msi",
    "ntdll",
    "ole32",
    "oleaut32",
    "propsys",
    "rpcrt4",
    "secur32",
    "shell32",
    "user32",
    "version",
    "winmm",
    "ws2_32",
]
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
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        cwd=cwd,
        env=ENVIRONMENT,
        timeout=300,
        check=False,
    )
    printed = ran.stdout.decode(errors="replace")
    assert ran.returncode == code and "Traceback" not in printed, (arguments, ran.returncode, printed)
    return printed


def python(script: str, *arguments: str) -> bytes:
    """Runs a script in the folder's own Python, and returns its output."""
    ran = subprocess.run([*PYTHON, "-c", script, *arguments], capture_output=True, check=False)
    assert ran.returncode == 0, ran.stderr.decode(errors="replace")
    return ran.stdout


def status() -> dict[str, object]:
    printed = launch("status", SITE, "--json")
    result: dict[str, object] = json.JSONDecoder().raw_decode(printed, printed.index("{"))[0]
    return result


def every_dll_is_in_the_folder_or_in_windows() -> None:
    programs = [FOLDER / path for path in UNZIPPED if path.suffix in (".exe", ".dll", ".pyd")]
    known = {path.stem.lower() for path in programs if path.suffix == ".dll"} | set(WINDOWS_DLLS)
    needed = set()
    for path in programs:
        with pefile.PE(path, fast_load=True) as program:
            program.parse_data_directories(
                [pefile.DIRECTORY_ENTRY["IMAGE_DIRECTORY_ENTRY_IMPORT"]], True, True
            )
            imported = getattr(program, "DIRECTORY_ENTRY_IMPORT", ())
            needed |= {Path(entry.dll.decode().lower()).stem for entry in imported}
    assert "vcruntime140" in needed
    missing = {name for name in needed - known if not name.startswith("api-ms-win-")}
    assert not missing, missing


def a_test_goes_from_new_to_a_signed_act() -> None:
    model = str(FOLDER / "docs" / "examples" / "alarm-project.xml")
    started = launch("new", SITE, "--model", model, "--start", "01.01.2024", "--rule", "calibrated")
    assert "Испытание" in started, "the system's language"
    for day in range(10, 15):
        times = ("--detected", f"{day}.02.2024 8.30", "--restored", f"{day}.02.2024 12:00")
        launch("log", "failure", SITE, *times, "--element", "ИП 212-189", "--location", f"кімната {day}")
    decided = status()
    assert (decided["decision"], decided["verdict"]) == ("reject", "fails")
    # Wine names another zone with Moscow's offset, so only the offset can be checked.
    assert "+03:00" in str(decided["decided"]), "the system's zone"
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


def every_module_can_be_imported() -> None:
    files = (
        path for name in ("fieldlog", "engine") for path in (FOLDER / "packages" / name).rglob("[!_]*.py")
    )
    modules = [".".join(path.relative_to(FOLDER / "packages").with_suffix("").parts) for path in files]
    python("import sys\nfor name in sys.argv[1:]: __import__(name)", *modules)


def the_ui_draws_the_test() -> None:
    """Wine's console garbles a full-screen program, so the folder's own Python drives the UI without one."""
    script = """
import asyncio, sys
from fieldlog.journal.store import Journal
from fieldlog.tui.app import FieldlogApp
async def main():
    with Journal(author="trial") as journal:
        async with (app := FieldlogApp(journal)).run_test(size=(80, 24)) as pilot:
            await pilot.pause(3)
            sys.__stdout__.buffer.write(app.export_screenshot().encode())
asyncio.run(main())
"""
    screen = python(script).decode()
    assert "Rmin" in screen and "Склад" in screen


def a_small_console_is_enlarged_and_gets_its_code_page_back() -> None:
    """At the prompt that `commands.cmd` opens, a script notes the state of the console."""
    console = ctypes.windll.kernel32
    console.FreeConsole()
    assert console.AllocConsole()
    with io.FileIO(os.open("CONOUT$", os.O_RDWR), "w") as screen:
        handle = ctypes.c_void_p(msvcrt.get_osfhandle(screen.fileno()))
        console.SetConsoleWindowInfo(handle, True, (ctypes.c_short * 4)(0, 0, 59, 14))
        console.SetConsoleScreenBufferSize(handle, 60 | 300 << 16)
        console.GetConsoleScreenBufferInfo(handle, state := (ctypes.c_short * 11)())
        assert (console.GetConsoleOutputCP(), *state[5:9]) == (866, 0, 0, 59, 14), list(state)
        (WORK / "note.py").write_text(
            "import ctypes, os; console = ctypes.windll.kernel32\n"
            "print(console.GetConsoleCP(), console.GetConsoleOutputCP(), *os.get_terminal_size(), file=open('noted', 'w'))",
            encoding="utf-8",
        )
        subprocess.run(
            f'cmd /s /c ""{FOLDER / "commands.cmd"}""',
            input=f'"{Path(sys.executable).absolute()}" note.py\r\nexit\r\n'.encode(),
            stdout=screen,
            stderr=screen,
            cwd=WORK,
            env=ENVIRONMENT,
            check=False,
        )
        shown = ctypes.create_unicode_buffer(80 * 24 + 1)
        console.ReadConsoleOutputCharacterW(handle, shown, 80 * 24, 0, ctypes.byref(ctypes.c_ulong()))
    assert "вводить команды" in shown.value, shown.value
    noted = (WORK / "noted").read_text(encoding="utf-8").split()
    assert noted == ["65001", "65001", "80", "24"], noted
    assert (console.GetConsoleCP(), console.GetConsoleOutputCP()) == (866, 866)


def a_launcher_that_was_not_unzipped_says_so() -> None:
    # Explorer copies out only the file that was double-clicked in a zip.
    shutil.copy(FOLDER / "fieldlog.cmd", WORK)
    ran = subprocess.run("cmd /c fieldlog.cmd", input=b"\r\n", capture_output=True, cwd=WORK, check=False)
    (WORK / "fieldlog.cmd").unlink()
    assert ran.returncode == 1 and b"Unzip the whole folder" in ran.stdout, ran


def an_error_stays_on_screen_and_files_go_to_documents() -> None:
    # With no terminal the UI refuses to start, which stands for any error after a double-click.
    printed = launch(code=1, cwd=FOLDER, keys="\r\n")
    assert printed.startswith("Ошибка") and printed.endswith("... "), (
        "the prompt to press a key follows the error"
    )
    assert (user_documents_path() / "fieldlog").is_dir()


def a_file_that_is_held_open_is_named_as_the_cause() -> None:
    for name, command in (("акт.pdf", "act"), ("журнал.xlsx", "export")):
        before = (WORK / name).read_bytes()
        with (WORK / name).open("rb"):
            assert "is open in another program" in launch("--lang", "en", command, SITE, "-o", name, code=1)
        assert (WORK / name).read_bytes() == before
    assert not list(WORK.glob("*.part"))


def a_backup_is_restored_while_another_window_is_open() -> None:
    old = WORK / "старая.db"
    shutil.copy(DATABASE, old)
    launch("new", "Офис", "--mttf", "3458", "--start", "2024-01-01")
    launch("backup", "копия.db")
    shutil.copy(old, DATABASE)
    with closing(sqlite3.connect(DATABASE)) as window:
        before = window.execute("SELECT count(*) FROM revision").fetchall()
        launch("restore", "копия.db")
        assert window.execute("SELECT count(*) FROM revision").fetchall() > before, "the window sees it"
    launch("status", "Офис")
    launch("verify")


def a_damaged_database_is_replaced_only_once_its_window_is_closed() -> None:
    with DATABASE.open("r+b") as file:
        file.write(bytes(4096))
    damaged = DATABASE.read_bytes()
    with closing(sqlite3.connect(DATABASE)):
        assert "is open in another program" in launch("--lang", "en", "restore", "копия.db", code=1)
    assert DATABASE.read_bytes() == damaged
    launch("restore", "копия.db")
    launch("status", "Офис")


def sync_tells_its_own_file_from_a_copy() -> None:
    # Under Wine, drive Z: holds drive C: as well, as a mapped drive can hold a local folder.
    by_another_drive = os.environ["WINECONFIGDIR"].removeprefix("\\??\\") + "\\drive_c" + str(DATABASE)[2:]
    for name in (str(DATABASE).upper(), by_another_drive):
        assert "is the database in use" in launch("--lang", "en", "sync", name, code=1)
    shutil.copy2(DATABASE, WORK / "близнец.db")
    assert "Nothing new" in launch("--lang", "en", "sync", "близнец.db")


def the_servers_password_comes_from_pgpass_conf() -> None:
    server = urlsplit(os.environ["FIELDLOG_TEST_POSTGRES"])
    office = f"postgresql://{server.username}@{server.hostname}:{server.port}/office"
    assert r"%APPDATA%\postgresql\pgpass.conf" in launch("sync", office, code=1)
    PASSWORDS.parent.mkdir(exist_ok=True)
    PASSWORDS.write_text(f"{server.hostname}:{server.port}:*:{server.username}:{server.password}\n", "utf-8")
    launch("sync", office)
    assert str(status()["digest"]) in launch("--db", office, "status", SITE, "--json")


def legacy_code_pages_keep_the_words_and_the_json() -> None:
    """Without the launcher a pipe gets the system's cp1251. cp866 has to be asked for."""
    for code_page, choice in (
        ("cp1251", ""),
        ("cp866", "import sys; sys.stdout.reconfigure(encoding='cp866')"),
    ):
        script = f"{choice}\nfrom fieldlog.cli.main import main; main()"
        for language in ("ru", "uk"):
            text = python(script, "--lang", language, "status", SITE).decode(code_page)
            assert "Склад" in text and "?" not in text, text
        assert json.loads(python(script, "status", SITE, "--json"))["test"] == SITE


def a_closed_pipe_ends_quietly() -> None:
    command = [*PYTHON, "-m", "fieldlog", "status", SITE]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout and process.stderr
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def replacing_the_folder_leaves_the_data() -> None:
    global FOLDER
    before = status()["digest"]
    assert {path.relative_to(FOLDER) for path in FOLDER.rglob("*")} == UNZIPPED, "nothing is written there"
    FOLDER = FOLDER.rename(FOLDER.with_name("fieldlog новая"))
    assert status()["digest"] == before


if __name__ == "__main__":
    if DATABASE.exists() or PASSWORDS.exists():
        sys.exit(f"The trial would overwrite {DATABASE} or {PASSWORDS}. Run it as a new user.")
    for step in (
        every_dll_is_in_the_folder_or_in_windows,
        a_test_goes_from_new_to_a_signed_act,
        the_ui_draws_the_test,
        the_other_programs_and_libraries_work,
        every_module_can_be_imported,
        a_launcher_that_was_not_unzipped_says_so,
        an_error_stays_on_screen_and_files_go_to_documents,
        a_file_that_is_held_open_is_named_as_the_cause,
        a_backup_is_restored_while_another_window_is_open,
        a_damaged_database_is_replaced_only_once_its_window_is_closed,
        sync_tells_its_own_file_from_a_copy,
        the_servers_password_comes_from_pgpass_conf,
        legacy_code_pages_keep_the_words_and_the_json,
        a_closed_pipe_ends_quietly,
        a_small_console_is_enlarged_and_gets_its_code_page_back,
        replacing_the_folder_leaves_the_data,
    ):
        began = time.monotonic()
        step()
        print(f"ok: {step.__name__.replace('_', ' ')} ({time.monotonic() - began:.0f} s)", flush=True)
