"""Prints every figure as a Markdown table: `python -m benchmarks [TOPIC ...]`."""

import compileall
import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from benchmarks.measuring import Figure

TOPICS = ("plans", "design", "act", "tables", "events", "sync", "office", "start_up", "everyday")


def row(figure: Figure) -> str:
    bounds = (("≤", figure.at_most), ("≥", figure.at_least))
    target = " ".join(f"{sign} {bound:g}" for sign, bound in bounds if bound is not None)
    measured = f"{float(f'{figure.value:.3g}'):g} {figure.unit}" + (
        f" ({figure.detail})" if figure.detail else ""
    )
    return f"| {figure.what} | {measured} | {target}{'' if figure.met else ', **missed**'} |"


def main(topics: list[str]) -> None:
    if unknown := set(topics) - set(TOPICS):
        sys.exit(f"No such topic: {', '.join(unknown)}. Choose from {', '.join(TOPICS)}.")
    # As installing does; without it some environments compile the source on every start.
    for package in ("fieldlog", "engine"):
        compileall.compile_dir(Path(__file__).parent.parent / package, quiet=1)
    with tempfile.TemporaryDirectory() as home:
        os.environ["FIELDLOG_HOME"] = home
        print("| what | measured | target |\n|---|---|---|")
        for topic in topics or TOPICS:
            for figure in import_module(f"benchmarks.{topic}").measure():
                print(row(figure), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
