"""Reading and appending revisions inside a transaction."""

import hashlib
from collections.abc import Iterable, Sequence

from sqlalchemy import Connection, bindparam, func, insert, select

from fieldlog.journal.tables import REVISION, SEAL
from fieldlog.records.revision import Revision
from fieldlog.records.settings import Settings

_CHUNK = 2000
_REVISIONS = select(*(REVISION.c[name] for name in Revision._fields)).where(
    REVISION.c.seq > bindparam("since")
)
_OF_TEST = _REVISIONS.where(REVISION.c.test_id == bindparam("test")).order_by(REVISION.c.seq)
_OF_SETTINGS = _REVISIONS.where(REVISION.c.kind == Settings.KIND).order_by(REVISION.c.seq)
_LAST_SEQ = select(func.coalesce(func.max(REVISION.c.seq), 0))


def last_seq(connection: Connection) -> int:
    seq: int = connection.execute(_LAST_SEQ).scalar_one()
    return seq


def of_test(connection: Connection, test_id: str, since: int = 0) -> list[Revision]:
    return list(map(Revision._make, connection.execute(_OF_TEST, {"test": test_id, "since": since}).all()))


def of_settings(connection: Connection, since: int = 0) -> list[Revision]:
    return list(map(Revision._make, connection.execute(_OF_SETTINGS, {"since": since}).all()))


def tests_changed(connection: Connection, since: int) -> set[str]:
    return set(connection.execute(select(REVISION.c.test_id).where(REVISION.c.seq > since)).scalars())


def next_chain(previous: str, revision_ids: Iterable[str]) -> str:
    return hashlib.sha256("\n".join((previous, *revision_ids)).encode()).hexdigest()


def append(connection: Connection, revisions: Sequence[Revision]) -> int:
    """Adds revisions and their seal, under the write lock. Returns the last `seq`."""
    seal = connection.execute(select(SEAL).order_by(SEAL.c.seq.desc()).limit(1)).first()
    # Numbering on from the seal keeps the gap that a deleted last row leaves.
    start = max(last_seq(connection), seal.seq if seal else 0)
    for offset in range(0, len(revisions), _CHUNK):
        numbered = enumerate(revisions[offset : offset + _CHUNK], start + offset + 1)
        connection.execute(
            insert(REVISION), [{"seq": seq, **revision._asdict()} for seq, revision in numbered]
        )
    end = start + len(revisions)
    if revisions:
        chain = next_chain(seal.chain if seal else "", (revision.id for revision in revisions))
        connection.execute(insert(SEAL), {"seq": end, "chain": chain})
    return end
