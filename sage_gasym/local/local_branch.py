"""The branches of a curve through a point."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property, partial
from math import gcd
from typing import Any

from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ

from ..base.aliases import Data, Expr, Number, Series, Vector
from ..base.limits import as_precision
from ..base.refusals import BadType, BadValue, Undecided, needs_values
from ..base.storage import Stored
from ..coefficients import display
from ..coefficients.algebraic.embeddings import common_ring, require_numbers
from ..coefficients.gens import ONE, ZERO, Gen
from ..coefficients.interface import Embedding
from ..coefficients.parametric.relations import Relation, conditional
from ..coefficients.parametric.towers import TowerEmbedding
from ..coefficients.symbolic.field import restored
from ..curves.branch import Branch
from ..curves.curve import AlgebraicCurve
from ..curves.rational import RationalCurve
from ..expressions.trees import name_of
from ..places import leaves
from ..places.jets import Jet
from ..places.place import Place, Terms
from ..places.scaling import tidy_scale
from ..places.series import reparametrize, to_terms
from ..reading.arguments import read_value
from ..reading.generic import GenericCurve
from ..reading.interpretation import interpret, require_algebraic
from ..reading.notation.numbers import read_point
from ..reading.options import Options
from ..reading.parametric import ParametricCurve
from ..reading.template import Template
from .pade import pade_approximant


class _Centre(Stored, tag="centre"):
    """A curve and a point, over a field that holds both."""

    def __init__(
        self, curve: AlgebraicCurve, base: Embedding, point: Sequence[Gen], image: Gen
    ) -> None:
        self.curve, self.base, self.point, self.image = curve, base, point, image
        self.constants: Sequence[str] = ()

    def _stored(self) -> Data:
        return (
            self.curve,
            self.base.stored(),
            [self.base.plain(c) for c in (*self.point, self.image)],
        )

    @classmethod
    def _restored(cls, data: Data) -> _Centre:
        base, element = restored(data[1])
        *point, image = map(element, data[2])
        return cls(data[0], base, point, image)

    @cached_property
    def branches(self) -> list[LocalBranch]:
        places = self.curve.places_at(self.base, self.point, self.image)
        return [LocalBranch(self, p, e) for p in places for e in p.residue.embeddings]

    def relations(self) -> Sequence[Relation]:
        return ()


class _GenericCentre(_Centre, tag="generic centre"):
    """The same for a curve with constants, which the point may hold too."""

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
        vars(self).pop("branches", None)
        for branch in self.branches:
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
    - ``point`` -- its coordinates, which are rational or algebraic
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
    """
    model = interpret(curve, Options.of(variables, **reading)).curve
    if isinstance(point, str) or not (hasattr(point, "__iter__") or hasattr(point, "__getitem__")):
        raise BadType(f"the point must be a tuple of numbers, such as (0, 0), not {point!r}")
    coordinates = tuple(point)
    if len(coordinates) != len(model.names):
        raise BadValue(
            f"the point has {len(coordinates)} coordinates, but the curve has {len(model.names)}"
        )
    if isinstance(model, Template) and model.is_algebraic:
        centre: _Centre = _GenericCentre(
            model, [read_value(c, "the coordinates of a point", letters=True) for c in coordinates]
        )
    else:
        model = require_algebraic(model, "local_branches")
        centre = _Centre(
            model, *read_point(coordinates, require_numbers(model.base, "local_branches"))
        )
    branches = centre.branches
    if not branches:
        raise BadValue(f"the point {coordinates} is not on the curve")
    kept = (branch for branch in branches if not real or branch.is_real())
    ordered = sorted(kept, key=lambda branch: (not branch._is_plainly_real, branch.multiplicity()))
    return conditional(ordered, centre.relations()) if centre.constants else tuple(ordered)


