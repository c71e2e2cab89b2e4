"""The distance between real points, by proved polynomial models of their arcs."""
