"""The zip archive that holds an xlsx, xlsb or ods workbook."""

import posixpath
import zipfile
from collections.abc import Iterator
from io import BytesIO
from typing import NamedTuple

from fieldlog.i18n import _
from fieldlog.spreadsheets import limits
from fieldlog.spreadsheets.readers.xml_events import Attributes, XmlReader, tidied

_CHUNK = 2**20


class Relation(NamedTuple):
    kind: str  # such as `worksheet` or `styles`
    part: str


class Package:
    """Finds parts whatever their case or slashes, which some accounting systems get wrong."""

    def __init__(self, content: bytes) -> None:
        self._archive = zipfile.ZipFile(BytesIO(content))
        parts = self._archive.infolist()
        if sum(part.file_size for part in parts) > limits.MAX_UNPACKED_BYTES:
            message = _(
                "The workbook unpacks to more than the limit of {megabytes} MB. Save the table as CSV."
            )
            raise limits.TooLarge(message.format(megabytes=limits.MAX_UNPACKED_BYTES // 2**20))
        self._parts = {_key(part.filename): part for part in parts}

    def __contains__(self, name: str) -> bool:
        return _key(name) in self._parts

    def chunks(self, name: str) -> Iterator[bytes]:
        with self._archive.open(self._parts[_key(name)]) as part:
            while chunk := part.read(_CHUNK):
                yield chunk

    def xml(self, name: str) -> Iterator[bytes]:
        return tidied(self.chunks(name))

    def content(self, name: str) -> bytes:
        """Returns nothing for a part that the package lacks."""
        return b"".join(self.chunks(name)) if name in self else b""

    def relations(self, name: str) -> dict[str, Relation]:
        """Returns the parts that this one refers to, by their ids. The package's own have the name ``""``."""
        folder, file = posixpath.split(name)
        listing, reader = posixpath.join(folder, "_rels", f"{file}.rels"), _Relations(folder)
        if listing in self:
            reader.read(self.xml(listing))
        return reader.found

    def related(self, name: str, kind: str, usual: str) -> str:
        """Returns the part of this kind that `name` refers to, or else the `usual` one."""
        return next((each.part for each in self.relations(name).values() if each.kind == kind), usual)


class _Relations(XmlReader):
    def __init__(self, folder: str) -> None:
        self._folder, self.found = folder, dict[str, Relation]()

    def begin(self, tag: str, attributes: Attributes) -> None:
        if tag == "Relationship":
            part = posixpath.normpath(posixpath.join(self._folder, attributes["Target"].replace("\\", "/")))
            self.found[attributes["Id"]] = Relation(attributes.get("Type", "").rpartition("/")[2], part)


def _key(name: str) -> str:
    return name.replace("\\", "/").lstrip("/").lower()