class LocalBranch(Branch, tag="local branch"):
    r"""
    A branch of a curve through a point, over the complex numbers.

    They are made by :func:`local_branches`.

    EXAMPLES::

        sage: from sage_gasym import local_branches
        sage: (b,) = local_branches("(y^2 - x^3)^2 - 4*x^5*y - x^7", (0, 0)); b
        Branch (t^4 + O(t^8), t^6 + t^7 + O(t^8))
        sage: TestSuite(b).run()
    """

    def __init__(self, centre: _Centre, place: Place, embedding: Embedding) -> None:
        super().__init__(centre.curve, place, embedding)
        self._centre, self._name = centre, display.unused("tsuv", centre.constants)

    def _stored(self) -> Data:
        return self._centre, self._label

    @classmethod
    def _restored(cls, data: Data) -> LocalBranch:
        return next(branch for branch in data[0].branches if branch._has_label(data[1]))

    def _siblings(self) -> Sequence[Branch]:
        return self._centre.branches

    def _into_residue_field(self, number: Gen) -> Gen:
        return super()._into_residue_field(
            self._centre.curve.base.field.transport(number, self._centre.image)
        )

    @cached_property
    def _dominant(self) -> tuple[int, int]:
        """The least order of a coordinate, less its value at the point, and the first that has it."""
        prec = 2
        while not (
            orders := [
                (j, k) for k, terms in enumerate(self._place.terms(prec)) for j in terms if j
            ]
        ):
            prec *= 2
        return min(orders)

    def _terms_in_dominant(self, prec: int) -> Sequence[Terms]:
        """Return the terms in the parameter of which the dominant coordinate is a monomial."""
        m, k = self._dominant
        working = max(prec, m + 1)
        centre = [self._place.residue.lift(c) for c in self._centre.point]
        series: Sequence[Gen] = [
            s - c for s, c in zip(self._place.series(working), centre, strict=True)
        ]
        if len(to_terms(series[k], working)) > 1:
            series = reparametrize(series, k)
        return [to_terms(s + c, prec) for s, c in zip(series, centre, strict=True)]

    def _leading_terms(self, depth: int) -> Sequence[Terms]:
        return self._terms_in_dominant(depth * self._dominant[0] + 1)

    @cached_property
    def _scale(self) -> Gen:
        """The factor of the parameter that gives small numbers, and real ones on a real branch."""
        if self._keeps_its_parameter:
            return ONE
        terms = self._leading_terms(self._primitive_depth())
        jet = Jet(self._embedding.field, [{j: c for j, c in part.items() if j} for part in terms])
        return tidy_scale(jet, self._embedding, self._dominant[1])

    @cached_property
    def _is_plainly_real(self) -> bool:
        with suppress(Undecided):  # Realness may depend on the constants.
            return self._is_real
        return False

    @cached_property
    def _keeps_its_parameter(self) -> bool:
        """A parametrization keeps its own parameter, unless that hides that the branch is real."""
        return isinstance(self._curve, RationalCurve) and (
            self._embedding.is_real or not self._is_plainly_real
        )

    def _terms(self, prec: int) -> list[Terms]:
        # Reverting a long series is slow, and any primitive parameter will do if it is real.
        is_fine = self._keeps_its_parameter or self._embedding.is_real or not self._is_plainly_real
        terms = self._place.terms(prec) if is_fine else self._terms_in_dominant(prec)
        return [{j: c * self._scale**j for j, c in part.items()} for part in terms]

    def _text(self) -> display.Text:
        # Enough terms to show that the series is primitive, and to tell it from the others.
        prec = max(self._characteristic()[-1], self._label[0] * self._dominant[0], 3) + 1
        write, error = (
            partial(self._embedding.written, taken=self._curve.names),
            display.power(self._name, prec),
        )
        big_o = [display.Summand(False, (display.Text(f"O({error.plain})", f"O({error.tex})"),))]
        return display.tuple_of(
            display.polynomial(
                [
                    *((write(c), display.monomial(self._name, j)) for j, c in part.items()),
                    (big_o, []),
                ]
            )
            for part in self._terms(prec)
        )

    def _repr_(self) -> str:
        return f"Branch {self._text().plain}"

    def _latex_(self) -> str:
        return self._text().tex

    def point(self) -> tuple[Number, ...]:
        r"""
        Return the point through which the branch passes.

        EXAMPLES::

            sage: from sage_gasym import local_branches
            sage: local_branches("x*y = 1", (0.5, 2))[0].point()
            (1/2, 2)
        """
        return tuple(map(self._centre.base.exact, self._centre.point))

    def parametrization(self, prec: int) -> tuple[Series, ...]:
        r"""
        Return a primitive parametrization by power series to `O(t^{prec})`, at `t = 0`.

        The coefficients are real if the branch is.

        EXAMPLES::

            sage: from sage_gasym import local_branches
            sage: local_branches("x^2 + y^2 = 1", (1, 0))[0].parametrization(5)
            (1 - 1/2*t^2 - 1/8*t^4 + O(t^5), t + O(t^5))
        """
        prec = as_precision(prec, "prec", 0)
        terms = [{j: c for j, c in part.items() if j < prec} for part in self._terms(max(prec, 1))]
        return leaves.power_series(leaves.exact_terms(terms, self._embedding), prec, self._name)

    def conditions(self) -> tuple[Expr, ...]:
        r"""
        Return the conditions on the constants under which this branch and its series hold.

        EXAMPLES::

            sage: from sage_gasym import local_branches
            sage: local_branches("x^3 + y^3 = 3axy", (0, 0))[0].conditions()
            (a != 0,)
        """
        return tuple(relation.symbolic() for relation in self._centre.relations())

    def multiplicity(self) -> int:
        r"""
        Return the multiplicity of the branch; those of all branches add up to that of the point.

        EXAMPLES::

            sage: from sage_gasym import local_branches
            sage: [b.multiplicity() for b in local_branches("x*(y^2 - x^3)", (0, 0))]
            [1, 2]
        """
        return ZZ(self._dominant[0])

    def is_real(self) -> bool:
        r"""
        Return whether the branch has real points on either side of the point.

        EXAMPLES::

            sage: from sage_gasym import local_branches
            sage: [b.is_real() for b in local_branches("x^3 + x*y^2 + y^4", (0, 0))]
            [True, False, False]
        """
        return self._is_real

    def tangent(self) -> Vector:
        r"""
        Return the direction of the tangent, as a vector whose first non-zero entry is 1.

        EXAMPLES::

            sage: from sage_gasym import local_branches
            sage: sorted(b.tangent() for b in local_branches("y^2 = x^3 + x^2", (0, 0)))
            [(1, -1), (1, 1)]
        """
        m, k = self._dominant
        terms = self._place.terms(m + 1)
        numbers = [self._embedding.exact(part.get(m, ZERO) / terms[k][m]) for part in terms]
        return vector(common_ring(numbers), numbers)

    def _characteristic(self) -> list[int]:
        result = [self._dominant[0]]
        for j in sorted(j for part in self._leading_terms(self._primitive_depth()) for j in part):
            if j % gcd(*result):
                result.append(j)
        return result

    def characteristic_exponents(self) -> tuple[int, ...]:
        r"""
        Return the Puiseux characteristic `(\beta_0; \beta_1, \dots)` of a plane branch.

        With `x = t^{\beta_0}` transversal, `\beta_i` is the first exponent of `y` that the greatest
        common divisor of the earlier ones does not divide.

        EXAMPLES::

            sage: from sage_gasym import local_branches
            sage: local_branches("(t^4, t^6 + t^7)", (0, 0))[0].characteristic_exponents()
            (4, 6, 7)
        """
        if len(self._curve.names) != 2:
            raise BadValue("characteristic exponents are defined for plane branches only")
        return tuple(map(ZZ, self._characteristic()))

    def pade(self, m: int, n: int) -> ParametricCurve:
        r"""
        Return a rational curve that follows :meth:`parametrization`.

        Each coordinate is the Padé approximant with a numerator of degree at most `m` and a
        denominator of degree at most `n`, and agrees with the series to `O(t^{m+n+1})`.
        Where no such function exists, it is the one of that type that agrees furthest: to
        `O(t^{m+n+1-d})` or better, where both its degrees fall short by at least `d`.

        EXAMPLES::

            sage: from sage_gasym import local_branches
            sage: local_branches("x^2 + y^2 = 1", (0, 1))[0].pade(2, 2)
            Parametric curve (t, (3*t^2 - 4)/(t^2 - 4))
        """
        if self._centre.constants:
            raise needs_values("a Padé approximant", self._centre.constants)
        require_numbers(self._embedding, "a Padé approximant")
        m, n = as_precision(m, "m", 0), as_precision(n, "n", 0)
        if m < self._dominant[0] and (n < self._dominant[0] or not any(self._centre.point)):
            raise BadValue(
                f"this approximant is a point; take m >= {self._dominant[0]}, the multiplicity"
            )
        fractions = [pade_approximant(terms, m, n) for terms in self._terms(m + n + 1)]
        return ParametricCurve._restored(
            RationalCurve(self._curve.names, self._embedding, fractions, "t")
        )
