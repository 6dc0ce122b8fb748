"""Where a test stands. Whatever asks whether the result has changed compares two of these."""

from typing import Literal, NamedTuple

from fieldlog.i18n import N_, _

Decision = Literal["accept", "reject", "continue"]
Verdict = Literal["conforms", "fails", "pending"]

DECISIONS = {"accept": N_("ACCEPT"), "reject": N_("REJECT"), "continue": N_("CONTINUE")}
VERDICTS = {"conforms": N_("conforms"), "fails": N_("fails"), "pending": N_("pending")}


class Outcome(NamedTuple):
    decision: Decision = "continue"
    assured: bool = False
    verdict: Verdict = "pending"

    @property
    def word(self) -> str:
        return _("ASSURED") if self.assured else _(DECISIONS[self.decision])

    def __str__(self) -> str:
        text = f"{_(DECISIONS[self.decision])} ({_(VERDICTS[self.verdict])})"
        return _("{outcome}, with acceptance assured").format(outcome=text) if self.assured else text
