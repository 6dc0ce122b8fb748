"""Builders that let a test read as a small tree."""

from engine.design.figures import figures
from engine.design.model import Law, Model, Node, Scheme
from engine.design.tree import Case, select
from fieldlog.design.reading import read_model
from tests.support import ROOT

MODELS = ROOT / "tests" / "data" / "models"
ALARM = MODELS / "alarm-project.xml"
ADDRESSABLE = MODELS / "addressable-alarm.xml"
SUPPRESSION = MODELS / "suppression-project.xml"
SCHEME = Scheme(0, "monthly", 720.0, 0.333, 48.0, 360.0)


def element(med, distr="exp", dev=1.0, label="e", **more):
    return Node("element", label, law=Law(distr, float(med), float(dev)), **more)


def series(*children, **more):
    return Node("or", "series", children=children, **more)


def parallel(*children, **more):
    return Node("and", "parallel", children=children, **more)


def model_of(root):
    return Model(root, (SCHEME,))


def tree_of(root, **case):
    return select(model_of(root), Case(**case))


def top(root, step=1.0, **case):
    return figures(tree_of(root, **case), step=step)[0]


def alarm_model():
    return read_model(ALARM).model


def alarm_text(*replacements):
    text = ALARM.read_text(encoding="utf-8")
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new, 1)
    return text
