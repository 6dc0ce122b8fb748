"""Writes Reliab's XML, in UTF-8."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict
from itertools import count
from pathlib import Path

from engine.design.model import Model, Node
from fieldlog.design.grammar import NOTE
from fieldlog.design.markup import MAX_BYTES, PROLOG
from fieldlog.design.reading import parse_model
from fieldlog.errors import UserError
from fieldlog.files import read_bytes, write_bytes

_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"})


def model_xml(model: Model) -> str:
    """Returns the text of the model's file."""
    lists: dict[str, list[dict[str, object]]] = {
        "maint": [asdict(scheme) for scheme in model.schemes],
        "print": [{column.kind: column.time, "label": column.label} for column in model.columns],
        "operation": [asdict(mode) for mode in model.modes],
    }
    alarm = {} if model.alarm_hours == 1 else {"alarm_hours": model.alarm_hours}
    lines = [PROLOG, *_note_lines({**dict(model.project), **alarm}, "")]
    for name, items in lists.items():
        if items:
            lines += [f"<{name}>", *(f"  <item {_attributes(item)} />" for item in items), f"</{name}>"]
    return "\n".join([*lines, *_node_lines(model.root, ""), ""])


def write_model(path: Path, model: Model, *, make_folder: bool = False) -> Path | None:
    """Writes the model. If the old file has comments or unknown tags, keeps a copy and returns its path."""
    copy = None
    if path.is_file() and (old := read_bytes(path, MAX_BYTES)) and not _is_plain_model(old):
        names = (path.with_name(f"{path.name}.bak{number or ''}") for number in count())
        copy = next(name for name in names if not name.exists())
        write_bytes(copy, old)
    write_bytes(path, model_xml(model).encode(), make_folder=make_folder)
    return copy


def _is_plain_model(content: bytes) -> bool:
    with suppress(UserError):
        return not parse_model(content, "").has_extras
    return False


def _node_lines(node: Node, indent: str) -> Iterator[str]:
    own = {"type": node.kind, "label": node.label, "count_and" if node.parallel else "count_or": node.count}
    kit = {"exp_or_spta": node.kit, "min_spta": node.threshold} if node.kit else {}
    yield f"{indent}<element {_attributes({**own, **kit})}>"
    yield from _note_lines(
        {"system": node.system, **dict(node.required), "source": node.source}, indent + "  "
    )
    if node.law:
        yield f"{indent}  <fail {_attributes(asdict(node.law))} />"
    if node.scheme is not None:
        yield f"{indent}  <maint {_attributes({'id': node.scheme, 'repair_time': node.repair_time})} />"
    if node.modes:
        items = "".join(f'<item index="{index}" />' for index in node.modes)
        yield f"{indent}  <operation>{items}</operation>"
    for child in node.children:
        yield from _node_lines(child, indent + "  ")
    yield f"{indent}</element>"


def _note_lines(values: Mapping[str, object], indent: str) -> Iterator[str]:
    if stated := {name: value for name, value in values.items() if value != ""}:
        # XML allows no two hyphens together in a comment.
        yield f"{indent}<!-- {NOTE} {_attributes(stated).replace('--', '-&#45;')} -->"


def _attributes(values: Mapping[str, object]) -> str:
    return " ".join(f'{name}="{_text(value)}"' for name, value in values.items())


def _text(value: object) -> str:
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value).translate(_ESCAPES)
