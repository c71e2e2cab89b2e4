"""The kinds of curve, and their places."""
