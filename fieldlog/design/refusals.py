"""Messages for the errors that the engine raises, in the user's language."""

from collections.abc import Iterator
from contextlib import contextmanager

from engine.errors import DomainError
from fieldlog.errors import InvalidInput
from fieldlog.i18n import N_, _
from fieldlog.text.numbers import format_number

_MESSAGES = {
    "range": N_("{name} must be from {least} to {most}."),
    "spares-not-exponential": N_(
        "Only an exponential element can have spares (exp, or weibull or gamma with dev = 1). "
        "Remove the kit or change the distribution."
    ),
    "spares-in-parallel": N_(
        "Only copies in series can share spares. Remove the kit, or put the copies in series."
    ),
    "threshold": N_("The threshold {threshold} is not below the kit size {kit}. Lower it, usually to half."),
    "nodes": N_("The model has more than the limit of {most} nodes. Replace identical ones by a count."),
    "depth": N_("The nesting is deeper than the limit of {most} levels. Flatten the tree."),
    "copies": N_("The counts of an element and the nodes above it multiply to more than {most}. Check them."),
    "empty": N_("No element works in this mode. Add one, or choose another mode."),
    "no-permanent": N_(
        "Every element of this mode is restorable, so there are no permanent ones to calculate."
    ),
    "no-node": N_("The model has no node {id}. `fieldlog model calc FILE --mode all` shows the numbers."),
    "no-scheme": N_("Readiness needs maintenance. Give the top node a maintenance scheme."),
    "probability": N_("The required readiness must be between 0 and 1, such as 0.8."),
    "period-unreachable": N_(
        "No maintenance period gives this readiness: even 1 h gives {best}. Shorten the crew's arrival or the repairs."
    ),
    "kit-unreachable": N_(
        "No kit gives this readiness: ample spares give {best}. "
        "Shorten the maintenance period, or improve the elements that have no spares."
    ),
    "kit-search": N_("The search would have to try more than {most} spares. Check the counts and the MTTFs."),
}


def refusal(error: DomainError, name: str = "") -> str:
    """Returns the message for an engine's error. `name` is what the user calls the refused value."""
    details = {key: format_number(value, 4 if key == "best" else 9) for key, value in error.details.items()}
    return _(_MESSAGES[error.code]).format(name=name or error.parameter, **details)


@contextmanager
def worded(**names: str) -> Iterator[None]:
    """Turns an engine's error into InvalidInput. `names` maps its parameters to what the user calls them."""
    try:
        yield
    except DomainError as error:
        raise InvalidInput.at(error.parameter, refusal(error, names.get(error.parameter, ""))) from None
