"""Where a test stands. Whatever asks whether the result has changed compares two of these."""

from typing import Literal, NamedTuple

from fieldlog.i18n import N_, _

Decision = Literal["accept", "reject", "continue"]
Verdict = Literal["conforms", "fails", "pending"]

DECISIONS = {"accept": N_("ACCEPT"), "reject": N_("REJECT"), "continue": N_("CONTINUE")}
VERDICTS = {"conforms": N_("conforms"), "fails": N_("fails"), "pending": N_("pending")}


def verdict_words(verdict: Verdict, reserved: bool) -> str:
    """Returns the verdict as people are shown it. “Conforms” never stands alone while a reservation is open."""
    return _("conforms, with reservations") if reserved and verdict == "conforms" else _(VERDICTS[verdict])


class Outcome(NamedTuple):
    decision: Decision = "continue"
    assured: bool = False
    verdict: Verdict = "pending"

    @property
    def word(self) -> str:
        return _("ASSURED") if self.assured else _(DECISIONS[self.decision])

    @property
    def rank(self) -> int:
        """From worst to best: fails, pending, pending but accepted or assured, conforms."""
        if self.verdict == "pending":
            return 2 if self.assured or self.decision == "accept" else 1
        return 3 if self.verdict == "conforms" else 0

    def text(self, reserved: bool = False) -> str:
        return f"{self.word} ({verdict_words(self.verdict, reserved)})"
