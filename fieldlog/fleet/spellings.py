"""Grouping by a name that different sites spell differently."""

from collections import Counter
from collections.abc import Iterable
from typing import TypeVar

from fieldlog.text.names import name_key

T = TypeVar("T")


def by_name(named: Iterable[tuple[str, T]]) -> list[tuple[str, list[T]]]:
    """Returns each name, in its commonest spelling, with its items in the order given."""
    groups: dict[str, tuple[Counter[str], list[T]]] = {}
    for name, item in named:
        spellings, items = groups.setdefault(name_key(name), (Counter(), []))
        spellings[name] += 1
        items.append(item)
    return [(spellings.most_common(1)[0][0], items) for spellings, items in groups.values()]
