"""What F1 says."""

from fieldlog.i18n import _


def test_help(pane: str) -> str:
    """Returns the help of a test's screen, beginning with the text of the open tab."""
    keys = _(
        "F2 logs a failure. F3, F4 and F5 add the request, the crew's arrival and the end of the repair to the open "
        "failure. F6 logs a work, F7 spares, L a false alarm, and V one visit that repaired several failures. Ctrl+Z "
        "takes back your last save, and U changes who is typing. F8 is the act, and F9 holds the rest. Digits or ← → "
        "change the tab. In a table, Enter completes or corrects a record, H shows its history, Del voids it or puts "
        "it back, and / searches. Nothing is ever erased.\n\n"
        "Without function keys use the letters F, R, A, D, W, S, P, M and Q, in any layout. Just after a form closes, "
        "press the letter alone and wait a moment: letters in a row are taken for stray text, and ignored."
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
