"""The real points of a curve as arcs, for pictures and distances."""
