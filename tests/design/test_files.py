import codecs
import re
from copy import deepcopy

import pytest
from lxml import etree

from engine.design.model import MAX_DEPTH, MAX_NODES
from fieldlog.design.grammar import relax_ng
from fieldlog.design.markup import MAX_BYTES
from fieldlog.design.reading import parse_model, read_model
from fieldlog.design.templates import built_in_templates
from fieldlog.design.writing import model_xml, write_model
from fieldlog.errors import UserError
from fieldlog.i18n import in_language
from tests.design.building import ADDRESSABLE, ALARM, alarm_model, alarm_text, element, model_of, series
from tests.support import ROOT

LEAF = '<element type="element"><fail distr="exp" med="1"/></element>'


def refusal(content):
    with pytest.raises(UserError) as refused:
        parse_model(content, "m.xml")
    return str(refused.value)


@pytest.mark.parametrize(
    "content",
    [
        codecs.BOM_UTF8 + alarm_text().replace("\n", "\r\n").encode(),
        alarm_text().encode("utf-16"),
        alarm_text().encode("utf-16-be"),
        alarm_text(("UTF-8", "windows-1251")).encode("cp1251"),
        alarm_text(("UTF-8", "koi8-r")).encode("koi8-r"),
        alarm_text(("UTF-8", "windows-1251")).encode(),
        alarm_text(('<?xml version="1.0" encoding="UTF-8"?>', "")).encode(),
        alarm_text(
            ("0.333", "0,333"), ('"0.08"', '" 8e-002 "'), ("2127659", "2,127659e+006"), ("60000", "60 000")
        ).encode(),
        (alarm_text(("<maint>", "<model><maint>")) + "</model>").encode(),
    ],
    ids=range(9),
)
def test_files_are_read_as_people_save_them(content):
    file = parse_model(content, "m.xml")
    assert (file.model, file.warnings) == (alarm_model(), ())


def test_an_undeclared_code_page_is_read_with_a_warning():
    file = parse_model(alarm_text().encode("cp1251"), "m.xml")
    assert file.model == alarm_model()
    assert "Windows-1251" in file.warnings[0]


def test_a_stray_byte_does_not_turn_utf8_into_another_code_page():
    assert "line 17: These bytes" in refusal(alarm_text().encode().replace("Сигнал".encode(), b"\xff"))


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ('distr="normal"', 'distr="lognormal"', 34, "Unknown distribution: “lognormal”"),
        (
            '<maint id="0" repair_time="0.5"',
            '<maint id="7" repair_time="0.5"',
            22,
            "no maintenance scheme with id 7",
        ),
        ('<maint id="0" repair_time="1"', '<maint repair_time="1"', 16, "<maint> has no id"),
        ('min_spta="5"', 'min_spta="9"', 40, "threshold 9 is not below the kit size 9"),
        ('med="60000" dev="1"', 'med="60000" dev="2"', 40, "Only an exponential element"),
        ('count_or="63"', 'count_and="63"', 40, "Only copies in series"),
        ('count_or="63"', 'count_or="63" count_and="2"', 40, "not both"),
        ('count_or="63"', 'count_or="0"', 40, "must be from 1"),
        ('count_or="63"', 'count_or="6.5"', 40, "not a whole number"),
        ('med="40000"', 'med="-4"', 18, "med must be from"),
        ('med="40000"', 'med="nan"', 18, "not a number"),
        ('med="40000" dev="1"', 'med="40000"', 18, "<fail> has no dev"),
        ('interval="720"', 'interval="0"', 3, "interval must be from"),
        ('type="and"', 'type="element"', 27, "cannot hold others"),
        ('index="1" label', 'index="0" label', 13, "same index"),
        ("Сигнал 20", "A & B", 17, "&amp;"),
        ("Сигнал 20", "&panel;", 17, "entities"),
        ("<maint>", '<!DOCTYPE m [<!ENTITY a "aaaa">]>\n<maint>', 2, "entities"),
        ("</print>", "", 94, "<print> of line 5 is not closed"),
        ("</print>", "</prnt>", 10, "<print> of line 5 is not closed before </prnt>"),
        ("</print>", "</print></item>", 10, "</item> closes nothing"),
        ("Сигнал 20", "Я&Б", 17, "bare &"),
        ("Сигнал 20", "t < 5", 17, "&lt;"),
        ("Сигнал 20", 'ППК "Сигнал"', 17, 'value of label. Add it; or, inside a value, write " as &quot;'),
        ('count_or="63"', 'count_or="63" count_or="6"', 40, "count_or is given twice"),
        ('count_or="63"', "count_or=63", 40, "count_or needs straight quotes"),
        ('count_or="63"', "count_or=«63»", 40, "count_or needs straight quotes"),
        ('count_or="63"', 'count_or="63', 40, "count_or has no closing quote"),
        ('min_spta="5">', 'min_spta="5>', 40, "min_spta has no closing quote"),
        ('min_spta="5">', 'min_spta="5"', 40, "<element has no end"),
        ('count_or="63"', 'count_or "63"', 40, "not valid XML near “"),
        ("<print>", "<!-- <print>", 5, "ends inside a tag or a comment"),
        ("<print>", LEAF + "<print>", 15, "Only one <element>"),
    ],
)
def test_a_fault_names_its_line_and_nothing_else_is_blamed(old, new, line, words):
    message = refusal(alarm_text((old, new)))
    assert message.startswith(f"m.xml, line {line}: ")
    assert words in message
    assert "\n" not in message


