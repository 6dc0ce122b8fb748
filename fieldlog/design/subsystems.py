"""Which nodes of a design are subsystems, each to be judged against its own minimum."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from engine.design.model import Address, Model, Node, walk
from fieldlog.design.stated import SYSTEMS, USUAL_READINESS
from fieldlog.text.names import name_key

# What designers call each kind, in the three languages. A star stands for any ending.
_NAMES = {
    "suppression": (
        "АУПТ, АУП, АСПТ, АУГП, АУГПТ, АУВП, АУВПТ, АУПП, АУППТ, АУАП, АУАПТ, АСПГ, АУПГ, "
        "пожаротушени*, пожежогасінн*, suppression, extinguishing"
    ),
    "alarm": "АУПС, АПС, СПС, сигнализаци*, сигналізаці*, fire alarm, fire detection, alarm system",
    "warning": "СОУЭ, СОУЕ, СО, оповещени*, оповіщенн*, evacuation, warning system, voice alarm",
}
# Words that may come before or between those names. "Power of the fire alarm" is not a subsystem.
_QUALIFIERS = (
    "систем*, подсистем*, підсистем*, установк*, автоматич*, пожарн*, пожежн*, адресн*, газов*, водян*, "
    "порошков*, аэрозольн*, аерозольн*, пенн*, пінн*, спринклерн*, дренчерн*, речев*, мовленнєв*, и, і, та, "
    "automatic, addressable, fire, gas, water, powder, foam, aerosol, sprinkler, system, and"
)


class Subsystem(NamedTuple):
    id: int
    address: Address
    node: Node
    system: str  # a key of SYSTEMS


def system_of(node: Node) -> str:
    """Returns the node's kind of system: the stated one, or else the one that its name tells; or ""."""
    if node.system or node.law:
        return node.system if node.system in SYSTEMS else ""
    # A name that tells two kinds gets the stricter minimum.
    return max(_systems_named(node.label), key=USUAL_READINESS.__getitem__, default="")


def subsystems(model: Model) -> list[Subsystem]:
    """Returns the subsystems below the top node, in the order of their ids.

    A name alone makes a subsystem only outside other subsystems and outside nodes in parallel.
    """
    found = []
    reads_names: dict[Address, bool] = {(): model.root.kind == "or"}
    for id_, (address, node) in enumerate(walk(model.root)):
        if address:
            system = system_of(node) if node.system or reads_names[address[:-1]] else ""
            reads_names[address] = reads_names[address[:-1]] and node.kind == "or" and not system
            if system and has_elements(node):
                found.append(Subsystem(id_, address, node, system))
    return found


def has_elements(node: Node) -> bool:
    return any(each.law for _address, each in walk(node))


def _systems_named(label: str) -> Iterator[str]:
    """Yields the kinds that the label begins with."""
    words = [name_key(word) for word in re.findall(r"[^\W\d_]+", label)]
    while words:
        lengths = {system: _matched(names, words) for system, names in _NAMES.items()}
        yield from (system for system, length in lengths.items() if length)
        if not (length := max(lengths.values()) or _matched(_QUALIFIERS, words)):
            return
        words = words[length:]


def _matched(names: str, words: list[str]) -> int:
    """Returns how many of the first words make up one of the names."""
    for name in names.split(", "):
        parts = [name_key(part) for part in name.split()]
        if len(parts) <= len(words) and all(
            word.startswith(part[:-1]) if part.endswith("*") else word == part
            for part, word in zip(parts, words, strict=False)
        ):
            return len(parts)
    return 0
