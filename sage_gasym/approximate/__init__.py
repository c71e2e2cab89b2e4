"""Nearby rational curves and the distance between curves."""
