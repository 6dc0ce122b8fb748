import pytest

from fieldlog import demo


@pytest.fixture
def examples(journal, set_clock):
    """The demo, on a Monday."""
    set_clock("2026-06-15 09:00")
    demo.fill(journal)
    return journal
