"""The journal's tables as SQLModel classes, and how to read and add their rows. `migrations` creates them.

A `table=True` class validates nothing, so in a damaged file any field can hold anything.
"""

from typing import Any

from sqlalchemy import Connection
from sqlalchemy.orm import registry
from sqlmodel import BigInteger, Field, Session, SQLModel


class JournalTable(SQLModel, registry=registry()):
    """Has its own metadata, apart from the export's and from that of any program that imports fieldlog."""

    seq: int = Field(primary_key=True, sa_type=BigInteger, sa_column_kwargs={"autoincrement": False})


class RevisionRow(JournalTable, table=True):
    """A `Revision`, numbered by `seq` in its order of arrival in this database, without gaps."""

    __tablename__ = "revision"

    id: str = Field(unique=True)
    test_id: str
    record_id: str
    kind: str
    parents: str
    changes: str
    author: str
    written: str
    reason: str
    batch: str


class SealRow(JournalTable, table=True):
    """One transaction: a hash of the previous seal and of the ids that it added, up to row `seq`."""

    __tablename__ = "seal"

    chain: str


class Arrival(JournalTable, table=True):
    """One sync into this database, which added the revisions from row `first_seq` to row `seq`."""

    __tablename__ = "sync_arrival"

    first_seq: int = Field(sa_type=BigInteger)
    id: str
    author: str
    computer: str
    written: str

    def __lt__(self, other: "Arrival") -> bool:
        return self.seq < other.seq


class SyncLimit(JournalTable, table=True):
    """One choice of the tests that a sync may bring here. The last row is in force."""

    __tablename__ = "sync_limit"

    tests: str  # a JSON list of test ids, or null for all


def fetch(connection: Connection, query: Any, **values: Any) -> list[Any]:
    """Returns all the results of one of sqlmodel's `select`s, given the values of its named parameters."""
    with Session(connection) as session:
        return list(session.exec(query, params=values).all())


def add(connection: Connection, row: JournalTable) -> None:
    """Inserts the row. It is committed with the rest of the connection's transaction."""
    with Session(connection) as session:
        session.add(row)
        session.flush()
