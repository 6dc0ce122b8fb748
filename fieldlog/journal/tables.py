"""The tables of the current format, as queries name them. `migrations` creates them.

These are plain SQLAlchemy tables, because loading the ORM would add a sixth to the start of every
command, and no row here is ever an object. The SQLModel classes are in `export_schema`.
"""

from sqlalchemy import BigInteger, Column, MetaData, Table, Text, column, table

from fieldlog.records.revision import Revision

_METADATA = MetaData()

# `seq` is the order of arrival in this database, without gaps. It is not part of the revision.
REVISION = Table(
    "revision",
    _METADATA,
    Column("seq", BigInteger, primary_key=True, autoincrement=False),
    *(Column(name, Text) for name in Revision._fields),
)
# One row for each transaction: a hash of the previous seal and the ids added up to `seq`.
SEAL = Table(
    "seal", _METADATA, Column("seq", BigInteger, primary_key=True, autoincrement=False), Column("chain", Text)
)
SYNC_ARRIVAL = table(
    "sync_arrival", *map(column, ("seq", "first_seq", "id", "author", "computer", "written"))
)
SYNC_LIMIT = table("sync_limit", column("seq"), column("tests"))
