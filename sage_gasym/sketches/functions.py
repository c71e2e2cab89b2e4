"""The methods of a sketch that study a function, or each coordinate of a parametrization."""

from __future__ import annotations

from typing import Any, TypeVar

from sage.rings.infinity import Infinity

from ..base.aliases import Value
from ..base.refusals import BadValue, Undecided
from ..base.storage import method_of
from ..curves.transcendental import is_infinite, same_value
from ..real.ranges import Extent, read_number
from ..real.study.items import SignedSpan
from ..real.study.listings import Listing
from ..real.study.properties import PERIOD, RANGE
from ..real.study.questions import CONVEXITY, DOMAIN, EXCLUDED, VARIATIONS, Question
from ..real.study.search import Endless
from ..real.study.study import Study, guarded_work
from .phrases import Phrases, number_text
from .sets import as_set, exact, gaps_of, set_phrase
from .sketch import Sketch, infinitely_many

T = TypeVar("T")
_SIDES = {None: (-1, 1), "-": (-1,), "+": (1,), "left": (-1,), "right": (1,)}


def _one_sheet(sketch: Sketch, notion: str) -> Study:
    """Refuse a question that is for one point at each value of the parameter."""
    if not (study := sketch._subject.traced(notion)).is_one_sheet:
        raise BadValue(
            f"{notion} is for graphs and parametrizations, but this equation has several "
            "solutions; sketch one of them"
        )
    return study


def _graph(sketch: Sketch, notion: str) -> Study:
    if not (study := _one_sheet(sketch, notion)).is_graph:
        raise BadValue(f"{notion} is for the graph of a function, but this curve is parametrized")
    return study


def _known(listing: Listing[T], words: str) -> Listing[T]:
    """Refuse a list that does not hold on the whole line."""
    if listing.failure or listing.searched:
        reason = listing.failure or "it has infinitely many parts, with no closed form"
        raise Undecided(f"{words} could not be decided: {reason}")
    return listing


def _intervals(
    study: Study, question: Question[SignedSpan], between: Any
) -> tuple[tuple[Value, Value, int], ...]:
    bounds = Extent.read(between)
    try:
        spans = study.between(question, *bounds)
    except Endless:
        whole = study.listing(question)
        raise infinitely_many(question.words, bool(whole.recurrences) or whole.has_more) from None
    except Undecided as reason:
        raise Undecided(
            f"{question.words} could not be decided: {study.in_own_letters(reason)}"
        ) from None
    return tuple((exact(span.low), exact(span.high), span.sign) for span in spans)


@method_of(Sketch)
def domain(self: Sketch) -> Any:
    r"""
    Return the numbers at which a function, or a parametrization, has a value as it was typed.

    OUTPUT: a ``RealSet``, or a :class:`SketchSet` where that cannot hold them

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: D = sketch("sqrt(x)*(x - 1)/(x - 1)").domain()
        sage: D == RealSet.closed_open(0, 1).union(RealSet.open(1, oo))
        True
        sage: sketch("log(sin(x))").domain()
        2*pi*k < x < pi + 2*pi*k for each integer k
    """
    study = self._subject.traced("domain()")
    own, gaps = (_known(study.listing(question), DOMAIN.words) for question in (DOMAIN, EXCLUDED))
    phrases = Phrases(self._subject.names, study.parameter)
    return as_set(own, set_phrase(own, gaps, phrases.t, phrases))


def _range(self: Sketch) -> Any:
    r"""
    Return the values that a function takes, as a set like :meth:`domain`.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: sketch("exp(-x^2)").range()
        (0, 1]
        sage: R = sketch("sin(x)/x").range(); R
        -0.2172336282? <= y < 1
        sage: -1/5 in R, 1 in R
        (True, False)
    """
    study = _graph(self, "range()")
    values, phrases = (
        _known(study.overall(RANGE), RANGE.words),
        Phrases(self._subject.names, study.parameter),
    )
    return as_set(values, set_phrase(values, gaps_of(values), phrases.y, phrases))


