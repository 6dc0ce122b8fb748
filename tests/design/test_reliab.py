import csv
import math
import shutil
from dataclasses import replace
from itertools import takewhile

import pytest
from pytest import approx

from engine.design.model import walk
from engine.design.readiness import Duty, readiness
from fieldlog.cli.reliab import main
from fieldlog.design.reading import read_model
from fieldlog.design.writing import write_model
from tests.design.building import (
    ADDRESSABLE,
    ALARM,
    MODELS,
    SCHEME,
    SUPPRESSION,
    alarm_text,
    element,
    model_of,
    series,
)


@pytest.fixture
def path(tmp_path):
    return shutil.copyfile(ALARM, tmp_path / "m.xml")


@pytest.fixture
def reliab(path):
    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(["-m", str(path), "-a", "0", *map(str, arguments)])
        return stop.value.code

    return run


def rows(path, suffix, separator="\t"):
    with path.with_name(path.name + suffix).open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file, delimiter=separator))


def section(path, title, separator="\t"):
    report = rows(path, ".txt", separator)
    start = report.index([f"{title}:"]) + 1
    return report[start : report.index([], start)]


def nodes(path, title="Calculation model", separator="\t"):
    header, *body = section(path, title, separator)
    return {int(row[0]): dict(zip(header, row, strict=True)) for row in body}


def named(lines):
    return {line[0]: line[1] for line in lines}


def over_time(path, id_, separator="\t"):
    report = rows(path, f".{id_}.txt", separator)
    return report[report.index([]) + 1 :]


def test_the_main_report_has_reliabs_columns_in_any_language(reliab, path, monkeypatch):
    monkeypatch.setenv("FIELDLOG_LANG", "ru")
    assert reliab("-o", 0) == 0
    root = nodes(path)[0]
    assert " ".join(root) == "ID PID Tm P(Tm) P(1) P(720) P(2160) Kiaf Kiaf(1) Kaf. Kaf MTTF MTBF Tlim Label"
    assert [float(root[key]) for key in ("P(Tm)", "Kiaf", "Kiaf(1)", "Kaf")] == approx(
        [0.8603, 0.8333, 0.9685, 0.9689], abs=1e-4
    )
    detectors = nodes(path, "Maintenance model")[7]
    assert (
        " ".join(detectors) == "ID PID Name Period Detect MTTA Sypply MTTR Cspta Kaf SPTA SPTA% Limit Element"
    )
    assert (detectors["SPTA"], detectors["Limit"], detectors["MTTR"]) == ("9", "5", "28.31")
    assert named(section(path, "Sequential plan"))["Rmin"] == "8.79862"
    assert {each.name for each in path.parent.glob("m.xml.*.txt")} == {
        f"m.xml.{id_}.txt" for id_ in nodes(path)
    }


def test_flags_set_the_times_mode_plan_and_separator(reliab, path):
    assert (
        reliab("-s", 100, "--et=110", "-d", "2,44132", "-o", 1, "-i", 2, "-l", 0.1, "-b", 0.1, "-r", "s;")
        == 0
    )
    assert float(nodes(path, separator=";")[1]["Tlim"]) == approx(1081573, rel=0.002)
    assert 10 in nodes(path, separator=";")
    assert float(named(section(path, "Sequential plan", ";"))["r0"]) == approx(math.log(9), abs=1e-5)
    _header, first, *later = over_time(path, 1, ";")
    p = math.exp(-100 / 40000)
    assert list(map(float, first)) == approx([100, p, p / 40000, 1 / 40000])
    assert len(later) == 4


def test_auto_sets_the_step_and_a_tiny_one_is_thinned(reliab, path, monkeypatch, capsys):
    monkeypatch.setattr("fieldlog.design.reliab_files.MAX_STEPS", 1000)
    for auto in (1, 7):
        assert reliab("-a", auto) == 0
        settings = dict(rows(path, ".txt")[:5])
        assert float(settings["Delta"]) == approx(float(settings["End"]) / 10 ** (2 + auto))
        assert len(over_time(path, 0)) == 1002
    assert "one step in 1000000" in capsys.readouterr().err


