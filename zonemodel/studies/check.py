"""Tries every option of a model, for what its method would refuse or warn of."""

from dataclasses import replace

from zonemodel.core.results import Progress
from zonemodel.inputs.model import Model
from zonemodel.problems import InputError, Problem
from zonemodel.studies.batch import Batch
from zonemodel.studies.designs import option_designs
from zonemodel.studies.run import solve_study


def check_model(model: Model, progress: Progress | None = None) -> tuple[str, ...]:
    """Gives the warnings, or raises `InputError`."""
    designs = option_designs(model)
    batch = Batch("Checking", len(designs), progress)
    problems: list[Problem] = []
    for name, _, study in designs:
        try:
            if study.settings.method == "simulation":  # one year shows what it refuses, but no more
                solve_study(model, replace(study, settings=replace(study.settings, years=1)))
            else:
                batch.solve(model, study, name)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return tuple(dict.fromkeys([*model.warnings, *batch.warnings()]))
