"""From what the user typed to one of the kinds of curve."""
