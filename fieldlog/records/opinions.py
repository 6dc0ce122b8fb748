"""What members of the commission say about a result. Who said it, and when, is in the record's revision."""

from typing import Annotated

from fieldlog.i18n import N_
from fieldlog.records.base import Name, Record, Text
from fieldlog.records.declaration import HIDDEN, shown


class Agreement(Record):
    """Agrees to one reservation. Its revision holds the reason."""

    KIND = "agreement"
    LABEL = N_("Agreement to a reservation")

    code: Annotated[Name, shown(N_("Reservation"), typed=False)]
    # The keys of the grounds that its author saw. A ground that is not among them opens the reservation again.
    covers: Annotated[tuple[str, ...], HIDDEN]


class Dissent(Record):
    """A dissenting opinion, which the act prints."""

    KIND = "dissent"
    LABEL = N_("Dissenting opinion")

    text: Annotated[Text, shown(N_("Opinion"))]
