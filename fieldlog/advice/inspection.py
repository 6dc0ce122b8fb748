"""Whether checking the stored spares is worth it."""

from math import fsum

from engine.advice.inspection import Inspection, sound_after_storage
from fieldlog.advice.history import stored_lots
from fieldlog.advice.inputs import SMALLEST, Input, Section
from fieldlog.advice.json_shapes import InspectionFigures
from fieldlog.advice.model import AdviceModel, Known, needed, placeholder_costs
from fieldlog.advice.result import FigureTable, ModelOutput
from fieldlog.assessment.result import Assessment
from fieldlog.errors import InvalidInput
from fieldlog.i18n import N_, _
from fieldlog.text.names import name_key
from fieldlog.text.numbers import format_chance, format_percent, format_signed, format_significant

_CHECK = (
    Input("metrology", N_("Instrument's metrological factor"), 0.7, "chance", N_("Kz, usually 0.6 to 0.8.")),
    Input("instrument_sound", N_("Chance the instrument is sound"), 0.99, "chance"),
    Input("unharmed", N_("Chance the check does no harm"), 0.99, "chance"),
    Input("restorable", N_("Chance a faulty item is restored"), 0.9, "chance"),
    Input("skill", N_("Staff skill, 0 to 1"), 0.95, "chance"),
    Input(
        "conditions", N_("Outside conditions, 0 to 1"), 0.95, "chance", N_("1 if nothing outside interferes.")
    ),
)
_COSTS = (
    Input("cost", N_("Cost of checking an item"), 50),
    Input("benefit", N_("Benefit of a sound item"), 1000),
    Input("loss", N_("Loss from a faulty item"), 3000),
    Input(
        "running_cost",
        N_("Running cost of an item"),
        0,
        hint=N_("The same with or without the check, so it never changes the answer."),
    ),
)
_SPARES = (
    Input(
        "sound",
        N_("Chance a stored item is sound"),
        kind="chance",
        hint=N_("Without it, it follows from the time in store and the MTTF in store."),
        logged=True,
        example=0.85,
    ),
    Input("stored_hours", N_("Time in store, h"), kind="hours", logged=True),
    Input("storage_mttf", N_("MTTF in store, h"), 600_000, "hours", least=SMALLEST, in_example=False),
    Input("items", N_("Items in store"), 1, "count", least=1, logged=True, example=20),
    Input("element", N_("Only this element of the log"), kind="text"),
)


def _observe(known: Known, result: Assessment) -> None:
    ledger = result.ledger
    if element := known["element"]:
        ledger = tuple(line for line in ledger if name_key(line.entry.record.element) == name_key(element))
        if not ledger:
            message = _("{input}: The log has no spares named “{name}”. It has: {names}.")
            names = ", ".join(spare.element for spare in result.spares) or "—"
            raise InvalidInput.at(
                "element", message.format(input=known.inputs["element"].title, name=element, names=names)
            )
    lots = stored_lots(ledger, result.at)
    if items := sum(quantity for quantity, _hours in lots):
        mean_hours = fsum(quantity * stored for quantity, stored in lots) / items
        known.observe("items", items, len(ledger), estimate=False)
        known.observe("stored_hours", mean_hours, len(ledger), estimate=False)


def _sound(known: Known) -> float:
    if not known.assessment:
        known.ignore("element")
    if known["sound"] is not None:
        known.ignore("stored_hours")
        known.ignore("storage_mttf")
        return float(known["sound"])
    if known["stored_hours"] is None:
        raise InvalidInput([needed(known.inputs["sound"], known.assessment)])
    if known.source("storage_mttf") == "default":
        message = _(
            "A log does not show how spares fail in store, so the MTTF in store is only an example. Give it, or the chance that a stored item is sound."
        )
        known.warn("example_storage_mttf", message)
    return sound_after_storage(known["stored_hours"], known["storage_mttf"])


def _find(known: Known) -> ModelOutput:
    check = Inspection(_sound(known), **known.pick(*(each.name for each in (*_CHECK, *_COSTS))))
    without, with_check = check.effect(check.sound), check.effect(check.sound_after) - check.cost
    total_gain = known["items"] * (check.break_even_cost - check.cost)
    comparison = [
        (_("Chance that an item is sound"), format_chance(check.sound), format_chance(check.sound_after)),
        (_("Economic effect of an item"), format_significant(without), format_significant(with_check)),
    ]
    summary = [
        (_("Break-even cost of checking an item"), format_significant(check.break_even_cost)),
        (_("Gain from checking all items"), format_signed(total_gain, 4)),
        (_("A check helps if the chance is below"), format_chance(check.helps_below)),
    ]
    return ModelOutput(
        answer=_answer(check),
        figures=InspectionFigures(
            helps=check.helps,
            pays=check.pays,
            break_even_cost=check.break_even_cost,
            sound_before=check.sound,
            sound_after=check.sound_after,
            helps_below=check.helps_below,
            effect_without=without,
            effect_with=with_check,
            total_gain=total_gain,
        ),
        tables=[
            FigureTable(("", _("Without a check"), _("With a check")), comparison),
            FigureTable(("", _("Value")), summary),
        ],
        warnings=placeholder_costs(known, ("cost", "benefit", "loss")) if check.helps else [],
        assumptions=[
            _("One check of each item, all items alike."),
            _(
                "A sound item that the check harms or misjudges is sent for restoration like a faulty one, and may be lost."
            ),
            _("Items fail in store at a constant rate, and the oldest is taken first."),
        ][: 3 if known["sound"] is None else 2],
    )


def _answer(check: Inspection) -> str:
    if check.pays:
        answer = _(
            "Checking the stored spares helps and pays: the chance that one is sound rises from {before} to {after}, which is worth up to {break_even} an item against a cost of {cost}."
        )
    elif check.helps:
        answer = _(
            "Checking the stored spares helps but does not pay: the chance that one is sound rises from {before} to {after}, which is worth only {break_even} an item against a cost of {cost}."
        )
    else:
        answer = _(
            "Checking the stored spares does not help, so it pays at no price: the chance that one is sound is {before} before and {after} after."
        )
    return answer.format(
        before=format_percent(check.sound),
        after=format_percent(check.sound_after),
        break_even=format_significant(check.break_even_cost),
        cost=format_significant(check.cost),
    )


INSPECTION = AdviceModel(
    "inspection",
    N_("Inspection of spares"),
    N_("Whether checking the stored spares helps and pays."),
    (
        Section(N_("Stored spares"), _SPARES),
        Section(N_("The check"), _CHECK),
        Section(N_("Costs"), _COSTS),
    ),
    _observe,
    _find,
)