@pytest.mark.parametrize(
    "flags", [("-c", "ns,nc"), ("-c", "nsnc"), ("-c", "ns", "--calc", "nc"), ("-c", "ns", "nc")]
)
def test_calc_words_may_be_joined_in_any_way(reliab, path, flags):
    assert reliab(*flags) == 0
    assert nodes(path)[7]["MTTF"] == "60000.00"


def test_calc_leaves_out_restorable_elements_or_maintenance(reliab, path):
    assert reliab("-c", "nr") == 0
    assert list(nodes(path)) == [0, 1, 2, 3, 13, 14, 18]
    assert reliab("-c", "nm", "-o", 0) == 0
    assert (nodes(path)[0]["Kaf"], nodes(path)[0]["MTTF"], nodes(path, "Maintenance model")) == (
        "",
        "3457.96",
        {},
    )


def test_write_exits_1_only_when_it_changed_the_model(reliab, path):
    assert reliab("-w") == 1
    written = path.read_bytes()
    assert written != ALARM.read_bytes()
    assert readiness(read_model(path).model, Duty()) >= 0.8
    assert reliab("-w") == 0
    assert path.read_bytes() == written


def kits_in(path):
    return [node.kit for _address, node in walk(read_model(path).model.root) if node.kit]


def test_write_lowers_a_kit_only_for_a_stated_requirement(reliab, path, capsys):
    assert kits_in(path) == [9, 2, 2, 3, 2, 4]
    assert reliab("-w") == 1
    assert kits_in(path) == [9, 2, 2, 3, 3, 4]
    assert "were kept" in capsys.readouterr().err
    assert reliab("-w", "--readiness", 0.8) == 1
    assert kits_in(path) == [7, 2, 2, 2, 3, 3]


def test_write_does_not_keep_a_threshold_that_misses_the_requirement(reliab, path):
    def design(threshold):
        model = model_of(series(element(30000, count=75, kit=8, threshold=threshold, scheme=0), scheme=0))
        return replace(model, schemes=(replace(SCHEME, supply=2000.0),))

    required = round(readiness(design(4), Duty()) - 1e-4, 6)
    assert readiness(design(7), Duty()) < required
    write_model(path, design(7))
    assert reliab("-w", "--readiness", required) == 1
    assert read_model(path).model == design(4)


def test_write_never_shrinks_the_kit_of_a_design_that_falls_short(reliab, path):
    # Without these names its subsystems are judged together, and no kit then gives 0.8.
    text = ADDRESSABLE.read_text(encoding="utf-8").replace("АУПС", "A").replace("СОУЭ", "B")
    path.write_text(text, encoding="utf-8")
    assert (reliab("-w"), reliab("-w", "--readiness", 0.95)) == (0, 2)
    assert path.read_text(encoding="utf-8") == text


@pytest.mark.parametrize(
    "flags",
    [
        ("-a", 8),
        ("-o", 3),
        ("-c", "nx"),
        ("-r", "x"),
        ("-d", 0),
        ("-s", 5, "-e", 4),
        ("-i", 1),
        ("-m", "none.xml"),
        ("stray",),
    ],
)
def test_an_error_exits_2_and_writes_nothing(reliab, path, flags):
    assert reliab(*flags) == 2
    assert not list(path.parent.glob("*.txt"))


def test_a_label_neither_breaks_a_row_nor_runs_as_a_formula(reliab, path):
    path.write_text(alarm_text(("Кабель", "=1;2")), encoding="utf-8")
    assert reliab("-r", "s;") == 0
    assert nodes(path, separator=";")[18]["Label"] == "'=1;2"


def test_chances_may_be_percentages_and_a_bare_t_is_a_tab(reliab, path):
    assert reliab("-l", "10%", "-b", "5%", "--readiness", "80%", "-r", "t") == 0
    report = rows(path, ".txt")
    assert ["α", "0.1"] in report
    assert ["β", "0.05"] in report


@pytest.mark.parametrize("text", ["80", "100%", "8%0", "%"])
def test_what_is_no_chance_is_refused(reliab, capsys, text):
    assert reliab("--readiness", text) == 2
    assert "such as 0.8 or 80%" in capsys.readouterr().err


