"""A rational parametrization in Sage's own terms."""

from __future__ import annotations

from ..base.aliases import Polynomial
from ..curves.rational import RationalCurve
from ..curves.transcendental import Piece, TranscendentalCurve, in_parameter
from ..places import leaves
from .notation.elements import as_expression


def coordinate_functions(curve: RationalCurve) -> tuple[Polynomial, ...]:
    """Return the coordinates as Sage's rational functions."""
    terms = [dict(enumerate(p.Vecrev())) for fraction in curve.fractions for p in fraction]
    parts = leaves.polynomials(leaves.exact_terms(terms, curve.base), curve.parameter)
    field = parts[0].parent().fraction_field()
    pairs = zip(parts[::2], parts[1::2], strict=True)
    return tuple(field._element_class(field, p, q, coerce=False, reduce=False) for p, q in pairs)


def as_transcendental(curve: RationalCurve | TranscendentalCurve) -> TranscendentalCurve:
    """Return a parametrization with symbolic coordinates."""
    if isinstance(curve, TranscendentalCurve):
        return curve
    coordinates = (
        in_parameter(as_expression(f), curve.parameter) for f in coordinate_functions(curve)
    )
    result = TranscendentalCurve(curve.names, [Piece(tuple(coordinates))], curve.parameter)
    result.typed, result.statement = curve.typed, curve.statement
    return result
