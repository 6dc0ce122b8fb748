"""The commission's records: the details for the act, and the acts that were issued."""

import hashlib
from datetime import datetime
from typing import Annotated, Literal

from pydantic import Field

from fieldlog.i18n import N_
from fieldlog.records.base import MAX_HOURS, Instant, Name, Record, Shape, Text
from fieldlog.records.declaration import HIDDEN, shown
from fieldlog.text.numbers import LEAST_LIKELY_MTTF
from fieldlog.text.yes_no import YES_NO

Answer = Literal["yes", "no"] | None
_Mttf = Annotated[float, Field(gt=0, le=MAX_HOURS)]
Verdict = Literal["conforms", "fails", "pending"]


class Findings(Shape):
    """The parts of a result that the commission's conclusions are written for."""

    decision: Literal["accept", "reject", "continue"]
    verdict: Verdict
    breached: tuple[str, ...] = ()


class Conclusions(Shape):
    """The commission's own text with its outcome. They are one value, so that a merge cannot mix two pairs."""

    text: Text
    written_for: Findings


class Details(Record):
    """Everything on the act that the log does not give. A test has one, under `details_id`."""

    KIND = "details"
    LABEL = N_("Details for the act")
    VOIDABLE = False
    EVIDENCE = False

    system: Annotated[Text, shown(N_("System checked"))] = ""
    facility: Annotated[Text, shown(N_("Protected facility"))] = ""
    address: Annotated[Text, shown(N_("Address"))] = ""
    installer: Annotated[Text, shown(N_("Installer"))] = ""
    contractor: Annotated[Text, shown(N_("Service contractor"))] = ""
    design_documents: Annotated[Text, shown(N_("Design documents"))] = ""
    designer: Annotated[Text, shown(N_("Author of the design"))] = ""
    governed_by: Annotated[Text, shown(N_("Test governed by"))] = ""
    # For a test whose design model does not give them.
    required_mttf: Annotated[
        _Mttf | None, shown(N_("Required MTTF, h"), "number", least_likely=LEAST_LIKELY_MTTF)
    ] = None
    design_mttf: Annotated[
        _Mttf | None, shown(N_("MTTF in the design, h"), "number", least_likely=LEAST_LIKELY_MTTF)
    ] = None

    number: Annotated[str, Field(max_length=60), shown(N_("Act number"))] = ""
    place: Annotated[Text, shown(N_("Drawn up at"))] = ""
    date: Annotated[Instant | None, shown(N_("Date of the act"), "time")] = None
    copies: Annotated[Annotated[int, Field(ge=1, le=999)] | None, shown(N_("Number of copies"), "count")] = (
        None
    )
    chair: Annotated[Text, shown(N_("Chair (customer)"))] = ""
    service_member: Annotated[Text, shown(N_("Service company"))] = ""
    design_member: Annotated[Text, shown(N_("Design supervision"))] = ""
    other_members: Annotated[Text, shown(N_("Other members"))] = ""  # one on each line

    maintenance_done: Annotated[Answer, shown(N_("First maintenance done"), "choice", choices=YES_NO)] = None
    on_standby: Annotated[Answer, shown(N_("Sound and on standby"), "choice", choices=YES_NO)] = None
    staff_trained: Annotated[Answer, shown(N_("Staff trained"), "choice", choices=YES_NO)] = None
    kit_full: Annotated[Answer, shown(N_("Spares kit full"), "choice", choices=YES_NO)] = None
    documents_on_site: Annotated[Answer, shown(N_("Documents on site"), "choice", choices=YES_NO)] = None

    conclusions: Annotated[Conclusions | None, shown(N_("Conclusions"))] = None  # None follows the verdict
    recommendations: Annotated[Text, shown(N_("Recommendations"))] = ""


class PrintedAct(Record):
    """What was printed, word for word, so that no later record or version can change it."""

    VOIDABLE = False

    at: Instant
    digest: str
    number: str = ""
    dated: Instant | None = None  # the date printed on it, if one was given
    language: str = "en"
    verdict: Verdict = "pending"
    reserved: bool = False  # whether a reservation was open
    content: Annotated[str, HIDDEN] = ""  # a document of `fieldlog.documents.content`, as JSON

    @property
    def when(self) -> datetime:
        return self.at


class IssuedAct(PrintedAct):
    """An act of this test. It is left out of the digest, which it quotes."""

    KIND = "act"
    LABEL = N_("Issued act")

    # The newest revision of every record then held: with their ancestors, they give the digest.
    heads: Annotated[tuple[str, ...], HIDDEN]


class EarlierAct(PrintedAct):
    """A copy of the act of the test that this one repeats, which may not be in the same database."""

    KIND = "earlier-act"
    LABEL = N_("Earlier act")

    test_id: str
    test_name: Name


RECORDS: tuple[type[Record], ...] = (Details, IssuedAct, EarlierAct)


def details_id(test_id: str) -> str:
    """Returns the id of a test's details. Every computer gets the same one, so their details merge field by field."""
    return hashlib.sha256(f"{test_id} {Details.KIND}".encode()).hexdigest()[:32]
