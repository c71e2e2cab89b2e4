"""Graphs, and parametrized and polar curves: their signs, limits and special points."""
