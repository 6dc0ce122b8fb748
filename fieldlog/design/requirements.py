"""A whole design in a few figures, held against requirements or against another design."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from engine.design import lifetime
from engine.design.figures import DEFAULT_STEP, figures
from engine.design.model import Model, walk
from engine.design.readiness import Duty, readiness
from engine.design.tree import Case, select
from engine.errors import DomainError
from fieldlog.design.refusals import worded
from fieldlog.design.results import Grid, chance, hours
from fieldlog.errors import InvalidInput
from fieldlog.i18n import N_, _
from fieldlog.records.declaration import FieldSpec
from fieldlog.text.numbers import format_exact, format_number, not_a_chance

# The usual minimum of readiness for an alarm, by kind of system.
USUAL_READINESS = {"alarm": 0.8, "warning": 0.8, "suppression": 0.9}
SYSTEMS = {
    "alarm": N_("fire alarm"),
    "warning": N_("evacuation warning"),
    "suppression": N_("fire suppression"),
}

FIGURES = {
    "readiness": N_("Readiness for an alarm"),
    "p_period": N_("No failure in a period, P(Tm)"),
    "k_availability": N_("Availability K"),
    "k_spares": N_("Spares availability"),
    "mttf": N_("Standby MTTF, h"),
    "mttf_without_spares": N_("MTTF without spares, h"),
    "mttr": N_("Restoration (MTTR), h"),
    "service_life": N_("Service life (Tlim), h"),
    "service_life_p10": N_("Service life to P = 0.1, h"),
    "period": N_("Maintenance period, h"),
    "spares": N_("Spares in the kit"),
}
_CHANCES = ("readiness", "p_period", "k_availability", "k_spares")

ALARM_HOURS = FieldSpec("alarm_hours", N_("Length of an alarm, h"), "hours")
DUTY_FIELDS = (
    FieldSpec("system", N_("Kind of system"), "choice", required=True, choices=SYSTEMS),
    FieldSpec("min_readiness", N_("Least readiness for an alarm"), "fraction"),
    ALARM_HOURS,
)
OTHER_FIELDS = (
    FieldSpec("min_p_period", N_("Least P(Tm)"), "fraction"),
    FieldSpec("min_k_availability", N_("Least availability K"), "fraction"),
    FieldSpec("min_k_spares", N_("Least spares availability"), "fraction"),
    FieldSpec("min_mttf", N_("Least MTTF, h"), "number"),
    FieldSpec("max_mttr", N_("Most MTTR, h"), "hours"),
    FieldSpec("min_service_life", N_("Least service life, h"), "number"),
)

Summary = dict[str, float | None]  # by the keys of FIGURES


@dataclass(frozen=True, slots=True)
class Requirements:
    duty: Duty
    bounds: Mapping[str, float]  # by field name; min_readiness is always there

    @property
    def readiness(self) -> float:
        return self.bounds["min_readiness"]


class Check(NamedTuple):
    figure: str
    value: float | None
    bound: float
    is_maximum: bool

    @property
    def met(self) -> bool:
        """A figure that the design does not give meets nothing."""
        if self.value is None:
            return False
        return self.value <= self.bound if self.is_maximum else self.value >= self.bound


def requirements(values: Mapping[str, object], *, textbook_spares: bool = False) -> Requirements:
    """From the values of DUTY_FIELDS and OTHER_FIELDS. Readiness defaults to the usual one for the system."""
    numbers = {"min_readiness": USUAL_READINESS[str(values.get("system", "alarm"))], "alarm_hours": 1.0}
    for spec in (*DUTY_FIELDS, *OTHER_FIELDS):
        if isinstance(value := values.get(spec.name), int | float):
            if spec.type == "fraction" and not 0 < value < 1:
                raise InvalidInput.at(spec.name, f"{_(spec.label)}: {not_a_chance(format_exact(value))}")
            if not 0 <= value <= 1e12:
                message = _("{name} must be from {least} to {most}.")
                raise InvalidInput.at(spec.name, message.format(name=_(spec.label), least=0, most=10**12))
            numbers[spec.name] = value
    return Requirements(Duty(numbers.pop("alarm_hours"), textbook_spares), numbers)


def summary(model: Model, duty: Duty, step: float = DEFAULT_STEP) -> Summary:
    standby, textbook = model.mode_indexes[0], duty.textbook_spares
    with worded():
        root = figures(select(model, Case(standby, textbook_spares=textbook)), step=step)[0]
        life, life_p10 = _service_life(
            model, Case(standby, permanent_only=True, textbook_spares=textbook), step
        )
        return {
            "readiness": readiness(model, duty) if root.period else None,
            "p_period": root.p_period,
            "k_availability": root.k_availability,
            "k_spares": root.k_spares,
            "mttf": root.mttf,
            "mttf_without_spares": mttf_without_spares(model, Case(standby)),
            "mttr": root.mttr,
            "service_life": life,
            "service_life_p10": life_p10,
            "period": root.period,
            "spares": sum(node.kit for _address, node in walk(model.root)),
        }


def mttf_without_spares(model: Model, case: Case) -> float:
    return float(lifetime.mttf(select(model, replace(case, no_spares=True)), root_only=True)[0])


def _service_life(model: Model, case: Case, step: float) -> tuple[float | None, float | None]:
    try:
        tree = select(model, case)
    except DomainError:  # every element is restorable
        return None, None
    worn, limit = (float(each[0]) for each in lifetime.limit_times(tree, step))
    return None if math.isnan(limit) else limit, worn


def checks(figures: Summary, required: Requirements) -> list[Check]:
    return [
        Check(name[4:], figures[name[4:]], bound, name.startswith("max"))
        for name, bound in required.bounds.items()
    ]


def checks_grid(found: list[Check]) -> Grid:
    rows = [
        [
            _(FIGURES[check.figure]),
            checked_value(check),
            f"{'≤' if check.is_maximum else '≥'} {format_exact(check.bound)}",
            _("met") if check.met else _("no data") if check.value is None else _("NOT MET"),
        ]
        for check in found
    ]
    return Grid((_("Requirement"), _("Design"), _("Required"), _("State")), rows, (1, 2))


def summary_grid(figures: Summary) -> Grid:
    return Grid(
        (_("Figure"), _("Design")),
        [[_(FIGURES[key]), _shown(key, value)] for key, value in figures.items()],
        (1,),
    )


def variants_grid(names: tuple[str, str], first: Summary, second: Summary) -> Grid:
    rows = []
    for key, label in FIGURES.items():
        old, new = first[key], second[key]
        change = "—"
        if old is not None and new is not None:
            unchanged = math.isclose(old, new, rel_tol=1e-7)
            change = "=" if unchanged else ("+" if new > old else "-") + _shown(key, abs(new - old))
        rows.append([_(label), _shown(key, old), _shown(key, new), change])
    return Grid((_("Figure"), *names, _("Difference")), rows, (1, 2, 3))


def _shown(figure: str, value: float | None) -> str:
    return chance(value) if figure in _CHANCES else hours(value)


def checked_value(check: Check) -> str:
    """With more digits where rounding would make a miss look like a pass."""
    text = _shown(check.figure, check.value)
    looks_equal = text == _shown(check.figure, check.bound) and not check.met
    return format_number(check.value, 9) if looks_equal else text
