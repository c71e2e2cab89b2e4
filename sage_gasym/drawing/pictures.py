"""What each kind of picture shows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..answers.collection import SpaceCurveAsymptotes
from ..coefficients.display import Text
from ..curves.curve import Curve
from ..curves.statement import Statement
from ..sketches.subject import Subject
from .exhibits import (
    GAPS,
    MARKED,
    exhibit_of,
    exhibit_of_answer,
    exhibit_of_curve,
    exhibit_of_statement,
)
from .guides import Companion
from .layers import Scene
from .options import Settings
from .scene import Showing, scene_of


def _about(scene: Scene, labels: Sequence[Text | None]) -> Scene:
    words = "; ".join(label.plain for label in labels if label)
    return scene._replace(about=f"A figure of {words if 0 < len(words) < 400 else 'some curves'}")


def answer_scene(answer: SpaceCurveAsymptotes, options: dict[str, Any]) -> Scene:
    """Show the real reading of a curve with its asymptotes."""
    settings = Settings(answer._survey.curve.names, options)
    exhibit = exhibit_of_answer(answer, settings.shown, settings.window())
    typed = exhibit.statement and exhibit.statement.whole is None and exhibit.statement.typed.text
    return _about(scene_of([Showing([exhibit])], settings), [typed or None])


def _showing(label: Text | None, item: Any, settings: Settings) -> Showing:
    if isinstance(item, Statement):
        return Showing([exhibit_of_statement(item, settings.shown, settings.window())], label)
    if not hasattr(item, "_shading"):
        return Showing([exhibit_of(item, settings.shown)], label)
    exhibits = []
    for subject, is_dashed in item._outlines():
        exhibits.append(exhibit_of(subject, settings.shown))
        exhibits[-1].is_dashed = is_dashed
    return Showing(exhibits, label, item._shading(), True)


def joint_scene(
    entries: Sequence[tuple[Text | None, Any]], names: Sequence[str], options: dict[str, Any]
) -> Scene:
    """Show statements, subjects and regions, each under its label. A sketch alone has all its marks."""
    settings = Settings(names, options)
    is_sketch = len(entries) == 1 and isinstance(entries[0][1], Subject)
    showings = [_showing(*entry, settings) for entry in entries]
    scene = scene_of(showings, settings, MARKED if is_sketch else GAPS)
    return _about(scene, [label for label, _ in entries])


def curve_scene(
    curve: Curve,
    options: dict[str, Any],
    others: Sequence[tuple[Curve, Text]] = (),
    centre: Sequence[float] | None = None,
) -> Scene:
    """Show a curve with some others that follow it, and perhaps a point, but without its asymptotes."""
    settings = Settings(curve.names, options)
    exhibit = (
        exhibit_of_statement(curve.statement, settings.shown, curve=curve)
        if (curve.statement is not None and not others and centre is None)
        else exhibit_of_curve(curve, settings.shown)
    )
    # Though not drawn, the curved asymptotes tell where the curve has no more to show.
    exhibit.asymptotes = [own for own in exhibit.asymptotes if not own.is_straight()]
    exhibit.selection = None
    tracks = [(exhibit_of_curve(other, settings.shown).track, label) for other, label in others]
    points = [] if centre is None else [[centre[k] for k in settings.shown]]
    return scene_of(
        [Showing([exhibit])], settings, GAPS, [Companion.of(*own) for own in tracks], points
    )
