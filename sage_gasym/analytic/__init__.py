"""The ends of parametrizations that are not rational."""
