from tests.changes.conftest import site  # noqa: F401
