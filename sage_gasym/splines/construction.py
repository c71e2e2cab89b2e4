"""
From a real curve to cubic arcs, with a proof of their distance from it.

The curve is cut at its singular points, and each strand between them is fitted. Pieces that cross where
the curve does not are fitted again. The proof is that of the distance between real points.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from sage.misc.verbose import verbose
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RR

from ..base.aliases import Rational
from ..base.refusals import BadValue
from ..base.session import warn
from ..base.steps import unmetered
from ..distance.real.chords import Aim, Models, distance_between
from ..distance.real.models import TERMS, Model, along, at_vertex, extent
from ..distance.units import in_units
from ..real.kinds import SINGULAR
from ..real.numbers import HARD_TO_TELL
from ..real.skeleton import Skeleton, Vertex
from ..real.study.shape import StudiedCurve
from ..real.sweep.choice import shape_of
from ..real.sweep.clipping import RationalBox, shape_in
from ..real.sweep.shape import SweptCurve
from .crossings import crossings, polynomials
from .fitting import BezierPiece, Goal, fitted, halved
from .strands import Exact, Knot, Strand, rounded, strands_of
from .traced import models_of, traced_in

MOST_PIECES = 5000
FINEST = 1e-11
"""The least tolerance, as a part of the size of the curve; the proof is in machine numbers."""
_FIT, _MODELS, _RATIO = 0.8, 0.01, 1.18
"""The parts of the tolerance for the fit and for the models, and the ratio of the proved bounds."""
_SHAPE = 1 / 100
"""However large the tolerance is, a strand is fitted to this part of its size."""
_NARROW = 1 / 100
"""The ratio of its sides below which a curve is stretched."""
_ATTEMPTS = 4
_REPAIRS = 10
_MOST_ADDED = 300


class Construction(NamedTuple):
    """The control points of each piece, the isolated points, and the proved error."""

    pieces: tuple[tuple[Exact, ...], ...]
    points: tuple[Exact, ...]
    error: Rational


def _singular(shape: SweptCurve, skeleton: Skeleton) -> set[Vertex]:
    """Return the singular vertices. One that balls cannot tell from those only costs a knot."""
    balls = [[c.ball(HARD_TO_TELL) for c in mark.point] for mark in shape.locus(SINGULAR).marks]
    return {
        vertex
        for vertex in skeleton.vertices
        for point in balls
        if all(c.ball(HARD_TO_TELL).overlaps(b) for c, b in zip(vertex.point, point, strict=True))
    }


def _pieces(
    strands: Sequence[Strand], places: dict[Vertex, Exact], error: float
) -> Iterator[BezierPiece]:
    for i, strand in enumerate(strands):
        verbose(f"fitting part {i + 1} of {len(strands)}", level=1)
        lengths, points = (0.0, strand.lengths[-1]), [places[v] for v in strand.vertices]
        start, stop = map(Knot, lengths, points, strand.tangents)
        yield from fitted(strand, start, stop, Goal(min(error, _SHAPE * strand.size)))


def _parted(pieces: list[BezierPiece]) -> list[BezierPiece] | None:
    """Fit the pieces that cross again, until none do."""
    most = len(pieces) + _MOST_ADDED
    for _ in range(_REPAIRS):
        pairs = crossings([piece.controls for piece in pieces])
        if not pairs or len(pieces) > most:
            return None if pairs else pieces
        verbose(f"parting {len(pairs)} pairs of pieces that cross", level=1)
        goals: dict[int, Goal] = {}
        for pair in pairs:
            a, b = ({knot.point for knot in pieces[i].knots} for i in pair)
            for i in pair:
                error, handle = goals.get(i, pieces[i].goal)
                # Short handles take the pieces at a common point away from their common tangent.
                shorter = min(pieces[i].goal.handle * 0.6, 1 / 3)
                goals[i] = Goal(error, shorter if a & b else handle)
        pieces = [
            part
            for i, piece in enumerate(pieces)
            for part in (halved(piece, goals[i]) if i in goals else [piece])
        ]
    return None


def _as_model(controls: Sequence[Exact]) -> Model:
    centred = [p((p.parent().gen() + 1) / 2) for p in polynomials(controls)]
    offsets = np.zeros((TERMS, len(centred)))
    offsets[1:4] = [[float(p[j]) for p in centred] for j in (1, 2, 3)]
    return Model(tuple(p[0] for p in centred), offsets, 0.0)


def _rounded_up(error: float, tolerance: Rational) -> Rational:
    value = QQ(error.as_integer_ratio())
    unit = QQ(10) ** (value.n().log10().floor() - 1) if value else 1
    return min((value / unit).ceil() * unit, tolerance)


def _shrunk(points: Sequence[Exact], units: Sequence[Rational]) -> tuple[Exact, ...]:
    return tuple(tuple(c * u for c, u in zip(point, units, strict=True)) for point in points)


def _is_its_hull(shape: SweptCurve) -> bool:
    """Return whether its conditions take no point away, as a denominator may not."""
    if shape.is_whole:
        return True
    return (len(shape.kept_arcs), len(shape.kept_sites)) == (
        len(shape.hull.arcs),
        len(shape.hull.vertices),
    )


def construct(shape: SweptCurve, box: RationalBox, tolerance: Rational) -> Construction:
    """
    Return the spline of the part of a curve in a bounded box.

    A narrow curve is stretched first, since its bends would be hairpins. To undo that lessens all distances.
    """
    skeleton = shape_in(shape, box)
    if not skeleton.nodes:
        return Construction((), (), QQ(0))
    sides = [extent(skeleton.vertices, slice(k, k + 1)) for k in range(len(box))]
    ratios = (RR(side) / max(sides) if side else RR(1) for side in sides)
    units = [QQ(10) ** r.log10().round() if r < _NARROW else QQ(1) for r in ratios]
    if {*units} != {1} and shape.curve is not None and _is_its_hull(shape):
        stretched = shape_of(in_units(shape.curve, [QQ(0)] * len(box), units))
        wide = [(low / u, high / u) for (low, high), u in zip(box, units, strict=True)]
        found, are_parted = _proved(stretched, shape_in(stretched, wide), tolerance)
        found = Construction(
            tuple(_shrunk(piece, units) for piece in found.pieces),
            _shrunk(found.points, units),
            found.error,
        )
        if not are_parted:
            # Close arcs that are nearly straight may be parted more easily as they are.
            found, are_parted = _proved(shape, skeleton, tolerance)
    else:
        found, are_parted = _proved(shape, skeleton, tolerance)
    if not are_parted:
        warn("two arcs of the curve are so close that their pieces cross; the error holds")
    return found


def construct_traced(shape: StudiedCurve, box: RationalBox, tolerance: Rational) -> Construction:
    """Return the spline of a curve that is given by formulas. Its double points are not sought."""
    slack = min(tolerance, *(high - low for low, high in box)) / 2**12
    skeleton = traced_in(shape, box, float(slack) / 2)
    if not skeleton.nodes:
        return Construction((), (), QQ(0))
    found, _ = _proved(None, skeleton, tolerance - slack)
    return found._replace(error=_rounded_up(float(found.error + 2 * slack), tolerance))


def _proved(
    shape: SweptCurve | None, skeleton: Skeleton, tolerance: Rational
) -> tuple[Construction, bool]:
    """Return a spline, and whether its pieces meet only as the arcs do. With no shape, the arcs are traced."""
    size = extent(skeleton.vertices) or 1.0
    if tolerance < FINEST * size:
        raise BadValue(
            f"the tolerance must be at least {FINEST:g} times the size of the curve in the box, "
            f"here about {FINEST * size:.0e}; choose a larger one, or a smaller box"
        )
    aim = float(min(tolerance, size))
    verbose(f"following {len(skeleton.arcs)} arcs", level=1)
    if shape is None:
        strands = strands_of(skeleton, {*skeleton.vertices}, _MODELS * aim, models_of)
    else:
        strands = strands_of(skeleton, _singular(shape, skeleton), _MODELS * aim, along)
    finest = min([aim, *(strand.size for strand in strands)])
    ends = [*skeleton.isolated, *(vertex for strand in strands for vertex in strand.vertices)]
    places = {vertex: rounded(vertex, finest) for vertex in ends}
    points = tuple(places[vertex] for vertex in skeleton.isolated)
    models = [model for strand in strands for model in strand.models]
    models += [at_vertex(vertex, aim) for vertex in skeleton.isolated]
    origin = models[0].centre
    for attempt in range(_ATTEMPTS):
        pieces = list(islice(_pieces(strands, places, _FIT * aim / 3**attempt), MOST_PIECES + 1))
        if len(pieces) > MOST_PIECES:
            raise BadValue(
                f"the spline would need more than {MOST_PIECES} pieces; choose a larger tolerance"
            )
        parted = _parted(pieces) if pieces and shape else pieces
        controls = tuple(piece.controls for piece in parted or pieces)
        verbose(f"proving the error of {len(controls)} pieces", level=1)
        ours = [*map(_as_model, controls), *(_as_model([point] * 4) for point in points)]
        with unmetered():
            both = Models(models, origin), Models(ours, origin)
            error = distance_between(*both, Aim(_RATIO, aim / 16)).upper
        if QQ(error.as_integer_ratio()) <= tolerance:
            return Construction(controls, points, _rounded_up(error, tolerance)), parted is not None
    raise BadValue("no spline could be proved to meet this tolerance; try another tolerance or box")
