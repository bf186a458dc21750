"""What must agree across sheets, checked once for all options."""
