"""From results to pages of cells, charts and pictures."""
