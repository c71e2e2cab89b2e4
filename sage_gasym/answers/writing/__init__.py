"""Answers as text and LaTeX: equations, reports, notes and derivations."""
