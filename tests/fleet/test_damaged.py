"""One damaged test hides no other, and is never left out in silence."""

import pytest

from fieldlog import api
from fieldlog.journal.store import Journal
from fieldlog.safety.backup import back_up, restore
from fieldlog.spreadsheets.export.all_tests import export_all
from tests.journal.engines import tamper
from tests.support import failure, start_test
from tests.ui import running

LEFT_OUT = "Left out, because a record is damaged or was altered: “Broken”."


@pytest.fixture(params=[1, 2], ids=["settings", "record"])
def backup(request, database, tmp_path):
    """A sound copy, made before a row of one of three tests was altered."""
    with Journal(database) as journal:
        for name in ("Broken", "Annex", "Depot"):
            start_test(journal, failure("2024-02-01"), name=name)
        path = back_up(journal, tmp_path / "sound.db")
    tamper(
        database, f"UPDATE revision SET changes = replace(changes, '202', '201') WHERE seq = {request.param}"
    )
    return path


def test_commands_give_the_other_tests_and_then_fail(fieldlog, database, backup, tmp_path):
    listed = fieldlog("status", "--json", code=1)
    assert ([each["test"] for each in listed.json], LEFT_OUT in listed.err) == (["Annex", "Depot"], True)
    for command in (["status", "--check"], ["status", "--search", "Depot"], ["fleet", "today"]):
        ran = fieldlog(*command, code=1)
        assert "Depot" in ran.out and LEFT_OUT in ran.err
    fieldlog("board", "-o", tmp_path / "board.html", code=1)
    page = (tmp_path / "board.html").read_text(encoding="utf-8")
    assert "Depot" in page and LEFT_OUT in page


def test_what_cannot_carry_the_warning_gives_all_tests_or_none(database, backup, tmp_path):
    with Journal(database) as journal, pytest.raises(api.UserError, match="damaged or was altered"):
        export_all(journal, tmp_path / "all.sqlite")
    assert not (tmp_path / "all.sqlite").exists()
    with pytest.raises(api.UserError, match="damaged or was altered"):
        api.statuses(db=database)


async def test_the_list_names_the_damaged_test_until_it_is_restored(database, backup):
    with Journal(database) as journal:
        async with running(journal) as ui:
            rows = ui.app.screen.table.rows
            assert sorted(row.name for row in rows.items) == ["Annex", "Depot"]
            assert LEFT_OUT in ui.flowing()
            restore(journal, backup)
            await ui.press("right", "left")
            assert sorted(row.name for row in rows.items) == ["Annex", "Broken", "Depot"]
            assert "Left out" not in ui.flowing()
