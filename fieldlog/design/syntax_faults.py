"""Explains XML syntax errors. The parser's own messages are in English, and most say only “invalid token”."""

import re
from xml.parsers.expat import errors

from fieldlog.i18n import _

_DEFINITION = re.compile(r"<!(?:DOCTYPE|ENTITY)", re.IGNORECASE)
_NAME = re.compile(r"[\w.:-]{0,40}")
_BEGUN_REFERENCE = re.compile(r"&#?\w*\Z")
# A start tag up to where the parser stopped: its whole attributes, and then the one that it was in.
_BEGUN_TAG = re.compile(
    r"""<(?P<tag>[\w.:-]+)
    (?:\s+(?P<whole>[\w.:-]+)\s*=\s*(?P<closed>"[^"]*"|'[^']*'))*
    (?:\s+(?P<name>[\w.:-]+)\s*=\s*(?P<value>"[^"]*|'[^']*)?|\s+)?""",
    re.VERBOSE,
)
# A value that has lost its closing quote runs on into the next attribute, or past the end of its tag.
_RAN_ON = re.compile(r"""\s[\w.:-]+\s*=\s*["']\Z|>\s*\Z""")


def explain(cause: str, text: str, at: int, unclosed: tuple[str, int] | None) -> tuple[int, str]:
    """Returns the line to mend and a message.

    `at` is the index in `text` where the parser stopped; `unclosed` is the open tag's name and line.
    """

    def line_of(index: int) -> int:
        return text.count("\n", 0, index) + 1

    line = line_of(at)
    if _DEFINITION.search(text.split("\n")[line - 1]) or cause == errors.XML_ERROR_UNDEFINED_ENTITY:
        return line, _("A model may not use a DOCTYPE or entities. Remove them, and write the text itself.")
    if cause == errors.XML_ERROR_TAG_MISMATCH:
        return line, _mismatch(_name_at(text, at), unclosed)
    if cause == errors.XML_ERROR_DUPLICATE_ATTRIBUTE:
        return line, _("{name} is given twice in this tag. Remove one.").format(name=_name_at(text, at))
    if cause == errors.XML_ERROR_UNCLOSED_TOKEN or at >= len(text):
        return line, _("The file ends inside a tag or a comment. Close it, or check that the file is whole.")
    if _BEGUN_REFERENCE.search(text[max(0, at - 200) : at]):
        return line, _("XML does not allow a bare &. Write it as &amp;.")
    tag = _BEGUN_TAG.fullmatch(text, max(0, text.rfind("<", 0, at)), at)
    if tag and (found := _in_tag(tag, text[at])):
        return line_of(found[0]), found[1]
    message = _("This is not valid XML near “{text}”. Check the brackets, quotes and spaces there.")
    return line, message.format(text=text[max(0, at - 15) : at + 15].strip())


def _name_at(text: str, at: int) -> str:
    return match[0] if (match := _NAME.match(text, at)) else ""


def _mismatch(closing: str, unclosed: tuple[str, int] | None) -> str:
    if unclosed is None:
        return _("</{tag}> closes nothing. Remove it, or add the tag that it should close.").format(
            tag=closing
        )
    if closing:
        message = _(
            "<{tag}> of line {line} is not closed before </{closing}>. Close it, or correct the closing tag."
        )
    else:
        message = _("<{tag}> of line {line} is not closed. Close it, or check that the file is whole.")
    return message.format(tag=unclosed[0], line=unclosed[1], closing=closing)


def _in_tag(tag: re.Match[str], refused: str) -> tuple[int, str] | None:
    """Returns the index of a mistake inside a tag, and its message. `refused` is the character that stopped it."""
    open_quote = _("The value of {name} has no closing quote. Add it.")
    if tag["value"]:
        if refused != "<":
            return None
        if _RAN_ON.search(tag["value"]):
            return tag.start("value"), open_quote.format(name=tag["name"])
        return tag.end(), _("XML does not allow < inside a value. Write it as &lt;.")
    if tag["name"]:
        message = _('The value of {name} needs straight quotes. Write it like {name}="1".')
        return tag.end(), message.format(name=tag["name"])
    if refused == "<":
        return tag.start(), _("The tag <{tag} has no end. Add > or />.").format(tag=tag["tag"])
    if tag.end("closed") == tag.end():
        if _RAN_ON.search(tag["closed"]):
            return tag.start("closed"), open_quote.format(name=tag["whole"])
        message = _('A space must follow the value of {name}. Add it; or, inside a value, write " as &quot;.')
        return tag.end(), message.format(name=tag["whole"])
    return None