_range.__name__ = "range"
method_of(Sketch)(_range)


@method_of(Sketch)
def limit(self: Sketch, a: Any, side: str | None = None) -> Value | None:
    r"""
    Return the limit of a function: a number, an infinity, or ``None`` if there is none.

    INPUT:

    - ``a`` -- a real number, ``oo`` or ``-oo``
    - ``side`` -- ``"-"`` or ``"+"`` (optional); by default each side on which there are values

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: S = sketch("x*exp(1/x)")
        sage: S.limit(0, "-"), S.limit(0, "+"), S.limit(0), S.limit(-oo)
        (0, +Infinity, None, -Infinity)
    """
    if not isinstance(side, str | None) or side not in _SIDES:
        raise BadValue(f"side must be '-' or '+', not {side!r}")
    study, t = _graph(self, "limit()"), read_number(a, "the point")
    sides = [1 if t is Infinity else -1] if is_infinite(t) else _SIDES[side]
    with guarded_work():
        if not (limits := [y for way in sides for _, y in study.limits(t, way)]):
            place = number_text(t, self._subject.names).plain
            raise BadValue(f"the function has no values near {place} on that side; see domain()")
        if any(y is None for y in limits) or not same_value(limits[0], limits[-1]):
            return None
    return exact(limits[0])


@method_of(Sketch)
def variation(
    self: Sketch, coordinate: Any = 1, between: Any = None
) -> tuple[tuple[Value, Value, int], ...]:
    r"""
    Return the greatest open intervals ``(p, q, sign)`` on which a function is continuous and monotone.

    The sign is 1 where it increases, -1 where it decreases, and 0 where it is constant.

    INPUT:

    - ``coordinate`` -- (default: the second) its name or index, for a parametrization
    - ``between`` -- (optional) a pair `(p, q)` at which the intervals are cut off; needed if they are
      infinitely many

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: sketch("x^3 - 3*x").variation()
        ((-Infinity, -1, 1), (-1, 1, -1), (1, +Infinity, 1))
        sage: sketch("x + sin(x)").variation()
        ((-Infinity, +Infinity, 1),)
        sage: sketch("(cos(t)^3, sin(t)^3)").variation("x", between=(0, 2*pi))
        ((0, pi, -1), (pi, 2*pi, 1))
    """
    study, names = _one_sheet(self, "variation()"), self._subject.names
    choices = {names[0]: 0, names[1]: 1, "0": 0, "1": 1}
    if str(coordinate) not in choices:
        raise BadValue(
            f"coordinate must be {names[0]} or {names[1]}, not {coordinate!r}; a range goes in between="
        )
    return _intervals(study, VARIATIONS[choices[str(coordinate)]], between)


@method_of(Sketch)
def convexity(self: Sketch, between: Any = None) -> tuple[tuple[Value, Value, int], ...]:
    r"""
    Return the greatest open intervals ``(p, q, sign)`` on which a graph has a tangent and bends one way.

    The sign is 1 where it is convex, -1 where it is concave, and 0 where it is straight. A parametrization
    turns left where the sign is 1. ``between`` is as for :meth:`variation`.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: sketch("log(x)/x").convexity()
        ((0, e^(3/2), -1), (e^(3/2), +Infinity, 1))
    """
    return _intervals(_one_sheet(self, "convexity()"), CONVEXITY, between)


@method_of(Sketch)
def period(self: Sketch) -> Value | None:
    r"""
    Return the least positive period of a function or a parametrization, or ``None`` if it has none.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: sketch("2*tan(4*x - 32)").period(), sketch("x + sin(x)").period()
        (1/4*pi, None)
    """
    periods = _known(_one_sheet(self, "period()").overall(PERIOD), PERIOD.words).items
    return exact(periods[0]) if periods else None
