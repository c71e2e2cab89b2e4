"""Series, Newton-Puiseux expansions and jets, over any field of coefficients."""
