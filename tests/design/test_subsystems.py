"""Each subsystem is judged against its own minimum, and a model remembers what is required of it."""

import shutil
from dataclasses import replace

import pytest
from lxml import etree
from pytest import approx

from engine.design.model import Mode, Model, Node, Scheme
from engine.design.readiness import Duty, readiness, with_period
from fieldlog.design.handover import read_handover
from fieldlog.design.reading import parse_model, read_model
from fieldlog.design.stated import with_details
from fieldlog.design.subsystems import system_of
from fieldlog.design.writing import model_xml, write_model
from fieldlog.errors import UserError
from tests.design.building import (
    ADDRESSABLE,
    ALARM,
    SCHEME,
    SUPPRESSION,
    alarm_text,
    element,
    model_of,
    series,
)
from tests.support import ROOT


@pytest.fixture
def path(tmp_path):
    return shutil.copyfile(SUPPRESSION, tmp_path / "m.xml")


def named(label, *children, **more):
    return replace(series(*children, **more), label=label)


def judged(fieldlog, path, *flags, code=0):
    found = fieldlog("model", "check", path, *flags, "--json", code=code).json
    return [
        (each["id"], round(each["readiness"], 4), each["required"], each["ok"])
        for each in found["subsystems"]
    ]


@pytest.mark.parametrize("flags", [(), ("--system", "suppression")])
def test_the_published_suppression_project_conforms(fieldlog, flags):
    assert judged(fieldlog, SUPPRESSION, *flags) == [(1, 0.9048, 0.9, True), (14, 0.8384, 0.8, True)]
    ran = fieldlog("model", "check", SUPPRESSION, *flags, "--min-mttf", 2160, "--max-mttr", 120)
    assert "meets every requirement" in ran.out
    assert ("--system is not used" in ran.err) == bool(flags)


def test_the_published_alarm_and_warning_systems_conform(fieldlog):
    found = judged(fieldlog, ADDRESSABLE)
    assert [each[1] for each in found] == approx([0.8226, 0.9669], abs=1.5e-4)


@pytest.mark.parametrize("command", ["check", "period", "kit"])
@pytest.mark.parametrize("flags", [(), ("--node", 1), ("--node", 1, "--json")])
def test_a_kind_read_from_a_name_is_said(fieldlog, command, flags):
    said = fieldlog("model", command, SUPPRESSION, *flags).err
    assert "read from the nodes' names: АУПT — fire suppression, 0.9" in said


def test_a_kind_that_nothing_tells_is_said_until_it_is_stated(fieldlog, path, tmp_path):
    path.write_text(path.read_text("utf-8").replace('"АУПT"', '"Газ"'), "utf-8")
    guess = "“Система, the rest” has no kind of system, so it is judged as a fire alarm"
    assert (
        guess in fieldlog("model", "report", path, "-o", tmp_path / "r.html", "--part", "specification").err
    )
    found = fieldlog("model", "check", path, "--json").json["subsystems"]
    assert [(each["id"], each["system_source"]) for each in found] == [(14, "name"), (0, "default")]
    assert fieldlog("model", "check", path, "--min-readiness", "0.8").err == ""
    for node, kind in ((1, "suppression"), (14, "alarm")):
        fieldlog("model", "set", path, "--node", node, "--system", kind)
    assert fieldlog("model", "check", path).err == ""


def test_a_node_judged_alone_gets_its_own_verdict(fieldlog):
    check = ("model", "check", SUPPRESSION, "--node", 14)
    assert fieldlog(*check).out.endswith("“АУПС” meets its requirements.\n")
    missed = fieldlog(*check, "--min-mttf", 4000, code=3)
    assert missed.out.endswith("“АУПС” does not meet its requirements.\n")


def test_one_node_is_judged_alone(fieldlog):
    assert judged(fieldlog, SUPPRESSION, "--node", 1) == [(1, 0.9048, 0.9, True)]
    assert judged(fieldlog, SUPPRESSION, "--node", 14, "--system", "suppression", code=3) == [
        (14, 0.8384, 0.9, False)
    ]
    assert judged(fieldlog, SUPPRESSION, "--node", 0, code=3) == [(0, 0.7419, 0.8, False)]
    totals = fieldlog("model", "check", SUPPRESSION, "--node", 14, "--json").json["totals"]
    assert (totals["mttf"], totals["mttr"], totals["spares"]) == approx((3350, 80.4, 60), rel=1e-3)
    for command in ("check", "kit", "period"):
        assert "no node 99" in fieldlog("model", command, SUPPRESSION, "--node", 99, code=1).err


