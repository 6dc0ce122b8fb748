"""Every kind of record in the current format. Adding a kind or a field takes a new format version."""

from fieldlog.records import panel, paperwork
from fieldlog.records.base import Record
from fieldlog.records.design import Design
from fieldlog.records.duplicates import Pairing
from fieldlog.records.imports import Import
from fieldlog.records.logged import DeviceCount, Failure, FalseAlarm, Movement, Pause, Work
from fieldlog.records.opinions import Agreement, Dissent
from fieldlog.records.settings import Installation, Settings

_MODELS: tuple[type[Record], ...] = (
    Settings,
    Failure,
    Work,
    Movement,
    Pause,
    Installation,
    FalseAlarm,
    DeviceCount,
    Design,
    Import,
    Pairing,
    Agreement,
    Dissent,
    *paperwork.RECORDS,
    *panel.RECORDS,
)
KINDS = {model.KIND: model for model in _MODELS}
# Those that people log, in the order in which lists and workbooks show them.
LOGGED_KINDS = tuple(model for model in _MODELS if hasattr(model, "LOGGED"))
