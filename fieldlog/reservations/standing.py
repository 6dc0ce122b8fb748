"""Which reservations stand, and which of them the commission has agreed to."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from fieldlog.errors import InvalidInput, UserError
from fieldlog.i18n import N_, _
from fieldlog.records.changes import Change, add
from fieldlog.records.history import LATE_AFTER, Edit, first_edit
from fieldlog.records.log import Entry
from fieldlog.records.opinions import Agreement
from fieldlog.reservations.reading import Ground, Reading, Rule, together
from fieldlog.reservations.readings import READINGS, REJECTED, later_failures
from fieldlog.text.names import in_a_sentence, one_line
from fieldlog.verdict.measurement import Measurement
from fieldlog.verdict.outcome import Outcome

# Otherwise a little of each kind would pass, where a lot of one does not.
COMBINED = Rule(
    "combined",
    N_("Several doubts together"),
    N_("Doubts that change nothing alone: {labels}. Taken together, {outcome}."),
)
LABELS = {rule.code: rule.label for rule in (*READINGS, COMBINED)}
_ASSURED = Outcome(assured=True)


@dataclass(frozen=True, slots=True)
class Reservation:
    """Its words are in the language that was in force when the test was assessed."""

    rule: Rule
    outcome: Outcome  # the reading's
    grounds: Sequence[Ground]
    finding: str  # what it rests on, and how the test would stand otherwise
    agreed: Edit | None

    @property
    def code(self) -> str:
        return self.rule.code

    @property
    def record_ids(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(ground.edit.entry.id for ground in self.grounds if ground.edit))

    @property
    def sentence(self) -> str:
        """The finding with its way out."""
        return f"{self.finding} {_(self.rule.way_out or N_('The commission decides whether to agree.'))}"


def reservations(result: Measurement) -> Iterator[Reservation]:
    """Yields those that stand, agreed or not."""
    actual, harmless = result.outcome.rank, {}
    # What a reading supposes may come after the acceptance, where only the whole log can show it.
    on_whole_log = actual >= _ASSURED.rank and not later_failures(result).grounds

    def weighed(rule: Rule, reading: Reading) -> Reservation | None:
        outcome, crosses = reading.outcome_for(result)
        if outcome.rank < actual or (rule.either_way and outcome.rank > actual):
            return _reservation(rule, reading, outcome, _in_words(outcome), result)
        if crosses and on_whole_log:
            return _reservation(
                rule, reading, REJECTED, _("the whole log would cross the reject line"), result
            )
        return None

    for rule, read in READINGS.items():
        # Nothing is worse than failing.
        if (actual or rule.either_way) and (reading := read(result)).grounds:
            if found := weighed(rule, reading):
                yield found
            elif not reading.outcome:
                harmless[in_a_sentence(_(rule.label))] = reading
    if actual and len(harmless) > 1:
        reading = replace(together(list(harmless.values())), words={"labels": "; ".join(harmless)})
        if found := weighed(COMBINED, reading):
            yield found


def agreements(standing: Sequence[Reservation], codes: Collection[str], reason: str) -> list[Change]:
    """Returns the changes that agree to these open reservations, or to all the open ones if none is named."""
    if not reason.strip():
        raise InvalidInput.at("reason", _("Give a reason. The act prints it, with your name."))
    if absent := [code for code in codes if code not in [each.code for each in standing]]:
        message = _("No reservation “{code}” stands. Those that do: {codes}.")
        raise UserError(
            message.format(code=absent[0], codes=", ".join(each.code for each in standing) or "—")
        )
    chosen = [each for each in standing if not each.agreed and (each.code in codes or not codes)]
    records = (
        Agreement(code=each.code, covers=tuple(ground.key for ground in each.grounds)) for each in chosen
    )
    return [replace(add(record), reason=reason.strip()) for record in records]


def _reservation(
    rule: Rule, reading: Reading, outcome: Outcome, in_words: str, result: Measurement
) -> Reservation:
    words = {"count": len(reading.grounds), **reading.words, "outcome": in_words}
    agreed = [
        first_edit(entry)
        for entry in result.log.of(Agreement)
        if entry.record.code == rule.code and _covers(entry, reading.grounds)
    ]
    finding = one_line(_(rule.sentence).format(**words))
    rule = rule._replace(way_out=reading.way_out or rule.way_out)
    return Reservation(rule, outcome, reading.grounds, finding, agreed[-1] if agreed else None)


def _covers(agreement: Entry[Agreement], grounds: Sequence[Ground]) -> bool:
    """It covers what its author saw, and a week more of a silence or gap that was still going on."""
    seen, reach = set(agreement.record.covers), first_edit(agreement).written + LATE_AFTER
    return all(each.key in seen and (each.until is None or each.until <= reach) for each in grounds)


def _in_words(outcome: Outcome) -> str:
    if outcome.decision == "continue":
        return _("acceptance would be assured") if outcome.assured else _("the test would be undecided")
    if outcome.decision == "reject":
        return _("the MTTF would be rejected")
    return {
        "fails": _("the installation would fail a limit"),
        "pending": _("a limit would be undecided"),
        "conforms": _("the installation would conform"),
    }[outcome.verdict]
