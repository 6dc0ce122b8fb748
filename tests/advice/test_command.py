import codecs
import json
import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import TypeAdapter

from fieldlog.advice import json_shapes
from fieldlog.advice.all_models import MODELS
from fieldlog.advice.input_file import example_file, read_inputs, saved_file
from fieldlog.errors import InvalidInput
from fieldlog.i18n import LANGUAGES, in_language
from fieldlog.records.paperwork_edits import details_of
from tests.support import ROOT, site_test

PLAIN = "mttf = 3458\nmttr = 62.7\n"
STEADY = 3458 / (3458 + 62.7)


@pytest.fixture
def file(tmp_path):
    return tmp_path / "inputs.toml"


def codes(ran):
    return {warning["code"] for warning in ran.json["warnings"]}


def test_availability_needs_no_database(fieldlog, database):
    flags = ("advise", "availability", "--mttf", 3458, "--mttr", 62.7, "--json")
    assert fieldlog(*flags).json["availability"] == pytest.approx(STEADY)
    assert fieldlog(*flags, "--hours", 720).json["availability"] == pytest.approx(0.982191, abs=1e-6)
    assert fieldlog(*flags, "--hours", 0).json["availability"] == 1
    assert not database.exists()


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", MODELS)
def test_the_example_is_toml_and_runs_as_it_is(fieldlog, file, name, language):
    command = ("--lang", language, "advise", name)
    example = fieldlog(*command, "--example").out
    file.write_text(example, encoding="utf-8")
    ran = fieldlog(*command, "--file", file, "--json")
    shape = TypeAdapter(getattr(json_shapes, f"{name.title()}Json"))
    assert shape.validate_json(ran.out, strict=True) == ran.json
    used = {key for key, each in ran.json["inputs"].items() if each["source"] == "given"}
    assert used == set(tomllib.loads(example))
    assert codes(ran) <= {"optimistic"}
    assert ran.json["answer"].isascii() == (language == "en")
    text = fieldlog(*command, file).out
    assert text.split("\n")[0] == ran.json["answer"]
    assert all(assumption in text for assumption in ran.json["assumptions"])


@pytest.mark.parametrize("name", MODELS)
def test_an_example_survives_powershells_redirection(file, name):
    with in_language("ru"):
        example = example_file(MODELS[name])
    file.write_bytes(example.encode().decode("cp866").replace("\n", "\r\n").encode("utf-16"))
    assert read_inputs(MODELS[name], file).keys() == tomllib.loads(example).keys()


def test_a_tests_example_leaves_room_for_its_log(fieldlog, journal, file):
    site_test(journal)
    file.write_text(fieldlog("advise", "interval", "Site", "--example").out, encoding="utf-8")
    inputs = fieldlog("advise", "interval", "Site", "-f", file, "--json").json["inputs"]
    assert (inputs["mttf"]["source"], inputs["visit_cost"]["source"]) == ("observed", "given")


def test_the_worked_hall_before_and_after(fieldlog, file):
    file.write_text(example_file(MODELS["risk"]), encoding="utf-8")
    before = fieldlog("advise", "risk", "-f", file, "--json").json["present"]
    equipped = ("--panels", 1, "--detectors", 212, "--doors", 4)
    after = fieldlog("advise", "risk", "-f", file, *equipped, "--json").json["present"]
    assert (before["risk_class"], after["risk_class"]) == ("medium", "negligible")
    assert (before["loss"], after["loss"]) == pytest.approx((231226, 110812), rel=0.01)
    assert after["equipment_cost"] == pytest.approx(29598.67, abs=0.005)
    assert "no more equipment would pay" in fieldlog("advise", "risk", "-f", file, *equipped).out
    hopeless = fieldlog("advise", "risk", "-f", file, "--permitted", "1e-30", "--json").json
    assert hopeless["best"] is None
    assert "no set of equipment" in hopeless["answer"]


@pytest.mark.parametrize(
    ("flags", "code"),
    [
        ("--detectors 13", "half_an_alarm"),
        ("--flame-speed 5", "whole_hall"),
        ("--critical-minutes 0.1", "no_escape"),
        ("--doors 1", "ineffective_equipment"),
        ("--panels 1 --detectors 49 --vents 3", "no_price"),
    ],
)
def test_a_hall_that_strains_the_model_is_warned_of(fieldlog, flags, code):
    hall = ("advise", "risk", "--length", 60, "--width", 40, "--json")
    assert codes(fieldlog(*hall, *flags.split())) - codes(fieldlog(*hall)) == {code}


