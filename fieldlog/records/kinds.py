"""Every kind of record in the current format. Adding a kind or a field takes a new format version."""

from fieldlog.records import paperwork
from fieldlog.records.base import Record
from fieldlog.records.design import Design
from fieldlog.records.duplicates import Pairing
from fieldlog.records.events import Failure, Movement, Pause, Work
from fieldlog.records.imports import Import
from fieldlog.records.settings import Installation, Settings

_MODELS: tuple[type[Record], ...] = (
    Settings,
    Installation,
    Failure,
    Work,
    Movement,
    Pause,
    Design,
    Import,
    Pairing,
)
KINDS = {model.KIND: model for model in _MODELS + paperwork.RECORDS}
