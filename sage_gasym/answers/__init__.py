"""The public classes of results at infinity, and the comparison of curves."""
