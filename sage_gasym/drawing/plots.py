"""The functions that draw. They load the drawing code only when they are called."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ..answers.collection import CaseList, SpaceCurveAsymptotes
from ..answers.queries import asymptotes
from ..base.aliases import Graphics
from ..base.refusals import BadValue, needs_values
from ..base.storage import method_of
from ..coefficients.display import Text
from ..coefficients.parametric.relations import clause
from ..curves.curve import Curve
from ..infinity.cases.surveys import CaseSurvey
from ..local.queries import local_branches
from ..reading.interpretation import check_same_space, interpret, read_numeric_curve, require_values
from ..reading.options import Options
from ..reading.parametric import ParametricCurve
from ..sketches.families.family import SketchFamily
from ..sketches.sketch import Sketch
from ..sketches.subject import Subject

if TYPE_CHECKING:
    from .layers import Scene


def _reading(options: dict[str, Any]) -> dict[str, Any]:
    """Take the arguments that say how to read the curve out of the options."""
    return {
        name: options.pop(name)
        for name in ("constants", "parameter", "polar", "domain")
        if name in options
    }


def _plot_curve(curve: Curve, options: dict[str, Any], *more: Any) -> Graphics:
    from .pictures import curve_scene
    from .writing import graphics_of

    return graphics_of(curve_scene(curve, options, *more))


def plot_panels(subjects: Sequence[tuple[str, Subject]], **options: Any) -> Graphics:
    """Draw the sketch of each of some plane curves in a panel of its own, under its heading."""
    from .panels import Panels

    figures = [plot_sketch(Sketch(subject), **options) for _, subject in subjects]
    return Panels(figures, [heading for heading, _ in subjects])


def plot_asymptotes(
    curve: Any, *, variables: Any = None, poles: Any = None, radius: Any = None, **options: Any
) -> Graphics:
    r"""
    Draw a curve, solid, with each real asymptote dashed in a colour of its own.

    INPUT:

    - ``curve``, ``variables``, ``poles``, ``radius``, ``domain``, ``constants``, ``parameter``,
      ``polar`` -- as for :func:`asymptotes`; the curve is read as with ``real=True``
    - the name of a constant -- its value; the others take values that meet the conditions
    - ``box``, or ``xmin``, ``xmax``, ``ymin``, ..., or ``xrange``, ``yrange`` -- (optional) the window;
      by default it shows the curve's features and its approach to each asymptote
    - ``coordinates`` -- the names or indices of the two or three coordinates to show; needed in
      more than three dimensions
    - ``color``, ``thickness``, ``linestyle``, ``legend_label`` -- of the curve
    - ``marks`` -- ``True`` for all special points, ``False`` for none, or a list of kinds; by default
      holes and endpoints
    - ``asymptotes``, ``arrows``, ``legend`` -- booleans (default: ``True``)
    - ``scale`` -- ``"linear"``, ``"loglog"``, ``"semilogx"`` or ``"semilogy"``
    - any option of Sage's ``show``, such as ``title`` or ``figsize``

    OUTPUT: a ``Graphics``, or a ``Graphics3d`` for three coordinates

    EXAMPLES::

        sage: from sage_gasym import plot_asymptotes
        sage: plot_asymptotes("x^3 + y^3 = 3*x*y", xmin=-3, xmax=3)
        Graphics object consisting of ... graphics primitives
        sage: plot_asymptotes("x*y = 1, z = x + y")
        Graphics3d Object
    """
    reading = _reading(options)
    options.pop("real", None)
    return plot(
        asymptotes(curve, variables=variables, poles=poles, radius=radius, real=True, **reading),
        **options,
    )


def plot_local_branches(
    curve: Any,
    point: Any,
    *,
    prec: int = 6,
    pade: Any = None,
    variables: Any = None,
    **options: Any,
) -> Graphics:
    r"""
    Draw a curve with an approximation to each of its real branches at a point.

    INPUT:

    - ``curve``, ``point``, ``variables`` -- as for :func:`local_branches`
    - ``prec`` -- integer (default: 6); draw the series to `O(t^{prec})`, or as much further as
      shows the branch
    - ``pade`` -- a pair `(m, n)` (optional); draw these approximants instead
    - the options of :func:`plot_asymptotes`

    EXAMPLES::

        sage: from sage_gasym import plot_local_branches
        sage: plot_local_branches("2*x^4 - 3*x^2*y + y^2 - 2*y^3 + y^4", (0, 0), pade=(2, 3))
        Graphics object consisting of ... graphics primitives
    """
    branches = local_branches(curve, point, variables=variables, **_reading(options))
    if branches[0]._centre.constants:
        raise needs_values("a picture of the branches", branches[0]._centre.constants)
    centre = [complex(c) for c in branches[0].point()]
    if any(z.imag for z in centre):
        raise BadValue("only a real point can be drawn")
    arcs = []
    for i, branch in enumerate(b for b in branches if b.is_real()):
        degrees = pade or (max(prec - 1, branch.multiplicity()), 0)
        arcs.append((branch.pade(*degrees)._as_curve(), Text(f"branch {i + 1}", "")))
    return _plot_curve(branches[0]._curve, options, arcs, [z.real for z in centre])


def plot_approximation(
    curve: Any, approximation: Any, *, variables: Any = None, **options: Any
) -> Graphics:
    r"""
    Draw an algebraic curve, solid, with an approximation to it, dashed.

    The options are those of :func:`plot_asymptotes`.

    EXAMPLES::

        sage: from sage_gasym import approximate_parametrization, plot_approximation
        sage: f = "y^2 = x^3 + x^2 + 10^-6"
        sage: plot_approximation(f, approximate_parametrization(f, 1/1000))
        Graphics object consisting of ... graphics primitives
    """
    reading = Options.of(variables, **_reading(options))
    a, b = (read_numeric_curve(c, reading, "plot_approximation") for c in (curve, approximation))
    check_same_space(a, b)
    return _plot_curve(a, options, [(b, Text("approximation", ""))])


@method_of(SpaceCurveAsymptotes)
def plot(self: SpaceCurveAsymptotes, **options: Any) -> Graphics:
    r"""
    Draw the curve with the real ones among these asymptotes; see :func:`plot_asymptotes`.

    EXAMPLES::

        sage: from sage_gasym import asymptotes
        sage: asymptotes("x^3 + y^3 = 3*x*y").plot()
        Graphics object consisting of ... graphics primitives
    """
    from .writing import graphics_of

    return graphics_of(scene_of_answer(self, options))


def scene_of_answer(answer: SpaceCurveAsymptotes, options: dict[str, Any]) -> Scene:
    """Return the picture of some asymptotes. Constants that the options leave open take values of their case."""
    from .pictures import answer_scene

    survey = answer._survey
    if not survey.constants:
        return answer_scene(answer, options)
    values = {name: options.pop(name) for name in survey.constants if name in options}
    rest = answer.subs(values)._survey if values else survey
    if isinstance(rest, CaseSurvey) and rest.constants:
        if (sample := rest.case.sample()) is None:
            raise BadValue("no real values meet the conditions of this case, so it has no picture")
        values |= sample
    title = ", ".join(f"{name} = {values[name]}" for name in survey.constants)
    return answer_scene(answer.subs(values), {"title": title, **options})


def _plot_cases(self: CaseList, **options: Any) -> Graphics:
    """Draw the cases that have real values side by side, each under its conditions."""
    from .panels import Panels

    def title(case: SpaceCurveAsymptotes) -> str:
        return clause(case._survey.relations).plain.removeprefix(", ")

    real = [
        c
        for c in self
        if not isinstance(c._survey, CaseSurvey) or c._survey.case.sample() is not None
    ]
    return Panels([plot(case, **options) for case in real], [*map(title, real)])


_plot_cases.__name__ = "plot"
method_of(CaseList)(_plot_cases)


def plot_sketch(self: Sketch, **options: Any) -> Graphics:
    r"""
    Draw the curve with its asymptotes, and mark its special points.

    The box holds them all, a hole is an open dot, and an oval that is too small to see gets a ring. The options are those of
    :func:`plot_asymptotes`.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: sketch("x^3 + y^3 = 3*x*y").plot()
        Graphics object consisting of ... graphics primitives
    """
    from .pictures import joint_scene
    from .writing import graphics_of

    subject = self._subject
    return graphics_of(joint_scene([(None, subject)], subject.names, options))


def _plot_family(self: SketchFamily, **options: Any) -> Graphics:
    r"""
    Draw one panel for each case that has a curve. The options are those of :func:`plot_asymptotes`.

    A single value of high degree at which the curve has one simple singular point gets no panel.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: sketch("y^2 = x^2*(x + a)").plot()
        Multigraphics with 3 elements
    """
    if not (members := self._members()):
        raise BadValue("there is no curve to draw")
    return plot_panels([(label.plain, subject) for label, subject in members], **options)


_plot_family.__name__ = "plot"
method_of(SketchFamily)(_plot_family)
plot_sketch.__name__ = "plot"
method_of(Sketch)(plot_sketch)


def _plot_parametrization(self: ParametricCurve, **options: Any) -> Graphics:
    r"""
    Draw the real points of the curve. The options are those of :func:`plot_asymptotes`.

    EXAMPLES::

        sage: from sage_gasym import ParametricCurve
        sage: ParametricCurve("(t^2 - 1, t^3 - t)").plot()
        Graphics object consisting of ... graphics primitive...
    """
    curve = interpret(self, Options(real=True))
    require_values(curve, "a picture")
    return _plot_curve(curve, options)


_plot_parametrization.__name__ = "plot"
method_of(ParametricCurve)(_plot_parametrization)
