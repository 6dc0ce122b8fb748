"""What the commission adds to the log."""

import hashlib
from datetime import datetime
from typing import Annotated, Literal

from pydantic import Field

from fieldlog.i18n import N_
from fieldlog.records.base import Instant, Name, Record, Shape, Text

Answer = Literal["yes", "no"] | None
Verdict = Literal["conforms", "fails", "pending"]


class Outcome(Shape):
    """As much of a result as conclusions depend on."""

    decision: Literal["accept", "reject", "continue"]
    verdict: Verdict
    breached: tuple[str, ...] = ()


class Conclusions(Shape):
    """One value, so that no merge can pair a text with an outcome that it was not written for."""

    text: Text
    written_for: Outcome


class Details(Record):
    """Everything on the act that the log does not give. A test has one, under `details_id`."""

    KIND = "details"
    EVIDENCE = False

    system: Text = ""
    facility: Text = ""
    address: Text = ""
    installer: Text = ""
    design_documents: Text = ""
    designer: Text = ""
    governed_by: Text = ""

    number: Annotated[str, Field(max_length=60)] = ""
    place: Text = ""
    date: Instant | None = None
    copies: Annotated[int, Field(ge=1, le=999)] | None = None
    chair: Text = ""
    service_member: Text = ""
    design_member: Text = ""
    other_members: Text = ""  # one on each line

    maintenance_done: Answer = None
    on_standby: Answer = None
    staff_trained: Answer = None
    kit_full: Answer = None
    documents_on_site: Answer = None

    conclusions: Conclusions | None = None  # None follows the verdict
    recommendations: Text = ""


class PrintedAct(Record):
    """What was printed, word for word, so that no later record or version can change it."""

    at: Instant
    digest: str
    number: str = ""
    language: str = "en"
    verdict: Verdict = "pending"
    content: str = ""  # a document of `fieldlog.documents.content`, as JSON

    @property
    def when(self) -> datetime:
        return self.at


class IssuedAct(PrintedAct):
    """An act of this test. It is left out of the digest, which it quotes."""

    KIND = "act"

    # The newest revision of every record then held: with their ancestors, they give the digest.
    heads: tuple[str, ...]


class EarlierAct(PrintedAct):
    """A copy of the act of the test that this one repeats, which may not be in the same database."""

    KIND = "earlier-act"

    test_id: str
    test_name: Name


RECORDS: tuple[type[Record], ...] = (Details, IssuedAct, EarlierAct)

PAPERWORK_KIND_LABELS = {
    Details.KIND: N_("Details for the act"),
    IssuedAct.KIND: N_("Issued act"),
    EarlierAct.KIND: N_("Earlier act"),
}
DETAIL_LABELS = {
    "system": N_("System checked"),
    "facility": N_("Protected facility"),
    "address": N_("Address"),
    "installer": N_("Installer"),
    "design_documents": N_("Design documents"),
    "designer": N_("Author of the design"),
    "governed_by": N_("Test governed by"),
    "number": N_("Act number"),
    "place": N_("Drawn up at"),
    "date": N_("Date of the act"),
    "copies": N_("Number of copies"),
    "chair": N_("Chair (customer)"),
    "service_member": N_("Service company"),
    "design_member": N_("Design supervision"),
    "other_members": N_("Other members"),
    "maintenance_done": N_("First maintenance done"),
    "on_standby": N_("Sound and on standby"),
    "staff_trained": N_("Staff trained"),
    "kit_full": N_("Spares kit full"),
    "documents_on_site": N_("Documents on site"),
    "conclusions": N_("Conclusions"),
    "recommendations": N_("Recommendations"),
}


def details_id(test_id: str) -> str:
    """The same on every computer, so that details begun on two of them merge field by field."""
    return hashlib.sha256(f"{test_id} {Details.KIND}".encode()).hexdigest()[:32]
