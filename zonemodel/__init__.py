"""Reliability of plant power systems by the zone model of IEEE 493."""
