"""Plans the one save of an import: which rows are new, which complete a record, and which the test already has."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from pydantic_core import to_jsonable_python

from fieldlog.errors import InvalidInput
from fieldlog.i18n import _
from fieldlog.records.actions import Part
from fieldlog.records.base import Record
from fieldlog.records.changes import Change
from fieldlog.records.declaration import spec_of
from fieldlog.records.fields import Scope, build, show_field
from fieldlog.records.log import Entry, Log
from fieldlog.records.revision import new_id, short_id
from fieldlog.records.settings import Settings
from fieldlog.spreadsheets import links
from fieldlog.spreadsheets.cells.parts import read_parts
from fieldlog.spreadsheets.importer import plausibility, taken_spares
from fieldlog.spreadsheets.importer.findings import Draft, Findings
from fieldlog.spreadsheets.importer.matching import Match, match_rows
from fieldlog.spreadsheets.importer.opening_stock import opening_kits
from fieldlog.spreadsheets.kinds import FAILURES, INSTALLATIONS, LINKS, PAUSES, SPARES, WORKS, Kind
from fieldlog.spreadsheets.options import Options, Unsettled
from fieldlog.text.names import name_key
from fieldlog.text.zones import parse_zone

Fate = Literal["added", "completed", "replaced", "known"]


class PlannedRow(NamedTuple):
    draft: Draft
    fate: Fate
    # Where the test already has the record: that record, and which of the row's values are set in it.
    seen: Entry[Record] | None = None
    names: tuple[str, ...] = ()
    reason: str = ""

    @property
    def change(self) -> Change | None:
        if self.seen:
            values = {name: value for name, value in self.draft.values.items() if name in self.names}
            return Change(
                self.seen.id, type(self.seen.record), to_jsonable_python(values), self.seen, self.reason
            )
        if self.fate == "known":
            return None
        values = {name: value for name, value in self.draft.values.items() if value is not None}
        return Change(self.draft.record_id, self.draft.layout.kind.model, to_jsonable_python(values))


class Planner:
    """Takes the kinds in `IMPORT_ORDER`. `log` gains the new installations and pauses, which later kinds depend on."""

    def __init__(self, log: Log, file_name: str, options: Options, findings: Findings) -> None:
        self.log, self.steps = log, list[PlannedRow]()
        self._file_name, self._options, self._findings = file_name, options, findings
        self._reason = _("Imported from {file}").format(file=file_name)
        self._spellings = {name_key(name): name for name in log.elements}
        self._placed: dict[Kind, list[Draft]] = {}
        self._taken: dict[Draft, list[Part]] = {}
        self.stated_stock: dict[Draft, int] = {}

    def take(self, kind: Kind, drafts: Sequence[Draft]) -> None:
        """Adds a step for each draft, or refuses it."""
        has_rows, drafts = bool(drafts), self._prepared(kind, drafts)
        if not drafts:
            return
        matches, others = match_rows(drafts, kind, self.log)
        steps = []
        for draft in drafts:
            try:
                if step := self._step(draft, matches.get(draft)):
                    steps.append(step)
            except InvalidInput as error:
                for problem in error.problems:
                    self._findings.refuse(draft, problem.field, problem.message)
        self.steps += steps
        self._placed[kind] = [step.draft for step in steps]
        self._warn_of_slips(kind, drafts, steps, others)
        if has_rows:
            self._warn_of_missing(kind, others)
        if kind in (INSTALLATIONS, PAUSES):
            self._stage(steps)

    def _prepared(self, kind: Kind, drafts: Sequence[Draft]) -> Sequence[Draft]:
        """Returns the drafts to compare with the test: linked, respelt, and with the spares that they imply."""
        for draft in drafts:
            if text := draft.values.pop("spares_taken", ""):
                self._taken[draft] = read_parts(text)
            if "stock" in draft.values:
                self.stated_stock[draft] = draft.values.pop("stock")
        if kind is INSTALLATIONS:
            drafts = [draft for draft in drafts if not self._takes_first_installation(draft)]
        if kind in LINKS:
            self._link(drafts, LINKS[kind])
        if kind is SPARES:
            kits = opening_kits(drafts, self.stated_stock, self.log, self._findings)
            drafts = self._with_spares_of_works([*kits, *drafts])
        self._respell(drafts)
        return drafts

    def _warn_of_slips(
        self, kind: Kind, drafts: Sequence[Draft], steps: list[PlannedRow], others: list[Entry[Record]]
    ) -> None:
        findings = self._findings
        added = [step.draft for step in steps if step.fate == "added"]
        plausibility.warn_of_durations([step.draft for step in steps if step.fate != "known"], kind, findings)
        if kind is FAILURES:
            plausibility.warn_of_bare_rows(drafts, added, findings)
            plausibility.warn_of_twins(added, others, findings)

    def _warn_of_missing(self, kind: Kind, others: list[Entry[Record]]) -> None:
        if self.stated_stock and kind is SPARES:
            # A kit that was worked out from the stock never had a row.
            others = [entry for entry in others if getattr(entry.record, "movement", "") != "kit"]
        if not (self._findings.bad or self._options.filters or self._options.sheets):
            plausibility.warn_of_missing(self._file_name, others, self.log, self._findings)

    def _step(self, draft: Draft, match: Match | None) -> PlannedRow | None:
        findings, policy = self._findings, self._options.on_conflict
        if match is None or (match.clashes and policy == "add"):
            if draft.values.get("movement") == "kit" and "threshold" not in draft.values:
                draft.values["threshold"] = draft.values["quantity"] // 2
                findings.warn(
                    _(
                        "The kit has no threshold, so half its size was taken. Correct it if another was agreed."
                    ),
                    draft,
                )
            build(draft.layout.kind.model, draft.values)
            draft.record_id = new_id()
            return PlannedRow(draft, "added")
        entry = match.entry
        draft.record_id = entry.id
        if entry.voided:
            findings.warn(_("The record was voided in the journal, and stays so."), draft)
            return PlannedRow(draft, "known")
        if match.outdated:
            findings.warn(_("The record was corrected in the journal, and the correction stays."), draft)
        if match.clashes and policy is None:
            for name in match.clashes:
                held = show_field(
                    spec_of(type(entry.record), name), getattr(entry.record, name), Scope.of(self.log)
                )
                message = _("The test has this record ({id}) with another value: “{value}”.")
                findings.refuse(
                    draft,
                    name,
                    Unsettled(message.format(id=short_id(entry.id), value=held or "—"), "on_conflict"),
                )
            return None
        replaced = match.clashes if policy == "replace" else ()
        if match.clashes and not replaced:
            findings.warn(_("The row differs from the record, whose values were kept."), draft)
        if not (names := match.fills + replaced):
            return PlannedRow(draft, "known")
        if "restored" in names and getattr(entry.record, "no_downtime", False):
            draft.values["no_downtime"] = False
            names += ("no_downtime",)
        reason = self._reason if replaced or "no_downtime" in names else ""
        return _revising(draft, "replaced" if replaced else "completed", entry, names, reason)

    def _with_spares_of_works(self, listed: Sequence[Draft]) -> list[Draft]:
        held = taken_spares.held_with_works(listed, self.log)
        for draft, record_id in held.items():
            self._findings.warn(
                _("These spares were taken as those already logged with that day's work."), draft
            )
            self.stated_stock.pop(draft, None)
            draft.record_id = record_id
            self.steps.append(PlannedRow(draft, "known"))
        listed = [draft for draft in listed if draft not in held]
        works = {work: self._taken[work] for work in self._placed.get(WORKS, ()) if work in self._taken}
        return [*listed, *taken_spares.missing_withdrawals(works, listed, self.log, self._findings)]

    def _takes_first_installation(self, draft: Draft) -> bool:
        """Every test has a first installation, so a row for it can only give it its name."""
        name, first = draft.values["name"], self.log.settings.first_installation
        is_first = draft.values.pop("first", False)
        if name_key(name) == name_key(first) and (
            is_first or draft.values["start"] == self.log.settings.start
        ):
            self.steps.append(PlannedRow(draft, "known"))
            return True
        if not is_first or any(
            name_key(name) == name_key(each.name) for each in self.log.installations.values()
        ):
            return False
        if first != Settings.model_fields["first_installation"].default:
            message = _("This test's first installation is called “{name}”. Rename one of the two.")
            self._findings.refuse(draft, "name", message.format(name=first))
            return True
        draft.values["first_installation"] = name
        try:
            step = _revising(
                draft, "completed", self.log.settings_entry, ("first_installation",), self._reason
            )
        except InvalidInput as error:
            self._findings.refuse(draft, "name", error)
            return True
        draft.record_id = self.log.id
        self.steps.append(step)
        self._stage([step])
        return True

    def _respell(self, drafts: Sequence[Draft]) -> None:
        """Gives each element one spelling: the test's, or else the file's most frequent."""
        counts = Counter(draft.values["element"] for draft in drafts if "element" in draft.values)
        for name, _count in counts.most_common():
            self._spellings.setdefault(name_key(name), name)
        known = {name: self._spellings[name_key(name)] for name in counts}
        for draft in drafts:
            if (name := draft.values.get("element")) and known[name] != name:
                draft.values["element"] = known[name]
                self._findings.warn(
                    _("“{name}” was taken as the element “{known}”.").format(name=name, known=known[name]),
                    draft,
                )

    def _link(self, drafts: Sequence[Draft], name: str) -> None:
        linked = [draft for draft in drafts if name in draft.values]
        targets: dict[links.Target, str] = {}
        for kind in (FAILURES, WORKS) if linked else ():
            held = links.held_times(self.log, kind.model)
            read = ((_when(draft), draft.record_id) for draft in self._placed.get(kind, ()))
            targets |= links.targets(kind.model.KIND, held) | links.targets(kind.model.KIND, read)
        zone = parse_zone(self._options.zone) if self._options.zone else self.log.zone
        for draft in linked:
            target = links.read_link(draft.values.pop(name), zone)
            if target and target in targets and (name == "used_for" or target[0] == WORKS.model.KIND):
                draft.values[name] = targets[target]
            else:
                message = _(
                    "The repair that the row refers to is not in the test. Import it, then this table again."
                )
                self._findings.warn(message, draft)

    def _stage(self, steps: Sequence[PlannedRow]) -> None:
        def staged(change: Change) -> Entry[Record]:
            values = change.seen.record.with_values(change.values) if change.seen else change.values
            record = change.model.model_validate(values)
            return (
                change.seen._replace(record=record)
                if change.seen
                else Entry(change.record_id, record, False, ())
            )

        if changes := [change for step in steps if (change := step.change)]:
            entries = {**self.log.entries, **{change.record_id: staged(change) for change in changes}}
            self.log = replace(self.log, entries=entries)


def _revising(
    draft: Draft, fate: Fate, entry: Entry[Record], names: tuple[str, ...], reason: str
) -> PlannedRow:
    """Raises InvalidInput if the record cannot hold these values."""
    build(type(entry.record), entry.record.__dict__ | {name: draft.values[name] for name in names})
    return PlannedRow(draft, fate, entry, names, reason)


def _when(draft: Draft) -> Any:
    return next(draft.values[name] for name in draft.layout.kind.anchors if name in draft.values)
