"""What a model file may hold. The reader checks against this table, and schemas/model.rng is made from it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from engine.design.model import Distribution, Kind
from fieldlog.design.stated import BOUNDS, DETAILS, NODE_SYSTEM

Value = Literal["text", "prose", "number", "whole"] | tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Rule:
    required: Mapping[str, Value] = field(default_factory=dict)
    optional: Mapping[str, Value] = field(default_factory=dict)
    # Child tags, each with the name of its rule.
    once: Mapping[str, str] = field(default_factory=dict)
    many: Mapping[str, str] = field(default_factory=dict)


RULES = {
    "file": Rule(once={"maint": "schemes", "print": "columns", "operation": "modes", "element": "node"}),
    "schemes": Rule(many={"item": "scheme"}),
    "scheme": Rule(
        {"id": "whole", "interval": "number"},
        {"label": "text", "detect": "number", "coming": "number", "supply": "number"},
    ),
    "columns": Rule(many={"item": "column"}),
    "column": Rule(optional={"pt": "number", "kogt": "number", "label": "text"}),
    "modes": Rule(many={"item": "mode"}),
    "mode": Rule({"index": "whole"}, {"label": "text"}),
    "node": Rule(
        {"type": get_args(Kind)},
        {
            "label": "text",
            "count_or": "whole",
            "count_and": "whole",
            "exp_or_spta": "whole",
            "min_spta": "whole",
        },
        once={"fail": "law", "maint": "upkeep", "operation": "modes"},
        many={"element": "node"},
    ),
    "law": Rule({"distr": get_args(Distribution), "med": "number"}, {"dev": "number"}),
    "upkeep": Rule({"id": "whole"}, {"repair_time": "number"}),
}

# Reliab's format has no place for these, so they stand in a comment, which it skips:
# <!-- fieldlog system="alarm" min_readiness="0.8" -->. By the rule of the tag that holds the comment.
NOTE = "fieldlog"
NOTE_RULES = {
    "file": Rule(
        optional={"alarm_hours": "number", **{spec.name: tuple(spec.choices) or "prose" for spec in DETAILS}}
    ),
    "node": Rule(
        optional={
            "system": tuple(NODE_SYSTEM.choices),
            **dict.fromkeys((spec.name for spec in BOUNDS), "number"),
            "source": "prose",
        }
    ),
}

_NUMBER = r"\s*[+\-]?(\d[\d ]*[.,]?\d*|[.,]\d+)([eE][+\-]?\d+)?\s*"


def relax_ng() -> str:
    """Returns the text of schemas/model.rng."""
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        "<!-- Generated from fieldlog/design/grammar.py. A model file has several top-level elements:",
        "     to validate one, put all that follows its prolog inside <model>. -->",
        '<grammar xmlns="http://relaxng.org/ns/structure/1.0"',
        '         datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes">',
        '  <start><element name="model"><ref name="file"/></element></start>',
        '  <define name="text"><text/></define>',
        f'  <define name="number"><data type="string"><param name="pattern">{_NUMBER}</param></data></define>',
        '  <define name="whole"><ref name="number"/></define>',
    ]
    for name, rule in RULES.items():
        parts = [_attribute(*each) for each in rule.required.items()]
        parts += [f"<optional>{_attribute(*each)}</optional>" for each in rule.optional.items()]
        for children, repeat in ((rule.once, "optional"), (rule.many, "zeroOrMore")):
            for tag, child in children.items():
                element = f'<element name="{tag}"><ref name="{child}"/></element>'
                parts.append(
                    element if (name, tag) == ("file", "element") else f"<{repeat}>{element}</{repeat}>"
                )
        lines += [
            f'  <define name="{name}"><interleave>',
            *(f"    {part}" for part in parts),
            "  </interleave></define>",
        ]
    return "\n".join([*lines, "</grammar>", ""])


def _attribute(name: str, value: Value) -> str:
    if isinstance(value, str):
        return f'<attribute name="{name}"><ref name="{value}"/></attribute>'
    choices = "".join(f"<value>{each}</value>" for each in value)
    return f'<attribute name="{name}"><choice>{choices}</choice></attribute>'
