"""Where the figures of counting `once` may be off, each with its warning."""

from collections.abc import Iterable, Sequence
from itertools import permutations

from zonemodel.core.cutsets.omissions import order_warnings
from zonemodel.core.cutsets.search import MATTERS
from zonemodel.core.figure import Figure
from zonemodel.core.once.engine import Engine
from zonemodel.core.once.solution import Solution
from zonemodel.words import named

RARELY_DOWN = 20.0
"""Hours a year. The sum of cut sets is within 1 % while no feed is down for longer."""


def caveats(solution: Solution, figures: Sequence[Figure]) -> list[str]:
    """`figures` are those of the points."""
    engine = solution.engine
    dropped = {
        zone: each for solved in solution.loads.solved.values() for zone, each in solved.dropped.items()
    }
    checks = (
        (
            _often_down(engine, solution.solved.by_cut_sets, figures),
            f"A feed of {{}} is down for more than {RARELY_DOWN:g} hours a year. The sum of cut sets is "
            "then an upper bound, and may be a few per cent high. Method simulation will tell.",
        ),
        (
            _passing_faults_on(engine, figures),
            "While maintenance keeps {} closed, it can pass a fault on or trip unwanted. That is left out "
            "here, so the failure rates on its two sides may be more than 1 % too low. Method simulation "
            "counts it.",
        ),
        (
            _stores_on_loops(engine),
            "The store in {} has a closed switch, or lies on a loop. It can then relieve a zone between two "
            "parts of one outage, which may be counted as one interruption. Check the figures with "
            "Method simulation.",
        ),
        (
            _running_all_the_time(engine),
            "A hidden failure names {}, which is the only supply on both sides of a standby. It is running "
            "already, so its failure to start may be left out there. To defeat the standby, name its "
            "breaker.",
        ),
        (
            sorted(engine.stretches.quick_repairs),
            "With the knock-on {}, a repair is often over before a store has run out. The two are taken in "
            "the order of their means, so the figures behind the store may be too low. Method simulation "
            "will tell.",
        ),
    )
    warnings = [*engine.causes.warnings, *order_warnings(engine.study, dropped, figures)]
    return warnings + [words.format(named(names)) for names, words in checks if names]


def _often_down(engine: Engine, by_cut_sets: set[int], figures: Sequence[Figure]) -> list[str]:
    inlets, root = engine.supply.inlets, engine.supply.root
    return [
        engine.study.zones[zone].name
        for zone in sorted(by_cut_sets)
        if len(inlets[zone]) > 1
        and any(
            inlet.origin != root and figures[inlet.origin].downtime > RARELY_DOWN for inlet in inlets[zone]
        )
    ]


def _passing_faults_on(engine: Engine, figures: Sequence[Figure]) -> list[str]:
    """A fault takes its course as in the normal network, where a standby is open. This estimates the rest."""
    outages, names = engine.outages, []

    def faults(zones: Iterable[int]) -> float:
        return sum(
            rate for outage in outages.hitting(zones, -1) for rate, _ in outage.parts if outage.event.faulted
        )

    for index, tasks in engine.closed_for_tasks.items():
        link, share = engine.network.links[index], sum(engine.shares[task] for task in tasks)
        passes = (
            1.0
            if link.switch
            else link.stuck + sum(each.chance for each in outages.demands.hidden.get(~index, ()))
        )
        ends = [end for end in link.ends if end is not None]
        nearby = [
            end
            for other in engine.network.links
            if link.unwanted and not set(other.ends).isdisjoint(ends)
            for end in other.ends
            if end is not None
        ]
        missing = (
            share * (passes * faults([near]) + link.unwanted * faults(nearby)) / (figures[far].rate or 1e-30)
            for near, far in permutations(ends)
        )
        if link.breaker is not None and max(missing) > MATTERS:
            names.append(engine.study.breakers[link.breaker].name)
    return names


def _running_all_the_time(engine: Engine) -> list[str]:
    supply, zones = engine.supply, engine.study.zones
    sources = [zone for zone in engine.outages.demands.hidden if zone >= 0 and zones[zone].source]
    standbys = [link for link in engine.network.links if not link.closed] if sources else []
    return [
        zones[source].name
        for source in sorted(sources)
        if not zones[source].ride_through
        and any(
            all(end is not None and supply.depends_on(end, source) for end in link.ends) for link in standbys
        )
    ]


def _stores_on_loops(engine: Engine) -> list[str]:
    """A store that comes back into service during an outage can part it in two."""
    supply = engine.supply
    switches = (link for link in engine.network.links if link.switch and link.closed) if supply.stores else ()
    tripped = {end for link in switches for end in (link.origin, link.target)}
    return [
        engine.study.zones[zone].name
        for zone in sorted(supply.stores)
        if zone in tripped
        or any(supply.stage[inlet.origin] == supply.stage[zone] for inlet in supply.inlets[zone])
    ]
