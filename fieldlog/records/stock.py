"""Stock is never stored: it is what the movements add up to."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from itertools import groupby
from typing import NamedTuple

from fieldlog.records.log import Entry
from fieldlog.records.logged import Movement
from fieldlog.text.names import name_key


class Line(NamedTuple):
    entry: Entry[Movement]
    stock: int  # after the movement
    second_order: bool  # an order placed while another was wholly undelivered
    waited: float | None  # for a receipt: hours since the order, or since stock reached the threshold


@dataclass(slots=True)
class Shelf:
    """One element's spares, as its movements are applied in order."""

    element: str
    size: int | None = None
    threshold: int | None = None
    stock: int = 0
    ordered: datetime | None = None
    outstanding: int = 0
    part_delivered: bool = False
    low_since: datetime | None = None
    # Since when a receipt is awaited: the order, or else reaching the threshold. Setting the kit anew is no receipt.
    waiting_since: datetime | None = None
    kit_added: int = 0  # by how many the latest kit raised the stock
    order_delays: list[tuple[Entry[Movement], float]] = field(
        default_factory=list
    )  # hours awaited before each
    lines: list[Line] = field(default_factory=list)

    @property
    def is_low(self) -> bool:
        return self.threshold is not None and self.stock <= self.threshold

    def apply(self, entry: Entry[Movement]) -> None:
        movement = entry.record
        second_order, waited = False, None
        match movement.movement:
            case "kit":
                self.kit_added = max(1, movement.quantity - self.stock)
                self.size = self.stock = movement.quantity
                self.threshold = movement.threshold
                self.ordered, self.outstanding = None, 0
            case "withdrawal":
                self.stock -= movement.quantity
            case "order":
                if self.waiting_since:
                    self.order_delays.append(
                        (entry, (movement.time - self.waiting_since).total_seconds() / 3600)
                    )
                second_order = self.ordered is not None and not self.part_delivered
                self.ordered, self.outstanding, self.part_delivered = movement.time, movement.quantity, False
            case "receipt":
                if since := self.waiting_since:
                    waited = (movement.time - since).total_seconds() / 3600
                self.stock += movement.quantity
                self.outstanding -= movement.quantity
                self.part_delivered = True
                if self.outstanding <= 0 or (self.size is not None and self.stock >= self.size):
                    self.ordered, self.outstanding = None, 0
        self.low_since = (self.low_since or movement.time) if self.is_low else None
        awaited = None if movement.movement == "receipt" else self.waiting_since
        self.waiting_since = self.ordered or awaited or self.low_since
        self.lines.append(Line(entry, self.stock, second_order, waited))


def replay(movements: Iterable[Entry[Movement]]) -> list[Shelf]:
    """Returns each element's shelf after `movements`, given in order of time. Outside parts are on no shelf."""
    by_element: dict[str, list[Entry[Movement]]] = {}
    for entry in movements:
        if entry.record.movement != "outside":
            by_element.setdefault(name_key(entry.record.element), []).append(entry)
    shelves = []
    for entries in by_element.values():
        shelf = Shelf(entries[0].record.element)
        for entry in _untied(entries, shelf):
            shelf.apply(entry)
        shelves.append(shelf)
    return shelves


def _untied(entries: list[Entry[Movement]], shelf: Shelf) -> Iterator[Entry[Movement]]:
    """Orders movements with the same time: as entered, but a withdrawal or order goes after the receipt it needs."""
    for _time, tied in groupby(entries, key=lambda entry: entry.record.time):
        waiting = []
        for entry in tied:
            movement = entry.record
            short = movement.movement == "withdrawal" and movement.quantity > shelf.stock
            if short or (movement.movement == "order" and shelf.ordered is not None):
                waiting.append(entry)
            else:
                yield entry
        yield from waiting
