from tests.sync.conftest import laptops

__all__ = ["laptops"]
