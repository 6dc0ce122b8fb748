"""The pooled devices in words and a table."""

from collections.abc import Iterator

from fieldlog.fleet.answer import Answer, Heading, Line, Tone, some_names
from fieldlog.fleet.devices import Device, Pool, unnamed_caution
from fieldlog.i18n import N_, _, pgettext
from fieldlog.text.names import name_key
from fieldlog.text.numbers import format_number

FINDINGS = {"worse": N_("worse"), "better": N_("better")}
_SOURCES = {"design": N_("The design gives {hours} h."), "catalogue": N_("The catalogue gives {hours} h.")}


def devices_answer(pool: Pool) -> Answer:
    headings = (
        Heading(_("Device"), "name"),
        Heading(_("Failures"), "number"),
        Heading(_("Device-hours"), "number", optional=True),
        Heading(pgettext("narrow column", "MTTF, h"), "number"),
        Heading(_("90% limits"), "number"),
        Heading(pgettext("narrow column", "Expected"), "number"),
        Heading("", "short"),
    )
    note = _(
        "Expected is the design's MTTF, or with * the catalogue's. A type is called worse or better only if "
        "that lies outside the limits."
    )
    lines = [_line(device) for device in pool.devices]
    remedy = _("Add counts in the test's menu, or run `fieldlog log devices NAME --element TYPE --count N`.")
    lacks_counts = pool.without_counts or pool.uncounted
    notes, left_out = [note] if lines else [], list(_left_out(pool))
    return Answer(_summary(pool), headings, lines, notes, left_out, remedy if lacks_counts else "")


def rounded(hours: float | None) -> str:
    """Returns hours to three significant digits, with the thousands set apart: the limits are never closer."""
    if hours is None or hours < 1000:
        return format_number(hours, 0 if hours and hours >= 100 else 1)
    return f"{float(f'{hours:.3g}'):,.0f}".replace(",", "\u00a0")


def _summary(pool: Pool) -> str:
    if not pool.devices:
        return _("No test knows how many devices it has.")
    if worse := [device.element for device in pool.devices if device.finding == "worse"]:
        return _("Fail more often than expected: {names}.").format(names=some_names(worse))
    if any(device.expected for device in pool.devices):
        return _("No device type is shown to fail more often than expected.")
    return _("No design or catalogue gives an MTTF to compare with.")


def _line(device: Device) -> Line:
    cells = (
        device.element,
        str(device.failures),
        rounded(device.device_hours),
        rounded(device.mttf),
        f"{rounded(device.lower)}–{rounded(device.upper)}" if device.upper else f"≥ {rounded(device.lower)}",
        rounded(device.expected) + ("*" if device.expected_from == "catalogue" else " "),
        _(FINDINGS[device.finding]) if device.finding else "",
    )
    detail = (
        _("{element}. Failures: {count} in {hours} device-hours.").format(
            element=device.element, count=device.failures, hours=rounded(device.device_hours)
        ),
        _(_SOURCES[device.expected_from]).format(hours=rounded(device.expected))
        if device.expected_from
        else "",
        unnamed_caution(device),
        _("Tests ({count}): {names}.").format(count=len(device.tests), names=some_names(device.tests)),
    )
    tone: Tone = "bad" if device.finding == "worse" else "plain"
    return Line(name_key(device.element), cells, " ".join(filter(None, detail)), tone=tone)


def _left_out(pool: Pool) -> Iterator[str]:
    if pool.without_counts:
        message = _("Tests with no device counts are left out ({count}): {names}.")
        yield message.format(count=len(pool.without_counts), names=", ".join(pool.without_counts))
    if pool.uncounted:
        names = [f"{element or _('element not named')} × {count}" for element, count in pool.uncounted]
        message = _("Failures left out because their test has no count of that device: {names}.")
        yield message.format(names=", ".join(names))
    if pool.cut_short:
        message = _("Taken only up to the start of the repeat test: {names}.")
        yield message.format(names=", ".join(pool.cut_short))
