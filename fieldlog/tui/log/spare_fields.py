"""The fields in which a repair or a work names the parts that it used."""

from collections.abc import Mapping
from typing import Any

from fieldlog.i18n import N_, _
from fieldlog.records.actions import Part
from fieldlog.records.base import Record
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Movement
from fieldlog.text.names import name_key, one_line
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.items import Item, among
from fieldlog.views.records import spares_taken

MOST_SPARES = 6

_SOURCES = {"kit": N_("from the kit"), "outside": N_("from outside the kit")}


def spare_items(log: Log, entry: Entry[Record] | None) -> list[Item]:
    """Returns the fields. Each further part appears once the one before it is named."""
    stocked = _stocked(log)
    known = among(list(dict.fromkeys(entry.record.element for entry in log.of(Movement))))
    taken = spares_taken(log).get(entry.id, "") if entry else ""
    already = _("already taken: {spares}").format(spares=one_line(taken)) if taken else _("none")
    hint = _("Type part of a name, then ↓ to pick it from the kit; or name a part that the crew brought.")
    items = []
    for number in range(MOST_SPARES):
        own, previous = f"spare{number}", f"spare{number - 1}"

        def wanted(texts: Mapping[str, str], names: tuple[str, str] = (own, previous)) -> bool:
            return any(texts.get(name, "first").strip() for name in names)

        def used(texts: Mapping[str, str], name: str = own) -> bool:
            return bool(texts[name].strip())

        part = FieldSpec(own, N_("Further spare") if taken or number else N_("Spare taken"), "element")
        source = FieldSpec(f"source{number}", N_("Where from"), "choice", required=True, choices=_SOURCES)
        items += [
            Item(
                part,
                hint=hint,
                blank=_("none") if number else already,
                suggest=known,
                shown=wanted,
                extra=True,
            ),
            Item(FieldSpec(f"quantity{number}", N_("How many"), "count", required=True), "1", shown=used),
            Item(source, "kit" if stocked else "outside", shown=used, extra=True),
        ]
    return items


def take_parts(form: Form[Log], log: Log, values: dict[str, Any]) -> dict[str, Part]:
    """Removes these fields from `values`, and returns each named part by the name of its field."""
    parts = {}
    for number in range(MOST_SPARES):
        element, quantity, source = (
            values.pop(f"{name}{number}", "") for name in ("spare", "quantity", "source")
        )
        if element:
            parts[f"spare{number}"] = Part(
                element, quantity, source == "outside" or is_outside(form, log, element)
            )
    return parts


def is_outside(form: Form[Log], log: Log, element: str) -> bool:
    """Returns True for a part that the kit lacks, once the user confirms it: the name may be mistyped."""
    if name_key(element) in _stocked(log):
        return False
    text = _(
        "The kit has no “{element}”. If you meant a spare from the kit, go back and pick its name with ↓. "
        "To add it to the kit, leave this form, press F9 and type “kit”."
    ).format(element=element)
    options = {"yes": _("It came from outside the kit")}
    return bool(form.ask(f"outside:{element}", _("Not in the kit"), text, options))


def _stocked(log: Log) -> set[str]:
    return {name_key(each.record.element) for each in log.of(Movement) if each.record.movement != "outside"}
