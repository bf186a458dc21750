"""Counting `published`: the booked zones are independent blocks."""
