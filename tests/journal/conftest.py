import pytest

from tests.journal.engines import ENGINES, empty_database


@pytest.fixture(params=ENGINES)
def database(request, tmp_path):
    """Every test here that takes `database`, `journal` or `fieldlog` runs on both engines."""
    with empty_database(request.param, tmp_path / "test.db") as location:
        yield location
