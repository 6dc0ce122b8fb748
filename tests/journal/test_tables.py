"""The SQLModel classes describe the tables that the migrations create."""

import pytest
from sqlalchemy import BigInteger, inspect
from sqlmodel import SQLModel, select

from fieldlog.journal.export_schema import PlainTable
from fieldlog.journal.tables import JournalTable, RevisionRow, SealRow, SyncLimit, add, fetch
from fieldlog.records.revision import Revision
from tests.journal.engines import revisions_of, sql
from tests.support import site_test

TABLES = JournalTable.metadata.tables


def test_every_migrated_table_has_a_class(journal):
    with journal.database.transaction() as connection:
        migrated = set(inspect(connection).get_table_names())
    assert migrated - {"fieldlog_format"} == TABLES.keys()


@pytest.mark.parametrize("name", sorted(TABLES))
def test_a_class_has_the_columns_of_its_migrated_table(journal, name):
    with journal.database.transaction() as connection:
        migrated = inspect(connection).get_columns(name)
        key = inspect(connection).get_pk_constraint(name)["constrained_columns"]
        integer = "INTEGER" if connection.dialect.name == "sqlite" else "BIGINT"
    assert key == TABLES[name].primary_key.columns.keys() == ["seq"]
    # SQLite reports its row id as nullable, though it never is.
    assert [
        (each["name"], str(each["type"]), each["nullable"] and each["name"] != "seq") for each in migrated
    ] == [
        (column.name, integer if isinstance(column.type, BigInteger) else "TEXT", column.nullable)
        for column in TABLES[name].columns
    ]


def test_a_saved_test_can_be_read_as_objects(journal):
    saved = revisions_of(site_test(journal))
    with journal.database.transaction() as connection:
        stored, seals = fetch(connection, select(RevisionRow)), fetch(connection, select(SealRow))
    assert [Revision(**row.model_dump(exclude={"seq"})) for row in stored] == saved
    assert [seal.seq for seal in seals] == [len(saved)]


def test_an_added_row_is_kept_or_undone_with_its_transaction(journal, database):
    with journal.database.transaction(write=True) as connection:
        add(connection, SyncLimit(seq=2**40, tests="[]"))
    with pytest.raises(KeyboardInterrupt), journal.database.transaction(write=True) as connection:
        add(connection, SyncLimit(seq=1, tests="null"))
        raise KeyboardInterrupt
    assert sql(database, "SELECT seq, tests FROM sync_limit") == [(2**40, "[]")]


def test_the_journal_and_the_export_each_have_their_own_metadata():
    assert not TABLES.keys() & PlainTable.metadata.tables.keys()
    assert not TABLES.keys() & SQLModel.metadata.tables.keys()
