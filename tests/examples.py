"""The examples for tests that go over them many times."""

from zonemodel.starter.examples import NAMES

SMALL_EXAMPLES = [name for name in NAMES if name not in ("data-centre", "refinery")]
"""`hospital` stands for the plants of format 2."""
