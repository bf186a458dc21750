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
    for row, breaker in enumerate(study.breakers):
        for field, what, given in (
            ("kind", "the switch", breaker.kind == "switch" and breaker.closed),
            ("isolation_time", "the Isolation time of", breaker.isolation_time is not None),
            ("stuck_probability", "the Stuck probability of", breaker.stuck_probability and breaker.closed),
        ):
            if given:
                yield Objection(
                    f'{who} cannot express {what} "{breaker.name}". {remedy}.', "breakers", field, row
                )
    for row, cause in enumerate(study.common_causes):
        message = f'{who} takes zones as independent, so it cannot express "{cause.name}". {remedy}.'
        yield Objection(message, "common_causes", "name", row)
