"""
Generalized asymptotes, singular points, sketches and proved splines of curves, for SageMath.

Start with :func:`asymptotes` and :func:`sketch`. Only the names in ``__all__`` are public.
"""

import warnings as _warnings
from inspect import isfunction as _isfunction

try:
    # Importing a part of Sage before the whole can fail on its circular imports.
    import sage.all as _sage  # noqa: F401
except ImportError as error:
    raise ImportError(
        "sage_gasym needs SageMath. With your own Sage, run `make install SAGE=sage` in the checkout "
        "and start `sage`. Without one, run "
        '`pip install --only-binary :all: ".[passagemath]"` there, which installs Sage from wheels.'
    ) from error

from sage.schemes.curves.curve import Curve_generic as _SageCurve

from .answers import old_formats as _old_formats  # noqa: F401
from .answers.asymptote import GAsymptote
from .answers.collection import SpaceCurveAsymptotes
from .answers.comparison import approaches, is_perfect
from .answers.ends import BranchEnd
from .answers.explanation import Explanation
from .answers.family import AsymptoteFamily
from .answers.infinity_branch import InfinityBranch
from .answers.queries import asymptotes, infinity_branches, points_at_infinity
from .answers.sequence import AsymptoteSequence, SequenceIndices
from .approximate.functions import (
    DistantApproximationWarning,
    NotApproximatelyRational,
    approximate_parametrization,
    approximate_singularities,
)
from .base.limits import set_limits
from .base.moved import register_former_names as _register_former_names
from .base.refusals import Refusal
from .base.session import collect_on_main_thread as _collect_on_main_thread
from .base.session import guarded as _guarded
from .base.storage import method_of as _method_of
from .distance.finiteness import has_finite_hausdorff_distance
from .distance.measures import LooseBoundsWarning, hausdorff_bounds, hausdorff_distance
from .drawing.figure import Figure, figure
from .drawing.plots import plot_approximation, plot_asymptotes, plot_local_branches
from .local import inversion as _inversion  # noqa: F401
from .local.factorization import hensel_lift, weierstrass_factorization
from .local.local_branch import LocalBranch
from .local.newton import newton_factorization
from .local.queries import local_branches
from .local.singularities import Singularity
from .reading.doubts import AmbiguousCurveWarning
from .reading.parametric import ParametricCurve
from .regions.intersections import CommonPoint
from .regions.region import Region, region
from .sketches import functions as _functions  # noqa: F401
from .sketches.families.family import FamilyPoint, SketchCase, SketchFamily
from .sketches.families.singularities import singularities
from .sketches.parts import SketchComponent, SketchEnd, SketchPoint
from .sketches.queries import sketch
from .sketches.sets import SketchSet
from .sketches.sketch import Sketch
from .splines.spline import BezierSpline

__version__ = "0.2.0"

__all__ = [
    "AmbiguousCurveWarning",
    "AsymptoteFamily",
    "AsymptoteSequence",
    "BezierSpline",
    "BranchEnd",
    "CommonPoint",
    "DistantApproximationWarning",
    "Explanation",
    "FamilyPoint",
    "Figure",
    "GAsymptote",
    "InfinityBranch",
    "LocalBranch",
    "LooseBoundsWarning",
    "NotApproximatelyRational",
    "ParametricCurve",
    "Refusal",
    "Region",
    "SequenceIndices",
    "Singularity",
    "Sketch",
    "SketchCase",
    "SketchComponent",
    "SketchEnd",
    "SketchFamily",
    "SketchPoint",
    "SketchSet",
    "SpaceCurveAsymptotes",
    "approaches",
    "approximate_parametrization",
    "approximate_singularities",
    "asymptotes",
    "figure",
    "has_finite_hausdorff_distance",
    "hausdorff_bounds",
    "hausdorff_distance",
    "hensel_lift",
    "infinity_branches",
    "is_perfect",
    "local_branches",
    "newton_factorization",
    "plot_approximation",
    "plot_asymptotes",
    "plot_local_branches",
    "points_at_infinity",
    "region",
    "set_limits",
    "singularities",
    "sketch",
    "weierstrass_factorization",
]


_register_former_names()
_collect_on_main_thread()

for _name in __all__:
    if _isfunction(globals()[_name]):
        globals()[_name] = _guarded(globals()[_name])
        # A process pool pickles a function by its module and name.
        globals()[_name].__module__ = __name__

# SageMath 9.5 draws this warning from Python 3.10 and later whenever it isolates real roots.
_warnings.filterwarnings(
    "ignore", "non-integer arguments to randrange", DeprecationWarning, "sage_gasym"
)

for _function in (
    approaches,
    approximate_parametrization,
    approximate_singularities,
    asymptotes,
    has_finite_hausdorff_distance,
    hausdorff_bounds,
    hausdorff_distance,
    infinity_branches,
    is_perfect,
    local_branches,
    plot_approximation,
    plot_asymptotes,
    plot_local_branches,
    points_at_infinity,
    singularities,
    sketch,
):
    for _class in _SageCurve, ParametricCurve:
        _method_of(_class)(_function)
