import pytest

from tests.support import SITE_LIMITS, start_test


@pytest.fixture
def site(journal):
    """A journal with the empty test "Site", which started on 2024-01-01 in Kyiv."""
    start_test(journal, **SITE_LIMITS)
    return journal
