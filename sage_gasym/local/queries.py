"""The branches of a curve at a point that the user names."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..base.aliases import Data, Expr
from ..base.refusals import BadValue
from ..coefficients.parametric.relations import Relation, conditional
from ..coefficients.parametric.towers import TowerEmbedding
from ..expressions.trees import name_of
from ..reading.arguments import read_value
from ..reading.generic import GenericCurve
from ..reading.interpretation import interpret, require_algebraic
from ..reading.options import Options
from ..reading.template import Template
from .centres import Centre, coordinates_of, read_centre, split_line_at_infinity
from .local_branch import LocalBranch, branches_at


class _GenericCentre(Centre, tag="generic centre"):
    """A centre on a curve with constants, which the point may hold too."""

    def __init__(self, template: Template, point: Sequence[Expr]) -> None:
        self._template, self._coordinates = template, list(point)
        letters = {name_of(v) for c in point for v in c.variables()}
        self._generic = GenericCurve(template, point)
        self._stratum, _ = self._generic.general(self._examine)
        self.constants = sorted({*template.constants, *letters})

    def _examine(self, base: TowerEmbedding) -> None:
        fractions = [*map(self._generic.constants.fraction, self._coordinates)]
        point = [*map(base.tower.stratum.element, fractions)]
        for fraction in fractions:
            base.field.rely_on(
                base.tower.stratum.element(fraction.denominator()), "the point divides by it"
            )
        super().__init__(self._generic.over(base), base, point, base.field.generator)
        vars(self).pop("places", None)
        for branch in branches_at(self):
            for part in branch._leading_terms(branch._primitive_depth()):
                for c in (c for j, c in part.items() if j in branch._characteristic()):
                    branch._embedding.field.rely_on(c, "it leads a series of a branch")

    def _stored(self) -> Data:
        return self._template, self._coordinates

    @classmethod
    def _restored(cls, data: Data) -> _GenericCentre:
        return cls(*data)

    def relations(self) -> Sequence[Relation]:
        return self._stratum.relied()


def local_branches(
    curve: Any, point: Any, real: bool = False, *, variables: Any = None, **reading: Any
) -> tuple[LocalBranch, ...]:
    r"""
    Return the branches of an algebraic curve through a smooth or singular point.

    INPUT:

    - ``curve``, ``variables`` -- as for :func:`asymptotes`
    - ``point`` -- its algebraic coordinates, or one of Sage's affine or projective points. At infinity,
      the branches are given in the chart in which the last coordinate that is not zero is 1.
    - ``real`` -- boolean; whether to keep only the branches that have real points around it

    OUTPUT: a tuple of :class:`LocalBranch`, real ones first. With free constants, which the point
    may hold too, the tuple has a method ``conditions``, and prints them.

    EXAMPLES::

        sage: from sage_gasym import local_branches
        sage: for b in local_branches("2*x^4 - 3*x^2*y + y^2 - 2*y^3 + y^4", (0, 0)):
        ....:     print(b.parametrization(7))
        (t + O(t^7), 2*t^2 + 16*t^4 + 112*t^6 + O(t^7))
        (t + O(t^7), t^2 - 2*t^4 + 17*t^6 + O(t^7))
        sage: local_branches("y^2 = x^3 - x^2", (0, 0), real=True)
        ()
        sage: local_branches("y^2 = x^5", ProjectiveSpace(QQ, 2)(0, 1, 0))
        (Branch (x/y, 1/y) = (t^3 + O(t^6), t^5 + O(t^6)),)
    """
    curve, has_line = split_line_at_infinity(curve)
    model = interpret(curve, Options.of(variables, **reading))
    centre: Centre
    if isinstance(model, Template) and model.is_algebraic:
        coordinates, is_at_infinity = coordinates_of(point, len(model.names))
        if is_at_infinity:
            raise BadValue("at infinity, a curve with constants has infinity_branches() alone")
        values = [read_value(c, "the coordinates of a point", letters=True) for c in coordinates]
        centre = _GenericCentre(model, values)
    else:
        centre = read_centre(require_algebraic(model, "local_branches"), point, has_line)
    if not centre.places:
        raise BadValue(f"the point {point} is not on the curve")
    kept = [branch for branch in branches_at(centre) if not real or branch.is_real()]
    return conditional(kept, centre.relations()) if centre.constants else tuple(kept)
