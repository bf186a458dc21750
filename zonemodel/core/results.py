"""What solving a study gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from zonemodel.core.figure import NEVER, Figure
from zonemodel.core.study import Study

SolvedBy = Literal["formulas", "cut sets", "simulation"]
Progress = Callable[[str, float], None]
"""Told what is being done, and the part of it that is finished, from 0 to 1."""


class Estimate(NamedTuple):
    """How far a simulated figure can be trusted."""

    interval: Figure
    """Half-widths of the 95 % intervals."""
    interruptions: int
    upper_bound: Figure | None = None
    """Given where there were too few interruptions to judge."""


class PointResult(NamedTuple):
    figure: Figure
    solved_by: SolvedBy
    switched: Figure = NEVER
    """The part of the figure that is ended by switching. The rest is ended by repair."""
    once: Figure | None = None
    """Under counting `published`, where that counts a zone twice: the figure with each counted once."""
    estimate: Estimate | None = None


class BreakerSplit(NamedTuple):
    role: Literal["series", "parallel", "closed tie", "standby", "source inlet"]
    short_fraction: float
    short: Figure
    short_to: tuple[int, ...]
    open: Figure
    open_to: int | None
    """A zone, or None for the link itself."""


class ComponentUse(NamedTuple):
    """All the equipment and breakers of one RAM row."""

    quantity: float
    figure: Figure


class LoadResult(NamedTuple):
    figure: Figure
    restore_time: float | None
    ens: float
    """Energy not supplied, in MWh a year."""
    cost_per_event: float | None
    annual_risk: float


class SystemResult(NamedTuple):
    """The indices are None without customers."""

    saifi: float | None
    saidi: float | None
    caidi: float | None
    asai: float | None
    ens: float
    annual_risk: float
    annual_capital: float
    annual_cost: float


class CutSet(NamedTuple):
    events: tuple[str, ...]
    """In words."""
    figure: Figure


class Contributor(NamedTuple):
    """An item's part in a point's figure. Importances are measured on downtime."""

    name: str
    kind: Literal["equipment", "breaker", "common cause", "zone"]
    figure: Figure
    """The point's figure, shared out: an overlap of n events gives each of them one nth."""
    fussell_vesely: float
    reduction_worth: float
    achievement_worth: float
    """Either worth may be infinite."""


class Explanation(NamedTuple):
    """What lies behind one point's figure: the top entries, ranked, and what the rest add up to."""

    cut_sets: Sequence[CutSet]
    other_cut_sets: Figure | None
    contributors: Sequence[Contributor]
    other_contributors: Figure | None
    """None where the list is complete."""
    without_common_causes: Figure


class Spread(NamedTuple):
    median: float
    p90: float
    p99: float


class YearlyRisk(NamedTuple):
    """How the simulated years of one load, or of the whole system, differ from one another."""

    clear_year: float
    """The chance of a year without interruption."""
    downtime: Spread
    cost: Spread
    downtime_curve: Sequence[tuple[float, float]]
    """Hours, and the chance that a year has more."""
    cost_curve: Sequence[tuple[float, float]]


class Years(NamedTuple):
    loads: Sequence[YearlyRisk]
    system: YearlyRisk
    """Its downtime is the year's SAIDI, and its cost the sum over the loads."""


@dataclass(frozen=True, slots=True)
class Results:
    """Each sequence lines up with the study's table of the same name; `points` with its zones."""

    study: Study
    zones: Sequence[Figure]
    points: Sequence[PointResult]
    breakers: Sequence[BreakerSplit]
    components: Sequence[ComponentUse]
    loads: Sequence[LoadResult]
    system: SystemResult
    warnings: Sequence[str]
    explain: Callable[[Sequence[int], int], list[Explanation]] | None = None
    """Given points and how many entries to list for each. None for the simulation."""
    years: Years | None = None
