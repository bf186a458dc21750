"""Runs of whole numbers, and sets of them as rows of bits, so that one operation treats 64 at once."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bits = NDArray[np.uint64]

_ONES = np.uint64(2**64 - 1)
_FROM = _ONES << np.arange(64, dtype=np.uint64)
_UP_TO = _ONES >> np.arange(64, dtype=np.uint64)[::-1]


def firsts(counts: Ints) -> Ints:
    """Where runs of these lengths begin, laid end to end."""
    return np.cumsum(counts) - counts


def runs(first: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """All the numbers of the runs that begin at `first`, after the run that each belongs to."""
    run = np.repeat(np.arange(len(counts), dtype=np.int64), counts)
    return run, np.arange(len(run)) + (first - firsts(counts))[run]


def spans(rows: int, length: int, row: Ints, begin: Ints, end: Ints) -> Bits:
    """A table in which each `row` has the bits from `begin` up to, but without, `end`. None may be empty."""
    words = length // 64 + 1
    last = end - 1
    span, word = runs(begin >> 6, (last >> 6) - (begin >> 6) + 1)
    low, high = begin[span] - 64 * word, last[span] - 64 * word
    table = np.zeros(rows * words, np.uint64)
    mask = _FROM.take(low, mode="clip") & _UP_TO.take(high, mode="clip")
    np.bitwise_or.at(table, row[span] * words + word, mask)
    return table.reshape(rows, words)


def members(bits: Bits) -> Ints:
    words = np.flatnonzero(bits != 0)
    octets = bits[words].astype("<u8", copy=False).view(np.uint8)
    found = np.flatnonzero(np.unpackbits(octets, bitorder="little").view(np.bool_))
    numbers: Ints = (words[found >> 6] << 6) | (found & 63)
    return numbers


def changes(bits: Bits) -> Ints:
    """The bits that differ from the one before. Before the first, they count as clear."""
    before = bits << np.uint64(1)
    before[1:] |= bits[:-1] >> np.uint64(63)
    return members(bits ^ before)
