"""The one table of warnings."""

import re

from fieldlog.notices import Code
from tests.support import ROOT


def test_every_warning_that_is_raised_is_in_the_table_with_a_wording_for_the_act():
    sources = (path.read_text(encoding="utf-8") for path in (ROOT / "fieldlog").rglob("*.py"))
    raised = {first for source in sources for first in re.findall(r"\bNotice\(\s*([^,)]+),", source)}
    assert raised == {f"Code.{code.name}" for code in Code if code.finding}
