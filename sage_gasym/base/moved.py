"""
The former names of modules, by which the pickles of earlier releases find their classes and functions.

A pickle names ``storage``, ``relations``, and the module of each symbolic function that it holds. Whoever
moves one of these adds a line here.
"""

import sys

_MOVED = {
    "storage": "base.storage",
    "catalogue": "expressions.catalogue",
    "places.enclosures": "coefficients.symbolic.enclosures",
    "coefficients.enclosures": "coefficients.symbolic.enclosures",
    "coefficients.numbered_roots": "coefficients.symbolic.numbered_roots",
    "coefficients.sealed": "coefficients.symbolic.sealed",
    "coefficients.relations": "coefficients.parametric.relations",
    "reading.piecewise": "reading.notation.piecewise",
}


def register_former_names() -> None:
    """Make each module importable by its former names. All of them must be loaded."""
    for former, present in _MOVED.items():
        sys.modules[f"sage_gasym.{former}"] = sys.modules[f"sage_gasym.{present}"]
