"""From a model file's bytes to its tags, each with its line."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from engine.design.model import MAX_DEPTH, MAX_NODES
from engine.errors import DomainError
from fieldlog.design.refusals import refusal
from fieldlog.design.syntax_faults import explain
from fieldlog.i18n import _
from fieldlog.text.encodings import evident_encoding

PROLOG = '<?xml version="1.0" encoding="UTF-8"?>'
MAX_BYTES = 8 * 2**20
MAX_TAGS = 20 * MAX_NODES

_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}?encoding\s*=\s*[\"']([\w.-]{1,40})[\"']")
_PROLOG = re.compile(r"\s*<\?xml\s[^>]*>")
# The file has several top-level elements, and so needs one round it to be XML.
_WRAPPER = "model-file"


class Fault(Exception):
    def __init__(self, line: int, message: str) -> None:
        super().__init__(message)
        self.line = line


@dataclass(slots=True)
class Tag:
    name: str
    attributes: dict[str, str]
    line: int
    children: list["Tag"] = field(default_factory=list)


def decode(content: bytes) -> tuple[str, bool]:
    """The text, and whether its code page is a guess. Editors change a file's encoding and not its prolog."""
    marked = [evident] if (evident := evident_encoding(content)) else []
    declared = [match[1].decode()] if (match := _DECLARED.match(content)) else []
    for encoding in marked or ["utf-8", *(name for name in declared if not name.lower().startswith("utf"))]:
        try:
            return content.decode(encoding).lstrip("\ufeff"), False
        except (LookupError, ValueError):
            continue
    # A UTF-8 file with a stray byte would turn to nonsense as a whole.
    salvaged = content.decode("utf-8", "replace")
    damaged = len(re.findall("[а-яА-Я]", salvaged)) > salvaged.count("\ufffd")
    if marked or damaged or b"\x98" in content:
        line = salvaged.count("\n", 0, salvaged.find("\ufffd")) + 1
        raise Fault(line, _("These bytes are not text in the file's encoding. Save it as UTF-8."))
    return content.decode("cp1251"), True


def as_utf8(text: str) -> bytes:
    """A file's text as bytes, under a prolog that tells their encoding truly."""
    if prolog := _PROLOG.match(text):
        text = PROLOG + text[prolog.end() :]
    return text.encode()


def parse(text: str) -> Tag:
    """A tag that holds the file's top-level ones. No entity can be defined inside it, so none is ever expanded."""
    text = re.sub(r"\r\n?", "\n", text).rstrip("\x1a\0")
    if prolog := _PROLOG.match(text):
        text = "\n" * prolog[0].count("\n") + text[prolog.end() :]
    if not text.strip():
        raise Fault(1, _("The file is empty. Choose another, or restore it from a copy."))
    parser = expat.ParserCreate()
    outside = Tag("", {}, 1)
    open_tags = [outside]
    tags = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal tags
        tag, tags = Tag(name, attributes, parser.CurrentLineNumber), tags + 1
        if tags > MAX_TAGS:
            raise Fault(tag.line, refusal(DomainError("tree", "nodes", most=MAX_NODES)))
        if len(open_tags) > MAX_DEPTH + 4:
            raise Fault(tag.line, refusal(DomainError("tree", "depth", most=MAX_DEPTH)))
        open_tags[-1].children.append(tag)
        open_tags.append(tag)

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _name: open_tags.pop()
    opening = f"<{_WRAPPER}>"
    try:
        parser.Parse(f"{opening}{text}</{_WRAPPER}>", True)
    except expat.ExpatError as error:
        before = text.encode()[: parser.ErrorByteIndex - len(opening)].decode(errors="ignore")
        unclosed = (open_tags[-1].name, open_tags[-1].line) if len(open_tags) > 2 else None
        cause = expat.errors.messages[error.code]
        line, message = explain(cause, text, len(before), unclosed)
        raise Fault(line, message) from None
    return outside.children[0]