def test_a_given_readiness_is_required_of_every_subsystem(fieldlog):
    assert [each[2:] for each in judged(fieldlog, SUPPRESSION, "--min-readiness", 0.85, code=3)] == [
        (0.85, True),
        (0.85, False),
    ]


def test_the_period_is_the_longest_that_suits_every_subsystem(fieldlog):
    model = read_model(SUPPRESSION).model
    alone = {id_: fieldlog("model", "period", SUPPRESSION, "--node", id_, "--json") for id_ in (1, 14)}
    for id_, least in ((1, 0.9), (14, 0.8)):
        hours = alone[id_].json["period"]
        at, later = (readiness(with_period(model, each), Duty(top=id_)) for each in (hours, hours + 1))
        assert at >= least > later
    assert fieldlog("model", "period", SUPPRESSION, "--json").json["period"] == alone[1].json["period"]
    assert "АУПT falls to a readiness" in alone[14].err
    assert "Warning" not in alone[1].err


def test_subsystems_with_their_own_schemes_get_their_own_periods(fieldlog, tmp_path):
    root = series(named("АУПТ", element(20000), scheme=0), named("АУПС", element(20000), scheme=1), scheme=0)
    write_model(tmp_path / "m.xml", Model(root, (Scheme(0, "", 720.0), Scheme(1, "", 720.0))))
    fieldlog("model", "period", tmp_path / "m.xml", "--alarm-hours", 0, "-o", tmp_path / "m.xml")
    # −20000·ln 0.9 and −20000·ln 0.8
    assert [each.interval for each in read_model(tmp_path / "m.xml").model.schemes] == [2107, 4462]


def test_the_kit_is_sized_for_each_subsystem(fieldlog, path):
    alone = [fieldlog("model", "kit", path, "--node", id_, "--json").json["kit"] for id_ in (1, 14)]
    assert [[each["id"] for each in kit] for kit in alone] == [[8, 9, 10, 11, 12, 13], [18, 19]]
    assert fieldlog("model", "kit", path, "-o", path, "--json").json["kit"] == alone[0] + alone[1]
    assert all(0 <= each[1] - each[2] < 0.005 for each in judged(fieldlog, path))
    assert "АУПT: No kit gives" in fieldlog("model", "kit", path, "--min-readiness", 0.95, code=1).err


@pytest.mark.parametrize(
    ("label", "system"),
    [
        ("АУПT", "suppression"),  # with a Latin T, as in the published project
        ("АСПГ серверної", "suppression"),
        ("Установка газового пожаротушения", "suppression"),
        ("АУПС и АУПТ", "suppression"),
        ("АУПС и СОУЭ", "alarm"),
        ("Система пожежної сигналізації", "alarm"),
        ("Fire alarm, block B", "alarm"),
        ("СОУЭ-3", "warning"),
        ("Питание АУПТ", ""),
        ("Шлейф сигнализации 1", ""),
        ("Система", ""),
        ("Соната", ""),
        ("", ""),
    ],
)
def test_a_name_tells_the_kind_only_if_it_begins_with_it(label, system):
    assert system_of(Node("or", label)) == system


def test_what_lies_outside_the_subsystems_is_judged_too(fieldlog, tmp_path):
    sounders = named("СОУЭ", element(30000, modes=(1,)))  # no scheme of its own, and nothing on standby
    model = replace(model_of(series(element(2000), sounders, scheme=0)), modes=(Mode(0, "s"), Mode(1, "a")))
    write_model(tmp_path / "m.xml", model)
    rest = readiness(model_of(series(element(2000), scheme=0)), Duty())
    assert judged(fieldlog, tmp_path / "m.xml", code=3) == [
        (2, approx(30000 / (30000 + SCHEME.detect + SCHEME.coming), abs=1e-4), 0.8, True),
        (0, round(rest, 4), 0.8, False),
    ]
    fieldlog("model", "report", tmp_path / "m.xml", "-o", tmp_path / "r.html")
    assert "series, the rest: operational readiness" in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_a_subsystems_figures_are_those_that_it_has_in_the_whole_tree(fieldlog, tmp_path):
    inner = named("АУПС", element(9000, count=3, scheme=0, repair_time=2.0), scheme=0)
    write_model(tmp_path / "m.xml", model_of(series(series(inner, count=4), scheme=0)))
    node = fieldlog("model", "calc", tmp_path / "m.xml", "--json").json["nodes"][2]
    flags = ("--node", 2, "--alarm-hours", 0, "--min-readiness", 0.1, "--json")
    totals = fieldlog("model", "check", tmp_path / "m.xml", *flags).json["totals"]
    assert (totals["readiness"], totals["mttr"]) == approx((node["k_readiness"], node["mttr"]))