def test_the_interval_marks_four_periods_on_both_plots_and_gives_the_gain(fieldlog):
    flags = ("--no-braille", "advise", "interval", "--mttf", 1460, "--period", 900, "--floor", 0.975)
    plotted = [line.partition("│")[2] or line.partition("┤")[2] for line in fieldlog(*flags).out.split("\n")]
    assert sorted(sign for sign in "".join(plotted) if sign in "123*") == sorted("123*" * 2)
    found = fieldlog(*flags, "--json").json
    chosen, present = found["lowest_cost_at_floor"], found["present"]
    assert found["highest_utilisation"]["period"] < chosen["period"] < found["lowest_cost"]["period"]
    assert found["recommended_period"] == chosen["period"]
    assert chosen["utilisation_change"] == chosen["utilisation"] - present["utilisation"] > 0


def test_a_floor_out_of_reach_and_an_optimum_at_the_edge_are_said(fieldlog):
    ran = fieldlog("advise", "interval", "--mttf", 1460, "--floor", "99.9%", "--max-period", 500, "--json")
    assert {"floor_out_of_reach", "optimum_at_edge"} <= codes(ran)
    assert ran.json["lowest_cost_at_floor"] is None
    assert (ran.json["lowest_cost"]["at_edge"], ran.json["highest_utilisation"]["at_edge"]) == (True, False)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--sound", 0.85), "helps and pays"),
        (("--sound", 0.85, "--cost", 400), "helps but does not pay"),
        (("--sound", 0.99, "--cost", 0), "does not help"),
    ],
)
def test_the_three_answers_of_an_inspection(fieldlog, flags, words):
    assert words in fieldlog("advise", "inspection", *flags).out.split("\n")[0]


def test_advice_goes_into_the_act_once_with_its_warnings(fieldlog, journal):
    log = site_test(journal)
    for _again in range(2):
        ran = fieldlog("advise", "availability", "Site", "--at", "2024-07-01", "--add-to-act", "--json")
    recommendations = details_of(journal.load(log.id)).recommendations
    assert recommendations.count(ran.json["answer"]) == 1
    assert "Too little data" in recommendations
    assert "2024-07-01" in recommendations


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ("availability --mttf 0 --mttr 1", "--mttf"),
        ("availability --mttf nan --mttr 1", "--mttf"),
        ("availability --mttf 3,458 --mttr 1", "3458 or 3.458"),
        ("availability --mttf 10 --mttr 1 --hours -1", "--hours"),
        ("availability --mttf 10", "--mttr"),
        ("availability --mttf 10 --mttr 1 --add-to-act", "--add-to-act"),
        ("availability -f absent.toml", "absent.toml"),
        ("interval --mttf 10 --floor 90", "--floor"),
        ("interval --mttf 10 --law weibull", "--law"),
        ("interval --mttf 10 --min-period 100 --max-period 50", "--max-period"),
        ("inspection", "--sound"),
        ("risk --length 9 --width 9 --panic 0.8", "--panic"),
        ("risk --length 9 --width 9 --exits 1.5", "--exits"),
        ("risk --length 9 --width 9 --nozzles-a 0 --nozzles-b 0", "--nozzles-a"),
    ],
)
def test_an_impossible_input_is_named(fieldlog, arguments, named):
    ran = fieldlog("advise", *arguments.split(), code=1)
    assert named in ran.err
    assert not ran.out


def test_an_input_that_has_no_use_is_not_dropped_silently(fieldlog):
    flags = ("--mttf", 1460, "--law", "exponential", "--cv", 0.5, "--json")
    assert "unused_input" in codes(fieldlog("advise", "interval", *flags))


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.encode("utf-8-sig"),
        PLAIN.replace("\n", "\r\n").encode("utf-16"),
        codecs.BOM_UTF16_BE + PLAIN.encode("utf-16-be"),
        PLAIN.encode("utf-16-le"),
        PLAIN.encode("utf-32"),
        "# Склад № 2\nmttf = 3458 # по проекту\nmttr = 62,7 # тоже".encode("cp1251"),
        "MTTF=3 458\r  mttr\u00a0= «62,7»".encode(),
        "mttf = 3_458\n'mttr' = \"62 ч 42 мин\"".encode(),
    ],
)
def test_a_file_is_read_as_notepad_leaves_it(fieldlog, file, content):
    file.write_bytes(content)
    assert fieldlog("advise", "availability", "-f", file, "--json").json["availability"] == pytest.approx(
        STEADY
    )


