"""The events within a group of equivalents, in words, and the items that an engineer can act on."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Literal, NamedTuple

from zonemodel.core.booking import Item, equipment_item
from zonemodel.core.figure import H
from zonemodel.core.study import Study
from zonemodel.core.terms.chance import Demand
from zonemodel.core.terms.failures import Failures
from zonemodel.core.terms.outage import Equivalents, Outage

_KINDS: dict[str, Literal["hidden failure", "common cause", "breaker"]] = {
    "hidden failure": "hidden failure",
    "transfer": "common cause",
    "knock-on": "common cause",
}


class Blamed(NamedTuple):
    """Some failures of an event, and whom they are put down to."""

    failures: Failures
    items: tuple[tuple[Item, float], ...]
    """Each with its own downtime, in hours a year."""


class Member(NamedTuple):
    """An event, in one of its courses or in all those that make no difference here."""

    name: str
    demands: tuple[Demand, ...]
    failures: Failures
    blamed: Sequence[Blamed]


def demand_item(demand: Demand) -> tuple[Item, float]:
    return Item(demand.words, _KINDS.get(demand.kind, "breaker")), H * demand.chance


class Members(dict[Equivalents, list[Member]]):
    """By group, worked out when they are first asked for."""

    def __init__(self, study: Study) -> None:
        self._study = study

    def __missing__(self, group: Equivalents) -> list[Member]:
        self[group] = members = _members_of(self._study, group)
        return members


def _members_of(study: Study, group: Equivalents) -> list[Member]:
    """A failed demand is named only where it makes a difference, which puts its course in another group."""
    courses: dict[str, list[tuple[Outage, float, float]]] = defaultdict(list)
    for listed, last, factor in group.outages:
        for outage in listed.members():
            courses[outage.event.name].append((outage, last, factor))
    members = []
    for name, outages in courses.items():
        alike: dict[tuple[Demand, ...], list[tuple[Outage, float, float]]] = {}
        for entry in sorted(outages, key=lambda entry: len(entry[0].failed)):
            failed = entry[0].failed
            alike.setdefault(
                next((fewer for fewer in alike if set(fewer) <= set(failed)), failed), []
            ).append(entry)
        members += [_member(study, name, failed, some) for failed, some in alike.items()]
    return members


def _member(
    study: Study, name: str, failed: tuple[Demand, ...], outages: list[tuple[Outage, float, float]]
) -> Member:
    stuck = [demand for demand in failed if demand.kind == "stuck"]
    others = tuple(demand for demand in failed if demand.kind != "stuck")
    name += "".join(f" with {demand.words}" for demand in stuck)
    parts: dict[Item, list[tuple[float, float]]] = defaultdict(list)
    own: dict[Item, dict[object, float]] = defaultdict(dict)
    for outage, last, factor in outages:
        event = outage.event
        for (rate, mttr), part in zip(outage.ended_at(last), event.parts, strict=True):
            if stuck or event.kind in ("short", "open"):
                item = Item(name, "breaker")
            else:
                item = (
                    Item(name, "common cause")
                    if part.equipment is None
                    else equipment_item(study, part.equipment)
                )
            parts[item].append((factor * rate, mttr))
            if stuck or event.kind == "common cause":
                own[item][id(outage), part.equipment] = factor * rate * abs(mttr)
            else:
                own[item][part.equipment] = part.rate * part.mttr
    helpers = tuple(map(demand_item, others))
    blamed = [
        Blamed(Failures(some), ((item, sum(own[item].values())), *helpers)) for item, some in parts.items()
    ]
    whole = (
        blamed[0].failures if len(blamed) == 1 else Failures(part for some in parts.values() for part in some)
    )
    return Member(name, others, whole, blamed)
