"""What the report's sections share: the facts that they are written from, and wording that several use."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.design.model import Model
from engine.design.tree import TreePart
from fieldlog.design.reading import ModelFile
from fieldlog.design.requirements import Judged, Requirements
from fieldlog.design.results import Grid, hours, name_of
from fieldlog.design.totals import CHANCES, Totals
from fieldlog.documents.content import Block, Bullets, Column, Paragraph, Table
from fieldlog.i18n import N_, _, ngettext
from fieldlog.plans.spans import YEAR_HOURS
from fieldlog.records.settings import AgreedPlan
from fieldlog.text.numbers import format_exact, format_hours, format_number

# The names that a filed document uses, by the keys of totals.FIGURES.
_FORMAL_NAMES = {
    "readiness": N_("Operational readiness through an alarm of {length} h"),
    "p_period": N_("Probability of no failure in a maintenance period (standby)"),
    "k_availability": N_("Availability (standby)"),
    "k_spares": N_("Availability of the spares kit (standby)"),
    "mttf": N_("Mean time to failure, MTTF (standby)"),
    "mttr": N_("Mean time to restore, MTTR (standby)"),
    "service_life": N_("Mean service life"),
    "period": N_("Scheduled maintenance period"),
    "arrival": N_("Mean time for the repair crew to arrive, MTTA"),
    "detection": N_("Mean time to detect a failure and request its repair"),
}
_MONITORING = {
    "central": N_("Round the clock by central monitoring, with no duty staff at the facility."),
    "staff": N_("Round the clock by the duty staff of the facility."),
    "maintenance": N_("At scheduled maintenance only."),
}


@dataclass(frozen=True, slots=True)
class Facts:
    file: ModelFile
    judged: Sequence[Judged]  # the whole design first
    plan: AgreedPlan
    credit_spares: bool

    @property
    def model(self) -> Model:
        return self.file.model

    @property
    def required(self) -> list[Requirements]:
        return [each.required for each in self.judged]

    @property
    def whole(self) -> Requirements:
        return self.judged[0].required

    @property
    def totals(self) -> Totals:
        return self.judged[0].totals

    def detail(self, name: str) -> str:
        """Returns one of the project's details, or ""."""
        return dict(self.model.project).get(name, "")

    def formal_name(self, figure: str) -> str:
        if figure == "readiness" and not self.whole.duty.alarm_hours:
            return _("Operational readiness at the end of a maintenance period")
        return _(_FORMAL_NAMES[figure]).format(length=format_exact(self.whole.duty.alarm_hours))

    def monitoring(self) -> str:
        """Returns how failures are found, or "" if the model does not say."""
        return _(_MONITORING.get(self.detail("monitoring"), ""))


def table(grid: Grid, strong_rows: Sequence[int] = ()) -> Table:
    columns = [
        Column(header, "right" if index in grid.right else "left")
        for index, header in enumerate(grid.headers)
    ]
    return Table(columns, grid.rows, strong_rows)


def with_unit(figure: str, value: float | None, text: str = "") -> str:
    """Returns a figure with its unit. `text` is the number, where it must not be rounded as usual."""
    if value is None or figure in CHANCES:
        return text or format_number(value, 4, trim=False)
    if figure == "service_life":
        return hours_and_years(value, text)
    return (
        _("{hours} h").format(hours=text)
        if text
        else format_hours(value, 0 if value >= 1000 else 1 if value >= 1 else 3)
    )


def bound_with_unit(figure: str, bound: float, *, is_maximum: bool) -> str:
    return f"{'≤' if is_maximum else '≥'}\u00a0{with_unit(figure, bound, format_exact(bound))}"


def hours_and_years(value: float | None, text: str = "") -> str:
    """Returns `87660 h (10 years)`. `text` is the number of hours, if it must not be rounded as usual."""
    if value is None:
        return "—"
    in_hours = _("{hours} h").format(hours=text or hours(value))
    return f"{in_hours} ({in_years(value / YEAR_HOURS)})" if YEAR_HOURS <= value < 1e12 else in_hours


def in_years(years: float) -> str:
    """Returns the years to a tenth, in words that agree with the number."""
    if (rounded := round(years, 1)) % 1:
        return _("{number} years").format(number=format_number(rounded, 1))
    return ngettext("{count} year", "{count} years", int(rounded)).format(count=int(rounded))


def names(parts: Sequence[TreePart]) -> str:
    """Returns the parts' names in one line, each name once."""
    return "; ".join(dict.fromkeys(map(name_of, parts)))


def methodology() -> str:
    return _("“Methodology for assessing the reliability of fire automatics” (Arkhangelsk PPA, 2020)")


def failure_criteria() -> Iterator[Block]:
    yield Paragraph(_("A failure is either of these events:"))
    yield Bullets(
        [
            _("a device does not perform its functions;"),
            _("a device needs an unplanned repair or replacement."),
        ]
    )


def limit_state() -> Paragraph:
    return Paragraph(
        _(
            "The limit state is reached when, after the mean service life has passed, the mean time to failure or "
            "the operational readiness is below its design value."
        )
    )
