"""Seeded random studies."""

import random
from dataclasses import replace

from tests.core.plant import Plant
from zonemodel.core.solve import solve
from zonemodel.core.study import CommonCause, HiddenFailure, Level, Load, Task, Unsolvable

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


FEATURES = "stores", "hidden", "trips", "tasks", "capacity"
RIDE_THROUGHS = (0.05, 0.1, 0.25, 0.75)


def random_plant(seed, features=FEATURES):
    """A random network or feeder with loads, and with these features of format 2."""
    dice = random.Random(f"plant {seed}")
    study = random_feeders(seed) if seed % 4 == 3 else random_network(seed, switching=seed % 2)
    points = dice.sample(range(len(study.zones)), min(4, len(study.zones)))
    loads = (Load(f"L{point}", point, mw=dice.randint(1, 4), cost_per_hour=100) for point in points)
    study = replace(study, loads=tuple(loads))
    for feature in features:
        study = _ADD[feature](study, random.Random(f"{feature} {seed}"))
    return study


def _with_stores(study, dice):
    zones = (
        zone._replace(ride_through=dice.choice(RIDE_THROUGHS))
        if not zone.source and dice.random() < 0.3
        else zone
        for zone in study.zones
    )
    loads = (load._replace(ride_through=dice.choice((0, *RIDE_THROUGHS))) for load in study.loads)
    return replace(study, zones=tuple(zones), loads=tuple(loads))


def _with_hidden_failures(study, dice):
    ends = {end for row in study.breakers if not row.closed for end in (row.origin, row.target)}
    zones = [n for n, zone in enumerate(study.zones) if zone.ride_through or (zone.source and n in ends)]
    breakers = [
        n
        for n, row in enumerate(study.breakers)
        if not row.closed or (row.kind != "switch" and row.origin is not None)
    ]
    rows = []
    for number in range(dice.randint(1, 3)):
        named = [
            tuple(dice.sample(some, min(len(some), dice.choice((0, 1, 1, 2))))) for some in (zones, breakers)
        ]
        if any(named):
            rows.append(HiddenFailure(f"H{number}", *named, dice.choice((0.02, 0.1, 0.3))))
    return replace(study, hidden_failures=tuple(rows))


def _with_trips(study, dice):
    breakers = tuple(
        row._replace(
            stuck_probability=min(row.stuck_probability, 0.1) if row.closed else row.stuck_probability,
            unwanted_trip_probability=dice.choice((0, 0.05)) * (row.closed and row.kind != "switch"),
        )
        for row in study.breakers
    )
    zones, causes = range(len(study.zones)), list(study.common_causes)
    for number in range(dice.randint(0, 2)):
        opened = tuple(dice.sample(range(len(breakers)), min(len(breakers), dice.randint(0, 2))))
        faulted = () if opened else (dice.choice(zones),)
        if dice.random() < 0.3:
            causes.append(CommonCause(f"Command {number}", faulted, 0.05, 3, opened))
        else:
            causes.append(
                CommonCause(
                    f"Knock-on {number}", faulted, 0, dice.choice((1, 8)), opened, (dice.choice(zones),), 0.3
                )
            )
    return replace(study, breakers=breakers, common_causes=tuple(causes))


def _with_tasks(study, dice):
    tasks = []
    for number in range(dice.randint(1, 3)):
        breakers = (dice.randrange(len(study.breakers)),) if study.breakers and dice.random() < 0.3 else ()
        zones = () if breakers else (dice.randrange(len(study.zones)),)
        tasks.append(Task(f"Task {number}", zones, breakers, dice.choice((1, 4)), dice.choice((4, 30))))
    return replace(study, tasks=tuple(tasks))


def _with_capacity(study, dice):
    """Ratings are tried one by one, and kept where the plant still carries its loads with nothing failed."""
    study = replace(
        study,
        loads=tuple(load._replace(priority=dice.choice((None, 1, 1, 2))) for load in study.loads),
        levels=(Level("Summer", 0.3, 1.0), Level("Winter", 0.7, 0.6, ((0, 0.9),))),
        tasks=tuple(task._replace(level=dice.choice((None, 0, 1))) for task in study.tasks),
    )
    for table in dice.choices(("zones", "zones", "breakers"), k=8):
        if rows := list(getattr(study, table)):
            place = dice.randrange(len(rows))
            rows[place] = rows[place]._replace(capacity=dice.randint(2, 8))
            try:
                solve(replace(study, **{table: tuple(rows)}, components=rarer(study, 0).components))
            except Unsolvable:
                continue
            study = replace(study, **{table: tuple(rows)})
    return study


_ADD = dict(
    zip(
        FEATURES, (_with_stores, _with_hidden_failures, _with_trips, _with_tasks, _with_capacity), strict=True
    )
)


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
