"""Small facts about loads that the sheets, the sentences and the records share."""

from math import expm1

from zonemodel.core.figure import Figure
from zonemodel.core.study import Load, Study


def has_costs(load: Load) -> bool:
    return bool(load.cost_per_outage or load.cost_per_hour or load.cost_per_mwh)


def mission_chance(figure: Figure, study: Study) -> float:
    """The chance of at least one interruption within the Mission time."""
    return -expm1(-figure.rate * study.settings.mission_time)
