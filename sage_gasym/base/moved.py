"""
The former names of modules, by which the pickles of earlier releases find their classes and functions.

A pickle names ``storage``, ``relations``, and the module of each symbolic function that it holds. Whoever
moves one of these adds a line here.
"""

import sys
from importlib import import_module
from types import ModuleType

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
_OF_PICTURES = (
    "plotting",
    *(f"plotting.{name}" for name in ("figure", "panels", "space_figure", "window")),
)


def _picture_class(name: str) -> type:
    """Load the drawing code only when a stored picture asks for it."""
    if name not in ("Box", "Layer", "Panels", "SpaceFigure", "_Caption"):
        raise AttributeError(name)
    return import_module("sage_gasym.drawing.old_formats").CLASSES[name]


def register_former_names() -> None:
    """Make each module importable by its former names. All of them must be loaded."""
    for former, present in _MOVED.items():
        sys.modules[f"sage_gasym.{former}"] = sys.modules[f"sage_gasym.{present}"]
    for former in _OF_PICTURES:
        sys.modules[f"sage_gasym.{former}"] = module = ModuleType(f"sage_gasym.{former}")
        vars(module)["__getattr__"] = _picture_class
