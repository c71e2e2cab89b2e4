"""Infinity branches, their asymptotes, and the comparison of curves."""
