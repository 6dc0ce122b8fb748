"""What do I order? What would refill every kit that has fallen to its threshold, summed by part."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from fieldlog.assessment.result import Assessment
from fieldlog.errors import UserError
from fieldlog.fleet.answer import Answer, Heading, Line
from fieldlog.fleet.spellings import by_name
from fieldlog.i18n import _
from fieldlog.records.paperwork_edits import details_of
from fieldlog.text.names import alphabetical, name_key


class Need(NamedTuple):
    """One part that one site should order."""

    element: str
    test: str
    quantity: int
    stock: int
    contractor: str
    address: str


@dataclass(frozen=True, slots=True)
class Order:
    element: str
    needs: tuple[Need, ...]  # by the test's name

    @property
    def quantity(self) -> int:
        return sum(need.quantity for need in self.needs)

    @property
    def run_out(self) -> int:
        """The number of sites that have none left."""
        return sum(need.stock <= 0 for need in self.needs)

    @property
    def sites(self) -> str:
        return "; ".join(f"{need.test} × {need.quantity}" for need in self.needs)


def needs_of(result: Assessment) -> list[Need]:
    """Returns what one test should order. A closed test orders nothing, and an open order is not repeated."""
    details = details_of(result.log)
    return [
        Need(spare.element, result.log.name, spare.to_order, spare.stock, details.contractor, details.address)
        for spare in result.to_reorder
        if spare.to_order and not result.closed
    ]


def order_list(needs: Iterable[Need]) -> list[Order]:
    """Returns one order for each part, by name."""
    in_order = sorted(needs, key=lambda need: alphabetical(need.test))
    orders = (Order(name, tuple(own)) for name, own in by_name((need.element, need) for need in in_order))
    return sorted(orders, key=lambda order: alphabetical(order.element))


def orders_answer(orders: Sequence[Order]) -> Answer:
    headings = (
        Heading(_("Part"), "name"),
        Heading(_("Quantity"), "number"),
        Heading(_("Sites"), "number"),
        Heading(_("None left at"), "number"),
        Heading(_("For")),
    )
    lines = [
        Line(
            name_key(order.element),
            (
                order.element,
                str(order.quantity),
                str(len(order.needs)),
                str(order.run_out or ""),
                order.sites,
            ),
            f"{order.element}: {order.sites}",
            tone="bad" if order.run_out else "plain",
        )
        for order in orders
    ]
    summary = _("Parts to order: {parts}. Pieces: {pieces}. Sites: {sites}.").format(
        parts=len(orders),
        pieces=sum(order.quantity for order in orders),
        sites=len({need.test for order in orders for need in order.needs}),
    )
    note = _(
        "A part is listed once its stock has fallen to the threshold, in the quantity that refills the kit. "
        "It leaves the list when the order is logged at its site."
    )
    return Answer(summary if orders else _("Nothing needs ordering."), headings, lines, [note])


def check_order_name(path: Path) -> None:
    if path.suffix.lower() not in (".xlsx", ".csv"):
        raise UserError(_("The order list is a spreadsheet. End the name in .xlsx or .csv."))


def order_sheets(orders: Sequence[Order]) -> list[tuple[str, list[str], list[list[str | int]]]]:
    """Returns the name, headers and rows of two sheets: one for the supplier, and one for the deliveries."""
    by_part: list[list[str | int]] = [[order.element, order.quantity, order.sites] for order in orders]
    by_site: list[list[str | int]] = [
        [need.test, order.element, need.quantity, need.stock, need.contractor, need.address]
        for order in orders
        for need in order.needs
    ]
    by_site.sort(key=lambda row: alphabetical(str(row[0])))
    site_headers = [_("Test"), _("Part"), _("Quantity"), _("In stock"), _("Contractor"), _("Address")]
    return [
        (_("By part"), [_("Part"), _("Quantity"), _("For")], by_part),
        (_("By site"), site_headers, by_site),
    ]
