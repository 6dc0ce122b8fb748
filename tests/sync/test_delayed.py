"""Which older entries a sync brought in a period, on both engines."""

import pytest

from fieldlog.journal.local import older_ids_synced_in
from tests.support import at, failure


@pytest.fixture
def database(office):
    return office


def test_only_what_was_written_before_the_period_and_synced_within_it(laptops, set_clock):
    set_clock("2024-06-01")
    old = laptops.add(laptops.boris, failure("2024-05-30"))
    laptops.add(laptops.anna, failure("2024-05-20"))
    set_clock("2024-06-11")
    laptops.add(laptops.boris, failure("2024-06-10"))
    log, office = laptops.sync(), laptops.anna.database
    assert older_ids_synced_in(office, at("2024-06-05"), None) == {log.id: {log.entries[old].revisions[0].id}}
    assert older_ids_synced_in(office, at("2024-06-05"), at("2024-06-10")) == {}
    assert older_ids_synced_in(office, at("2024-06-12"), None) == {}
