"""From a model file's bytes to its tags, each with its line."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from engine.design.model import MAX_DEPTH, MAX_NODES
from engine.errors import DomainError
from fieldlog.design.grammar import NOTE
from fieldlog.design.refusals import refusal
from fieldlog.design.syntax_faults import explain
from fieldlog.i18n import _
from fieldlog.text.encodings import evident_encoding

PROLOG = '<?xml version="1.0" encoding="UTF-8"?>'
MAX_BYTES = 8 * 2**20
MAX_TAGS = 20 * MAX_NODES

_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}?encoding\s*=\s*[\"']([\w.-]{1,40})[\"']")
_PROLOG = re.compile(r"\s*<\?xml\s[^>]*>")
_NOTE = re.compile(rf"\s*{NOTE}\s+\w+\s*=")
# The file has several top-level elements, and so needs one round it to be XML.
_WRAPPER = "model-file"


class LineProblem(Exception):
    """An error or a warning about one line of the file."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(message)
        self.line = line


@dataclass(slots=True)
class Tag:
    name: str
    attributes: dict[str, str]
    line: int
    children: list["Tag"] = field(default_factory=list)
    notes: list["Tag"] = field(default_factory=list)  # the comments that hold our own attributes
    has_comments: bool = False  # others, at any depth; set on the outermost tag only


def decode(content: bytes) -> tuple[str, bool]:
    """Returns the text, and whether its code page is a guess.

    The prolog is trusted last, because text editors change a file's encoding and leave its prolog.
    """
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
        raise LineProblem(line, _("These bytes are not text in the file's encoding. Save it as UTF-8."))
    return content.decode("cp1251"), True


def as_utf8(text: str) -> bytes:
    """Returns a file's text in UTF-8, with its prolog changed to say so."""
    if prolog := _PROLOG.match(text):
        text = PROLOG + text[prolog.end() :]
    return text.encode()


def parse(text: str) -> Tag:
    """Returns one tag that holds the file's top-level tags. No entity can be defined inside it, or expanded."""
    text = re.sub(r"\r\n?", "\n", text).rstrip("\x1a\0")
    if prolog := _PROLOG.match(text):
        text = "\n" * prolog[0].count("\n") + text[prolog.end() :]
    if not text.strip():
        raise LineProblem(1, _("The file is empty. Choose another, or restore it from a copy."))
    parser = expat.ParserCreate()
    outside = Tag("", {}, 1)
    open_tags = [outside]
    tags = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal tags
        tag, tags = Tag(name, attributes, parser.CurrentLineNumber), tags + 1
        if tags > MAX_TAGS:
            raise LineProblem(tag.line, refusal(DomainError("tree", "nodes", most=MAX_NODES)))
        if len(open_tags) > MAX_DEPTH + 4:
            raise LineProblem(tag.line, refusal(DomainError("tree", "depth", most=MAX_DEPTH)))
        open_tags[-1].children.append(tag)
        open_tags.append(tag)

    def comment(content: str) -> None:
        if _NOTE.match(content):
            open_tags[-1].notes.append(_note(content, parser.CurrentLineNumber))
        else:
            outside.children[0].has_comments = True

    parser.CommentHandler = comment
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
        raise LineProblem(line, message) from None
    return outside.children[0]


def _note(content: str, line: int) -> Tag:
    """Returns a comment's attributes, read as those of a tag."""
    note, parser = Tag(NOTE, {}, line), expat.ParserCreate()
    parser.StartElementHandler = lambda _name, attributes: note.attributes.update(attributes)
    try:
        parser.Parse(f"<{content.strip()}/>", True)
    except expat.ExpatError:
        message = _('This comment cannot be read. Write it like <!-- fieldlog system="alarm" -->.')
        raise LineProblem(line, message) from None
    return note
