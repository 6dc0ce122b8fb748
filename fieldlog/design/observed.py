"""Each element's failures in a running test, against what its design expects."""

from collections import Counter

from engine.design.laws import chance_of_at_least
from fieldlog.assessment.result import Assessment
from fieldlog.design.json_shapes import ElementFailuresJson
from fieldlog.design.results import Grid
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.records.design import Design
from fieldlog.records.log import Log
from fieldlog.text.names import name_key
from fieldlog.text.numbers import format_hours, format_number

# The risk of marking any element of an installation that is exactly as designed.
FALSE_MARK = 0.05


def design_of(log: Log) -> Design:
    """Returns the test's design record. Raises UserError if it was not started from a model."""
    if not (designs := log.of(Design)):
        message = _(
            "“{test}” was not started from a design model. Only a test that was has one to compare with."
        )
        raise UserError(message.format(test=log.name))
    return designs[-1].record


def compare_elements(result: Assessment) -> list[ElementFailuresJson]:
    """Returns each element's counted and expected failures: the least likely first, unknown names last."""
    design = design_of(result.log)
    logged = [point.entry.record.element for point in result.counted]
    counts, spellings = Counter(map(name_key, logged)), {name_key(name): name for name in reversed(logged)}
    rows = []
    for name, rate in zip(design.elements, design.failure_rates, strict=False):
        observed, expected = counts.pop(name_key(name), 0), rate * result.operating_hours
        chance = chance_of_at_least(observed, expected)
        excessive = chance < FALSE_MARK / len(design.elements)
        rows.append(
            ElementFailuresJson(
                element=name, observed=observed, expected=expected, chance=chance, excessive=excessive
            )
        )
    rows.sort(key=lambda row: (row["chance"], -(row["expected"] or 0)))
    return rows + [
        ElementFailuresJson(
            element=spellings[key], observed=count, expected=None, chance=None, excessive=False
        )
        for key, count in counts.most_common()
    ]


def comparison_grid(rows: list[ElementFailuresJson]) -> Grid:
    cells = [
        [
            row["element"] or _("(not named)"),
            str(row["observed"]),
            format_number(row["expected"], 2, trim=False),
            format_number(row["chance"] if row["observed"] else None, 3, trim=False),
            _("TOO MANY") if row["excessive"] else _("not in the design") if row["expected"] is None else "",
        ]
        for row in rows
    ]
    return Grid((_("Element"), _("Failures"), _("Expected"), _("Chance"), ""), cells, (1, 2, 3))


def comparison_note(result: Assessment) -> str:
    message = _(
        "Counted failures in {hours} of operation, against {file}. Chance: of this many or more if the design is right. "
        "TOO MANY marks what bad luck can hardly explain."
    )
    return message.format(hours=format_hours(result.operating_hours, 0), file=design_of(result.log).file_name)