@pytest.mark.parametrize(
    ("line", "fix"),
    [
        (b"huors = 5", "Did you mean hours?"),
        (b"colour = 5", "--example"),
        (b"mttr = 5", "given twice"),
        (b"hours =", "delete the line"),
        (b"hours: 5", "key = value"),
        (b"[availability]", "no sections"),
        (b"hours = -5", "--hours"),
        (b"hours = inf", "--hours"),
        (b"hours = true", "--hours"),
        (b"hours = [1, 2]", "--hours"),
        (b"hours = " + b"9" * 5000, "--hours"),
        ("hours = 5 ч".encode("cp1251"), "UTF-8"),
    ],
    ids=lambda each: str(each)[:20],
)
def test_a_bad_line_is_refused_with_its_number_and_the_fix(fieldlog, file, line, fix):
    file.write_bytes(PLAIN.encode() + line)
    message = fieldlog("advise", "availability", "-f", file, code=1).err
    assert "line 3" in message
    assert fix in message


def test_an_empty_file_is_refused(fieldlog, file):
    file.write_bytes(codecs.BOM_UTF16_LE)
    assert "holds no inputs" in fieldlog("advise", "availability", "-f", file, code=1).err


def test_saved_inputs_are_toml_and_read_back(file):
    texts = {"length": "12,5", "partitions": "да", "angle": "90", "detector_element": 'ИП "212" # 1'}
    file.write_text(saved_file(MODELS["risk"], texts), encoding="utf-8")
    assert tomllib.loads(file.read_text(encoding="utf-8"))["length"] == 12.5
    assert read_inputs(MODELS["risk"], file) == texts | {"length": "12.5", "partitions": "yes"}


def any_text(each):
    if each.options:
        return st.sampled_from(list(each.options))
    least, most = each.bounds
    if each.kind == "count":
        return st.integers(int(least), int(most)).map(str)
    usual = each.example or each.default or least
    return (st.sampled_from([least, most, usual]) | st.floats(least, most)).map(repr)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
@settings(max_examples=60)
@given(data=st.data())
def test_any_inputs_within_bounds_give_finite_figures_or_a_refusal(model, data):
    texts = {
        name: data.draw(any_text(each), name) for name, each in model.inputs.items() if each.kind != "text"
    }
    try:
        advice = model.advise(texts)
    except InvalidInput as error:
        assert error.problems[0].field in ("max_period", "nozzles_a")
        return
    figures = json.loads(json.dumps(json_shapes.advice_json(advice), allow_nan=False))
    if model.name == "interval":
        assert (
            0 < figures["lowest_cost"]["utilisation"] <= figures["highest_utilisation"]["utilisation"] + 1e-8
        )
        assert figures["highest_utilisation"]["utilisation"] <= 1
    for graph in advice.finding.graphs:
        assert len(graph.chart.draw(79, 15, True).plain.split("\n")) == 15


def test_every_input_is_in_the_manual():
    manual = (ROOT / "docs" / "reference" / "advice.md").read_text(encoding="utf-8")
    assert [name for model in MODELS.values() for name in model.inputs if f"`{name}`" not in manual] == []


def test_the_table_of_periods_is_explained_beneath_it(fieldlog):
    out = fieldlog("advise", "interval", "--mttf", 1460, "--period", 720).out
    assert out.index("* Present period") < out.index("K is the share") < out.index("Utilisation K(T)")
    assert "changes from the present period" in out


def test_a_proposed_set_takes_no_credit_for_a_single_door(fieldlog):
    found = fieldlog("advise", "risk", "--length", 144, "--width", 72, "--doors", 1, "--json").json
    assert found["best"]["risk"] < found["best"]["credited_risk"] == pytest.approx(8.23e-8, rel=0.01)
    assert "giving a risk of 8.23e-8" in found["answer"]
