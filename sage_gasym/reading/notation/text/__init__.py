"""From a text to formulas."""
