"""The inputs of the fire risk, and what the log says of them. Defaults and examples are Koval and Hulida's."""

import re
from collections.abc import Callable

from engine.advice.fire import MAX_PANIC, SECTORS
from fieldlog.advice.history import uptime
from fieldlog.advice.inputs import SMALLEST, Input, Section
from fieldlog.advice.model import Known
from fieldlog.assessment.result import Assessment
from fieldlog.errors import InvalidInput
from fieldlog.i18n import N_, _
from fieldlog.records.devices import device_counts, looks_like_detector
from fieldlog.text.names import name_key

_METRES = 10_000
_MINUTES = 10_000
_NO_PRICE = N_("Without a price these are not proposed.")
_LOG_NAMES = N_("Parts of their names in the log, separated by “;”. Without it, the usual names are sought.")
_PANEL = re.compile(r"panel|панел|при[её]мно-контр|приймально-контр|\bппк", re.IGNORECASE)
# Whether an element's name is a usual one for each sort of device.
_USUAL_NAMES: dict[str, Callable[[str], object]] = {"detector": looks_like_detector, "panel": _PANEL.search}

EQUIPMENT = (
    Input("panels", N_("Control panels"), 0, "count"),
    Input("detectors", N_("Detectors"), 0, "count"),
    Input("sounders", N_("Sounders"), 0, "count", example=10),
    Input("vents", N_("Smoke vents"), 0, "count"),
    Input("curtains", N_("Fire curtains"), 0, "count"),
    Input("doors", N_("Automatic doors"), 0, "count"),
)
PRICES = {
    "panels": Input("panel_price", N_("Price of a panel"), 2780),
    "detectors": Input("detector_price", N_("Price of a detector"), 52.49),
    "sounders": Input("sounder_price", N_("Price of a sounder"), 100),
    "vents": Input("vent_price", N_("Price of a smoke vent"), hint=_NO_PRICE),
    "curtains": Input("curtain_price", N_("Price of a fire curtain"), hint=_NO_PRICE),
    "doors": Input("door_price", N_("Price of an automatic door"), 3000),
}
COSTS = (
    Input("loss_per_m2", N_("Loss for each m² burnt"), 2500),
    Input("crew_cost", N_("Cost of a crew's minute"), 67),
    *PRICES.values(),
)
_LENGTH = Input("length", N_("Length of the hall, m"), least=1, most=_METRES, required=True, example=144)
_WIDTH = Input("width", N_("Width of the hall, m"), least=1, most=_METRES, required=True, example=72)
_EXITS = Input("exits", N_("Exits"), 2, "count", least=1)
_HALL = (
    _LENGTH,
    _WIDTH,
    Input("permitted", N_("Permitted risk a year"), 1e-6, "chance"),
    Input("fires_per_year", N_("Fires a year"), 0.04, most=1),
    Input("occupied_hours", N_("Hours a day with people in it"), 16, "hours", most=24),
    Input("flame_speed", N_("Flame speed, m/min"), 1.3, least=SMALLEST, most=100),
    Input("partitions", N_("Fire partitions"), False, "switch", example=True),
    Input(
        "angle",
        N_("Angle of the fire, degrees"),
        "360",
        "choice",
        N_("90 in a corner, 180 by a wall, 360 in the open."),
        choices={str(angle): str(angle) for angle in SECTORS},
        example=90,
    ),
)
_EVACUATION = (
    Input(
        "route_length", N_("Length of the escape route, m"), most=_METRES, default_from=_LENGTH, example=72
    ),
    Input("route_width", N_("Width of the escape route, m"), most=_METRES, default_from=_WIDTH, example=4),
    _EXITS,
    Input(
        "doors_needed",
        N_("Automatic doors for full cover"),
        kind="count",
        least=1,
        default_from=_EXITS,
        example=4,
    ),
    Input("emergency_exits", N_("Emergency exits"), False, "switch", example=True),
    Input("panic", N_("Panic, 0 to 0.7"), 0, most=MAX_PANIC),
    Input("critical_minutes", N_("Critical time of the fire, min"), 10, least=SMALLEST, most=_MINUTES),
    Input("delay_minutes", N_("Delay before people move, min"), 6, most=_MINUTES),
)
_BRIGADE = (
    Input("detection_minutes", N_("Detection by people, min"), 4, most=_MINUTES),
    Input("notification_minutes", N_("Notification by people, min"), 3, most=_MINUTES),
    Input("auto_detection_minutes", N_("Automatic detection, min"), 1, most=_MINUTES),
    Input("auto_notification_minutes", N_("Automatic notification, min"), 1, most=_MINUTES),
    Input("distance_km", N_("Distance to the brigade, km"), 1.8, most=1000),
    Input("speed_kmh", N_("Brigade's speed, km/h"), 32, least=1, most=300),
    Input("crews", N_("Crews"), 2, "count", least=1, most=1000),
    Input("nozzles_a", N_("Nozzles of type A"), 2, "count", most=1000),
    Input("nozzles_b", N_("Nozzles of type B"), 2, "count", most=1000),
    # The formula of the containment time holds only up to these.
    Input("intensity", N_("Water intensity, l/(m²·s)"), 0.2, least=SMALLEST, most=0.53),
    Input("nozzle_mm", N_("Nozzle diameter, mm"), 16, least=1, most=57),
)
_RELIABILITY = (
    Input("panel_mttf", N_("MTTF of a panel, h"), 87600, "hours", least=SMALLEST, logged=True),
    Input("detector_mttf", N_("MTTF of a detector, h"), 87600, "hours", least=SMALLEST, logged=True),
    Input("period", N_("Maintenance period, h"), 720, "hours", least=SMALLEST, logged=True),
    Input(
        "logged_panels",
        N_("Panels in a tested installation"),
        kind="count",
        least=1,
        hint=N_("Without it, as many as the design has or are installed, or one."),
    ),
    Input(
        "logged_detectors",
        N_("Detectors in a tested installation"),
        kind="count",
        least=1,
        hint=N_("Without it, as many as the design has or are installed."),
    ),
    Input("panel_element", N_("Panels' names in the log"), kind="text", hint=_LOG_NAMES),
    Input("detector_element", N_("Detectors' names in the log"), kind="text", hint=_LOG_NAMES),
)
SECTIONS = (
    Section(N_("Hall"), _HALL),
    Section(N_("Installed"), EQUIPMENT),
    Section(N_("Evacuation"), _EVACUATION),
    Section(N_("Brigade"), _BRIGADE),
    Section(N_("Costs"), COSTS),
    Section(N_("Reliability"), _RELIABILITY),
)


