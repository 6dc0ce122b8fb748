"""The few figures that sum up a design or one subsystem, and two designs side by side."""

import math
from dataclasses import replace

from engine.design import lifetime
from engine.design.figures import DEFAULT_STEP, figures
from engine.design.model import Model
from engine.design.readiness import Duty, readiness
from engine.design.tree import Case, select, select_if_any
from fieldlog.design.refusals import worded
from fieldlog.design.results import Grid, chance, hours
from fieldlog.i18n import N_, _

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
    "arrival": N_("Crew arrival, h"),
    "detection": N_("Request delay, h"),
    "spares": N_("Spares in the kit"),
}
CHANCES = ("readiness", "p_period", "k_availability", "k_spares")

Totals = dict[str, float | None]  # by the keys of FIGURES


def totals_of(model: Model, duty: Duty) -> Totals:
    """Returns the figures of the duty's part of the design. One that it does not have is None."""
    totals: Totals = dict.fromkeys(FIGURES)
    standby = duty.case(model.mode_indexes[0])
    with worded():
        whole = select(model, duty.case(None))
        totals["spares"] = sum(part.node.kit for part in whole)
        if scheme := whole[0].scheme:
            totals |= {"period": scheme.interval, "arrival": scheme.coming, "detection": scheme.detect}
            totals["readiness"] = readiness(model, duty)
        if tree := select_if_any(model, standby):
            top = figures(tree)[0]
            totals |= {
                key: getattr(top, key) for key in ("p_period", "k_availability", "k_spares", "mttf", "mttr")
            }
            totals["mttf_without_spares"] = mttf_without_spares(model, standby)
    # A part ages in service even if it works only in an alarm, so every mode counts.
    if permanent := select_if_any(model, replace(duty.case(None), permanent_only=True)):
        worn, limit = (float(each[0]) for each in lifetime.limit_times(permanent, DEFAULT_STEP))
        totals |= {"service_life": None if math.isnan(limit) else limit, "service_life_p10": worn}
    return totals


def mttf_without_spares(model: Model, case: Case) -> float:
    return float(lifetime.mttf(select(model, replace(case, no_spares=True)), root_only=True)[0])


def figure_text(figure: str, value: float | None) -> str:
    """Returns a value with the digits that suit its kind. `figure` is a key of FIGURES."""
    return chance(value) if figure in CHANCES else hours(value)


def variants_grid(names: tuple[str, str], first: Totals, second: Totals) -> Grid:
    """Returns two designs' totals and their differences."""
    rows = []
    for key, label in FIGURES.items():
        old, new = first[key], second[key]
        change = "—"
        if old is not None and new is not None:
            unchanged = math.isclose(old, new, rel_tol=1e-7)
            change = "=" if unchanged else ("+" if new > old else "-") + figure_text(key, abs(new - old))
        rows.append([_(label), figure_text(key, old), figure_text(key, new), change])
    return Grid((_("Figure"), *names, _("Difference")), rows, (1, 2, 3))
