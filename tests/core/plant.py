"""Builds a study in a few lines, without a workbook."""

from dataclasses import replace

from zonemodel.core.solve import solve
from zonemodel.core.study import Breaker, CommonCause, Component, Equipment, Load, Settings, Study, Zone

UTILITY = (1.956, 1.32)
TRANSFORMER = (0.0062, 356.11)
BUS = (0.0024, 24)
DIESEL = (0.1235, 18.28)
BREAKER = (0.0027, 4)


class Plant:
    """Equipment and breakers are given as a failure rate and an MTTR."""

    def __init__(self):
        self.index = {}
        self.components, self.zones, self.equipment = [], [], []
        self.breakers, self.causes, self.loads = [], [], []

    def source(self, name, *equipment):
        return self.zone(name, [], *equipment, source=True)

    def zone(self, name, feeds, *equipment, **fields):
        self.index[name] = len(self.zones)
        self.zones.append(Zone(name, feeds=tuple(self.index[feed] for feed in feeds), **fields))
        self.equipment += [Equipment(self.index[name], self._component(data)) for data in equipment]
        return self

    def breaker(self, name, origin, target, data=None, **fields):
        ends = self.index.get(origin), self.index[target]
        self.breakers.append(Breaker(name, *ends, data and self._component(data), **fields))
        return self

    def cause(self, name, zones, data):
        self.causes.append(CommonCause(name, tuple(self.index[zone] for zone in zones), *data))
        return self

    def load(self, name, point, **fields):
        self.loads.append(Load(name, self.index[point], **fields))
        return self

    def study(self, **settings):
        tables = self.components, self.zones, self.equipment, self.breakers, self.causes, self.loads
        return Study(*map(tuple, tables), Settings(**settings))

    def solve(self, **settings):
        return solve(self.study(**settings))

    def point(self, name, **settings):
        return self.solve(**settings).points[self.index[name]]

    def explain(self, name, top=1000, **settings):
        return self.solve(**settings).explain([self.index[name]], top)[0]

    def _component(self, data):
        self.components.append(Component(f"C{len(self.components)}", *data))
        return len(self.components) - 1


def solved(study, **settings):
    return solve(replace(study, settings=replace(study.settings, **settings)))