def test_with_no_mode_every_element_is_taken(reliab, path):
    shutil.copyfile(SUPPRESSION, path)
    assert reliab() == 0
    assert list(nodes(path)) == list(range(30))
    assert ["Operat.", "all"] in rows(path, ".txt")


def test_the_computed_kit_serves_each_subsystem(reliab, path, fieldlog):
    shutil.copyfile(SUPPRESSION, path)
    assert reliab() == 0
    computed = {
        id_: int(row["Cspta"]) for id_, row in nodes(path, "Maintenance model").items() if row["Cspta"]
    }
    assert computed == {
        each["id"]: each["size"] for each in fieldlog("model", "kit", path, "--json").json["kit"]
    }


# The methodology prints no end time with these tables, but each Tlim in them is a whole number of steps.
@pytest.mark.parametrize(
    ("model", "mode", "published"),
    [
        (MODELS / "manual-example.xml", 1, [12079, 12757, 19985]),
        (SUPPRESSION, 1, [9945, 12716, 14045]),
        (ADDRESSABLE, 0, [34619, 118881, 123961, 155903]),
    ],
)
def test_the_automatic_step_divides_the_published_limit_times(reliab, path, model, mode, published):
    shutil.copyfile(model, path)
    assert reliab("--operation", mode) == 0
    step = float(dict(rows(path, ".txt")[:5])["End"]) / 10**4
    assert [round(hours / step) * step for hours in published] == approx(published, abs=0.55)


def test_the_manuals_example_gives_the_manuals_report(reliab, path):
    shutil.copyfile(MODELS / "manual-example.xml", path)
    assert reliab("--auto=2", "--operation=0") == 0
    settings = dict(rows(path, ".txt")[:5])
    assert (settings["Sim."], settings["Operat."]) == ("auto (prec.:2)", "0 (Дежурный режим) or null")
    assert (settings["End"], settings["Delta"]) == ("24413.2", "2.44132")
    assert [float(nodes(path)[id_]["Tlim"]) for id_ in (0, 2)] == approx([21374, 1081573], rel=0.002)
    assert section(path, "Maintenance system")[:2] == [
        ["MID", "Interv.", "Detect", "MTTA", "Sypply", "Label"],
        ["3", "720", "0.333", "8", "360", "TO:720:0.3:8:360"],
    ]
    assert ["pt", "3", "P(3)"] in section(path, "Extra options for reports")
    tree = {int(row[0]): ";".join(row) for row in section(path, "Model")[1:]}
    assert " ".join(section(path, "Model")[0]) == "ID PID OID Type Count SPTA Prob. Med. Dev. MID MTTR Label"
    assert [tree[id_] for id_ in (0, 4, 12, 14)] == [
        "0;;;or;;;;;;3;1;::Система",
        "4;1;0,1;element;3;2;weibull;40000;1;3;0.1;| C2000-КДЛ",
        "12;10;;and;;;;;;3;0.1;|:Питание",
        "14;12;0,1;element;2;;normal;35136;17568;3;0.2;& Акб DTM 1240",
    ]
    properties = dict(takewhile(bool, rows(path, ".2.txt")))
    assert [properties[key] for key in ("ID", "PID", "Type", "Label", "Prob.", "P(1)", "P(3)", "MTTF")] == [
        "2",
        "1 (АУПС or)",
        "element",
        "C2000М",
        "weibull(40000,1)",
        "0.999975",
        "0.999925",
        "40000.00",
    ]


def test_the_limit_state_takes_every_mode_as_in_the_manual(reliab, path, capsys):
    shutil.copyfile(MODELS / "manual-example.xml", path)
    assert reliab("--auto=2", "--calc=nr", "--operation=0") == 0
    assert list(nodes(path)) == [0, 1, 2, 3, 5, 6, 10, 11, 15, 16, 18, 19, 20]
    assert float(nodes(path)[0]["Tlim"]) == approx(113488, rel=0.003)
    assert "every mode" in capsys.readouterr().err


def test_the_standard_columns_need_no_extra_options(reliab, path):
    write_model(path, model_of(series(element(1000), scheme=0)))
    assert reliab() == 0
    assert float(nodes(path)[0]["P(2160)"]) == approx(math.exp(-2.16), abs=1e-6)