def test_a_model_remembers_kinds_and_requirements(fieldlog, path):
    fieldlog("model", "set", path, "--min-mttf", 2160, "--max-arrival", 4, "--facility", "Depot")
    fieldlog("model", "set", path, "--node", 14, "--min-readiness", "85%")
    found = fieldlog("model", "check", path, "--json", code=3).json["requirements"]
    assert [(each["node"], each["figure"], each["limit"], each["ok"]) for each in found] == [
        (0, "mttf", 2160, True),
        (0, "arrival", 4, True),
        (1, "readiness", 0.9, True),
        (14, "readiness", 0.85, False),
    ]
    taken = read_handover(path)
    assert (taken.required_mttf, taken.mttf) == (2160, read_handover(SUPPRESSION).mttf)
    fieldlog("model", "set", path, "--node", 14, "--min-readiness", "")
    fieldlog("model", "set", path, "--min-mttf", "", "--max-arrival", "", "--facility", "")
    assert path.read_bytes() == SUPPRESSION.read_bytes()
    assert not list(path.parent.glob("*.bak*"))


def test_a_stated_kind_wins_over_the_name(fieldlog, path):
    for id_ in (1, 14):
        fieldlog("model", "set", path, "--node", id_, "--system", "none")
    assert judged(fieldlog, path, code=3) == [(0, 0.7419, 0.8, False)]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ((), "Nothing to store"),
        (("--min-readiness", 0.8), "1 (АУПT), 14 (АУПС)"),
        (("--min-mttf", "2,160"), "could be"),
    ],
)
def test_a_value_that_is_unclear_is_not_stored(fieldlog, path, flags, words):
    assert words in fieldlog("model", "set", path, *flags, code=1).err
    assert path.read_bytes() == SUPPRESSION.read_bytes()


def test_what_is_remembered_leaves_a_file_in_reliabs_format():
    leaf = element(1, source='a -- b --> "c" <d> ---')
    model = with_details(
        model_of(series(leaf, system="warning", required=(("min_mttf", 5.0),))), {"address": "x--"}
    )
    text = model_xml(replace(model, alarm_hours=0.0))
    assert parse_model(text, "").model == replace(model, alarm_hours=0.0)
    whole = etree.fromstring("<model>" + text.split("?>", 1)[1] + "</model>")
    assert etree.RelaxNG(file=str(ROOT / "schemas" / "model.rng")).validate(whole)


@pytest.mark.parametrize(
    ("note", "words"),
    [
        ('min_readiness="80"', "between 0 and 1"),
        ('system="gas"', "“gas” is not known"),
        ("min_mttf=5", "cannot be read"),
        ('min_mttf="5" --><!-- fieldlog min_mttf="6"', "given twice"),
    ],
)
def test_a_faulty_requirement_is_refused_with_its_line(note, words):
    with pytest.raises(UserError, match=f"line 16: .*{words}"):
        parse_model(alarm_text(('<maint id="0"', f'<!-- fieldlog {note} --><maint id="0"')), "m.xml")


def test_a_requirement_in_the_wrong_place_is_not_passed_in_silence():
    for place in ("<print>", "</print>"):
        (warning,) = parse_model(alarm_text((place, f'{place}<!-- fieldlog min_mttf="5" -->')), "m").warnings
        assert "means nothing here" in warning


def test_service_life_covers_the_parts_that_work_only_in_an_alarm(fieldlog, tmp_path):
    write_model(tmp_path / "m.xml", model_of(series(element(40000), element(40000, modes=(1,)), scheme=0)))
    totals = fieldlog("model", "check", tmp_path / "m.xml", "--json").json["totals"]
    assert (totals["service_life_p10"], totals["mttf"]) == approx((20000 * 2.302585, 40000), rel=1e-4)
    assert "--mode all" in fieldlog("model", "calc", tmp_path / "m.xml", "--permanent-only").err


def test_mode_all_takes_every_element(fieldlog):
    found = fieldlog("model", "calc", SUPPRESSION, "--mode", "all", "--json").json
    assert (found["mode"], [each["id"] for each in found["nodes"]]) == (None, list(range(30)))
    assert "or the word all" in fieldlog("model", "calc", ALARM, "--mode", "any", code=2).err
