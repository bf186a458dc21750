"""Where, between the values of a sweep, the winner changes."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from zonemodel.studies.standings import below

CLOSE = 0.002
"""The search ends when the value is known to this part of itself."""
MOST_TRIALS = 16
"""Of one search. A smooth change needs a few, and only a jump needs them all."""


class Crossover(NamedTuple):
    value: float
    """The best estimate. For a whole number, it is the first at which the new winner wins."""
    low: float
    high: float
    """The nearest values that were solved on either side."""
    before: int
    after: int
    """The designs that win below and above it."""


class Search(NamedTuple):
    """Finds the crossovers of one sweep."""

    score: Callable[[int, float], float]
    """Of a design at a value. It should remember what it has solved."""
    rivals: Sequence[int]
    """The designs that have a rank."""
    whole: bool
    trials: int = MOST_TRIALS
    """With none, the crossover is read off the straight lines between the values."""

    def crossovers(self, values: Sequence[float]) -> list[Crossover]:
        """A tie is no change for as long as one of the earlier winners is in it."""
        found: list[Crossover] = []
        leaders = self._winners(values[0])
        for low, high in pairwise(values):
            winners = self._winners(high)
            if not (still := [design for design in leaders if design in winners]):
                found += self._between(low, high, leaders[0], winners[0], len(self.rivals))
            leaders = still or winners
        return found

    def _winners(self, value: float) -> list[int]:
        best = min(self.score(design, value) for design in self.rivals)
        return [design for design in self.rivals if not below(best, self.score(design, value))]

    def _between(self, low: float, high: float, before: int, after: int, depth: int) -> Iterator[Crossover]:
        """A third design may win where these two meet, and then there are two changes or more."""
        found = self._meeting(low, high, before, after)
        for middle in (found.low, found.high) if depth and len(self.rivals) > 2 else ():
            winners = self._winners(middle)
            if before not in winners and after not in winners:
                yield from self._between(low, middle, before, winners[0], depth - 1)
                yield from self._between(middle, high, winners[0], after, depth - 1)
                return
        yield found

    def _meeting(self, low: float, high: float, before: int, after: int) -> Crossover:
        """By false position, with a bisection after each step that failed to halve the range."""

        def lead(value: float) -> float:
            old, new = self.score(before, value), self.score(after, value)
            return new - old if below(old, new) or below(new, old) else 0.0

        def straight() -> float:
            return low + (high - low) * lead(low) / (lead(low) - lead(high))

        if not lead(low):
            return Crossover(low, low, low, before, after)
        bisect = False
        for _ in range(self.trials):
            width = high - low
            if width <= (1 if self.whole else CLOSE * high):
                break
            guess = (low + high) / 2 if bisect else straight()
            margin = 1 if self.whole else CLOSE * guess / 2
            guess = min(max(round(guess) if self.whole else guess, low + margin), high - margin)
            if not lead(guess):
                return Crossover(guess, guess, guess, before, after)
            low, high = (guess, high) if lead(guess) > 0 else (low, guess)
            bisect = not bisect and high - low > width / 2
        return Crossover(high if self.whole else straight(), low, high, before, after)
