"""One option of a model, solved."""

from collections.abc import Mapping
from dataclasses import dataclass

from zonemodel.core.results import Progress, Results
from zonemodel.core.solve import solve
from zonemodel.core.study import Study, Unsolvable
from zonemodel.inputs.model import Model
from zonemodel.problems import InputError

ORIGINAL_CAVEAT = (
    'Under method "original" downtime ignores the common cause, so it is too low wherever feeds are in '
    'parallel. Use "revised" for design work.'
)


@dataclass(frozen=True, slots=True)
class Run:
    results: Results
    fingerprint: str
    warnings: tuple[str, ...]
    overrides: Mapping[str, object]
    """The settings that were given for this run alone, by name."""


def run_option(
    model: Model,
    option: str | None = None,
    settings: Mapping[str, object] | None = None,
    progress: Progress | None = None,
) -> Run:
    results = solve_study(model, model.study(option, settings), progress)
    warnings = tuple(dict.fromkeys([*model.warnings, *warnings_of(results)]))
    return Run(results, model.fingerprint, warnings, dict(settings or {}))


def solve_study(model: Model, study: Study, progress: Progress | None = None) -> Results:
    """Solve a study of the model. What the method objects to is raised as problems with their cells."""
    try:
        return solve(study, progress)
    except Unsolvable as error:
        option = study.option.name if study.option else None
        raise InputError(model.locate(objection, option) for objection in error.objections) from None


def warnings_of(results: Results) -> list[str]:
    warnings = list(results.warnings)
    said = any("ignores the common cause" in warning for warning in warnings)
    if results.study.settings.method == "original" and not said:
        warnings.insert(0, ORIGINAL_CAVEAT)
    return warnings
