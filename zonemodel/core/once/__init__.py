"""Counting `once`: every physical event counts once."""
