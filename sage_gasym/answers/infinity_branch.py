"""The branches of a curve at infinity."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.structure.element import Expression
from sage.symbolic.ring import SR

from ..base.aliases import Data, Expr, Series, Value, Variety
from ..base.limits import as_integer, as_precision
from ..base.refusals import BadType, BadValue
from ..base.storage import method_of
from ..coefficients import display
from ..coefficients.interface import Embedding
from ..coefficients.symbolic.letters import shown
from ..curves.branch import Branch
from ..infinity.conjugacy import are_proved_equal
from ..infinity.survey import Survey
from ..infinity.truncation import Truncation
from ..places import leaves
from ..places.jets import EmbeddedJet
from ..places.place import Terms
from ..reading.interpretation import check_same_space
from .asymptote import GAsymptote, projective_point, reading_order


def branches_of(survey: Survey, real: bool = False, single: bool = False) -> list[InfinityBranch]:
    """Return the branches of a curve in the order of their asymptotes; or the real or single ones."""
    branches = [
        InfinityBranch(survey, truncation, embedding)
        for truncation in (survey.single if single else survey.truncations)
        for embedding in truncation.embeddings
    ]
    if real:
        branches = [branch for branch in branches if branch.is_real()]
    return sorted(branches, key=lambda branch: reading_order(branch.asymptote()._member))


class InfinityBranch(Branch, tag="infinity branch"):
    r"""
    A branch of a curve at infinity, over the complex numbers.

    They are made by :func:`infinity_branches`. Two are equal when they are the same branch of a
    curve that was given in the same way; :meth:`converges_to` compares any two.

    EXAMPLES::

        sage: from sage_gasym import infinity_branches
        sage: (b,) = infinity_branches("y^2 = x^3 + x"); b
        Branch at (0 : 1 : 0) with asymptote y^2 = x^3
        sage: b.series(2)
        (w^-1 + O(w^2), w^(-3/2) + 1/2*w^(1/2) + O(w^2))
        sage: TestSuite(b).run()
    """

    def __init__(self, survey: Survey, truncation: Truncation, embedding: Embedding) -> None:
        super().__init__(survey.curve, truncation.place, embedding)
        self._survey, self._truncation = survey, truncation

    def _leading_terms(self, depth: int) -> Sequence[Terms]:
        k = self._truncation.fastest
        return self._place.terms_in(k, (depth - 1) * self._place.pole_orders[k] + 1)

    def _siblings(self) -> Sequence[Branch]:
        return branches_of(self._survey)

    def _stored(self) -> Data:
        survey = self._survey
        return survey, self._label if survey.is_algebraic else survey.plain_end(self._truncation)

    @classmethod
    def _restored(cls, data: Data) -> InfinityBranch:
        survey, which = data
        if survey.is_algebraic:
            return next(branch for branch in branches_of(survey) if branch._has_label(which))
        truncation = survey.end_of(which)
        return cls(survey, truncation, truncation.place.residue.base)

    @cached_property
    def _perfect(self) -> EmbeddedJet:
        return EmbeddedJet(self._truncation.perfect, self._embedding)

    def _repr_(self) -> str:
        return f"Branch at {self.point_at_infinity()} with asymptote {self.asymptote()}"

    def _latex_(self) -> str:
        point, asymptote = self.point_at_infinity()._latex_(), self.asymptote()._latex_()
        return rf"\text{{Branch at }} {point} \text{{ with asymptote }} {asymptote}"

    def _index(self, coordinate: Any) -> int:
        if coordinate is None:
            return self._truncation.coordinate
        names, orders = self._curve.names, self._place.pole_orders
        k = (
            names.index(str(coordinate))
            if str(coordinate) in names
            else as_integer(coordinate, "coordinate")
        )
        if not 0 <= k < len(names) or not orders[k]:
            choices = [i for i, order in enumerate(orders) if order]
            raise BadValue(
                f"coordinate {k} does not tend to infinity on this branch; choose one of {choices}"
            )
        return k

    def _terms_below(self, prec: int, k: int) -> tuple[list[Terms], Terms]:
        """Return the terms above a power of ``1/z`` for coordinate ``k``, and that coordinate itself."""
        stop = prec * self._place.pole_orders[k]
        self._place.check_remainder(k, stop)
        terms = self._place.terms_in(k, max(stop, 1), self._truncation.method)
        return [{j: a for j, a in part.items() if j < stop} for part in terms], terms[k]

    def _leaves(self, prec: Any, coordinate: Any, first_only: bool) -> list[tuple[Series, ...]]:
        k = self._index(coordinate)
        prec, n = as_precision(prec, "prec", -1000), self._place.pole_orders[k]
        terms, own = self._terms_below(prec, k)
        c, w = own[-n], display.unused("wvuq", self._survey.constants)
        return [
            leaves.puiseux_series(leaves.leaf(terms, self._embedding, c, n, turn), n, prec, w)
            for turn in range(1 if first_only else n)
        ]

    def series(self, prec: int, coordinate: int | None = None) -> tuple[Series, ...]:
        r"""
        Return the coordinates as Puiseux series in `w = 1/z`, correct to `O(w^{prec})`.

        INPUT:

        - ``prec`` -- integer
        - ``coordinate`` -- the index of `z`, which must tend to infinity (default: :meth:`coordinate`)

        OUTPUT: a tuple of series; it is the first of the :meth:`leaves`

        A curve that is not algebraic may have no such series past some term, as
        `y = x + \log(x)/x`; a ``ValueError`` then says so.

        EXAMPLES::

            sage: from sage_gasym import infinity_branches
            sage: b = infinity_branches("y = x + 1/x")[0]
            sage: b.series(4)
            (w^-1 + O(w^4), w^-1 + w + O(w^4))
            sage: b.series(4, coordinate=1)
            (w^-1 - w - w^3 + O(w^4), w^-1 + O(w^4))
        """
        return self._leaves(prec, coordinate, first_only=True)[0]

    def expansion(self, prec: int, coordinate: int | None = None) -> tuple[Expr, ...]:
        r"""
        Return the terms of :meth:`series` as symbolic equations in the coordinates of the curve.

        Each other coordinate is written in powers of `z`, without those that are `O(z^{-prec})`.
        Where the real points have `z < 0`, roots are taken of `-z`. Like :meth:`series`, this is one
        leaf; the others belong to the other roots.

        EXAMPLES::

            sage: from sage_gasym import infinity_branches
            sage: infinity_branches("w^2 = k^2 + 4", variables="k,w")[1].expansion(4)
            (w == k + 2/k - 2/k^3,)
            sage: infinity_branches("y^2 = 1 - x")[0].expansion(1)
            (y == -sqrt(-x) - 1/2/sqrt(-x),)
        """
        k = self._index(coordinate)
        terms, own = self._terms_below(as_precision(prec, "prec", -1000), k)
        terms[k] = own
        return leaves.solved_for(terms, self._embedding, k, [*map(SR.symbol, self._curve.names)])

    def leaves(self, prec: int, coordinate: int | None = None) -> list[tuple[Series, ...]]:
        r"""
        Return all conjugates of :meth:`series`, one for each root of `w`.

        EXAMPLES::

            sage: from sage_gasym import infinity_branches
            sage: infinity_branches("y^2 = x")[0].leaves(1)
            [(w^-1 + O(w), w^(-1/2) + O(w)), (w^-1 + O(w), -w^(-1/2) + O(w))]
        """
        return self._leaves(prec, coordinate, first_only=False)

    def conditions(self) -> tuple[Expr, ...]:
        r"""
        Return the conditions on the constants under which this branch and its series hold.

        EXAMPLES::

            sage: from sage_gasym import infinity_branches
            sage: b = infinity_branches("y^2 = a*x^2 + 1")[0]
            sage: b.conditions()
            (a != 0,)
            sage: b.series(2)[1]
            -sqrt(a)*w^-1 - 1/2/sqrt(a)*w + O(w^2)
        """
        return tuple(relation.symbolic() for relation in self._survey.branch_relations())

    def coordinate(self) -> int:
        r"""
        Return the index of the first coordinate in which the truncated series is a perfect curve.

        EXAMPLES::

            sage: from sage_gasym import infinity_branches
            sage: [infinity_branches(p)[0].coordinate() for p in ("(s, s^2)", "(s^2, s^4 + s)")]
            [0, 1]
        """
        return ZZ(self._truncation.coordinate)

    def ramification_index(self, coordinate: int | None = None) -> int:
        r"""
        Return the number of :meth:`leaves`.

        EXAMPLES::

            sage: from sage_gasym import infinity_branches
            sage: infinity_branches("y^2 = x^3")[0].ramification_index()
            2
        """
        return self.pole_orders()[self._index(coordinate)]

    def pole_orders(self) -> tuple[int, ...]:
        r"""
        Return the order of the pole of each coordinate in a local parameter; 0 if it stays finite.

        EXAMPLES::

            sage: from sage_gasym import infinity_branches
            sage: [b.pole_orders() for b in infinity_branches("x^2*y = 1")]
            [(1, 0), (0, 2)]
        """
        return tuple(map(ZZ, self._place.pole_orders))

    def degree(self) -> int:
        r"""
        Return the degree of the asymptote.

        EXAMPLES::

            sage: from sage_gasym import infinity_branches
            sage: infinity_branches("(s^2, s^4 + s)")[0].degree()
            2
        """
        return ZZ(self._truncation.degree)

    def point_at_infinity(self) -> Variety:
        r"""
        Return the projective point that the branch tends to.

        EXAMPLES::

            sage: from sage_gasym import infinity_branches
            sage: infinity_branches("y = 2*x + 1/x")[0].point_at_infinity()
            (1/2 : 1 : 0)
        """
        return projective_point(EmbeddedJet(self._truncation.direction, self._embedding))

    def is_real(self) -> bool:
        r"""
        Return whether real points of the curve run to infinity along this branch.

        EXAMPLES::

            sage: from sage_gasym import infinity_branches
            sage: [b.is_real() for b in infinity_branches("x^2*y^2 = -1")]
            [False, False, False, False]
        """
        return bool(self._signs())

    def _signs(self) -> Sequence[int]:
        """Return the signs of a real local parameter for which the branch is real."""
        if self._place.real_signs is not None:
            return self._place.real_signs
        return (1, -1) if self._is_real else ()

    @cached_property
    def _asymptote(self) -> GAsymptote:
        return GAsymptote(self._survey, EmbeddedJet(self._truncation.asymptote, self._embedding))

    def asymptote(self) -> GAsymptote:
        r"""
        Return the asymptote of this branch.

        EXAMPLES::

            sage: from sage_gasym import infinity_branches
            sage: infinity_branches("(s^2, s^4 + s)")[0].asymptote()
            y = x^2
        """
        return self._asymptote

    def converges_to(self, other: InfinityBranch) -> bool:
        r"""
        Decide whether the distance to another branch tends to zero.

        EXAMPLES::

            sage: from sage_gasym import infinity_branches
            sage: a, b, c = (infinity_branches(f)[0] for f in ("x^2", "x^2 + 3", "x^2 + x"))
            sage: a.converges_to(b), a.converges_to(c)
            (True, False)
        """
        if not isinstance(other, InfinityBranch):
            raise BadType("converges_to takes a branch; to compare two curves, use approaches")
        check_same_space(self._curve, other._curve)
        return self._perfect == other._perfect

    def parameter(self) -> Value:
        r"""
        Return the value of the parameter at which the branch is reached.

        If an improper parametrization reaches it several times, a real value is preferred.

        EXAMPLES::

            sage: from sage_gasym import infinity_branches
            sage: [b.parameter() for b in infinity_branches("(s, 1/(s - 2))")]
            [+Infinity, 2]
        """
        value = self._place.parameter(self._embedding)
        return shown(value) if isinstance(value, Expression) else value


@method_of(GAsymptote)
def branches(self: GAsymptote) -> tuple[InfinityBranch, ...]:
    r"""
    Return the branches of the original curve of which this is the asymptote.

    EXAMPLES::

        sage: from sage_gasym import asymptotes
        sage: len(asymptotes("x^2*y^2 = 1")[0].branches())
        2
    """
    return tuple(b for b in branches_of(self._survey) if are_proved_equal(self, b.asymptote()))


@method_of(GAsymptote)
def _test_approached(self: GAsymptote, **options: object) -> None:
    """Check that this curve converges with the branches that it belongs to."""
    if self._survey.constants:
        return
    (own,) = branches_of(Survey(self._as_curve()))
    tester = self._tester(**options)
    tester.assertTrue(branches(self))
    tester.assertTrue(all(map(own.converges_to, branches(self))))
