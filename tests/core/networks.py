"""Seeded random studies."""

import random
from dataclasses import replace

from tests.core.plant import Plant

TIMES = (0.1, 0.5, 0.5, 2.0)


def _data(dice):
    """A failure rate and an MTTR, with at most 2 hours of downtime a year."""
    mttr = dice.choice((0.3, 1.5, 4, 24, 200))
    return min(1.0, 2 / mttr) * dice.uniform(0.02, 1), mttr


def _device(dice, switching):
    fields = {"data": _data(dice) if dice.random() < 0.6 else None, "switching_time": dice.choice(TIMES)}
    if switching:
        fields["kind"] = dice.choice(("breaker", "fuse", "switch"))
        fields["stuck_probability"] = dice.choice((0, 0, 0.1, 0.6))
        fields["isolation_time"] = dice.choice((None, *TIMES))
    return fields


def random_network(seed, size=7, standbys=True, switching=False, causes=True):
    """Any mix of parallel feeds, k of n, ties, rings and standbys."""
    dice, plant = random.Random(seed), Plant()
    names = [f"Z{number}" for number in range(dice.randint(3, size))]
    sources = dice.randint(1, 3)
    joined = set()
    for number, name in enumerate(names):
        equipment = [_data(dice) for _ in range(dice.choice((0, 1, 1, 1, 2)))]
        if number < sources:
            plant.source(name, *equipment)
            if dice.random() < 0.15:
                plant.breaker(f"into {name}", None, name, _data(dice))
        elif dice.random() < 0.15:
            other = dice.choice(names[:number])
            plant.zone(name, [], *equipment).breaker(
                f"{other}={name}", other, name, **_device(dice, switching)
            )
            joined.add(frozenset((other, name)))
        else:
            feeds = dice.sample(names[:number], min(number, dice.choice((1, 1, 1, 2, 2, 3))))
            spare = feeds[-1] if standbys and len(feeds) > 1 and dice.random() < 0.35 else None
            required = dice.choice((1, 1, 2)) if len(feeds) - bool(spare) > 1 else 1
            plant.zone(name, feeds, *equipment, required=required)
            for feed in feeds:
                joined.add(frozenset((feed, name)))
                if feed == spare or dice.random() < 0.7:
                    plant.breaker(
                        f"{feed}>{name}", feed, name, closed=feed != spare, **_device(dice, switching)
                    )
    for _ in range(dice.choice((0, 1, 1, 2))):
        one, other = dice.sample(names, 2)
        if frozenset((one, other)) not in joined:
            joined.add(frozenset((one, other)))
            closed = not standbys or dice.random() < 0.5
            plant.breaker(f"{one}={other}", one, other, closed=closed, **_device(dice, switching))
    if causes and dice.random() < 0.3:
        plant.cause("Fire", dice.sample(names, 2), (0.01, 30))
    return plant.study(ccf=dice.choice((0, 0.1)))


def random_feeders(seed):
    """Trees of sections with switches, fuses and breakers, some of them joined by open ties."""
    dice, plant = random.Random(seed), Plant()
    names = ["Station"]
    plant.source("Station", _data(dice))
    if dice.random() < 0.5:
        plant.source("Other station", _data(dice))
        names.append("Other station")
    stations, joined = len(names), set()
    for number in range(dice.randint(4, 16)):
        name = f"S{number}"
        above = dice.choice(names[:stations] if number < 2 else names[-3:])
        fields = _device(dice, True)
        if names.index(above) < stations and dice.random() < 0.8:
            fields["kind"] = "breaker"
        elif dice.random() < 0.6:
            fields["kind"] = "switch"
        plant.zone(name, [above], _data(dice)).breaker(f"D{number}", above, name, **fields)
        joined.add(frozenset((above, name)))
        names.append(name)
    for number in range(dice.choice((0, 1, 1, 1, 2, 3))):
        one, other = dice.sample(names, 2)
        if frozenset((one, other)) not in joined:
            joined.add(frozenset((one, other)))
            plant.breaker(f"Tie {number}", one, other, closed=False, **_device(dice, True))
    return plant.study(ccf=dice.choice((0, 0.1)))


def rarer(study, factor):
    return replace(
        study,
        components=tuple(component._replace(rate=component.rate * factor) for component in study.components),
        common_causes=tuple(cause._replace(rate=cause.rate * factor) for cause in study.common_causes),
    )


def shuffled(study, seed):
    """The same study with other names and its rows in another order, and each zone's new position."""
    dice = random.Random(seed)

    def mixed(rows):
        rows = list(rows)
        return tuple(dice.sample(rows, len(rows)))

    new = mixed(range(len(study.zones)))
    zones = sorted(zip(new, study.zones, strict=True))
    tables = {
        "zones": tuple(
            z._replace(name=f"N{i}", feeds=mixed(new[feed] for feed in z.feeds)) for i, z in zones
        ),
        "equipment": mixed(row._replace(zone=new[row.zone]) for row in study.equipment),
        "breakers": mixed(
            row._replace(
                name=f"B{dice.random()}",
                origin=row.origin if row.origin is None else new[row.origin],
                target=new[row.target],
            )
            for row in study.breakers
        ),
        "common_causes": tuple(
            row._replace(zones=mixed(new[z] for z in row.zones)) for row in study.common_causes
        ),
    }
    return replace(study, **tables), new
