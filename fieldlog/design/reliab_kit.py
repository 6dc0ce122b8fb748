"""The kit that `reliab` prints as Cspta, and saves with --write."""

import math
from collections.abc import Sequence

from engine.design import kits
from engine.design.figures import kit_estimate
from engine.design.model import Model, walk
from engine.design.readiness import readiness
from engine.design.tree import Case, select
from fieldlog.design.answers import naming_the_part
from fieldlog.design.requirements import Requirements, demands
from fieldlog.errors import UserError


def computed_kit(model: Model, required: Sequence[Requirements]) -> tuple[kits.Kit, str]:
    """Returns the smallest kit and "". If there is none: the kit raised to the first estimate, and the reason."""
    try:
        with naming_the_part(required):
            return kits.smallest_kit_for_all(model, demands(required)), ""
    except UserError as error:
        having = (part for part in select(model, Case(None)) if part.node.kit)
        sizes = {
            part.id: max(part.node.kit, min(kits.MAX_SEARCHED, math.ceil(kit_estimate(part) or 0)))
            for part in having
        }
        return sizes, str(error)


def with_computed_kit(
    model: Model, kit: kits.Kit, required: Sequence[Requirements], *, may_shrink: bool
) -> Model:
    """Returns the model with the kit. An unchanged size keeps its threshold, unless that misses a requirement."""
    present = [node.kit for _address, node in walk(model.root)]
    sizes = kit if may_shrink else {id_: max(size, present[id_]) for id_, size in kit.items()}
    changed = kits.with_kit(model, {id_: size for id_, size in sizes.items() if size != present[id_]})
    if any(readiness(changed, duty) < least for duty, least in demands(required)):
        return kits.with_kit(model, sizes)
    return changed
