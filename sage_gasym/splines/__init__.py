"""Cubic Bézier splines that follow a real algebraic curve, with a proved error."""
