"""From cells to checked studies."""
