"""Where the figures of counting `once` may be off, each with its warning."""

from collections.abc import Sequence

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
            _long_closed_switches(engine),
            f"Maintenance keeps {{}} closed for more than {MATTERS:.0%} of the year. A fault on one side "
            "then trips the other too. That is left out here, so the failure rates on both are a little low. "
            "Method simulation counts it.",
        ),
        (
            _stores_on_loops(engine),
            "The store in {} has a closed switch, or lies on a loop. It can then relieve a zone between two "
            "parts of one outage, which may be counted as one interruption. Check the failure rates with "
            "Method simulation.",
        ),
        (
            sorted(engine.stretches.quick_repairs),
            "With the knock-on {}, a repair is on average over before a store has run out. That is taken as "
            "always ridden through, so the figures behind the store are too low. Method simulation counts "
            "the repairs that take longer.",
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


def _long_closed_switches(engine: Engine) -> list[str]:
    """A fault takes its course as in the normal network, where such a switch passes no fault on."""
    return [
        engine.study.breakers[row].name
        for row, tasks in engine.closed_switches.items()
        if sum(engine.shares[task] for task in tasks) > MATTERS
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
