"""The reference MTTFs of the Arkhangelsk methodology (2020), in hours, with the source that it gives for each."""

from typing import NamedTuple

from engine.design.model import Law
from fieldlog.i18n import N_, _


class Reference(NamedTuple):
    law: Law
    source: str


_MAKERS = N_("Manufacturers' documentation")
_SITES = N_("Statistics of facilities in Arkhangelsk")
_PANELS = N_("NPB 75-98")
_LINES = N_("RND 73-16-90")
_HANDBOOK = N_("Handbook “Reliability of electronic components”, 2014")
# The methodology lists these figures and names no source for them.
_UNNAMED = N_("The Arkhangelsk methodology, 2020")


def _exp(mean: float, source: str) -> Reference:
    return Reference(Law("exp", float(mean)), source)


# Names and sources are in English, and are translated where they are shown.
CATALOGUE = {
    N_("Fire detector"): _exp(60_000, N_("GOST R 53325-2012")),
    N_("Control panel, small"): _exp(40_000, _PANELS),
    N_("Control panel, medium or large"): _exp(30_000, _PANELS),
    N_("Sounder or sign"): _exp(30_000, N_("GOST R 54126-2010")),
    N_("Backup power supply"): _exp(40_000, _MAKERS),
    N_("Aerosol generator"): _exp(30_000, _MAKERS),
    N_("Pyrotechnic actuator"): _exp(1_000_000, _MAKERS),
    N_("Solenoid actuator"): _exp(10_000, _MAKERS),
    N_("Pump"): _exp(1_000, _MAKERS),
    N_("Pressure gauge"): _exp(100_000, _MAKERS),
    N_("Contact gauge"): _exp(66_000, _MAKERS),
    N_("Membrane tank"): _exp(26_352, _MAKERS),
    N_("Check valve"): _exp(8_640, _MAKERS),
    N_("Tap"): _exp(17_280, _MAKERS),
    N_("Strainer"): _exp(25_920, _MAKERS),
    N_("Mains"): _exp(2_881, _SITES),
    N_("Lead-acid battery"): Reference(
        Law("normal", 35_136.0, 17_568.0), N_("Statistics and the manufacturer's data")
    ),
    N_("Reporting channel, landline"): _exp(4_103, _SITES),
    N_("Reporting channel, GSM CSD"): _exp(4_870, _SITES),
    N_("Reporting channel, GPRS"): _exp(4_249, _SITES),
    N_("Reporting channel, dedicated radio"): _exp(3_711, _SITES),
    N_("Cable, per metre"): _exp(2_127_659, _LINES),
    N_("TRP wire outdoors, per metre"): _exp(116_250_000_000, _HANDBOOK),
    N_("TRP wire indoors, per metre"): _exp(5_400_000_000, _HANDBOOK),
    N_("Terminal connection"): _exp(510_204, _LINES),
    N_("Resistor"): _exp(2_000_000, _UNNAMED),
    N_("Resistor, wire-wound"): _exp(3_125_000, _UNNAMED),
    N_("Capacitor, ceramic"): _exp(5_263_157, _UNNAMED),
    N_("Capacitor, paper"): _exp(5_000_000, _UNNAMED),
    N_("Capacitor, electrolytic"): _exp(526_315, _UNNAMED),
    N_("Transformer"): _exp(1_250_000, _UNNAMED),
    N_("Diode, rectifier"): _exp(1_000_000, _UNNAMED),
    N_("Diode, pulse"): _exp(2_941_176, _UNNAMED),
    N_("Transistor"): _exp(1_666_666, _UNNAMED),
    N_("Thyristor"): _exp(526_315, _UNNAMED),
}
_SOURCES = {reference.source for reference in CATALOGUE.values()}


def mean_lives() -> dict[str, float]:
    """Returns each entry's mean life as the methodology gives it, by its English name."""
    return {name: reference.law.med for name, reference in CATALOGUE.items()}


def source_text(source: str) -> str:
    """Returns an element's source to show: translated if it is the catalogue's, and otherwise as typed."""
    return _(source) if source in _SOURCES else source


def stored_source(text: str) -> str:
    """Returns what a model stores for a source as shown, so that a report in any language can translate it."""
    return next((source for source in _SOURCES if _(source) == text), text)
