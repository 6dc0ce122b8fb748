"""Reads a cell that lists spare parts, as an act's table of works has: `ИП 212-189, 1 шт.` or `Siren × 2`."""

import re

from fieldlog.records.actions import Part
from fieldlog.spreadsheets.words import choices, is_no_value, word_key

_PIECES = r"(?:шт|штук[аи]?|pcs?|ед|од)\b\.?"
_BETWEEN = re.compile(r"[\n;]|(?:(?<=шт)|(?<=шт\.)|(?<=pcs)|(?<=× \d))(?:, | (?![\s(]))", re.IGNORECASE)
_QUANTITY = re.compile(rf"(\d{{1,6}}) ?(?:{_PIECES})?", re.IGNORECASE)
_FORMS = [
    re.compile(form, re.IGNORECASE)
    for form in (
        rf"(?P<name>.+?)(?: ?[×*:–—(] ?|, ?| - | [xх] ?)(?P<quantity>\d{{1,6}}) ?(?:{_PIECES})?\)?\.?",
        rf"(?P<name>.+?) (?P<quantity>\d{{1,6}}) ?{_PIECES}",
        rf"(?P<quantity>\d{{1,6}}) ?(?:[×x*]|{_PIECES}) (?P<name>.+)",
    )
]
_REMARK = re.compile(r"(.+?) ?\(([^()]*)\)")


def read_parts(text: str) -> list[Part]:
    """Returns the parts in order. One with no quantity is a single part."""
    parts: list[Part] = []
    pieces = text.replace("\u00a0", " ")
    # "2 шт. ИП 212" starts with its quantity, and must not be split after it.
    for piece in re.split("[\n;]", pieces) if _FORMS[2].match(pieces) else _BETWEEN.split(pieces):
        if not (piece := piece.strip(" ,")[:300]) or is_no_value(piece):
            continue
        remark = _REMARK.fullmatch(piece)
        is_outside = bool(remark and choices("spares", "movement").get(word_key(remark[2])) == "outside")
        piece = remark[1] if remark and is_outside else piece
        if parts and (quantity := _QUANTITY.fullmatch(piece)):
            parts[-1] = parts[-1]._replace(quantity=int(quantity[1]))  # from a column of its own
        elif found := next(filter(None, (form.fullmatch(piece) for form in _FORMS)), None):
            parts.append(Part(found["name"].strip(" ,"), int(found["quantity"]), is_outside))
        elif piece != "0":
            parts.append(Part(piece, 1, is_outside))
    return parts
