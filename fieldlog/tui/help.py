"""What F1 says."""

from fieldlog.i18n import _


def test_help(pane: str) -> str:
    """Returns the help of a test's screen, beginning with the text of the open tab."""
    keys = _(
        "F2 logs a failure. F3, F4 and F5 add the request, the crew's arrival and the end of the repair. F6 logs "
        "maintenance, F7 spares, and F8 is the act. Each Ctrl+Z takes back one more of your saves, and Ctrl+Y puts "
        "it back. Nothing is ever erased.\n\n"
        "F9 or Ctrl+P opens the menu, which has every command: type a few letters of one, and press Enter. "
        "Letters alone never run a command.\n\n"
        "← and → change the tab. ↓ selects a line, and Enter then opens it. To switch sites, press Esc, type part "
        "of the name, and press Enter."
    )
    return "\n\n".join((_(pane), keys, terms()))


def terms() -> str:
    """Returns the glossary that ends each screen's help."""
    return _(
        "MTTF: the mean operating time to a failure that the design promises.\n"
        "R: operating time divided by the design MTTF. L: the number of counted failures.\n"
        "ACCEPT, REJECT: the promise is confirmed, or refuted. CONTINUE: too early to say.\n"
        "ASSURED: the test can now only be accepted, at the next failure or when it is closed.\n"
        "Verdict: the installation conforms if the test accepts and every limit is met.\n"
        "a: the slope of both lines. l0: where the reject line starts. r0: where the accept line starts.\n"
        "Rmin: the least mean length of such a test. A decision may come sooner, unless the commission holds acceptance until Rmin.\n"
        "d: how many times worse than promised an installation is when it should be rejected.\n"
        "α: the risk of rejecting a good installation. β: the risk of accepting a bad one."
    )
