"""Eight standard plans. They are another party's data, so tests that need them skip where they are absent."""

import csv

from engine.sequential.plan import PlanRow, wald_plan
from engine.sequential.table import table_plan
from tests.support import outside_data


def rows(folder, name):
    with outside_data(folder, name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def tabulated_plan(number):
    """The plan, and its row of known figures. Their times are in multiples of the reject level."""
    known = rows("plans", "sequential_summary.csv")[number - 1]
    ratio = float(known["d"])
    steps = [
        PlanRow(*(float(row[name]) / ratio if row[name] else None for name in ("reject_le", "accept_ge")))
        for row in rows("plans", "sequential_plans.csv")
        if row["plan"] == known["plan"]
    ]
    return table_plan(wald_plan(ratio), steps), {key: float(value) for key, value in known.items()}
