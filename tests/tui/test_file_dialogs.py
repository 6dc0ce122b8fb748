import pytest

from fieldlog.errors import UserError
from fieldlog.tui.kit import desktop
from fieldlog.tui.kit.file_dialogs import ReadForm, WriteForm, free_name, offer_to_open, safe_name
from tests.support import start_test
from tests.ui import option, running


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, journal):
    monkeypatch.chdir(tmp_path)
    start_test(journal)


async def open_write_form(ui):
    def write(path, _values):
        return path.write_text("new", encoding="utf-8")

    ui.app.push_screen(WriteForm("Write", "act.pdf", write, formats={"pdf": "PDF", "html": "HTML"}))
    await ui.settle()


async def test_a_file_is_replaced_only_on_purpose(journal, tmp_path):
    old = tmp_path / "act.html"
    old.write_text("old", encoding="utf-8")
    async with running(journal) as ui:
        await open_write_form(ui)
        await ui.press("right", "enter", "enter")
        assert "The file exists" in ui.text()
        await ui.press("enter", *option(1))
        assert old.read_text(encoding="utf-8") == "old"
        await ui.press("enter", *option(2))
    assert old.read_text(encoding="utf-8") == "new"


async def test_a_folder_or_a_bare_name_is_completed_and_an_unknown_format_is_refused(journal, tmp_path):
    (tmp_path / "stick").mkdir()
    async with running(journal) as ui:
        for typed in ("stick", "a 5.03", "b.txt"):
            await open_write_form(ui)
            await ui.fill(file=typed)
            await ui.save()
        assert "must end in .pdf, .html" in ui.text()
    assert {path.name for path in tmp_path.rglob("*.pdf")} == {"act.pdf", "a 5.03.pdf"}
    assert free_name("a 5.03", "pdf") == "a 5.03-2.pdf"
    assert safe_name('Цех: "1/2"') == "Цех- -1-2"


async def test_a_missing_or_unreadable_file_is_refused_at_its_field(journal):
    def read(path, _values):
        raise UserError("Not a model.")

    async with running(journal) as ui:
        ui.app.push_screen(ReadForm("Read", read, suffixes=[".xml"], suggested="nowhere"))
        await ui.settle()
        await ui.save()
        assert "no such file" in ui.text()
        await ui.fill(file="test.db")
        await ui.save()
        assert "Not a model." in ui.text()


async def test_reading_a_file_may_ask_a_question(journal):
    answers = []
    async with running(journal) as ui:
        form = ReadForm(
            "Read",
            lambda *_: form.ask("site", "Which?", "", {"b": "Site B"}),
            suffixes=[],
            suggested="test.db",
        )
        ui.app.push_screen(form, answers.append)
        await ui.settle()
        await ui.save()
        await ui.choose("Site B")
    assert answers == ["b"]


async def test_only_a_document_is_opened_and_only_on_a_desktop(journal, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(desktop, "_start", opened.append)
    async with running(journal) as ui:
        offer_to_open(ui.app, tmp_path / "act.pdf", "Done.")
        await ui.settle()
        assert "Done." in ui.text()
        assert "Open it" not in ui.text()
        with monkeypatch.context() as patched:
            patched.setattr(desktop, "has_desktop", lambda: True)
            desktop.open_document(tmp_path / "act.bat")
            offer_to_open(ui.app, tmp_path / "act.pdf")
            await ui.settle()
            await ui.choose("Open it")
    assert opened == [tmp_path / "act.pdf"]


def test_a_remote_login_has_no_desktop(monkeypatch):
    monkeypatch.setenv("SSH_TTY", "pts/1")
    assert not desktop.has_desktop()
