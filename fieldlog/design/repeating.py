"""What a repeat test should know of the earlier test's design model."""

from fieldlog.design.handover import handover
from fieldlog.design.reading import parse_model
from fieldlog.errors import UserError
from fieldlog.records.design import Design
from fieldlog.records.log import Log
from fieldlog.records.settings import AgreedPlan


def repeated_trap(earlier: Log, mttf: float, plan: AgreedPlan, *, keep_model: bool) -> str:
    """The trap may be why the earlier test failed. A new MTTF without the model means a new design."""
    designs = earlier.of(Design)
    if not designs or not (keep_model or mttf == earlier.settings.mttf):
        return ""
    design = designs[-1].record
    try:
        return handover(parse_model(design.xml, design.file_name)).trap(mttf, plan)
    except UserError:  # a stored model that this version cannot work out must not bar the repeat
        return ""
