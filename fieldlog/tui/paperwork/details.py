"""The forms for what the act needs besides the log."""

from collections.abc import Sequence
from typing import Any

from fieldlog.assessment.result import Assessment
from fieldlog.documents.act.conclusions import conclusions_text, stale_conclusions, with_outcome
from fieldlog.i18n import N_, _
from fieldlog.journal.store import Journal
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.fields import Scope, field_text
from fieldlog.records.log import Log
from fieldlog.records.paperwork_edits import (
    CHECKLIST,
    COMMISSION,
    FACILITY,
    FINDINGS,
    HEADING,
    details_of,
    set_details,
)
from fieldlog.text.names import one_line
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.items import Item
from fieldlog.views.sentences import verdict_sentence

PARTS: dict[str, tuple[str, Sequence[FieldSpec]]] = {
    "facility": (N_("Facility"), FACILITY),
    "commission": (N_("Commission, number and date"), COMMISSION + HEADING),
    "checklist": (N_("Conditions at the start"), CHECKLIST),
    "conclusions": (N_("Conclusions"), FINDINGS[:1]),
    "recommendations": (N_("Recommendations"), FINDINGS[1:]),
}
_LINES = {"other_members": 3, "conclusions": 9, "recommendations": 12}
_PERSON = N_("Name and position, as they should stand beside the signature.")
_HINTS = {
    "system": N_("It follows the words “has checked”, as in: the automatic fire alarm."),
    "required_mttf": N_(
        "The least MTTF that the specification allows. If empty, the design model's is used."
    ),
    "design_mttf": N_("Needed only if the test has no design model, and checks another figure."),
    "design_documents": N_("The design's title and code."),
    "governed_by": N_("The programme, methodology or contract that governs the test."),
    "contractor": N_("The company that services it. Write its name the same way at every site."),
    "chair": _PERSON,
    "service_member": _PERSON,
    "design_member": _PERSON,
    "other_members": N_("One member on each line."),
    "date": N_("Like 05.03.2024. Only the date is printed."),
    "conclusions": N_("F12 saves. An empty text brings back the one drafted from the verdict."),
    "recommendations": N_("F12 saves. Each line is a paragraph."),
}
_QUOTED = 240


def details_form(journal: Journal, result: Assessment, part: str) -> Form[Log]:
    log, scope = result.log, Scope.of(result.log)
    title, specs = PARTS[part]

    def item(spec: FieldSpec) -> Item:
        value = (
            conclusions_text(result) if spec.name == "conclusions" else getattr(details_of(log), spec.name)
        )
        return Item(
            spec,
            field_text(spec, value, scope),
            _(_HINTS.get(spec.name, "")),
            lines=_LINES.get(spec.name, 1),
            extra=spec.name == "design_mttf",
        )

    def save(values: dict[str, Any]) -> Log:
        changes = set_details(log, with_outcome(values, result))
        return journal.save(log.id, changes) if changes else log

    note = (
        _conclusions_note(result)
        if part == "conclusions"
        else _("What is left empty prints as a line to fill in by pen.")
    )
    # The outcome is part of the draft's key, so that unsaved conclusions are not offered for another verdict.
    outcome = f"{result.decision} {result.verdict} {result.breached}" if part == "conclusions" else ""
    draft = f"act {part} {outcome}:{log.id}"
    return Form(f"{_(title)} · {log.name}", list(map(item, specs)), save, scope=scope, draft=draft, note=note)


def _conclusions_note(result: Assessment) -> str:
    note = verdict_sentence(result)
    if stale := stale_conclusions(result):
        quoted = one_line(stale.text[:_QUOTED]) + "…" * (len(stale.text) > _QUOTED)
        note += "\n" + _("The outcome has changed, so this is a new draft. You had written: {text}").format(
            text=quoted
        )
    return note
