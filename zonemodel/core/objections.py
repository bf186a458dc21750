"""What a method or a counting cannot express."""

from collections.abc import Iterator

from zonemodel.core.study import Objection, Study


def objections(study: Study) -> Iterator[Objection]:
    settings = study.settings
    original, published = settings.method == "original", settings.counting == "published"
    if published and settings.method == "simulation":
        message = "the simulation counts every event once, so it cannot use Counting published. Use once."
        yield Objection(message, "settings", "counting")
        return
    if not (original or published):
        return
    who = "Method original" if original else "Counting published"
    remedy = "Use Method revised with Counting once" if original else "Use Counting once"
    for row, zone in enumerate(study.zones):
        if original and zone.required > 1:
            message = f'Method original cannot express that "{zone.name}" requires {zone.required} feeds.'
            yield Objection(f"{message} Use Method revised.", "zones", "required", row)
    for beyond in _beyond_the_zone_formulas(study):
        yield beyond._replace(message=f"{who} cannot express {beyond.message}. {remedy}.")
    for row, cause in enumerate(study.common_causes):
        kind = "the knock-on event " if cause.after else ""
        message = f'{who} takes zones as independent, so it cannot express {kind}"{cause.name}". {remedy}.'
        yield Objection(message, "common_causes", "name", row)


def _beyond_the_zone_formulas(study: Study) -> Iterator[Objection]:
    """Each message only names the feature."""
    for row, zone in enumerate(study.zones):
        if zone.ride_through:
            yield Objection(f'the Ride-through of "{zone.name}"', "zones", "ride_through", row)
        if zone.capacity is not None:
            yield Objection(f'the Capacity of "{zone.name}"', "zones", "capacity", row)
    for row, breaker in enumerate(study.breakers):
        for field, what, given in (
            ("kind", "the switch", breaker.kind == "switch" and breaker.closed),
            ("isolation_time", "the Isolation time of", breaker.isolation_time is not None),
            ("stuck_probability", "the Stuck probability of", breaker.stuck_probability and breaker.closed),
            (
                "unwanted_trip_probability",
                "the Unwanted trip probability of",
                breaker.unwanted_trip_probability,
            ),
            ("capacity", "the Capacity of", breaker.capacity is not None),
        ):
            if given:
                yield Objection(f'{what} "{breaker.name}"', "breakers", field, row)
    for row, load in enumerate(study.loads):
        if load.ride_through:
            yield Objection(f'the Ride-through of "{load.name}"', "loads", "ride_through", row)
    for row, hidden in enumerate(study.hidden_failures):
        yield Objection(
            f'the hidden failure "{hidden.name}" (Hidden failures)', "hidden_failures", "name", row
        )
    for row, task in enumerate(study.tasks):
        yield Objection(f'the task "{task.name}" (Maintenance)', "tasks", "name", row)
    for row, level in enumerate(study.levels):
        yield Objection(f'the load level "{level.name}" (Load levels)', "levels", "name", row)
