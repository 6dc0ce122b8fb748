from tests.spreadsheets.conftest import site

__all__ = ["site"]
