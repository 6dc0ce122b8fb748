"""`model calc`, `model curve` and the report."""

import math

import docx
import pytest
from pydantic import TypeAdapter
from pypdf import PdfReader
from pytest import approx

from engine.design.model import Model, Scheme
from fieldlog.design.json_shapes import SHAPES
from fieldlog.design.writing import write_model
from tests.design.building import ALARM, SCHEME, alarm_text, element, model_of, series


def test_tables_fit_a_window_and_explain_the_limit_state(fieldlog):
    out = fieldlog("model", "calc", ALARM, "--step", "2,5").out
    assert ["0", "Система", "0.8603", "3458", "7134"] in [line.split()[:5] for line in out.splitlines()]
    assert max(len(line) for line in out.splitlines() if "──" in line) <= 80
    assert "here 2.5 h" in out
    assert "a convention and not a physical life" in out


def test_options_change_the_case(fieldlog):
    def node(id_, *flags):
        return next(
            each
            for each in fieldlog("model", "calc", ALARM, *flags, "--json").json["nodes"]
            if each["id"] == id_
        )

    assert node(7, "--no-spares")["mttf"] == approx(60000 / 63)
    assert node(7, "--textbook-spares")["mttf"] == approx(10 * 60000 / 63)
    assert node(1, "--time", 5000)["columns"][-2:] == [approx(math.exp(-1 / 8)), None]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--mode", 5), "0 (Дежурный режим), 1 (Тревога)"),
        (("--step", 0), "--step must be"),
        (("--time", "inf"), "not a number"),
    ],
)
def test_bad_options_are_named(fieldlog, flags, words):
    ran = fieldlog("model", "calc", ALARM, *flags, code=None)
    assert ran.code
    assert words in ran.err


def test_curve_gives_a_constant_rate_for_an_exponential_element(fieldlog):
    flags = ("--node", 1, "--until", 80000, "--steps", 2, "--json")
    points = fieldlog("model", "curve", ALARM, *flags).json["points"]
    assert [each["p"] for each in points] == approx([1, math.exp(-1), math.exp(-2)])
    assert [each["hazard"] for each in points] == approx([1 / 40000] * 3)
    assert "2.500e-5" in fieldlog("model", "curve", ALARM, "--node", 1).out
    assert "--until must be" in fieldlog("model", "curve", ALARM, "--until", 0, code=1).err


@pytest.mark.parametrize("command", SHAPES)
def test_every_json_has_exactly_its_declared_shape(fieldlog, command):
    fieldlog("new", "Site", "--model", ALARM, "--start", "2024-01-01", "--tz", "UTC")
    arguments = {"failures": ["Site"], "compare": [ALARM, ALARM]}.get(command, [ALARM])
    printed = fieldlog("model", command, *arguments, "--json").json
    # Validation drops a key that the shape lacks.
    assert TypeAdapter(SHAPES[command]).validate_python(printed, strict=True) == printed


def test_the_report_says_which_scheme_each_node_has(fieldlog, tmp_path):
    root = series(element(9000, scheme=4, repair_time=2.5), scheme=0)
    write_model(tmp_path / "m.xml", Model(root, (SCHEME, Scheme(4, "yearly", 8760.0))))
    fieldlog("model", "report", tmp_path / "m.xml", "-o", tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8").replace("\u00a0", " ")
    assert "2.5 [4]" in page
    assert "[4] yearly" in page


@pytest.mark.parametrize(
    "root",
    [
        element(100, "weibull", 0.5),
        series(element(35136, "normal", 17568, count=10**6), scheme=0),
        series(element(1e12, scheme=0, kit=2, threshold=1), element(1e-6, modes=(1,)), scheme=0),
    ],
    ids=["no maintenance", "dead on arrival", "extreme lives"],
)
def test_odd_models_give_figures_or_a_message(fieldlog, tmp_path, root):
    path = tmp_path / "m.xml"
    write_model(path, model_of(root))
    for command in ("calc", "curve"):
        assert fieldlog("model", command, path, "--json").json
    for command in (("check",), ("period",), ("kit",), ("report", "-o", tmp_path / "r.html")):
        ran = fieldlog("model", command[0], path, *command[1:], code=None)
        assert ran.code in (0, 3) or ran.err.splitlines()[-1].startswith("Error: ")
        assert "nan" not in ran.out.split()


def test_the_report_has_every_section_and_keeps_labels_as_text(fieldlog, tmp_path):
    path = tmp_path / "m.xml"
    path.write_text(alarm_text(("Кабель", "&lt;b&gt;Кабель")), encoding="utf-8")
    fieldlog("model", "report", path, "-o", tmp_path / "r.html", "--min-mttf", 4000, "--ratio", 2)
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    for words in (
        "does not meet",
        "Reliability tree",
        "&lt;b&gt;Кабель",
        "is 726 h",
        "The fewest spares",
        "Mean service life",
        "Period of re-certification",
        "1729 h",
        "Without credit for spares the MTTF is 667 h",
    ):
        assert words in page
    assert page.count("<svg") == 2


def test_the_report_comes_in_other_formats_and_languages(fieldlog, tmp_path):
    fieldlog("--lang", "ru", "model", "report", ALARM, "-o", tmp_path / "r.pdf")
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "r.pdf").pages)
    assert "Программа испытаний" in text
    assert "0,8014" in text
    fieldlog("--lang", "uk", "model", "report", ALARM, "-o", tmp_path / "r.docx", "--no-spares-credit")
    assert any(
        "Програма випробувань" in each.text for each in docx.Document(str(tmp_path / "r.docx")).paragraphs
    )


def test_a_required_chance_may_be_a_percentage(fieldlog):
    flags = ("--min-readiness", "80%", "--min-p-period", "85,5 %", "--min-k-spares", "99.9%")
    found = fieldlog("model", "check", ALARM, *flags, "--json").json["requirements"]
    assert [each["limit"] for each in found] == [0.8, 0.855, 0.999]


@pytest.mark.parametrize(("flags", "offered"), [((), True), (("--no-spares-credit",), False)])
def test_a_report_that_warns_of_the_trap_offers_the_way_out(fieldlog, tmp_path, flags, offered):
    fieldlog("model", "report", ALARM, "-o", tmp_path / "r.html", *flags)
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert ("agree to test the MTTF without credit for spares, 667" in page) == offered
