"""Refusals, limits, the count of steps, and storage."""
