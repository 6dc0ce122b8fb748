"""One piece of advice. Commands, the UI and the act render it and compute nothing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from fieldlog.advice.inputs import Value, without_flags
from fieldlog.assessment.result import Assessment
from fieldlog.i18n import _
from fieldlog.text.times import format_date
from fieldlog.views.chart import Chart


class Caveat(NamedTuple):
    code: str
    message: str


class FigureTable(NamedTuple):
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    figures: range = range(1, 9)  # the columns that are aligned to the right
    note: str = ""  # what its columns mean


class Graph(NamedTuple):
    tab: str  # its short name
    chart: Chart
    caption: str


@dataclass(frozen=True, slots=True)
class ModelOutput:
    """A model's answer, figures and warnings, worded in the current language."""

    answer: str
    figures: Mapping[str, Any]  # the model's own keys of the JSON
    tables: Sequence[FigureTable]
    assumptions: Sequence[str]
    warnings: Sequence[Caveat] = ()
    graphs: Sequence[Graph] = ()


@dataclass(frozen=True, slots=True)
class Advice:
    model: str
    finding: ModelOutput
    inputs: Mapping[str, Value]
    warnings: Sequence[Caveat]  # those about the data, then the finding's
    assessment: Assessment | None

    @property
    def input_table(self) -> FigureTable:
        rows = [
            (_(each.input.label), each.shown, each.mark)
            for each in self.inputs.values()
            if each.value is not None
        ]
        return FigureTable((_("Input"), _("Value"), _("Source")), rows, range(1, 2))

    @property
    def plain_warnings(self) -> list[str]:
        inputs = [each.input for each in self.inputs.values()]
        return [without_flags(warning.message, inputs) for warning in self.warnings]

    @property
    def recommendation(self) -> str:
        """Returns the answer with its warnings for the act, whose signers see nothing else of the advice."""
        parts = [self.finding.answer, *self.plain_warnings]
        if self.assessment:
            date = format_date(self.assessment.at, self.assessment.log.zone)
            parts.append(_("(A model's estimate, from the log as of {date}.)").format(date=date))
        return " ".join(parts)
