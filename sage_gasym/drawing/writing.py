"""A scene in whichever form is asked for."""

from __future__ import annotations

from pathlib import Path

from ..base.aliases import Graphics
from ..base.refusals import BadValue
from .graphics import plane_graphics
from .layers import Scene
from .svg import svg_of
from .tikz import tikz_of


def graphics_of(scene: Scene) -> Graphics:
    """Return a ``Graphics``, or a ``Graphics3d`` for three coordinates."""
    sides = [high - low for low, high in scene.paper.box]
    if not all(1e-300 < side < 1e300 for side in sides):
        raise BadValue(
            "the window is too large or too small for floating point; use tikz() or svg()"
        )
    if len(sides) == 2:
        return plane_graphics(scene)
    from .space import space_graphics

    return space_graphics(scene)


def text_of(scene: Scene, suffix: str) -> str:
    """Return the text of a ``.tex`` or an ``.svg`` file."""
    if len(scene.names) != 2:
        raise BadValue("TikZ and SVG are for plane pictures; choose two, as in coordinates=(0, 1)")
    return tikz_of(scene) if suffix == ".tex" else svg_of(scene)


def save_scene(scene: Scene, name: str) -> None:
    """Write a file in the format that its name asks for."""
    suffix = (path := Path(name)).suffix.lower()
    if suffix == ".tex" or (suffix == ".svg" and len(scene.names) == 2):
        path.write_text(text_of(scene, suffix), encoding="utf-8")
    else:
        graphics_of(scene).save(name)
