"""The PLAN options that `new`, `amend` and `plan` share."""

from typing import Any

import click

from fieldlog.cli.options import Callback
from fieldlog.cli.output import to_stderr
from fieldlog.i18n import _
from fieldlog.plans.agreed import RULES, engine_plan
from fieldlog.plans.request import changed_plan, read_options
from fieldlog.plans.spans import Schedule, format_span, is_date
from fieldlog.plans.wording import risks_remark
from fieldlog.records.settings import AgreedPlan
from fieldlog.text.times import format_date


def plan_options(callback: Callback) -> Callback:
    rules = ", ".join(RULES)
    options = (
        click.option(
            "--ratio", metavar="D", help=_("The design MTTF over the reject level; by default 1.5.")
        ),
        click.option("--reject-mttf", metavar="HOURS", help=_("The reject level, in place of the ratio.")),
        click.option("--alpha", metavar="RISK", help=_("The producer's risk; by default 0.2.")),
        click.option("--beta", metavar="RISK", help=_("The consumer's risk; by default 0.2.")),
        click.option(
            "--rule", metavar="RULE", help=_("One of {rules}; by default the first.").format(rules=rules)
        ),
        click.option("--truncate/--no-truncate", default=None, help=_("End the test by a deadline.")),
        click.option(
            "--deadline",
            metavar="WHEN",
            help=_("That deadline: a date, or operating time as hours, 7y or 18R."),
        ),
        click.option("--reject-at", metavar="N", help=_("The failure that rejects a fixed-length test.")),
        click.option(
            "--table", metavar="FILE", help=_("A CSV file of boundaries, for a contract's own plan.")
        ),
        click.option(
            "--hold-until-rmin/--no-hold-until-rmin", default=None, help=_("Do not accept before Rmin.")
        ),
    )
    for option in reversed(options):
        callback = option(callback)
    return callback


def chosen_plan(
    options: dict[str, Any],
    mttf: float | None,
    current: AgreedPlan | None = None,
    schedule: Schedule | None = None,
) -> AgreedPlan:
    """Returns the plan that the options ask for. Options not given keep what `current` has, or their defaults."""
    given = read_options(options)
    agreed = changed_plan(given, mttf, current, schedule)
    tell_of_date(given, agreed, mttf, schedule)
    if given and agreed is not current and (remark := risks_remark(engine_plan(agreed))):
        to_stderr(remark)
    return agreed


def tell_of_date(
    given: dict[str, Any], agreed: AgreedPlan, mttf: float | None, schedule: Schedule | None
) -> None:
    """If the deadline was given as a date, says what operating time that comes to."""
    if schedule and agreed.max_r and is_date(given.get("deadline") or ""):
        message = _(
            "Counted from {start}, the deadline is an operating time of {span}. Any time off the clock puts its date back."
        )
        to_stderr(
            message.format(
                start=format_date(schedule.start, schedule.zone), span=format_span(agreed.max_r, mttf)
            )
        )
