"""The formulas of counting `once`, applied down the network in linear time."""
