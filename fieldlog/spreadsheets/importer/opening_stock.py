"""Works out the kit that a ledger of spares began with. The methodology's table has no row for it, only the stock."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime

from fieldlog.i18n import _
from fieldlog.records.log import Log
from fieldlog.records.logged import Movement
from fieldlog.spreadsheets.importer.findings import Draft, Findings
from fieldlog.text.names import name_key

_EFFECT = {"withdrawal": -1, "receipt": 1}


def opening_kits(
    drafts: Sequence[Draft], stock_after: Mapping[Draft, int], log: Log, findings: Findings
) -> Iterator[Draft]:
    """Yields a kit at the test's start for each element whose first stated stock nothing earlier explains."""
    stocked_since: dict[str, datetime] = {}
    for entry in log.of(Movement) if stock_after else ():
        if entry.record.movement in ("kit", "receipt"):
            stocked_since.setdefault(name_key(entry.record.element), entry.record.time)
    moved: dict[str, int] = {}
    settled = set()
    for draft in sorted(drafts if stock_after else (), key=lambda draft: draft.values["time"]):
        values, key = draft.values, name_key(draft.values["element"])
        if values["movement"] == "kit" or (key in stocked_since and stocked_since[key] <= values["time"]):
            settled.add(key)
        if key in settled or values["movement"] == "outside":
            continue
        moved[key] = moved.get(key, 0) + _EFFECT.get(values["movement"], 0) * values["quantity"]
        if draft not in stock_after:
            continue
        settled.add(key)
        if (size := stock_after[draft] - moved[key]) > 0:
            message = _(
                "The test had no kit of “{name}”, so its opening stock, {size}, was taken as the kit. "
                "Correct it if the kit is larger."
            )
            findings.warn(message.format(name=values["element"], size=size), draft)
            start = min(log.settings.start, values["time"])
            kit = {"time": start, "movement": "kit", "element": values["element"], "quantity": size}
            yield Draft(draft.layout, draft.index, kit)
