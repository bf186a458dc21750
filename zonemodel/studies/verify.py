"""One option solved by the formulas, by cut sets and by simulation, as a check on all three."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from zonemodel.core.results import Progress, Results
from zonemodel.core.study import Method
from zonemodel.inputs.model import Model
from zonemodel.studies.agreement import Judgement, Referee
from zonemodel.studies.outcome import Origin, Outcome
from zonemodel.studies.run import solve_study
from zonemodel.words import counted, named


@dataclass(frozen=True, slots=True)
class Verification(Outcome):
    revised: Results
    cutset: Results
    simulation: Results
    judgements: Sequence[Judgement]
    """Lined up with the zones."""
    widening: float

    @property
    def agrees(self) -> bool:
        return all(judgement.verdict != "disagree" for judgement in self.judgements)


def verify_option(
    model: Model,
    option: str | None = None,
    settings: Mapping[str, object] | None = None,
    progress: Progress | None = None,
) -> Verification:
    study = model.study(option, settings)
    warnings = list(model.warnings_for(study))
    if study.settings.counting != "once":
        warnings.append(
            'The check is made under counting "once". It says nothing of the "published" figures.'
        )

    def solved(method: Method) -> Results:
        changed = replace(study, settings=replace(study.settings, method=method, counting="once"))
        results = solve_study(model, changed, progress)
        warnings.extend(results.warnings)
        return replace(results, explain=None)

    revised, cutset, simulation = solved("revised"), solved("cutset"), solved("simulation")
    referee = Referee(len(study.zones), study.settings.years)
    judgements = [
        referee.judge(first.figure, second.figure, third)
        for first, second, third in zip(revised.points, cutset.points, simulation.points, strict=True)
    ]
    message = _message([zone.name for zone in study.zones], judgements)
    origin, told = Origin.of(model, settings), tuple(dict.fromkeys(warnings))
    return Verification(origin, told, message, revised, cutset, simulation, judgements, referee.widening)


def _message(names: Sequence[str], judgements: Sequence[Judgement]) -> str:
    verdicts = [judgement.verdict for judgement in judgements]
    flagged = [name for name, verdict in zip(names, verdicts, strict=True) if verdict == "disagree"]
    points, unjudged = counted(len(names), "point"), verdicts.count("too few to judge")
    if flagged:
        message = f"The methods disagree on {len(flagged):,} of {points}: {named(flagged)}."
    elif unjudged:
        message = (
            f"The three methods agree on {verdicts.count('agree'):,} of {points}, and no point is flagged."
        )
    else:
        message = "The three methods agree on every point."
    if unjudged:
        message += (
            f" On {counted(unjudged, 'point')} the simulation saw too few interruptions to judge; "
            "there the other two agree, and lie within its bounds."
        )
    return message
