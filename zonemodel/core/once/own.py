"""The own figures of a junction's feeds, by cut sets, where the formulas do not reach it."""

from collections import defaultdict
from collections.abc import Callable

from zonemodel.core.cutsets.cone import cone_of_feeds
from zonemodel.core.cutsets.finder import Finder
from zonemodel.core.cutsets.search import TooMuchWork
from zonemodel.core.cutsets.shape import Flow, out_at
from zonemodel.core.cutsets.values import failures_of, values
from zonemodel.core.figure import Figure
from zonemodel.core.formulas import series
from zonemodel.core.junctions import Junction
from zonemodel.core.outage import tally
from zonemodel.core.outages import Outages
from zonemodel.core.study import Objection, Unsolvable
from zonemodel.core.supply import Inlet

OwnFigures = Callable[[tuple[int, ...]], list[Figure]]
"""Given a set of feeds, as positions in the junction's, the own figure of each."""

ORDER = 2
"""Fixed, so that the events do not depend on the method. A third order moves a feed's figure by far less
than the common cause factor is uncertain."""


def own_by_cut_sets(outages: Outages, finder: Finder, junction: Junction) -> OwnFigures:
    supply = outages.supply
    links = supply.network.links
    shares: list[dict[int, list[Figure]]] = [defaultdict(list) for _ in junction.feeds]
    """For each feed: its cut sets' figures, by the feeds that they take out, as bits by position."""
    places, inlets = [], []
    for place, index in enumerate(junction.feeds):
        if (origin := links[index].origin) is None:
            shares[place][1 << place] = _of_source(outages, index)
        else:
            places.append(place)
            inlets.append(Inlet(index, origin, True, False))
    if inlets:
        origins = [inlet.origin for inlet in inlets]
        top = supply.common_parent(origins) if len(inlets) == len(junction.feeds) else supply.root
        cone = cone_of_feeds(outages, inlets, top, junction.zones)
        try:
            all_terms = finder.terms(cone, ORDER)
        except TooMuchWork:
            message = (
                f'the supply of "{junction.name}" is too meshed to find the rate of its common cause. Give '
                "it a CCF of 0, and enter what its feeds share in Common causes."
            )
            raise Unsolvable([Objection(message, "zones", "ccf", min(junction.zones))]) from None
        flow, failures = Flow(cone.shape), failures_of(cone)
        for place, terms in zip(places, all_terms, strict=True):
            for lumps, value in values(terms, failures):
                dead = flow.all_standbys
                for lump in lumps:
                    dead |= out_at(cone.shape.effects[lump], 0.0)
                live = flow.live(dead)
                cut = sum(
                    1 << p for p, node in zip(places, cone.shape.targets, strict=True) if not live >> node & 1
                )
                shares[place][cut].append(value.figure)
    sums = [{cut: series(figures) for cut, figures in share.items()} for share in shares]

    def own(chosen: tuple[int, ...]) -> list[Figure]:
        every = sum(1 << place for place in chosen)
        return [series(figure for cut, figure in sums[place].items() if every & ~cut) for place in chosen]

    return own


def _of_source(outages: Outages, inlet: int) -> list[Figure]:
    """A source inside a tie group is a feed whose figure is that of its equipment and its inlet."""
    zone = outages.supply.network.links[inlet].target
    return [
        tally(outage.parts, outage.hits[element]).figure
        for element, kind in ((zone, "fault"), (~inlet, "open"))
        for outage in outages.of_element.get(element, ())
        if outage.event.kind == kind and (element < 0 or zone in outage.event.faulted)
    ]
