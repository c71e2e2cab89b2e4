"""The branches of a curve through a point."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property, partial
from math import gcd
from typing import Any

from sage.modules.free_module_element import vector
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ

from ..base.aliases import Data, Expr, Number, Series, Variety, Vector
from ..base.limits import as_precision
from ..base.refusals import BadValue, Undecided, needs_values
from ..coefficients import display
from ..coefficients.algebraic.embeddings import NumberEmbedding, common_ring, require_numbers
from ..coefficients.equations import Exponents
from ..coefficients.gens import ONE, ZERO, Gen
from ..coefficients.interface import Embedding
from ..curves.branch import Branch
from ..curves.charts import terms_in_chart
from ..curves.curve import AlgebraicCurve
from ..curves.implicitization import equations_over_base
from ..curves.rational import RationalCurve
from ..places import leaves
from ..places.jets import Jet
from ..places.place import Place, Terms
from ..places.scaling import tidy_scale
from ..places.series import reparametrize, to_terms
from ..reading.interpretation import check_same_space
from ..reading.options import Options
from ..reading.parametric import ParametricCurve
from .centres import Centre
from .invariants import (
    multiplicity_of,
    order_of,
    plane_semigroup,
    space_semigroup,
    truncated_equation,
)
from .pade import pade_approximant
from .polynomials import read_in_coordinates


def _all_branches(centre: Centre) -> list[LocalBranch]:
    return [LocalBranch(centre, p, e) for p in centre.places for e in p.residue.embeddings]


def branches_at(centre: Centre) -> list[LocalBranch]:
    """Return the branches at a point, real ones first."""
    return sorted(_all_branches(centre), key=lambda b: (not b._is_plainly_real, b.multiplicity()))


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

    def __init__(self, centre: Centre, place: Place, embedding: Embedding) -> None:
        super().__init__(centre.curve, place, embedding)
        self._centre, self._name = centre, display.unused("tsuv", centre.constants)

    def _stored(self) -> Data:
        return self._centre, self._label

    @classmethod
    def _restored(cls, data: Data) -> LocalBranch:
        return next(branch for branch in _all_branches(data[0]) if branch._has_label(data[1]))

    def _siblings(self) -> Sequence[Branch]:
        return _all_branches(self._centre)

    def _into_residue_field(self, number: Gen) -> Gen:
        return self._centre.lift(number, self._place)

    @cached_property
    def _dominant(self) -> tuple[int, int]:
        """The least order of a coordinate, less its value at the point, and the first that has it."""
        return multiplicity_of(self._place)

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

    def _last_first_term(self, prec: int) -> int:
        """Return the greatest order of a coordinate. By Bézout, one that is not 0 has at most the degree."""
        assert isinstance(self._curve, AlgebraicCurve)
        while not all(terms := self._place.terms(prec)) and prec <= self._curve.degree:
            prec *= 2
        return max(min(part, default=0) for part in terms)

    @property
    def _text(self) -> display.Text:
        # Enough terms to show that the series is primitive, and to tell it from the others.
        prec = max(self._characteristic()[-1], self._label[0] * self._dominant[0], 3) + 1
        prec = max(prec, self._last_first_term(prec) + 1)
        write, error = (
            partial(self._embedding.written, taken=self._curve.names),
            display.power(self._name, prec),
        )
        big_o = [display.Summand(False, (display.Text(f"O({error.plain})", f"O({error.tex})"),))]
        series = display.tuple_of(
            display.polynomial(
                [
                    *((write(c), display.monomial(self._name, j)) for j, c in part.items()),
                    (big_o, []),
                ]
            )
            for part in self._terms(prec)
        )
        if self._centre.chart is None:
            return series
        chart = (display.formula(c, self._curve.names) for c in self._centre.coordinates())
        return display.equation(display.tuple_of(chart), series)

    def _repr_(self) -> str:
        return f"Branch {self._text.plain}"

    def point(self) -> tuple[Number, ...] | Variety:
        r"""
        Return the point through which the branch passes; at infinity, a projective one.

        EXAMPLES::

            sage: from sage_gasym import local_branches
            sage: local_branches("x*y = 1", (0.5, 2))[0].point()
            (1/2, 2)
        """
        if self._centre.chart is not None:
            return self._centre.projective_point()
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

    def expansion(self, prec: int) -> tuple[Expr, ...]:
        r"""
        Return the branch as symbolic equations in the coordinates of the curve.

        Let `x` be the first coordinate of least order, with the value `x_0` at the point. Each other
        is written in powers of `x - x_0`, without those that are `O((x - x_0)^{prec})`. Where the real
        points have `x < x_0`, roots are taken of `x_0 - x`.

        EXAMPLES::

            sage: from sage_gasym import local_branches
            sage: local_branches("x^2 + y^2 = 1", (0, 1))[0].expansion(5)
            (y == -1/8*x^4 - 1/2*x^2 + 1,)
            sage: local_branches("v^2 = u^3 + u^4", (0, 0))[0].expansion(3)
            (v == 1/2*u^(5/2) + u^(3/2),)
        """
        m, k = self._dominant
        stop = as_precision(prec, "prec", 0) * m
        terms = self._terms_in_dominant(max(stop, m + 1))
        kept = [
            {j: c for j, c in part.items() if j < stop or i == k} for i, part in enumerate(terms)
        ]
        return leaves.solved_for(kept, self._embedding, k, self._centre.coordinates())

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

    def semigroup(self) -> tuple[int, ...]:
        r"""
        Return the least generators of the semigroup of the orders that polynomials have on the branch.

        EXAMPLES::

            sage: from sage_gasym import local_branches
            sage: local_branches("(t^4, t^6 + t^7)", (0, 0))[0].semigroup()
            (4, 6, 13)
            sage: local_branches("(t^3, t^4, t^5)", (0, 0, 0))[0].semigroup()
            (3, 4, 5)
        """
        if len(self._curve.names) == 2:
            return tuple(map(ZZ, plane_semigroup(self._characteristic())))
        self._numbers("the semigroup of a branch in space")
        return tuple(map(ZZ, space_semigroup(self._place)))

    def _gaps(self) -> int:
        """Return the number of positive integers that are not in the semigroup of a plane branch."""
        generators = self.semigroup()
        ratios = (
            gcd(*generators[:i]) // gcd(*generators[: i + 1]) for i in range(1, len(generators))
        )
        conductor = sum((n - 1) * g for n, g in zip(ratios, generators[1:], strict=True))
        return (conductor - generators[0] + 1) // 2

    def _numbers(self, purpose: str) -> NumberEmbedding:
        if self._centre.constants:
            raise needs_values(purpose, self._centre.constants)
        return require_numbers(self._embedding, purpose)

    def _order_of(
        self, equation: Mapping[Exponents, Gen], numbers: NumberEmbedding, most: int
    ) -> int | None:
        """Return the order on this branch of a polynomial over another field; ``None`` above ``most``."""
        own = self._numbers("an intersection multiplicity")
        _, ours, theirs = own.joined(numbers)

        def series(prec: int) -> list[Gen]:
            return [own.field.transport(s, ours) for s in self._place.series(prec)]

        moved = {e: numbers.field.transport(c, theirs) for e, c in equation.items()}
        return order_of(moved, series, most)

    def _meets_branch(self, other: LocalBranch) -> int | None:
        """Replace the other branch by the equations of ever longer truncations."""
        numbers = other._numbers("an intersection multiplicity")
        ours, theirs = self._centre, other._centre
        if ours.chart != theirs.chart or not ours.base.are_equal(
            ours.point, theirs.base, theirs.point
        ):
            return 0
        assert isinstance(self._curve, AlgebraicCurve) and isinstance(other._curve, AlgebraicCurve)
        bezout, (m, k) = self._curve.degree * other._curve.degree, other._dominant
        depth = other._primitive_depth()
        while True:
            # The truncation changes the equation only in orders from this one on.
            reliable = depth * self._dominant[0]
            equation = truncated_equation(numbers.field, other._terms_in_dominant(depth * m + 1), k)
            order = self._order_of(equation, numbers, reliable)
            if order is not None or reliable >= bezout:
                return order
            depth *= 2

    def intersection_multiplicity(
        self, other: Any, *, variables: Any = None, **reading: Any
    ) -> Any:
        r"""
        Return the intersection multiplicity of a plane branch with another branch, or with a curve.

        It is 0 if the other misses the point, and ``Infinity`` if it holds this branch. A polynomial
        stands for its zeros, and a repeated factor counts once.

        EXAMPLES::

            sage: from sage_gasym import local_branches
            sage: a, b = local_branches("(y - x^2)*(y^2 - x^5)", (0, 0))
            sage: a.intersection_multiplicity(b), b.intersection_multiplicity("y = 0")
            (4, 5)
            sage: a.intersection_multiplicity("(t, t^2)")
            +Infinity
        """
        if len(self._curve.names) != 2:
            raise BadValue("intersection multiplicities are defined for plane branches only")
        self._numbers("an intersection multiplicity")
        if isinstance(other, LocalBranch):
            check_same_space(self._curve, other._curve)
            order = None if self == other else self._meets_branch(other)
        else:
            curve = read_in_coordinates(other, Options.of(variables, **reading), self._curve.names)
            check_same_space(self._curve, curve)
            plane = equations_over_base(curve)
            equation = plane.space.terms(plane.equations[0])
            assert isinstance(self._curve, AlgebraicCurve)
            bezout = self._curve.degree * max(map(sum, equation))
            if self._centre.chart is not None:
                equation = terms_in_chart(equation, self._centre.chart)
            order = self._order_of(equation, plane.numbers, bezout)
        return Infinity if order is None else ZZ(order)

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
        self._numbers("a Padé approximant")
        m, n = as_precision(m, "m", 0), as_precision(n, "n", 0)
        if m < self._dominant[0] and (n < self._dominant[0] or not any(self._centre.point)):
            raise BadValue(
                f"this approximant is a point; take m >= {self._dominant[0]}, the multiplicity"
            )
        fractions = [pade_approximant(terms, m, n) for terms in self._terms(m + n + 1)]
        return ParametricCurve._restored(
            RationalCurve(self._curve.names, self._embedding, fractions, "t")
        )
