"""The common-cause events of junctions. Their rates follow from the figures of the feeds."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from zonemodel.core.cutsets.finder import Finder
from zonemodel.core.events import Event, Part
from zonemodel.core.figure import Figure
from zonemodel.core.formulas import common_cause
from zonemodel.core.junctions import Junction
from zonemodel.core.network import INSTANT, Network
from zonemodel.core.once.own import own_by_cut_sets
from zonemodel.core.once.tracing import Tracer, unjoined
from zonemodel.core.outages import Outages
from zonemodel.core.redundancy import backfire_warnings, backfires
from zonemodel.words import listed


class _Cause(NamedTuple):
    junction: Junction
    chosen: tuple[int, ...]
    figure: Figure


class _Traced(NamedTuple):
    junction: Junction
    supplies: tuple[int, ...]
    family: object
    """Equal for junctions on the same distinct supplies. The junction itself if its supplies are not."""


class Causes(NamedTuple):
    events: list[Event]
    warnings: list[str]


def add_common_causes(
    outages: Outages, finder: Finder, junctions: Sequence[Junction], known: Mapping[Junction, list[Figure]]
) -> Causes:
    """Work down the network, adding each level's events to `outages`, as they bear on the next level's.

    `known` has the own figures that the formulas found.
    """
    network = outages.supply.network
    events: list[Event] = []
    worse = []
    families: dict[object, tuple[Junction, tuple[int, ...]]] = {}
    for level in _levels(Tracer(network), [junction for junction in junctions if junction.ccf]):
        alike: dict[object, list[_Cause]] = defaultdict(list)
        for junction, supplies, family in level:
            distinct = family is not junction
            own = None if junction in known else own_by_cut_sets(outages, finder, junction)
            for chosen in junction.sets():
                feeds = own(chosen) if own else [known[junction][place] for place in chosen]
                cause = common_cause(feeds, junction.factor)
                if cause.rate:
                    families.setdefault(family, (junction, supplies))
                    key = frozenset(supplies[place] for place in chosen) if distinct else chosen
                    alike[family, key].append(_Cause(junction, chosen, cause))
                    if backfires(feeds, cause):
                        worse.append(junction.name)
        new = [event for causes in alike.values() for event in _events(network, causes)]
        outages.add(new)
        events += new
    warnings = backfire_warnings(worse)
    if pairs := unjoined(outages.supply, list(families.values())):
        which = listed((f'"{one}" with "{other}"' for one, other in pairs), 4)
        warnings.append(
            f"Some junctions draw on the same supplies by different routes: {which}. Each has a common cause "
            "of its own, as if they failed apart. If one event would cut both, enter it in Common causes."
        )
    return Causes(events, warnings)


def _levels(tracer: Tracer, junctions: Sequence[Junction]) -> list[list[_Traced]]:
    """A family stays together, even where one member is a group of tied sources that feeds the others."""
    level_of: dict[object, int] = {}
    levels: dict[int, list[_Traced]] = defaultdict(list)
    for junction in sorted(junctions, key=lambda junction: junction.level):
        supplies = tracer.supplies(junction)
        family = (frozenset(supplies), junction.required) if len(set(supplies)) == len(supplies) else junction
        levels[level_of.setdefault(family, junction.level)].append(_Traced(junction, supplies, family))
    return list(levels.values())


def _events(network: Network, causes: list[_Cause]) -> list[Event]:
    """Junctions on the same supplies share the smallest rate, and each keeps the rest of its own."""
    shared = min(cause.figure.rate for cause in causes)
    events = [_event(network, causes, shared)]
    for cause in causes:
        if (rest := cause.figure.rate - shared) > 1e-12 * shared:
            events.append(_event(network, [cause], rest))
    return events


def _event(network: Network, causes: list[_Cause], rate: float) -> Event:
    zones = network.study.zones
    lost = []
    for junction, chosen, figure in causes:
        for place in chosen:
            index = junction.feeds[place]
            link = network.links[index]
            lost.append(
                (link.target if link.origin is None else ~index, figure.downtime / figure.rate or INSTANT)
            )
    name = f"common cause at {listed((cause.junction.name for cause in causes), 3)}"
    junction, chosen, _ = causes[0]
    if len(chosen) < len(junction.feeds):
        links = [network.links[junction.feeds[place]] for place in chosen]
        origins = (zones[link.target if link.origin is None else link.origin].name for link in links)
        name += f" (feeds from {listed(origins, 20)})"
    return Event("common cause", name, (Part(rate, max(until for _, until in lost)),), lost=tuple(lost))
