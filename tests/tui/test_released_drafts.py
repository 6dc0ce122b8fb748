"""What was typed into a form of 0.1.0 and not saved is still offered."""

import pytest

from fieldlog.tui.kit.drafts import FormDraft
from tests.support import start_test
from tests.ui import running


@pytest.mark.parametrize(
    ("key", "kind", "field"),
    [("f2", "failure", "element"), ("f6", "work", "note"), ("f7", "movement", "element")],
)
async def test_a_draft_is_found_under_its_released_name(journal, key, kind, field):
    log = start_test(journal)
    FormDraft(journal.location, f"{kind}:{log.id}:[]").keep("Form", {field: "left overnight"})
    async with running(journal) as ui:
        await ui.press(key)
        assert "left overnight" in ui.text()
