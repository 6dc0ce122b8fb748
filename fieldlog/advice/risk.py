"""A hall's fire risk, and the equipment that it needs."""

from collections.abc import Callable, Iterator, Mapping

from engine.advice.fire import Brigade, Evacuation, Hall
from engine.advice.risk import DEVICES, ENOUGH_COVER, ProtectedSite, Protection, risk_class
from fieldlog.advice.json_shapes import ProtectionJson, RiskFigures
from fieldlog.advice.model import AdviceModel, Known, placeholder_costs
from fieldlog.advice.result import Caveat, FigureTable, ModelOutput
from fieldlog.advice.risk_inputs import COSTS, EQUIPMENT, PRICES, SECTIONS, observe
from fieldlog.i18n import N_, _
from fieldlog.text.numbers import format_chance, format_percent, format_significant

_CLASSES = {
    "negligible": N_("negligible"),
    "medium": N_("medium"),
    "high": N_("high"),
    "unacceptable": N_("unacceptable"),
}
_ROWS: dict[str, Callable[[Protection], str]] = {
    N_("Risk a year, by the formula"): lambda each: format_significant(each.risk, 3),
    N_("Risk, counting only what can work"): lambda each: format_significant(each.credited_risk, 3),
    N_("Class of risk"): lambda each: _(_CLASSES[each.risk_class]),
    N_("Loss from a fire"): lambda each: format_significant(each.fire.loss),
    N_("Cost of the equipment"): lambda each: format_significant(each.equipment_cost),
    N_("Loss plus cost"): lambda each: format_significant(each.total),
    N_("Free burning, min"): lambda each: format_significant(each.fire.free_burning, 3),
    N_("Area of the fire, m²"): lambda each: format_significant(each.fire.area, 3),
    N_("Area to contain, m²"): lambda each: format_significant(each.fire.area_to_contain, 3),
    N_("Containment, min"): lambda each: format_significant(each.fire.containment, 3),
    N_("Extinguishing, min"): lambda each: format_significant(each.fire.extinguishing, 3),
    N_("Finishing, min"): lambda each: format_significant(each.fire.finishing, 3),
    N_("Brigade busy, min"): lambda each: format_significant(each.fire.brigade_busy, 3),
}


def site_model(known: Known) -> ProtectedSite:
    return ProtectedSite(
        Hall(
            known["length"] * known["width"],
            angle=int(known["angle"]),
            **known.pick("flame_speed", "partitions", "loss_per_m2"),
        ),
        Brigade(
            **known.pick(
                "distance_km", "speed_kmh", "nozzles_a", "nozzles_b", "intensity", "nozzle_mm", "crews"
            ),
            cost_per_minute=known["crew_cost"],
        ),
        Evacuation(
            **known.pick("route_length", "route_width", "exits", "emergency_exits"),
            **known.pick("panic", "critical_minutes", "delay_minutes"),
        ),
        occupied_share=known["occupied_hours"] / 24,
        manual_call_minutes=known["detection_minutes"] + known["notification_minutes"],
        automatic_call_minutes=known["auto_detection_minutes"] + known["auto_notification_minutes"],
        prices={kind: known[each.name] for kind, each in PRICES.items() if known[each.name] is not None},
        **known.pick("fires_per_year", "panel_mttf", "detector_mttf", "period", "doors_needed"),
    )


def _find(known: Known) -> ModelOutput:
    if not known.assessment:
        for name in ("logged_panels", "logged_detectors", "panel_element", "detector_element"):
            known.ignore(name)
    site, installed, permitted = site_model(known), known.pick(*DEVICES), known["permitted"]
    present, best = site.protection(installed), site.best(installed, permitted)
    proposed = best or site.safest(installed)
    columns = {_("As it is"): present, _("Best set") if best else _("Safest set"): proposed}
    counts = [
        (
            _(kind.label),
            *(str(each.equipment[kind.name]) for each in columns.values()),
            str(site.needed[kind.name]),
        )
        for kind in EQUIPMENT
    ]
    results = [(_(label), *map(shown, columns.values())) for label, shown in _ROWS.items()]
    evacuation = site.evacuation
    results += [
        (_("Evacuation, min"), *[format_significant(evacuation.minutes, 3)] * 2),
        (_("Chance of escape"), *[format_chance(1 - evacuation.trapped)] * 2),
    ]
    return ModelOutput(
        answer=_answer(present, proposed, permitted),
        figures=RiskFigures(
            present=_described(present, permitted),
            best=_described(best, permitted) if best else None,
            needed=site.needed,
            evacuation_minutes=evacuation.minutes,
            escape_chance=1 - evacuation.trapped,
        ),
        tables=[
            FigureTable((_("Equipment"), *columns, _("Full cover")), counts),
            FigureTable(("", *columns), results),
        ],
        warnings=[
            *_bare_hall(known),
            *_warnings(site, present, permitted),
            *placeholder_costs(known, (each.name for each in COSTS)),
        ],
        assumptions=[
            _("The loss is that of one fire, not weighted by how rare fires are."),
            _(
                "Each kind of device is left as it is or brought to full cover. A panel and detectors are added only together, and only together shorten the fire."
            ),
            _("Most defaults come from a published woodworking hall. Check each against your own."),
        ],
    )