def observe(known: Known, result: Assessment) -> None:
    period = result.indicators["maintenance_period"]
    known.observe("period", period.mean, period.count)
    known.assume("period", period.limit, from_design=True)
    for device in _USUAL_NAMES:
        known.assume(f"logged_{device}s", _designed_count(known, result, device), from_design=True)
    known.assume("logged_panels", known["panels"] or 1)
    known.assume("logged_detectors", known["detectors"])
    up_hours = uptime(result).hours
    for device in _USUAL_NAMES:
        if known[f"{device}_mttf"] is None:
            _observe_device(known, result, device, up_hours)


def _designed_count(known: Known, result: Assessment, device: str) -> int | None:
    """Returns how many the test has, or None if a failure names a device of this sort that has no count."""
    elements = _elements(known, result, device)
    counts = {key: each.installed for key, each in device_counts(result.log).items()}
    failed = {name_key(point.entry.record.element) for point in result.counted} & elements.keys()
    if failed - counts.keys():
        return None
    return sum(counts.get(key, 0) for key in elements) or None


def _observe_device(known: Known, result: Assessment, device: str, up_hours: float) -> None:
    """Takes a device's MTTF from the log: the hours of all such devices, divided by their failures."""
    mttf, count = known.inputs[f"{device}_mttf"], known[f"logged_{device}s"]
    elements = _elements(known, result, device)
    failures = sum(name_key(point.entry.record.element) in elements for point in result.counted)
    if not failures:
        return
    if count is None:
        message = _("The log has failures of {names}. To use them, give: {input}.")
        counted = known.inputs[f"logged_{device}s"].title
        known.warn("device_count_needed", message.format(names=", ".join(elements.values()), input=counted))
        return
    known.observe(mttf.name, count * up_hours / failures, failures)
    message = _("{input}: taken from the failures of {names}, with {count} in each installation.")
    known.warn(
        "devices_in_log", message.format(input=_(mttf.label), names=", ".join(elements.values()), count=count)
    )


def _elements(known: Known, result: Assessment, device: str) -> dict[str, str]:
    """Returns the log's element names for a kind of device, by their `name_key`."""
    chosen, names = known[f"{device}_element"], result.log.elements
    if chosen is None:
        return {name_key(name): name for name in names if _USUAL_NAMES[device](name)}
    found: dict[str, str] = {}
    for part in filter(str.strip, chosen.split(";")):
        matching = {name_key(name): name for name in names if name_key(part) in name_key(name)}
        if not matching:
            message = _("{input}: No element in the log has “{name}” in its name. It has: {names}.")
            field = known.inputs[f"{device}_element"]
            raise InvalidInput.at(
                field.name,
                message.format(input=field.title, name=part.strip(), names=", ".join(names[:20]) or "—"),
            )
        found |= matching
    return found
