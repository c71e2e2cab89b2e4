"""Solving a real equation in two coordinates for one of them."""
