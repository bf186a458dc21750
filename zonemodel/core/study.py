"""One design, checked and ready to solve. Rates are per year and times are hours.

Records refer to one another by their position in the study's tuples. They are named tuples because a
large study has hundreds of thousands of them.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

Method = Literal["revised", "original", "cutset", "simulation"]
Counting = Literal["once", "published"]
Kind = Literal["breaker", "fuse", "switch"]


class Component(NamedTuple):
    name: str
    rate: float
    mttr: float
    per: float = 1.0
    short_fraction: float | None = None
    unit: str = ""
    description: str = ""
    source: str = ""


class Equipment(NamedTuple):
    zone: int
    component: int
    quantity: float = 1.0
    tag: str = ""


class Zone(NamedTuple):
    """A source has no feeds. A zone that is neither a source nor fed is reached through a tie."""

    name: str
    source: bool = False
    feeds: tuple[int, ...] = ()
    """Distinct zones, in the order of the zone table. Feeds form no loop."""
    required: int = 1
    ccf: float | None = None
    description: str = ""


class Breaker(NamedTuple):
    """On the feed from `origin` to `target` if there is one (at most one breaker each), else a tie.

    `origin` is None for the closed inlet breaker of a source.
    """

    name: str
    origin: int | None
    target: int
    component: int | None = None
    kind: Kind = "breaker"
    closed: bool = True
    short_fraction: float | None = None
    switching_time: float | None = None
    isolation_time: float | None = None
    stuck_probability: float = 0.0
    ccf: float | None = None


class CommonCause(NamedTuple):
    name: str
    zones: tuple[int, ...]
    rate: float
    mttr: float


class Load(NamedTuple):
    name: str
    point: int
    customers: float = 1.0
    mw: float = 0.0
    cost_per_outage: float = 0.0
    cost_per_hour: float = 0.0
    restart_time: float = 0.0


class Option(NamedTuple):
    name: str
    capital_cost: float = 0.0
    description: str = ""


@dataclass(frozen=True, slots=True)
class Settings:
    method: Method = "revised"
    counting: Counting = "once"
    ccf: float = 0.1
    short_fraction: float = 0.5
    switching_time: float = 0.25
    order: int = 3
    years: int = 100_000
    seed: int = 1
    currency: str = ""
    discount_rate: float = 0.08
    life: float = 25.0


@dataclass(frozen=True, slots=True)
class Study:
    """Every zone is live while nothing has failed and every open breaker stays open."""

    components: tuple[Component, ...]
    zones: tuple[Zone, ...]
    equipment: tuple[Equipment, ...] = ()
    breakers: tuple[Breaker, ...] = ()
    common_causes: tuple[CommonCause, ...] = ()
    loads: tuple[Load, ...] = ()
    settings: Settings = Settings()
    option: Option | None = None


class Objection(NamedTuple):
    """Why a method cannot solve a study, and the input that it is about."""

    message: str
    table: Literal["zones", "breakers", "common_causes", "settings"]
    field: str
    """The name of the record's field, or of the setting's."""
    row: int = 0
    """The record's position in its table."""


class Unsolvable(Exception):
    def __init__(self, objections: Iterable[Objection]) -> None:
        self.objections = tuple(objections)
        super().__init__("\n".join(objection.message for objection in self.objections))
