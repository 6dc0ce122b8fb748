"""`fieldlog close` and `fieldlog repeat`."""

from typing import Any

import click

from fieldlog import lifecycle
from fieldlog.assessment.assess import assess
from fieldlog.cli.options import field_options, parse_at, time_help
from fieldlog.cli.output import to_stderr, to_stdout, warn
from fieldlog.cli.plan_options import chosen_plan, plan_options
from fieldlog.cli.session import Session, pass_session
from fieldlog.cli.status_report import print_reservations
from fieldlog.design.handover import repeat_test_warning, stored_handover
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.records.fields import Scope, parse_fields
from fieldlog.records.limits import short_month_warning
from fieldlog.views.reservations import closing_lines
from fieldlog.views.sentences import decision_sentence, verdict_sentence


@click.command(
    help=_(
        "Close a test: its clock stops, and nothing later can be logged. If acceptance is assured, closing "
        "accepts it. It can be reopened, giving a reason."
    ),
    epilog=time_help(),
)
@click.argument("name")
@click.option("--at", metavar="TIME", help=_("When the test ended; by default, now."))
@click.option("--reopen", is_flag=True, help=_("Reopen a closed test."))
@click.option("--reason", default="", help=_("Why it is reopened. The act lists this."))
@click.option(
    "--dry-run", is_flag=True, help=_("Only say what verdict closing will give, and with which reservations.")
)
@pass_session
def close(session: Session, name: str, at: str | None, reopen: bool, reason: str, dry_run: bool) -> None:
    if reopen != bool(reason.strip()) or (reopen and (at is not None or dry_run)):
        raise UserError(_("To close a test, give at most --at. To reopen it, give --reopen and --reason."))
    log = running = session.find(name)
    if dry_run:
        closed = lifecycle.close_test(session.journal(), log, parse_at(at, log.zone), dry_run=True)
        to_stdout("\n".join(closing_lines(assess(closed))))
        return
    if reopen:
        log = lifecycle.reopen_test(session.journal(), log, reason)
    else:
        log = lifecycle.close_test(session.journal(), log, parse_at(at, log.zone))
    to_stderr(lifecycle.closing_message(log))
    result = assess(log)
    if result.decided and result.decided.by_closing:
        to_stderr(decision_sentence(result))
    to_stderr(verdict_sentence(result))
    print_reservations(result, to_stderr)
    if result.closed and not result.decided:
        warn(lifecycle.closing_note(assess(running, log.settings.closed)))


@click.command(
    help=_(
        "Start a repeat of a closed test, with its details, its kit and a reference to its act. "
        "The MTTF, plan and limits are kept unless you give new ones."
    ),
    epilog=time_help(),
)
@click.argument("earlier", metavar="NAME")
@click.argument("name", metavar="NEW_NAME")
@field_options(lifecycle.REPEAT_FIELDS, required=("start",))
@plan_options
@click.option(
    "--keep-model", is_flag=True, help=_("Carry over the design model, if the design has not changed.")
)
@pass_session
def repeat(session: Session, earlier: str, name: str, keep_model: bool, **options: Any) -> None:
    log = session.find(earlier)
    values = parse_fields(lifecycle.REPEAT_FIELDS, options, Scope.of(log))
    mttf, schedule = values.get("mttf", log.settings.mttf), lifecycle.repeat_schedule(log, values["start"])
    values["plan"] = chosen_plan(options, mttf, log.settings.plan, schedule)
    warning = repeat_test_warning(log, mttf, values["plan"], keep_model=keep_model)
    design = stored_handover(log)
    started = lifecycle.start_repeat(
        session.journal(),
        log,
        values | {"name": name.strip()},
        keep_model=keep_model,
        designed_mttf=design.mttf if design else None,
    )
    to_stderr(lifecycle.repeat_message(started))
    warn(warning, short_month_warning(started.settings.max_maintenance_period))
