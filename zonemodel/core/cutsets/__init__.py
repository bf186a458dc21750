"""Minimal cut sets, found from the network."""
