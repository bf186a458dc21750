"""The reliability model. Nothing here knows of Excel."""
