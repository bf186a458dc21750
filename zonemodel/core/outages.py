"""All the outages of a network, to be looked up by what they take out."""

from collections import defaultdict
from collections.abc import Iterable

from zonemodel.core.events import Event
from zonemodel.core.outage import Area, Outage
from zonemodel.core.protection import Protection
from zonemodel.core.supply import Supply


class Outages:
    def __init__(self, supply: Supply, events: Iterable[Event]) -> None:
        self.supply = supply
        self.of_element: dict[int, list[Outage]] = defaultdict(list)
        self.of_area: dict[Area, list[tuple[Outage, float]]] = {}
        self.areas_of: dict[int, list[Area]] = defaultdict(list)
        self._protection = Protection(supply)
        self.add(events)

    def add(self, events: Iterable[Event]) -> None:
        for event in events:
            for outage in self._protection.courses(event):
                for element in outage.hits:
                    self.of_element[element].append(outage)
                for area, until in outage.areas:
                    if area not in self.of_area:
                        self.of_area[area] = []
                        for zone in area:
                            self.areas_of[zone].append(area)
                    self.of_area[area].append((outage, until))

    def hitting(self, elements: Iterable[int], top: int) -> dict[Outage, float]:
        """Until when each outage keeps one of the elements out. Areas that hold `top` are passed over."""
        found: dict[Outage, float] = {}
        for element in elements:
            for outage in self.of_element.get(element, ()):
                if (until := outage.hits[element]) > found.get(outage, 0.0):
                    found[outage] = until
            for area in self.areas_of.get(element, ()):
                if top not in area:
                    for outage, until in self.of_area[area]:
                        if until > found.get(outage, 0.0):
                            found[outage] = until
        return found

    def reaches_above(self, outage: Outage, top: int) -> bool:
        """Whether it takes out some of the supply of `top` for longer than it takes out `top` itself.

        If no outage does, what happens below `top` can be worked out apart and added to its figure.
        """
        supply = self.supply
        if top == supply.root or outage.event.kind == "common cause":
            return False
        on_top = outage.until(top)
        longer = [element for element, until in outage.hits.items() if until > on_top]
        # The zones of an area can all supply one another, unless they have one way in.
        longer += [self._protection.head(area) for area, until in outage.areas if until > on_top]
        return any(self._supplies(element, top) for element in longer)

    def _supplies(self, element: int, top: int) -> bool:
        """What has all its power from `top` does not supply it, even if a loop leads back there."""
        supply = self.supply
        origin, zone = (element, element) if element >= 0 else supply.network.links[~element][:2]
        if origin is not None and supply.depends_on(origin, top) and supply.depends_on(zone, top):
            return False
        return supply.stage[zone] <= supply.stage[top] and supply.can_supply(zone, top)
