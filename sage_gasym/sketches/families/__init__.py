"""How the shape of a curve changes with its constants."""
