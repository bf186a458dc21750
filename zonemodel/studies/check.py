"""Tries every option of a model, for what its method would refuse or warn of."""

from contextlib import suppress

from zonemodel.core.results import Progress
from zonemodel.inputs.model import Model
from zonemodel.problems import InputError, Problem
from zonemodel.studies.batch import Batch
from zonemodel.studies.designs import option_designs
from zonemodel.studies.run import solve_study


class _UnderWay(Exception):
    """A simulation has begun, so it will refuse nothing now."""


def _stop_once_under_way(_doing: str, done: float) -> None:
    if done > 0:
        raise _UnderWay


def check_model(model: Model, progress: Progress | None = None) -> tuple[str, ...]:
    """Gives the warnings, or raises `InputError`."""
    designs = option_designs(model)
    batch = Batch("Checking", len(designs), progress)
    problems: list[Problem] = []
    for name, _, study in designs:
        try:
            if study.settings.method == "simulation":
                with suppress(_UnderWay):
                    solve_study(model, study, _stop_once_under_way)
            else:
                batch.solve(model, study, name)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return tuple(dict.fromkeys([*model.warnings, *batch.warnings()]))
