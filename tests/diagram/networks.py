"""Studies to draw."""

from random import Random

from zonemodel.core.figure import Figure
from zonemodel.core.study import Breaker, Load, Study, Zone


class Plant:
    """Builds a study zone by zone. Zones are given and returned by position."""

    def __init__(self):
        self.zones, self.breakers, self.loads = [], [], []

    def source(self, name):
        self.zones.append(Zone(name, source=True))
        return len(self.zones) - 1

    def zone(self, name, *feeds, kind="breaker", required=1, load=False):
        """With a breaker of the kind on each feed, or none if the kind is None."""
        index = len(self.zones)
        self.zones.append(Zone(name, feeds=feeds, required=required))
        for feed in feeds if kind else ():
            self.breaker(feed, index, kind=kind)
        if load:
            self.loads.append(Load(f"Load {len(self.loads) + 1}", index, mw=0.5))
        return index

    def breaker(self, origin, target, kind="breaker", closed=True):
        self.breakers.append(Breaker(f"Q{len(self.breakers) + 1}", origin, target, kind=kind, closed=closed))

    def study(self):
        return Study((), tuple(self.zones), breakers=tuple(self.breakers), loads=tuple(self.loads))


def figures_for(study):
    return [Figure(0.02 * (index + 1), 0.3 * (index + 1)) for index in range(len(study.zones))]


def chain(length):
    plant = Plant()
    zone = plant.source("Z0")
    for index in range(1, length):
        zone = plant.zone(f"Z{index}", zone, load=index == length - 1)
    return plant.study()


def star(feeders):
    plant = Plant()
    bus = plant.zone("Bus", plant.source("Utility"))
    for index in range(feeders):
        plant.zone(f"Feeder {index + 1}", bus, load=True)
    return plant.study()


def ring(length):
    plant = Plant()
    first = last = plant.zone("R0", plant.source("Utility"))
    for index in range(1, length):
        zone = plant.zone(f"R{index}", load=index % 3 == 0)
        plant.breaker(last, zone)
        last = zone
    plant.breaker(last, first)
    return plant.study()


def double_bus(feeders):
    plant = Plant()
    utilities = plant.source("U1"), plant.source("U2")
    buses = plant.zone("Bus 1", *utilities), plant.zone("Bus 2", *utilities)
    for index in range(feeders):
        plant.zone(f"Feeder {index + 1}", *buses, load=True)
    return plant.study()


def breaker_and_a_half(bays):
    plant = Plant()
    buses = plant.zone("Bus 1"), plant.zone("Bus 2")
    for bay in range(1, bays + 1):
        line = plant.zone(f"Line {bay}", plant.source(f"U{bay}"), kind=None)
        feeder = plant.zone(f"Feeder {bay}", load=True)
        for ends in (buses[0], line), (line, feeder), (feeder, buses[1]):
            plant.breaker(*ends)
    return plant.study()


def tied_row(count):
    plant = Plant()
    buses = [plant.zone(f"Bus {index}", plant.source(f"U{index}"), load=True) for index in range(count)]
    for index in range(1, count):
        plant.breaker(buses[index - 1], buses[index], closed=False)
    return plant.study()


def islands(count):
    plant = Plant()
    for index in range(count):
        bus = plant.zone(f"Bus {index}", plant.source(f"U{index}"))
        for feeder in range(index % 4):
            plant.zone(f"Feeder {index}.{feeder}", bus, load=True)
    return plant.study()


def feeders(count, sections):
    """Switched sections with fused laterals, joined in pairs at their far ends by open switches."""
    plant = Plant()
    bus = plant.source("Substation")
    ends = []
    for feeder in range(1, count + 1):
        zone = bus
        for section in range(1, sections + 1):
            zone = plant.zone(f"F{feeder} S{section}", zone, kind="switch" if section > 1 else "breaker")
            plant.zone(f"F{feeder} L{section}", zone, kind="fuse", load=True)
        ends.append(zone)
    for pair in zip(ends[::2], ends[1::2], strict=False):
        plant.breaker(*pair, kind="switch", closed=False)
    return plant.study()


def refinery(substations=7):
    """Two tied main buses and double-ended substations: 102 zones with seven of them."""
    plant = Plant()
    mains = [plant.zone(f"13.8 kV bus {side}", plant.source(f"Utility {side}")) for side in "AB"]
    plant.breaker(*mains)
    for unit in range(1, substations + 1):
        buses = []
        for side, main in zip("AB", mains, strict=True):
            bus = plant.zone(f"Sub {unit}{side}", plant.zone(f"T{unit}{side}", main))
            for motor in range(1, 6):
                plant.zone(f"MCC {unit}{side}{motor}", bus, load=True)
            buses.append(bus)
        plant.breaker(*buses, closed=False)
    return plant.study()


def data_centre(halls=8):
    """2N, with generators and dual-corded loads: 107 zones with eight halls."""
    plant = Plant()
    generators = plant.zone("Gen bus", *(plant.source(f"Gen {n}") for n in range(1, 7)), required=4)
    mains = [plant.zone(f"Main {side}", plant.source(f"Utility {side}"), generators) for side in "AB"]
    plant.breaker(*mains, closed=False)
    for hall in range(1, halls + 1):
        boards = []
        for side, zone in zip("AB", mains, strict=True):
            for kind in "Transformer", "UPS", "PDU":
                zone = plant.zone(f"{kind} {hall}{side}", zone)
            boards.append(zone)
        for row in range(1, 7):
            plant.zone(f"Row {hall}.{row}", *boards, load=True)
    return plant.study()


def with_names(names):
    """A source that feeds a zone, a breaker and a load of each name."""
    zones = (Zone("Utility", source=True), *(Zone(name, feeds=(0,)) for name in names))
    breakers = tuple(Breaker(name, 0, index) for index, name in enumerate(names, 1))
    loads = tuple(Load(name, index) for index, name in enumerate(names, 1))
    return Study((), zones, breakers=breakers, loads=loads)


def random_network(seed, size):
    """Any mix of feeds, ties and standbys, with some long names."""
    random = Random(seed)
    plant = Plant()

    def breaker(origin, target, closed):
        plant.breaker(origin, target, random.choice(["breaker", "fuse", "switch"]), closed)

    for index in range(size):
        name = f"Z{index}" + " with a name that runs on" * random.choice([0, 0, 0, 0, 1, 2])
        chance = random.random()
        if index == 0 or chance < 0.12:
            plant.source(name)
            if random.random() < 0.3:
                breaker(None, index, True)
        elif chance < 0.25:
            breaker(random.randrange(index), plant.zone(name), True)
        else:
            feeds = random.sample(range(index), min(index, random.choice([1, 1, 1, 1, 2, 2, 4])))
            required = random.randint(1, len(feeds))
            plant.zone(name, *feeds, kind=None, required=required, load=random.random() < 0.3)
            for place, feed in enumerate(feeds):
                if random.random() < 0.7:
                    breaker(feed, index, place < required or random.random() < 0.5)
    for _ in range(random.randint(0, size // 4)):
        one, other = random.sample(range(size), 2)
        if one not in plant.zones[other].feeds and other not in plant.zones[one].feeds:
            breaker(one, other, random.random() < 0.5)
    return plant.study()


NETWORKS = {
    "chain": chain(100),
    "star": star(98),
    "ring": ring(60),
    "double bus": double_bus(6),
    "wide double bus": double_bus(60),
    "breaker and a half": breaker_and_a_half(3),
    "tied row": tied_row(40),
    "islands": islands(24),
    "feeders": feeders(2, 24),
    "refinery": refinery(),
    "data centre": data_centre(),
}
