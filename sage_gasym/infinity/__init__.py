"""The examination of all ends of a curve, and the truncation of each to its asymptote."""
