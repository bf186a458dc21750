"""What lies upstream of each zone in the normal state, and from where each standby takes its power."""

from collections import deque
from collections.abc import Iterator, Sequence

from zonemodel.core.study import Breaker, Study


def is_tie(study: Study, breaker: Breaker) -> bool:
    return breaker.origin is not None and breaker.origin not in study.zones[breaker.target].feeds


def standby_directions(study: Study) -> Iterator[tuple[int, int, int]]:
    """Each open breaker's row, the zone that it draws on and the zone that it helps. A tie comes twice."""
    for row, breaker in enumerate(study.breakers):
        if not breaker.closed and breaker.origin is not None:
            yield row, breaker.origin, breaker.target
            if is_tie(study, breaker):
                yield row, breaker.target, breaker.origin


def marked_upstream(study: Study, marked: Sequence[int]) -> list[int]:
    """For each zone, the marked zones from which closed feeds and ties lead to it, itself among them.

    Bit n of a zone's number stands for `marked[n]`.
    """
    opened = {(breaker.origin, breaker.target) for breaker in study.breakers if not breaker.closed}
    onward: list[list[int]] = [[] for _ in study.zones]
    for index, zone in enumerate(study.zones):
        for feed in zone.feeds:
            if (feed, index) not in opened:
                onward[feed].append(index)
    for breaker in study.breakers:
        if breaker.closed and breaker.origin is not None and is_tie(study, breaker):
            onward[breaker.origin].append(breaker.target)
            onward[breaker.target].append(breaker.origin)
    above = [0] * len(study.zones)
    for bit, index in enumerate(marked):
        above[index] = 1 << bit
    waiting, queued = deque(marked), set(marked)
    while waiting:
        index = waiting.popleft()
        queued.remove(index)
        for other in onward[index]:
            if above[index] & ~above[other]:
                above[other] |= above[index]
                if other not in queued:
                    queued.add(other)
                    waiting.append(other)
    return above
