"""The rules of docs/method.md once more, in the slowest and plainest way, sharing no code with the solver.

A thing that is out is a zone's number, or the pair of zones that a link joins.
"""

from itertools import combinations, product
from math import inf, prod


def failures(study):
    """Name, rate, MTTR, faulted zones, when they are released, and the link that is cut."""
    for row in study.equipment:
        component = study.components[row.component]
        rate = component.rate * row.quantity / component.per
        yield f"fault in {study.zones[row.zone].name}", rate, component.mttr, {row.zone}, inf, None
    for breaker in study.breakers:
        if breaker.component is not None:
            _, rate, mttr, *_ = study.components[breaker.component]
            link, short = (breaker.origin, breaker.target), rate * study.settings.short_fraction
            released = breaker.isolation_time or inf
            yield f"{breaker.name} fails short", short, mttr, set(link) - {None}, released, link
            yield f"{breaker.name} fails open", rate - short, mttr, set(), inf, link
    for cause in study.common_causes:
        yield cause.name, cause.rate, cause.mttr, set(cause.zones), inf, None


def live(study, out, closed=(), back_feed=False):
    """The zones with power, when these things are out and these standbys are closed."""
    device = {(breaker.origin, breaker.target): breaker for breaker in study.breakers}

    def carries(link):
        return link not in out and (link not in device or device[link].closed or device[link] in closed)

    def two_way(link):
        is_feed = link[0] is None or link[0] in study.zones[link[1]].feeds
        return not is_feed or (back_feed and device[link].kind == "switch")

    found = set()
    for _ in study.zones:
        for number, zone in enumerate(study.zones):
            feeds = sum(feed in found and carries((feed, number)) for feed in zone.feeds)
            ways = [link for link in device if number in link and two_way(link) and carries(link)]
            ties = [
                link
                for link in ways
                if found & set(link) and not (link[1] == number and link[0] in zone.feeds)
            ]
            if number not in out and (
                (zone.source and carries((None, number))) or feeds >= zone.required or ties
            ):
                found.add(number)
    return found


def minimal_cut_sets(study, order):
    """By zone, every set of events that interrupts it and is minimal, with the standbys open or closed.

    For studies without switches, isolation or stuck devices.
    """
    takes_out = {name: faulted | {link} for name, _, _, faulted, _, link in failures(study)}
    standbys = [breaker for breaker in study.breakers if not breaker.closed]
    every = [set() for _ in study.zones]
    for count in range(len(standbys) + 1):
        for closed in combinations(standbys, count):
            found = [[] for _ in study.zones]
            for size in range(1, order + 1):
                for names in map(frozenset, combinations(takes_out, size)):
                    lit = live(study, set().union(*(takes_out[name] for name in names)), closed)
                    for zone, known in enumerate(found):
                        if zone not in lit and not any(smaller < names for smaller in known):
                            known.append(names)
            for zone, known in enumerate(found):
                every[zone].update(known)
    return every


def _through_switches(study, start, avoid=()):
    switches = [{b.origin, b.target} for b in study.breakers if b.closed and b.kind == "switch"]
    found = {start}
    for _ in switches:
        found |= {zone for ends in switches if ends & found for zone in ends if zone not in avoid}
    return found


def _courses(study, faulted, released, link):
    """Each chance, with how long each thing is then out."""
    until = dict.fromkeys(faulted, released) | {link: inf}
    closed = [breaker for breaker in study.breakers if breaker.closed and breaker.origin is not None]
    for breaker in closed:
        beyond = {breaker.origin, breaker.target} - faulted
        if breaker.kind == "switch" and len(beyond) == 1:
            for zone in _through_switches(study, *beyond, avoid=faulted):
                until[zone] = max(until.get(zone, 0), min(breaker.switching_time, released))
    edge = [b for b in closed if b.kind != "switch" and (b.origin in until) != (b.target in until)]
    scale = max(1, sum(breaker.stuck_probability for breaker in edge))
    for breaker in edge:
        beyond = breaker.origin if breaker.target in until else breaker.target
        more = dict.fromkeys(_through_switches(study, beyond), breaker.switching_time)
        yield breaker.stuck_probability / scale, until | more
    yield 1 - sum(breaker.stuck_probability for breaker in edge) / scale, until


def fault_by_fault(study):
    """By zone: rate, downtime, and the rate and downtime of what switching ends. One failure at a time."""
    sums = [[0.0] * 4 for _ in study.zones]
    standbys = [breaker for breaker in study.breakers if not breaker.closed]
    works = [(1 - breaker.stuck_probability) * (1 - study.settings.ccf) for breaker in standbys]
    for _, rate, mttr, faulted, released, link in failures(study):
        for chance, until in _courses(study, faulted, released, link):
            if not chance:
                continue
            times = sorted({*until.values(), *(breaker.switching_time for breaker in standbys), mttr})
            dark = set(range(len(study.zones))) - live(study, set(until))
            for outcome in product((True, False), repeat=len(standbys)):
                weight = (
                    rate * chance * prod(p if ok else 1 - p for p, ok in zip(works, outcome, strict=True))
                )
                ends = dict.fromkeys(dark, mttr)
                for time in (time for time in reversed(times) if time < mttr):
                    closed = [
                        b for b, ok in zip(standbys, outcome, strict=True) if ok and b.switching_time <= time
                    ]
                    out = {thing for thing, end in until.items() if end > time}
                    ends |= dict.fromkeys(dark & live(study, out, closed, back_feed=True), time)
                for zone, end in ends.items():
                    for place, value in enumerate((1, end, end < mttr, end * (end < mttr))):
                        sums[zone][place] += weight * value
    return sums