@pytest.mark.parametrize("content", [b"", codecs.BOM_UTF8, b'<?xml version="1.0"?>\r\n'])
def test_an_empty_file_is_called_empty(content):
    assert "The file is empty" in refusal(content)


def test_a_file_cut_off_anywhere_is_said_not_to_be_whole():
    text = alarm_text().rstrip()
    for end in range(text.index("<element"), len(text) - 1, 7):
        assert "check that the file is whole" in refusal(text[: end + 1])


@pytest.mark.parametrize("language", ["ru", "uk"])
@pytest.mark.parametrize(
    "text",
    ["", "<я>", "</я>", "<я></ю>", "<я", "<я ю=1>", '<я ю="&">', '<я ю="<">', '<я ю="" ю="">', "<я !>"],
)
def test_a_slip_in_the_xml_is_explained_without_english(language, text):
    with in_language(language):
        assert set(re.findall("[a-z]+", refusal(text))) <= {"m", "xml", "amp", "lt"}


def test_all_faults_are_reported_at_once():
    assert re.findall(r"line (\d+)", refusal(alarm_text().replace('"normal"', '"x"'))) == ["34", "83"]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('count_or="63"', 'count_ro="63"', "line 40: count_ro means nothing"),
        (' min_spta="5"', "", "half of it is taken: 5"),
        ('med="2881"', 'med="2,881"', "giving 2.881"),
        ('<item index="0" />', '<item index="4" />', "Mode 4 is not"),
    ],
)
def test_what_may_be_a_slip_is_never_passed_in_silence(old, new, words):
    (warning,) = parse_model(alarm_text((old, new)), "m.xml").warnings
    assert words in warning


def test_nesting_and_size_stop_at_their_limits(tmp_path, fieldlog):
    def nested(levels):
        return '<element type="or">' * (levels - 1) + LEAF + "</element>" * (levels - 1)

    path = tmp_path / "m.xml"
    path.write_text(nested(MAX_DEPTH))
    assert fieldlog("model", "calc", path, "--json").json["nodes"][0]["mttf"] == pytest.approx(1)
    assert "100 levels" in refusal(nested(MAX_DEPTH + 1))
    assert "100 levels" in refusal(nested(100_000))
    assert "10000 nodes" in refusal(f'<element type="or">{LEAF * MAX_NODES}</element>')
    assert "multiply" in refusal(nested(4).replace('"or"', '"or" count_or="9999"'))
    path.write_bytes(b" " * (MAX_BYTES + 1))
    with pytest.raises(UserError, match="8 MB"):
        read_model(path)


@pytest.mark.parametrize("content", [b"", b"a;b\n1;2\n", b"\x89PNG\r\n\x1a\n\0\0"])
def test_another_kind_of_file_is_refused(content):
    assert refusal(content).startswith("m.xml, line ")


@pytest.mark.parametrize("path", [ALARM, ADDRESSABLE])
def test_reliabs_files_are_written_back_unchanged(path):
    assert model_xml(read_model(path).model) == path.read_text(encoding="utf-8")


def test_what_is_written_reads_back():
    odd = model_of(series(element(1.5e6, "gamma", 0.1 + 0.2, label='<"a" & [/]>', count=3, parallel=True)))
    for model in (odd, *built_in_templates()):
        assert parse_model(model_xml(model), "").model == model


def test_a_file_with_comments_is_copied_before_it_is_replaced(tmp_path):
    path, commented = tmp_path / "m.xml", alarm_text(("<print>", "<!-- agreed -->\n<print>")).encode()
    path.write_bytes(commented)
    assert write_model(path, alarm_model()).read_bytes() == commented
    assert write_model(path, alarm_model()) is None


def test_the_published_grammar_is_current():
    assert (ROOT / "schemas" / "model.rng").read_text(encoding="utf-8") == relax_ng()


def test_the_grammar_and_the_reader_agree_on_each_attribute():
    grammar = etree.RelaxNG(file=str(ROOT / "schemas" / "model.rng"))
    whole = etree.fromstring("<model>" + alarm_text().split("?>")[1] + "</model>")
    assert grammar.validate(whole)
    places = {
        (tag.getparent().tag, tag.tag, name): index
        for index, tag in enumerate(whole.iter())
        for name in tag.attrib
    }
    # These are needed only together with others, which the grammar does not tell.
    dependent = {"dev", "pt", "kogt", "exp_or_spta", "min_spta"}
    for (*_tags, name), index in places.items():
        for value in ("x",) if name in dependent else ("x", None):
            changed = deepcopy(whole)
            attributes = list(changed.iter())[index].attrib
            attributes.pop(name) if value is None else attributes.update({name: value})
            try:
                accepted = bool(parse_model(etree.tostring(changed), ""))
            except UserError:
                accepted = False
            assert grammar.validate(changed) == accepted, (name, value)
