"""Sage's symbolic expressions: walking them, caches, calculus, and the table of functions."""
