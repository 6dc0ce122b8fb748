"""The `reliab` command: Reliab's flags, report files and exit codes."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fieldlog import __version__, i18n
from fieldlog.cli.main import chosen_language
from fieldlog.cli.model.options import load, number, save, say_guessed_kinds, textbook_option
from fieldlog.cli.output import to_stderr
from fieldlog.cli.runner import run
from fieldlog.errors import UserError
from fieldlog.files import write_bytes
from fieldlog.i18n import _
from fieldlog.text.numbers import parse_chance

if TYPE_CHECKING:
    from engine.design.model import Model
    from engine.design.tree import Tree
    from fieldlog.design.reliab_files import TimeGrid

EXIT_CHANGED = 1
# Not the usual 1, which here tells a script that the model was rewritten.
EXIT_FAILED = 2

_SIMPLIFICATIONS = {"nr": "permanent_only", "nm": "no_maintenance", "ns": "no_spares", "nc": "no_counts"}


def build_command() -> click.Command:
    @click.command(
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
        help=_("Calculates a design model as Reliab does. Writes FILE.txt, and FILE.N.txt for each element."),
    )
    @click.option("--model", "-m", "path", required=True, metavar="FILE", type=Path, help=_("The model."))
    @click.option(
        "--auto",
        "-a",
        type=click.IntRange(0, 7),
        default=2,
        help=_("Picks the end time; the step is end/10^(2+N)."),
    )
    @click.option("--st", "-s", "start", type=number, default=0.0, help=_("The start time, h."))
    @click.option("--et", "-e", "end", type=number, help=_("The end time, h."))
    @click.option("--dt", "-d", "step", type=number, help=_("The time step, h."))
    @click.option(
        "--operation",
        "-o",
        "mode",
        type=int,
        metavar="MODE",
        help=_("The mode's index; by default, the elements of every mode."),
    )
    @click.option("--inspectk", "-i", "ratio", type=number, default=1.5, help=_("Ratio d"))
    @click.option("--inspectl", "-l", "alpha", type=_chance, default=0.2, help=_("Producer's risk α"))
    @click.option("--inspectb", "-b", "beta", type=_chance, default=0.2, help=_("Consumer's risk β"))
    @click.option("--report", "-r", default="st", metavar="sX", help=_("The field separator X; t is a tab."))
    @click.option(
        "--calc",
        "-c",
        multiple=True,
        metavar="nr,nm,ns,nc",
        help=_("Leave out restorable elements (nr), maintenance (nm), spares (ns) or counts (nc)."),
    )
    @click.argument("more", nargs=-1, metavar="")
    @click.option(
        "--write", "-w", is_flag=True, help=_("Save the computed kit into the model; exit 1 if it changed.")
    )
    @click.option(
        "--readiness",
        type=_chance,
        help=_(
            "The readiness for an alarm that the computed kit must give each subsystem; by default, its own minimum. Only with this may --write lower a kit."
        ),
    )
    @textbook_option
    @click.version_option(__version__, prog_name="reliab (fieldlog)", help=_("Show the version and exit."))
    def reliab(**options: Any) -> None:
        try:
            changed = _calculate(**options)
        except UserError as error:
            to_stderr(_("Error: {message}").format(message=error))
            raise click.exceptions.Exit(EXIT_FAILED) from None
        if changed:
            raise click.exceptions.Exit(EXIT_CHANGED)

    return reliab


def _calculate(
    path: Path, report: str, readiness: float | None, textbook_spares: bool, write: bool, **options: Any
) -> bool:
    from engine.design.figures import figures
    from engine.design.tree import Case, select
    from fieldlog.design import reliab_files as files
    from fieldlog.design.refusals import worded
    from fieldlog.design.reliab_kit import computed_kit, with_computed_kit
    from fieldlog.design.requirements import requirements
    from fieldlog.plans.agreed import PlanRequest, agree, engine_plan

    separator, left_out = _separator(report), _left_out(options["calc"], options["more"])
    plan = engine_plan(
        agree(PlanRequest(ratio=options["ratio"], alpha=options["alpha"], beta=options["beta"]))
    )
    model = load(path).model
    mode = _mode(model, options["mode"], left_out)
    case = Case(mode, textbook_spares=textbook_spares, **{_SIMPLIFICATIONS[word]: True for word in left_out})  # type: ignore[arg-type]
    with worded(start="--st", end="--et", step="--dt"):
        tree = select(model, case)
        times = _times(tree, options["auto"], options["start"], options["end"], options["step"])
        results = figures(tree, files.report_columns(model), times.step)
    required = requirements(model, {"min_readiness": readiness}, textbook_spares=textbook_spares)
    kit, obstacle = computed_kit(model, required)
    if obstacle and write and readiness is not None:
        raise UserError(obstacle)
    settings = files.run_settings(
        model, times, mode, Calc=",".join(left_out), Spares="textbook" if textbook_spares else ""
    )
    main_report = files.encoded(files.main_report(model, results, kit, plan, settings), separator)
    for id_, rows in files.element_reports(model, results, times):
        write_bytes(Path(f"{path}.{id_}.txt"), files.encoded(rows, separator))
    write_bytes(Path(f"{path}.txt"), main_report)
    to_stderr(_("Wrote {path}.").format(path=f"{path}.txt"))
    if (stride := times.stride(len(tree))) > 1:
        to_stderr(
            _("To keep their size in bounds, the elements' files hold one step in {count}.").format(
                count=stride
            )
        )
    if not write:
        return False
    say_guessed_kinds(required)
    # A signed MTTF rests on the kit, so a guess at the requirement must never take spares away.
    changed = with_computed_kit(model, kit, [] if obstacle else required, may_shrink=readiness is not None)
    _write_kit(path, model, changed, kit, obstacle)
    return changed != model


def _mode(model: "Model", asked: int | None, left_out: Sequence[str]) -> int | None:
    """Returns the mode to calculate, or None for the elements of every mode."""
    from engine.design.tree import Case, select_if_any
    from fieldlog.design.results import chosen_mode

    mode = None if asked is None else chosen_mode(model, asked)
    if "nr" not in left_out:
        return mode
    # The manual's example of the limit state gives mode 0, and its table has a part that works only in an alarm.
    if select_if_any(model, Case(mode, permanent_only=True)) != select_if_any(
        model, Case(None, permanent_only=True)
    ):
        to_stderr(_("With nr, the non-restorable elements of every mode are taken, as in Reliab's manual."))
    return None


def _chance(text: str | float) -> float:
    try:
        return parse_chance(str(text))
    except UserError as error:
        raise click.BadParameter(str(error)) from None


def _separator(report: str) -> str:
    if report in ("st", "t"):
        return "\t"
    if not re.fullmatch(r's[^"\r\n]', report):
        raise UserError(_("--report takes s and one character, such as “s;”, or “st” for a tab."))
    return report[1]


def _left_out(given: Sequence[str], more: Sequence[str]) -> list[str]:
    """Returns the words of --calc. Scripts join them in any way: `-c nr,ns`, `-c nrns`, `-c nr -c ns` or `-c nr ns`."""
    for text in (*given, *more):
        if not given or not re.fullmatch(r"(n[rmsc]|[\s,;:+|])*", text):
            raise UserError(
                _(
                    "“{text}” is not understood. --calc takes nr, nm, ns and nc; the model follows --model."
                ).format(text=text)
            )
    return [word for word in _SIMPLIFICATIONS if any(word in text for text in (*given, *more))]


def _times(tree: "Tree", auto: int, start: float, end: float | None, step: float | None) -> "TimeGrid":
    from engine.design.lifetime import automatic_end
    from engine.design.model import MAX_HOURS, MIN_STEP, check_range
    from fieldlog.design.reliab_files import TimeGrid

    check_range("start", start, 0, MAX_HOURS)
    precision = auto if end is None and step is None else None
    if end is None:
        end = min(float(f"{automatic_end(tree):.6g}"), 100 * MAX_HOURS)
    check_range("end", end, 0, 100 * MAX_HOURS)
    if end <= start:
        raise UserError(_("The end time must be after the start time. Check --st and --et."))
    return TimeGrid(start, end, max(MIN_STEP, end / 10 ** (2 + auto)) if step is None else step, precision)


def _write_kit(path: Path, model: "Model", changed: "Model", kit: dict[int, int], obstacle: str) -> None:
    from engine.design.model import walk

    if obstacle:
        to_stderr(obstacle + " " + _("The kits are only raised to the failures expected in one period."))
    if changed != model:
        save(path, changed)
    before, after = ([node for _address, node in walk(each.root)] for each in (model, changed))
    message = _("{id} {label}: kit {old} → {new}, reorder at {old_threshold} → {new_threshold}")
    for id_ in kit:
        if (old := before[id_]) != (new := after[id_]):
            to_stderr(
                message.format(
                    id=id_,
                    label=old.label,
                    old=old.kit,
                    new=new.kit,
                    old_threshold=old.threshold,
                    new_threshold=new.threshold,
                )
            )
    if any(after[id_].kit > size for id_, size in kit.items()):
        to_stderr(
            _(
                "Kits above the computed size were kept. To lower them, state the requirement with --readiness."
            )
        )


def main(arguments: Sequence[str] | None = None) -> None:
    i18n.set_language(chosen_language(()))
    run(build_command(), sys.argv[1:] if arguments is None else arguments, "reliab")
