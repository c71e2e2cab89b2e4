"""The real points of a curve: its numbers, its decomposition into arcs, and the engines that find that."""
