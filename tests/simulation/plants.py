"""Seeded random plants as they are operated."""

import random
from dataclasses import replace

from tests.core.networks import random_feeders, random_network
from zonemodel.core.study import CommonCause, HiddenFailure, Level, Load, Task

FEATURES = "stores", "hidden", "trips", "tasks", "capacity"


def random_plant(seed, features=FEATURES):
    study = random_feeders(seed) if seed % 4 == 3 else random_network(seed, switching=seed % 4 > 0)
    dice = random.Random(seed)
    points = dice.sample(range(len(study.zones)), 3)
    study = replace(study, loads=tuple(Load(f"L{zone}", zone, mw=dice.randint(2, 5)) for zone in points))
    for feature in features:
        study = _ADD[feature](study, random.Random(f"{seed} {feature}"))
    return study


def _some(rows, dice, chance, **choices):
    return tuple(
        row._replace(**{field: dice.choice(values) for field, values in choices.items()})
        if dice.random() < chance
        else row
        for row in rows
    )


def _stores(study, dice):
    times = 0.01, 0.2, 0.5, 1.0
    zones = _some(study.zones, dice, 0.3, ride_through=times)
    zones = tuple(zone._replace(ride_through=0.0) if zone.source else zone for zone in zones)
    return replace(study, zones=zones, loads=_some(study.loads, dice, 0.5, ride_through=times))


def _hidden(study, dice):
    standby = {breaker.origin for breaker in study.breakers if not breaker.closed}
    zones = [n for n, zone in enumerate(study.zones) if zone.ride_through or (zone.source and n in standby)]
    breakers = [n for n, row in enumerate(study.breakers) if row.kind != "switch" or not row.closed]
    rows = [
        HiddenFailure(
            f"Hidden {number}",
            tuple(dice.sample(zones, min(len(zones), dice.randint(0, 2)))),
            tuple(dice.sample(breakers, min(len(breakers), dice.randint(0, 2)))),
            dice.choice((0.05, 0.2)),
        )
        for number in range(2)
    ]
    return replace(study, hidden_failures=tuple(row for row in rows if row.zones or row.breakers))


def _trips(study, dice):
    breakers = tuple(
        row._replace(stuck_probability=row.stuck_probability / 6, unwanted_trip_probability=0.05)
        if row.closed and row.kind != "switch"
        else row
        for row in study.breakers
    )
    after, other = dice.sample(range(len(study.zones)), 2)
    opened = tuple(dice.sample(range(len(breakers)), min(1, len(breakers))))
    rows = (
        CommonCause("Arc", (other,), 0.0, dice.choice((1, 8)), (), (after,), 0.2),
        CommonCause("Overload", (), 0.0, 3, opened, (other,), 0.3),
    )
    return replace(study, breakers=breakers, common_causes=study.common_causes + rows[: 1 + len(opened)])


def _tasks(study, dice):
    tasks = [Task(f"Service {n}", (n,), (), 1, 48) for n in dice.sample(range(len(study.zones)), 2)]
    if study.breakers:
        tasks.append(Task("Overhaul", (), (dice.randrange(len(study.breakers)),), 1, 100))
    return replace(study, tasks=tuple(tasks))


def _capacity(study, dice):
    """It may leave a load short with nothing failed."""
    total = sum(load.mw for load in study.loads)
    return replace(
        study,
        zones=_some(study.zones, dice, 0.4, capacity=(0.5 * total, 0.8 * total)),
        breakers=_some(study.breakers, dice, 0.3, capacity=(0.4 * total, 0.8 * total)),
        loads=_some(study.loads, dice, 0.5, priority=(1, 2)),
        levels=(Level("Summer", 0.4, 1.0), Level("Rest", 0.6, 0.6)),
    )


_ADD = {"stores": _stores, "hidden": _hidden, "trips": _trips, "tasks": _tasks, "capacity": _capacity}
