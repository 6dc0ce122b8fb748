"""The reference MTTFs of the Arkhangelsk methodology (2020), in hours."""

from engine.design.model import Law
from fieldlog.i18n import N_


def _exp(mean: float) -> Law:
    return Law("exp", float(mean))


# By English name, which is translated where it is shown.
CATALOGUE = {
    N_("Fire detector"): _exp(60_000),
    N_("Control panel, small"): _exp(40_000),
    N_("Control panel, medium or large"): _exp(30_000),
    N_("Sounder or sign"): _exp(30_000),
    N_("Backup power supply"): _exp(40_000),
    N_("Aerosol generator"): _exp(30_000),
    N_("Pyrotechnic actuator"): _exp(1_000_000),
    N_("Solenoid actuator"): _exp(10_000),
    N_("Pump"): _exp(1_000),
    N_("Pressure gauge"): _exp(100_000),
    N_("Contact gauge"): _exp(66_000),
    N_("Membrane tank"): _exp(26_352),
    N_("Check valve"): _exp(8_640),
    N_("Tap"): _exp(17_280),
    N_("Strainer"): _exp(25_920),
    N_("Mains"): _exp(2_881),
    N_("Lead-acid battery"): Law("normal", 35_136.0, 17_568.0),
    N_("Reporting channel, landline"): _exp(4_103),
    N_("Reporting channel, GSM CSD"): _exp(4_870),
    N_("Reporting channel, GPRS"): _exp(4_249),
    N_("Reporting channel, dedicated radio"): _exp(3_711),
    N_("Cable, per metre"): _exp(2_127_659),
    N_("Terminal connection"): _exp(510_204),
    N_("Resistor"): _exp(2_000_000),
    N_("Resistor, wire-wound"): _exp(3_125_000),
    N_("Capacitor, ceramic"): _exp(5_263_157),
    N_("Capacitor, paper"): _exp(5_000_000),
    N_("Capacitor, electrolytic"): _exp(526_315),
    N_("Transformer"): _exp(1_250_000),
    N_("Diode, rectifier"): _exp(1_000_000),
    N_("Diode, pulse"): _exp(2_941_176),
    N_("Transistor"): _exp(1_666_666),
    N_("Thyristor"): _exp(526_315),
}
