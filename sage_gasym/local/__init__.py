"""Branches at a point, factorizations, local implicitization and inversion."""
