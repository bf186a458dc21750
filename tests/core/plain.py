"""The rules of docs/method.md once more, in the slowest and plainest way, sharing no code with the solver.

A thing that is out is a zone's number, or the pair of zones that a link joins.
"""

from functools import cache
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


def live(study, out, closed=(), back_feed=False, barred=()):
    """The zones with power, when these things are out and these standbys are closed.

    `barred` has the pairs of a tie and a zone that it gives nothing to.
    """
    device = {(breaker.origin, breaker.target): breaker for breaker in study.breakers}

    def carries(link):
        return link not in out and (link not in device or device[link].closed or device[link] in closed)

    def two_way(link):
        is_feed = link[0] is None or link[0] in study.zones[link[1]].feeds
        return not is_feed or (back_feed and device[link].kind == "switch")

    both_ways = [link for link in device if two_way(link) and carries(link)]
    found, before = set(), None
    while found != before:
        before = set(found)
        for number, zone in enumerate(study.zones):
            if number in found or number in out:
                continue
            feeds = sum(feed in found and carries((feed, number)) for feed in zone.feeds)
            ways = [link for link in both_ways if number in link and (link, number) not in barred]
            ties = [
                link
                for link in ways
                if found & set(link) and not (link[1] == number and link[0] in zone.feeds)
            ]
            if (zone.source and carries((None, number))) or feeds >= zone.required or ties:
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


def _sources_of_ties(study, out):
    """For each open tie and each of its ends: the sources that it would give that end the power of."""
    ties = [breaker for breaker in study.breakers if not breaker.closed]
    sources = [number for number, zone in enumerate(study.zones) if zone.source]
    of_zone, closed, found = {}, [], {}
    for _ in range(len(ties) + 1):
        fresh = live(study, out, closed, back_feed=True) - set(of_zone)
        # Each zone that is reached now takes the sources of the zones, or the stations, that it hangs on.
        for giver, its in [*of_zone.items(), *((source, {source}) for source in fresh & set(sources))]:
            for zone in _fed_from(study, giver, fresh, out, closed):
                of_zone[zone] = of_zone.get(zone, set()) | its
        for tie in ties:
            link = tie.origin, tie.target
            for giver, taker in link, link[::-1]:
                if giver in of_zone and link not in out:
                    found[link, taker] = frozenset(of_zone[giver])
                    closed.append(tie)
    return found


def _fed_from(study, start, among, out, closed):
    found, before = {start}, None
    while found != before:
        before = set(found)
        for breaker in study.breakers:
            link = breaker.origin, breaker.target
            if link not in out and (breaker.closed or breaker in closed):
                back = breaker.kind == "switch" or not breaker.closed
                found |= {to for by, to in [link, link[::-1]][: 1 + back] if by in found and to in among}
    return found & among


def _chances_of_dark(study, out, time):
    """By zone. The ties onto the same sources share one draw of the common cause, and each sticks apart."""
    ties = [breaker for breaker in study.breakers if not breaker.closed and breaker.switching_time <= time]
    sources = _sources_of_ties(study, out)
    draws, ccf = list(set(sources.values())), study.settings.ccf
    chances = [0.0] * len(study.zones)
    for defeated in product((False, True) if ccf else (False,), repeat=len(draws)):
        barred = {end for end, its in sources.items() if defeated[draws.index(its)]}
        for stuck in product((False, True), repeat=len(ties)):
            weight = prod(ccf if lost else 1 - ccf for lost in defeated)
            weight *= prod(
                t.stuck_probability if s else 1 - t.stuck_probability
                for t, s in zip(ties, stuck, strict=True)
            )
            closed = [tie for tie, sticks in zip(ties, stuck, strict=True) if not sticks]
            for zone in set(range(len(chances))) - live(study, out, closed, True, barred) if weight else ():
                chances[zone] += weight
    return chances


def fault_by_fault(study):
    """By zone: rate, downtime, and the rate and downtime of what switching ends. One failure at a time."""
    sums = [[0.0] * 4 for _ in study.zones]
    chances_of_dark = cache(lambda out, time: _chances_of_dark(study, out, time))
    switching = {breaker.switching_time for breaker in study.breakers if not breaker.closed}
    for _, rate, mttr, faulted, released, link in failures(study):
        for chance, until in _courses(study, faulted, released, link):
            if not chance:
                continue
            lit = live(study, set(until))
            dark = [float(zone not in lit) for zone in range(len(sums))]
            for time in [*sorted(time for time in {*until.values(), *switching} if time < mttr), mttr]:
                out = frozenset(thing for thing, end in until.items() if end > time)
                still = (
                    chances_of_dark(out, max((0, *(t for t in switching if t <= time))))
                    if time < mttr
                    else [0.0] * len(sums)
                )
                for zone, (before, after) in enumerate(zip(dark, still, strict=True)):
                    for place, value in enumerate((1, time, time < mttr, time * (time < mttr))):
                        sums[zone][place] += rate * chance * (before - after) * value
                dark = still
    return sums
