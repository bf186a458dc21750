"""The sizes past which input is refused. docs/limits.md gives the reasons."""

ZONES = 100_000
ROWS = 500_000
"""Filled rows of one input sheet."""
PARALLEL_FEEDS = 16
OPTIONS = 100
SIMULATED_YEARS = 100_000_000
SWEEP_VALUES = 100
UNPACKED_BYTES = 1 << 30
"""All the parts of a workbook together."""
