"""The five questions' names. The first screen needs these, and none of the code that answers them."""

from typing import NamedTuple

from fieldlog.i18n import N_


class Question(NamedTuple):
    tab: str
    title: str


QUESTIONS = {
    "today": Question(N_("Today"), N_("Where do I send someone today?")),
    "changes": Question(N_("Changes"), N_("What changed since last week?")),
    "contractors": Question(N_("Contractors"), N_("Which contractor is slow?")),
    "devices": Question(N_("Devices"), N_("Which devices really fail?")),
    "orders": Question(N_("Orders"), N_("What do I order?")),
}
