"""`fieldlog plan`."""

from typing import Any

import click

from fieldlog.cli.options import json_option
from fieldlog.cli.output import print_json, say
from fieldlog.cli.plan_options import chosen_plan, plan_options
from fieldlog.plans.agreed import engine_plan
from fieldlog.views.sentences import plan_figures
from fieldlog.views.status_json import plan_json


@click.command()
@plan_options
@json_option
def plan(as_json: bool, **options: Any) -> None:
    agreed = chosen_plan(options, None)
    if as_json:
        print_json(plan_json(agreed))
    else:
        say(", ".join(f"{name} = {value}" for name, value in plan_figures(engine_plan(agreed))))
