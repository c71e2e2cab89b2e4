"""From text, LaTeX and SymPy to formulas."""
