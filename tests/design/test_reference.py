"""Every figure that Reliab printed for three real designs."""

import csv

import pytest
from pytest import approx

from tests.design.building import ADDRESSABLE, ALARM, SUPPRESSION


@pytest.mark.parametrize("path", [ALARM, ADDRESSABLE, SUPPRESSION], ids=lambda path: path.stem)
@pytest.mark.parametrize(("mode", "permanent"), [("0", "0"), ("1", "0"), ("0", "1")])
def test_reliabs_tables_are_reproduced(fieldlog, path, mode, permanent):
    with path.with_suffix(".expected.csv").open(encoding="utf-8") as file:
        rows = [
            row for row in csv.DictReader(file) if (row["mode"], row["permanent_only"]) == (mode, permanent)
        ]
    flags = ["--permanent-only"] * int(permanent)
    nodes = fieldlog("model", "calc", path, "--mode", mode, *flags, "--json").json["nodes"]
    assert [(str(node["id"]), node["label"]) for node in nodes] == [(row["id"], row["label"]) for row in rows]
    for node, row in zip(nodes, rows, strict=True):
        ours = node | dict(zip(("p_1", "p_720", "p_2160", "k_readiness_1"), node["columns"], strict=True))
        for key in ("p_period", "p_1", "p_720", "p_2160", "k_readiness", "k_readiness_1", "k_availability"):
            assert ours[key] == (approx(float(row[key]), abs=1e-4) if row[key] else None), (row, key)
        # Reliab is high by half its step, and prints whole hours.
        assert -0.5 <= float(row["mttf"]) - node["mttf"] <= 8, row
        if row["mtbf"]:
            assert node["mtbf"] - node["mttf"] == approx(float(row["mtbf"]) - float(row["mttf"]), abs=1), row
        else:
            assert node["mtbf"] is None
