"""What the commission adds to the log."""

from datetime import datetime

from fieldlog.records.base import Instant, Record


class IssuedAct(Record):
    """An act as it was printed. It is left out of the digest, which it quotes."""

    KIND = "act"

    at: Instant
    digest: str
    # The newest revision of every record then held: with their ancestors, they give the digest.
    heads: tuple[str, ...]

    @property
    def when(self) -> datetime:
        return self.at


RECORDS: tuple[type[Record], ...] = (IssuedAct,)
