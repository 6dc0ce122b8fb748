"""Reads Reliab's XML. A fault is reported with its line; what is merely odd becomes a warning."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from engine.design import model as design
from engine.design.model import Law, Mode, Model, Node, Scheme, TimedFigure
from engine.errors import DomainError
from fieldlog.design.grammar import NOTE, NOTE_RULES, RULES, Rule, Value
from fieldlog.design.markup import MAX_BYTES, LineProblem, Tag, decode, parse
from fieldlog.design.refusals import refusal
from fieldlog.design.stated import MAX_TEXT, checked_text, given_numbers, with_details
from fieldlog.errors import UserError
from fieldlog.files import read_bytes
from fieldlog.i18n import _
from fieldlog.text.names import one_line
from fieldlog.text.numbers import format_exact, parse_count, parse_number

MAX_LABEL = 200
MAX_ITEMS = 100  # of schemes, of modes and of extra columns
MAX_SHOWN = 20  # faults, and warnings

_MAYBE_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
_ATTRIBUTES = {"kit": "exp_or_spta", "threshold": "min_spta", "count": "count_or/count_and"}


@dataclass(frozen=True, slots=True)
class ModelFile:
    name: str
    text: str
    model: Model
    warnings: tuple[str, ...]
    has_extras: bool  # ordinary comments or unknown tags, which the model does not carry


def read_model(path: Path) -> ModelFile:
    return parse_model(read_bytes(path, MAX_BYTES), path.name)


def parse_model(content: bytes | str, name: str) -> ModelFile:
    """Returns the model and its warnings. Raises one UserError that lists every fault with its line."""
    name, reader = one_line(name), _Reader()
    with reader.noting():
        text, guessed = (content, False) if isinstance(content, str) else decode(content)
        if guessed:
            reader.warn(1, _("The file is not UTF-8, so it was read as Windows-1251. Check the labels."))
        tags = parse(text)
        model = reader.model(tags)
    if reader.faults:
        raise UserError("\n".join(_located(reader.faults, name)))
    return ModelFile(name, text, model, _located(reader.warnings, name), reader.skipped or tags.has_comments)


def _located(faults: list[LineProblem], name: str) -> tuple[str, ...]:
    lines = [
        _("{file}, line {line}: {message}").format(file=name, line=fault.line, message=one_line(str(fault)))
        for fault in sorted(faults, key=lambda fault: fault.line)[:MAX_SHOWN]
    ]
    if len(faults) > MAX_SHOWN:
        lines.append(_("Not shown: {count} more.").format(count=len(faults) - MAX_SHOWN))
    return tuple(lines)


@dataclass
class _Reader:
    faults: list[LineProblem] = field(default_factory=list)
    warnings: list[LineProblem] = field(default_factory=list)
    skipped: bool = False
    # A faulty scheme keeps its id as None, so that its users are not blamed as well.
    schemes: dict[int, Scheme | None] = field(default_factory=dict)
    modes: dict[int, Mode] = field(default_factory=dict)
    nodes: int = 0

    @contextmanager
    def noting(self, line: int = 1) -> Iterator[None]:
        """Notes a fault and goes on after the block, so that one run reports them all."""
        try:
            yield
        except LineProblem as fault:
            self.faults.append(fault)
        except DomainError as error:
            self.faults.append(LineProblem(line, refusal(error, _ATTRIBUTES.get(error.parameter, ""))))

    def warn(self, line: int, message: str) -> None:
        self.warnings.append(LineProblem(line, message))

    def model(self, file: Tag) -> Model:
        if len(file.children) == 1 and file.children[0].name not in RULES["file"].once:
            file.children[0].notes += file.notes
            file = file.children[0]
        tags = self.values(file, "file")
        if "element" not in tags:
            raise LineProblem(1, _("There is no <element> here. Check that this is a Reliab model."))
        for item in self.items(tags.get("maint"), "schemes"):
            with self.noting(item.line):
                self.scheme(item)
        for item in self.items(tags.get("operation"), "modes"):
            with self.noting(item.line):
                values = self.values(item, "mode")
                self.refuse_twice(item, "index", values["index"] in self.modes)
                self.modes[values["index"]] = Mode(values["index"], values.get("label", ""))
        columns: list[TimedFigure] = []
        for item in self.items(tags.get("print"), "columns"):
            with self.noting(item.line):
                columns.append(self.column(item))
        root = self.node(tags["element"], depth=1, copies=1)
        noted = self.noted(file, "file")
        schemes, modes = tuple(filter(None, self.schemes.values())), tuple(self.modes.values())
        return with_details(Model(root, schemes, modes, tuple(columns), noted.get("alarm_hours", 1.0)), noted)

    def noted(self, tag: Tag, rule_name: str) -> dict[str, Any]:
        """Returns the values in the tag's `fieldlog` comments."""
        values: dict[str, Any] = {}
        for note in tag.notes:
            found = self.attributes(note, NOTE_RULES[rule_name])
            if twice := sorted(found.keys() & values.keys()):
                raise LineProblem(
                    note.line, _("{name} is given twice in this tag. Remove one.").format(name=twice[0])
                )
            try:
                given_numbers(found)
            except UserError as error:
                raise LineProblem(note.line, str(error)) from None
            values |= found
        return values

    def scheme(self, item: Tag) -> None:
        if (id_ := item.attributes.get("id", "").strip()).isascii() and id_.isdigit() and len(id_) < 10:
            self.schemes.setdefault(int(id_), None)
        values = self.values(item, "scheme")
        scheme = Scheme(label=values.pop("label", ""), **values)
        self.refuse_twice(item, "id", self.schemes.get(scheme.id) is not None)
        design.check_scheme(scheme)
        self.schemes[scheme.id] = scheme

    def column(self, item: Tag) -> TimedFigure:
        values = self.values(item, "column")
        if ("pt" in values) == ("kogt" in values):
            raise LineProblem(item.line, _("An extra column needs either pt or kogt. Give one of them."))
        column = TimedFigure(
            "pt" if "pt" in values else "kogt",
            values.get("pt", values.get("kogt", 0)),
            values.get("label", ""),
        )
        design.check_range(column.kind, column.time, 0, design.MAX_HOURS)
        return column

    def node(self, tag: Tag, depth: int, copies: int) -> Node:
        self.nodes += 1
        if self.nodes > design.MAX_NODES:
            raise LineProblem(tag.line, refusal(DomainError("tree", "nodes", most=design.MAX_NODES)))
        if depth > design.MAX_DEPTH:
            raise LineProblem(tag.line, refusal(DomainError("tree", "depth", most=design.MAX_DEPTH)))
        own: dict[str, Any] = {"kind": "or", "label": ""}
        with self.noting(tag.line):
            found = self.node_values(tag)
            design.check_node(Node(**found))
            if copies * found["count"] > design.MAX_COPIES:
                raise DomainError("count", "copies", most=design.MAX_COPIES)
            own, copies = found, copies * found["count"]
        children = [self.node(child, depth + 1, copies) for child in tag.children if child.name == "element"]
        return Node(**own, children=tuple(children))

    def node_values(self, tag: Tag) -> dict[str, Any]:
        values = self.values(tag, "node")
        in_series, in_parallel = values.get("count_or", 1), values.get("count_and", 1)
        if in_series != 1 and in_parallel != 1:
            raise LineProblem(
                tag.line, _("Give count_or or count_and, not both. For both, nest one node in another.")
            )
        kit = values.get("exp_or_spta", 0)
        threshold = values.get("min_spta", design.usual_threshold(kit))
        if threshold and "min_spta" not in values:
            self.warn(
                tag.line,
                _("The kit has no min_spta, so half of it is taken: {count}.").format(count=threshold),
            )
        noted = self.noted(tag, "node")
        return {
            "system": noted.get("system", ""),
            "required": tuple(given_numbers(noted).items()),
            "source": noted.get("source", ""),
            "kind": values["type"],
            "label": values.get("label", ""),
            "count": in_series * in_parallel,
            "parallel": in_parallel != 1,
            "law": self.law(tag, values),
            "kit": kit,
            "threshold": threshold,
            "modes": self.node_modes(values.get("operation")),
            **self.upkeep(values.get("maint")),
        }

    def law(self, tag: Tag, node: dict[str, Any]) -> Law | None:
        fail: Tag | None = node.get("fail")
        has_children = any(child.name == "element" for child in tag.children)
        if node["type"] != "element":
            if fail:
                self.skip(fail.line, "<fail>")
            if not has_children:
                self.warn(tag.line, _("This node has no elements, and is left out."))
            return None
        if has_children:
            raise LineProblem(tag.line, _('An element cannot hold others. Make its type "or" or "and".'))
        if fail is None:
            raise LineProblem(
                tag.line, _('The element needs a lifetime. Add one like <fail distr="exp" med="40000" />.')
            )
        values = self.values(fail, "law")
        if values["distr"] not in ("exp", "rayleigh") and "dev" not in values:
            raise self.missing(fail, "dev")
        law = Law(**values)
        try:
            design.check_law(law)
        except DomainError as error:
            raise LineProblem(fail.line, refusal(error)) from None
        return law

    def upkeep(self, tag: Tag | None) -> dict[str, Any]:
        if tag is None:
            return {}
        values = self.values(tag, "upkeep")
        if values["id"] not in self.schemes:
            message = _(
                "There is no maintenance scheme with id {id}. Add it to the top <maint>, or correct the id."
            )
            raise LineProblem(tag.line, message.format(id=values["id"]))
        return {"scheme": values["id"], "repair_time": values.get("repair_time", 0.0)}

    def node_modes(self, tag: Tag | None) -> tuple[int, ...]:
        indexes = {self.values(item, "mode")["index"]: item.line for item in self.items(tag, "modes")}
        for index, line in indexes.items():
            if self.modes and index not in self.modes:
                self.warn(
                    line, _("Mode {index} is not in the top <operation>. Check it.").format(index=index)
                )
        return tuple(sorted(indexes))

    def items(self, tag: Tag | None, rule: str) -> list[Tag]:
        if tag is None:
            return []
        self.values(tag, rule)
        items = [child for child in tag.children if child.name == "item"]
        if len(items) > MAX_ITEMS:
            message = _("A list holds at most {most} items. Remove some.")
            raise LineProblem(items[MAX_ITEMS].line, message.format(most=MAX_ITEMS))
        return items

    def values(self, tag: Tag, rule_name: str) -> dict[str, Any]:
        """Returns the tag's attributes as values, and the child tags that may come only once."""
        rule = RULES[rule_name]
        values = self.attributes(tag, rule)
        if tag.notes and rule_name not in NOTE_RULES:
            self.skip(tag.notes[0].line, f"<!-- {NOTE} -->")
        for child in tag.children:
            if child.name in rule.once:
                if child.name in values:
                    message = _(
                        "Only one <{tag}> may stand here, and line {line} has it. Join them or remove one."
                    )
                    raise LineProblem(
                        child.line, message.format(tag=child.name, line=values[child.name].line)
                    )
                values[child.name] = child
            elif child.name not in rule.many:
                self.skip(child.line, f"<{child.name}>")
        return values

    def attributes(self, tag: Tag, rule: Rule) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for name, text in tag.attributes.items():
            if (kind := rule.required.get(name) or rule.optional.get(name)) is None:
                self.skip(tag.line, name)
            elif text.strip():
                values[name] = self.value(tag, name, text.strip(), kind)
        for name in rule.required:
            if name not in values:
                raise self.missing(tag, name)
        return values

    def value(self, tag: Tag, name: str, text: str, kind: Value) -> str | float:
        try:
            checked_text(name, text, MAX_TEXT if kind == "prose" else MAX_LABEL)
            if isinstance(kind, tuple):
                if text.lower() not in kind:
                    message = _("“{text}” is not known here. Use one of: {options}.")
                    raise UserError(message.format(text=text, options=", ".join(kind)))
                return text.lower()
            if kind in ("text", "prose"):
                return one_line(text)
            number = parse_count(text) if kind == "whole" else parse_number(text)
        except UserError as error:
            subject = _("Unknown distribution") if name == "distr" else name
            raise LineProblem(tag.line, f"{subject}: {error}") from None
        if _MAYBE_THOUSANDS.fullmatch(text):
            message = _("The comma in {name}=“{text}” is read as a decimal mark, giving {number}. Check it.")
            self.warn(tag.line, message.format(name=name, text=text, number=format_exact(number)))
        return number

    def skip(self, line: int, name: str) -> None:
        self.skipped = True
        self.warn(line, _("{name} means nothing here, and is ignored. Check its spelling.").format(name=name))

    @staticmethod
    def missing(tag: Tag, name: str) -> LineProblem:
        return LineProblem(tag.line, _("<{tag}> has no {name}. Add it.").format(tag=tag.name, name=name))

    @staticmethod
    def refuse_twice(tag: Tag, name: str, taken: bool) -> None:
        if taken:
            raise LineProblem(
                tag.line, _("Another item has the same {name}. Change one of them.").format(name=name)
            )
