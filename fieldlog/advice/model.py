"""From typed text and a test's log to advice: what was given, else what was observed, else the default."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from engine.errors import DomainError
from fieldlog.advice.inputs import Input, Scalar, Section, Value
from fieldlog.advice.result import Advice, Caveat, ModelOutput
from fieldlog.assessment.result import Assessment
from fieldlog.errors import InvalidInput, Problem, UserError
from fieldlog.i18n import N_, _

# A mean of fewer records than this is used, but called rough.
ENOUGH_RECORDS = 5

_REFUSALS = {
    "empty_range": N_("It must be more than the shortest period."),
    "no_nozzles": N_("The brigade needs at least one nozzle, of either kind."),
}


@dataclass
class Known:
    """A model's inputs as they are gathered. The first source to supply one keeps it."""

    inputs: Mapping[str, Input]
    assessment: Assessment | None
    values: dict[str, Value] = field(default_factory=dict)
    warnings: list[Caveat] = field(default_factory=list)
    rough: list[Value] = field(default_factory=list)

    def __getitem__(self, name: str) -> Any:
        return self.values[name].value if name in self.values else None

    def pick(self, *names: str) -> dict[str, Any]:
        return {name: self[name] for name in names}

    def source(self, name: str) -> str | None:
        return self.values[name].source if name in self.values else None

    def observe(self, name: str, value: float | None, records: int, *, estimate: bool = True) -> None:
        """Takes a value from the log, unless it has no records, is out of range or is already known."""
        if records and self._takes(name, value):
            self.values[name] = Value(self.inputs[name], value, "observed", records)
            if estimate and records < ENOUGH_RECORDS:
                self.rough.append(self.values[name])

    def assume(self, name: str, value: Scalar | None, *, from_design: bool = False) -> None:
        if self._takes(name, value):
            self.values[name] = Value(self.inputs[name], value, "default", from_design=from_design)

    def ignore(self, name: str) -> None:
        """Clears an input that the other inputs make irrelevant, with a warning if the user gave it."""
        if self.source(name) == "given":
            self.warn(
                "unused_input",
                _("{input} is not used with these inputs.").format(input=self.inputs[name].title),
            )
        self.values[name] = Value(self.inputs[name], None, "default")

    def warn(self, code: str, message: str) -> None:
        self.warnings.append(Caveat(code, message))

    def _takes(self, name: str, value: Scalar | None) -> bool:
        least, most = self.inputs[name].bounds
        return (
            name not in self.values
            and value is not None
            and (isinstance(value, str) or least <= value <= most)
        )


@dataclass(frozen=True)
class AdviceModel:
    name: str
    title: str
    summary: str
    sections: tuple[Section, ...]
    observe: Callable[[Known, Assessment], None]
    find: Callable[[Known], ModelOutput]
    example_note: str = ""

    @cached_property
    def inputs(self) -> dict[str, Input]:
        return {each.name: each for section in self.sections for each in section.inputs}

    def advise(self, texts: Mapping[str, str | None], assessment: Assessment | None = None) -> Advice:
        """Returns the advice. Raises InvalidInput, naming every input that is impossible or missing."""
        known = self.gather(texts, assessment)
        missing = [each for each in self.inputs.values() if each.required and known[each.name] is None]
        if missing:
            raise InvalidInput(needed(each, assessment) for each in missing)
        try:
            finding = self.find(known)
        except DomainError as error:
            cause = _(_REFUSALS[error.code])
            raise InvalidInput.at(error.parameter, f"{self.inputs[error.parameter].title}: {cause}") from None
        values = {name: known.values[name] for name in self.inputs}
        warnings = (*_data_warnings(known), *known.warnings, *finding.warnings)
        return Advice(self.name, finding, values, warnings, assessment)

    def gather(self, texts: Mapping[str, str | None], assessment: Assessment | None = None) -> Known:
        """Returns every input with its source. A blank text counts as not given."""
        known, problems = Known(self.inputs, assessment), []
        for name, each in self.inputs.items():
            if text := (texts.get(name) or "").strip():
                try:
                    known.values[name] = Value(each, each.parse(text), "given")
                except UserError as error:
                    problems.append(Problem(name, f"{each.title}: {error}"))
        if problems:
            raise InvalidInput(problems)
        if assessment:
            self.observe(known, assessment)
        for name, each in self.inputs.items():
            default = known[each.default_from.name] if each.default_from else each.default
            known.values.setdefault(name, Value(each, default, "default"))
        return known


def needed(each: Input, assessment: Assessment | None) -> Problem:
    if not each.logged:
        message = _("{input}: A value is needed, such as {example}.")
    elif assessment:
        message = _("{input}: The log has too little data for this. Give a value, such as {example}.")
    else:
        message = _("{input}: Give a value, such as {example}, or a test whose log has it.")
    return Problem(each.name, message.format(input=each.title, example=each.show(each.example)))


def placeholder_costs(known: Known, names: Iterable[str]) -> list[Caveat]:
    """Returns a warning if any of these costs is a built-in example."""
    if all(known.source(name) == "given" or known[name] is None for name in names):
        return []
    message = _("Some costs are only examples, not this facility's own. Check them before acting on this.")
    return [Caveat("example_costs", message)]


def _data_warnings(known: Known) -> Iterable[Caveat]:
    unseen = [
        each
        for each in known.values.values()
        if each.input.logged and each.source == "default" and each.value is not None
    ]
    if known.assessment and unseen:
        message = _("The log has too little data for these, so defaults stand in: {inputs}.")
        yield Caveat("no_data", message.format(inputs=_listed(unseen)))
    if known.rough:
        message = _("Too little data for a firm answer. These rest on fewer than {enough} records: {inputs}.")
        yield Caveat("little_data", message.format(enough=ENOUGH_RECORDS, inputs=_listed(known.rough)))


def _listed(values: Iterable[Value]) -> str:
    return "; ".join(f"{_(each.input.label)} = {each.shown}" for each in values)
