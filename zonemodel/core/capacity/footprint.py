"""Tells, without trying them, which failures could shed more load together than they do apart."""

from zonemodel.core.cutsets.boxes import NOISE


class Footprint:
    """How some failures move the flows away from the normal ones."""

    __slots__ = ("carrying", "extra", "out")

    def __init__(self, out: int = 0) -> None:
        self.out = out
        self.carrying = 0
        """The elements that carry more than they normally do."""
        self.extra: dict[int, float] = {}
        """By rated edge: the most that it carries above normal, as a part of its spare capacity."""

    def join(self, other: "Footprint") -> None:
        self.carrying |= other.carrying
        for edge, part in other.extra.items():
            self.extra[edge] = max(part, self.extra.get(edge, 0.0))

    def meets(self, other: "Footprint") -> bool:
        """If not, the two changes of flow can be added up, and together they shed nobody else."""
        if self.out & other.carrying or other.out & self.carrying:
            return True
        return any(part + other.extra.get(edge, -1.0) > 1 + NOISE for edge, part in self.extra.items())
