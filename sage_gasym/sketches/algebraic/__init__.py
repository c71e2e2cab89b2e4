"""The shape of a real algebraic curve, by sweeping a line across it."""