def _is_overrated(protection: Protection, permitted: float) -> bool:
    """Whether the paper's figure would make the hall seem safer than its working equipment does."""
    return (
        risk_class(protection.risk) != protection.risk_class
        or protection.risk <= permitted < protection.credited_risk
        or 2 * protection.risk < protection.credited_risk
    )


def _answer(present: Protection, proposed: Protection, permitted: float) -> str:
    def told(each: Protection) -> str:
        return format_significant(each.credited_risk if _is_overrated(each, permitted) else each.risk, 3)

    if proposed.credited_risk > permitted:
        answer = _(
            "The fire risk is {risk} a year ({risk_class}) and a fire would cost {loss}; no set of equipment on offer meets the permitted {permitted}, and the safest gives {new_risk}."
        )
    elif proposed.equipment == present.equipment:
        answer = _(
            "The fire risk is {risk} a year ({risk_class}) and a fire would cost {loss}; that meets the permitted {permitted}, and no more equipment would pay."
        )
    else:
        answer = _(
            "The fire risk is {risk} a year ({risk_class}) and a fire would cost {loss}; the best set that meets the permitted {permitted} adds equipment for {cost} ({additions}), giving a risk of {new_risk} and a loss of {new_loss}."
        )
    return answer.format(
        risk=told(present),
        risk_class=_(_CLASSES[present.risk_class]),
        loss=format_significant(present.fire.loss),
        permitted=format_significant(permitted),
        additions=_additions(present.equipment, proposed.equipment),
        cost=format_significant(proposed.equipment_cost - present.equipment_cost),
        new_risk=told(proposed),
        new_loss=format_significant(proposed.fire.loss),
    )


def _additions(installed: Mapping[str, int], proposed: Mapping[str, int]) -> str:
    added = ((_(kind.label).lower(), proposed[kind.name] - installed[kind.name]) for kind in EQUIPMENT)
    return ", ".join(f"{label}: {count}" for label, count in added if count)


def _bare_hall(known: Known) -> Iterator[Caveat]:
    """Yields a warning if no equipment is given. A test's log does not say what is in one hall."""
    if all(known.source(kind) == "default" for kind in DEVICES):
        message = _("No installed equipment is given, so the hall is taken to have none. Give what it has.")
        yield Caveat("no_equipment", message)


def _warnings(site: ProtectedSite, present: Protection, permitted: float) -> Iterator[Caveat]:
    message = _(
        "The risk is optimistic: it assumes that people are harmed only if every kind of device fails. It does not replace a calculation that regulations require."
    )
    yield Caveat("optimistic", message)
    half_an_alarm = bool(present.equipment["panels"]) != bool(present.equipment["detectors"])
    if half_an_alarm or _is_overrated(present, permitted):
        message = _(
            "The formula gives {risk} a year, but it credits equipment that cannot protect the hall: {kinds}. "
            "A kind counts only if it has {cover} of full cover, and so do both the panel and the detectors."
        )
        kinds = (
            f"{_(kind.label).lower()} ({present.equipment[kind.name]}/{site.needed[kind.name]})"
            for kind in EQUIPMENT
            if kind.name in present.ineffective
        )
        yield Caveat(
            "half_an_alarm" if half_an_alarm else "ineffective_equipment",
            message.format(
                risk=format_significant(present.risk, 3),
                kinds=", ".join(kinds),
                cover=format_percent(ENOUGH_COVER),
            ),
        )
    if present.fire.area == site.hall.area:
        yield Caveat("whole_hall", _("The fire would take the whole hall before the brigade attacks it."))
    if site.evacuation.by_normal_routes == 0:
        message = _(
            "People cannot leave by the normal routes in time. The hall needs more exits, whatever its equipment."
        )
        yield Caveat("no_escape", message)
    for kind, price in PRICES.items():
        if present.equipment[kind] and kind not in site.prices:
            message = _("{input} is not given, so the cost of the equipment leaves these out.")
            yield Caveat("no_price", message.format(input=price.title))


def _described(protection: Protection, permitted: float) -> ProtectionJson:
    fire = protection.fire
    return ProtectionJson(
        equipment=dict(protection.equipment),
        risk=protection.risk,
        credited_risk=protection.credited_risk,
        ineffective=list(protection.ineffective),
        risk_class=protection.risk_class,
        meets=protection.credited_risk <= permitted,
        loss=fire.loss,
        equipment_cost=protection.equipment_cost,
        total=protection.total,
        failure_chances=dict(protection.failing),
        free_burning_minutes=fire.free_burning,
        fire_area=fire.area,
        area_to_contain=fire.area_to_contain,
        containment_minutes=fire.containment,
        extinguishing_minutes=fire.extinguishing,
        finishing_minutes=fire.finishing,
        brigade_minutes=fire.brigade_busy,
    )


RISK = AdviceModel(
    "risk",
    N_("Fire risk"),
    N_("A hall's fire risk and loss, and the equipment that it needs."),
    SECTIONS,
    observe,
    _find,
    N_(
        "This is Koval and Hulida's woodworking hall as it was. For their equipped hall, add --panels 1 --detectors 212 --doors 4"
    ),
)
