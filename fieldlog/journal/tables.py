"""The tables of the current format. `migrations` creates them."""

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


class SyncArrivalRow(SQLModel, table=True):
    """One for each sync that added the rows from `first_seq` to `seq`."""

    __tablename__ = "sync_arrival"

    seq: int = Field(primary_key=True)
    first_seq: int
    id: str
    author: str
    computer: str
    written: str


class SyncLimitRow(SQLModel, table=True):
    """The last row holds a JSON list of the tests chosen for this database, or null for all."""

    __tablename__ = "sync_limit"

    seq: int = Field(primary_key=True)
    tests: str


REVISION = SQLModel.metadata.tables["revision"]
SEAL = SQLModel.metadata.tables["seal"]
SYNC_ARRIVAL = SQLModel.metadata.tables["sync_arrival"]
SYNC_LIMIT = SQLModel.metadata.tables["sync_limit"]
