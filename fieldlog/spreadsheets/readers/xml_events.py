"""Reads a workbook's XML as a stream of opening and closing tags, so that no tree is held in memory."""

import re
from collections.abc import Iterable, Iterator
from xml.parsers import expat

Attributes = dict[str, str]

_CONTROLS = bytes(code for code in range(32) if code not in b"\t\n\r")
_AS_SPACES = bytes.maketrans(_CONTROLS, b" " * len(_CONTROLS))
_CONTROL_REFERENCE = re.compile(
    rb"&#(?:0*(?:[0-8]|1[124-9]|2\d|3[01])|x0*(?:[0-8bcef]|1[\da-f]));", re.IGNORECASE
)


class XmlReader:
    """A subclass handles the tags, by their names without a prefix. `text` is None while none is wanted."""

    text: list[str] | None = None
    line = 0  # where the XML was damaged

    def begin(self, tag: str, attributes: Attributes) -> None:
        pass

    def end(self, tag: str) -> None:
        pass

    def taken_text(self) -> str:
        text, self.text = "".join(self.text or ()), None
        return text

    def read(self, chunks: Iterable[bytes] | Iterable[str]) -> None:
        """Raises ValueError if the XML is damaged."""
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = lambda tag, attributes: self.begin(tag.rpartition(":")[2], attributes)
        parser.EndElementHandler = lambda tag: self.end(tag.rpartition(":")[2])
        parser.CharacterDataHandler = self._take_text
        parser.StartDoctypeDeclHandler = _refuse_doctype
        try:
            for chunk in chunks:
                parser.Parse(chunk)
            parser.Parse("", True)
        except expat.ExpatError as error:
            raise ValueError(str(error)) from None
        finally:
            self.line = parser.CurrentLineNumber

    def _take_text(self, text: str) -> None:
        if self.text is not None:
            self.text.append(text)


def tidied(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Yields the XML without what careless exporters write and XML forbids: control characters, a blank first line."""
    is_utf16 = False
    for place, chunk in enumerate(chunks):
        if not place:
            is_utf16, chunk = b"\0" in chunk[:4], chunk.lstrip()
        yield chunk if is_utf16 else _CONTROL_REFERENCE.sub(b" ", chunk.translate(_AS_SPACES))


def is_on(attribute: str | None) -> bool:
    return attribute in ("1", "true", "on")


def _refuse_doctype(*_parts: object) -> None:
    raise ValueError("no workbook has a DOCTYPE, and its entities could unpack to any size")
