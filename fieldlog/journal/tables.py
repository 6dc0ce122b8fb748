"""The tables of the current format. `migrations` creates them."""

from sqlalchemy import column, table
from sqlmodel import Field, SQLModel


class RevisionRow(SQLModel, table=True):
    __tablename__ = "revision"

    # The order of arrival in this database, without gaps. It is not part of the revision.
    seq: int = Field(primary_key=True)
    id: str
    test_id: str
    record_id: str
    kind: str
    parents: str
    changes: str
    author: str
    written: str
    reason: str
    batch: str


class SealRow(SQLModel, table=True):
    """One for each transaction: a hash of the previous seal and the ids added up to `seq`."""

    __tablename__ = "seal"

    seq: int = Field(primary_key=True)
    chain: str


REVISION = SQLModel.metadata.tables["revision"]
SEAL = SQLModel.metadata.tables["seal"]

# These two are plain tables, since each model class adds to the start-up of every command.
SYNC_ARRIVAL = table(
    "sync_arrival", *map(column, ("seq", "first_seq", "id", "author", "computer", "written"))
)
SYNC_LIMIT = table("sync_limit", column("seq"), column("tests"))
