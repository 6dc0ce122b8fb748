"""The four models, by the names that their commands have."""

from fieldlog.advice.availability import AVAILABILITY
from fieldlog.advice.inspection import INSPECTION
from fieldlog.advice.interval import INTERVAL
from fieldlog.advice.risk import RISK

MODELS = {model.name: model for model in (INTERVAL, AVAILABILITY, INSPECTION, RISK)}
