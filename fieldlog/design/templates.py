"""Models to start from or to insert: a few built in, in the user's language, and the user's own files."""

from pathlib import Path

from engine.design.model import Mode, Model, Node, Scheme, usual_threshold
from fieldlog.design.catalogue import CATALOGUE
from fieldlog.files import data_folder
from fieldlog.i18n import _

_ALARM_ONLY = (1,)


def template_folder() -> Path:
    return data_folder() / "templates"


def template_files() -> list[Path]:
    return sorted(template_folder().glob("*.xml"))


def empty_model() -> Model:
    return _model(_("System"))


def built_in_templates() -> list[Model]:
    """Returns the built-in models. Their counts and kits are placeholders; lifetimes come from the catalogue."""
    power = (
        _element("Backup power supply"),
        Node(
            "and",
            _("Power"),
            children=(_element("Mains", repair=0.5), _element("Lead-acid battery", repair=0.2)),
        ),
    )
    supply = Node("or", _("Backed-up power"), scheme=0, repair_time=0.5, children=power)
    panel, cable = _element("Control panel, small"), _element("Cable, per metre", 100)
    detectors = _element("Fire detector", 20, repair=0.1, kit=4)
    sounders = _element("Sounder or sign", 6, repair=0.1, kit=3, modes=_ALARM_ONLY)
    release = (_element(name, modes=_ALARM_ONLY) for name in ("Pyrotechnic actuator", "Aerosol generator"))
    return [
        _model(_("Fire alarm system"), panel, supply, detectors, sounders, cable, system="alarm"),
        _model(_("Evacuation warning system"), panel, supply, sounders, cable, system="warning"),
        _model(
            _("Aerosol suppression system"), panel, supply, detectors, *release, cable, system="suppression"
        ),
        _model(supply.label, *power, repair=supply.repair_time),
    ]


def _model(label: str, *children: Node, repair: float = 1.0, system: str = "") -> Model:
    return Model(
        Node("or", label, scheme=0, repair_time=repair, children=children, system=system),
        (Scheme(0, _("Monthly"), 720.0, detect=0.333, coming=4.0, supply=360.0),),
        (Mode(0, _("Standby")), Mode(1, _("Alarm"))),
    )


def _element(
    name: str, count: int = 1, *, repair: float = 0.0, kit: int = 0, modes: tuple[int, ...] = ()
) -> Node:
    return Node(
        "element",
        _(name),
        count,
        law=CATALOGUE[name].law,
        source=CATALOGUE[name].source,
        kit=kit,
        threshold=usual_threshold(kit),
        scheme=0 if repair else None,
        repair_time=repair,
        modes=modes,
    )
