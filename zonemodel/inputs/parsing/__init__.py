"""What one heading or cell says, and a column of them."""
