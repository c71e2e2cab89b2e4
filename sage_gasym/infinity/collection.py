"""All the asymptotes of a curve."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import overload

from ..aliases import Data, Matrix, Polynomial, Value, Variety
from ..coefficients import display
from ..curves.curve import AlgebraicCurve
from ..curves.implicit import for_user
from ..curves.space import SpaceCurve
from ..refusals import BadValue
from ..storage import Result
from .asymptote import GAsymptote, affine_curve, distinct, reading_order
from .ends import BranchEnd, ends
from .family import AsymptoteFamily, families_of
from .infinity_branch import InfinityBranch, branches_of
from .survey import Survey


class SpaceCurveAsymptotes(Result, tag="asymptotes"):
    r"""
    The distinct asymptotes of a curve in any dimension, as an immutable sequence.

    Real ones come first, by degree. Two sequences are equal when they hold the same curves.
    They are made by :func:`asymptotes`.

    EXAMPLES::

        sage: from sage_gasym import asymptotes
        sage: A = asymptotes("x^3 + y^3 = 3*x*y"); A
        3 asymptotes:
          y = -x - 1
          y = (1/2 - 1/2*sqrt(3)*I)*x + 1/2 + 1/2*sqrt(3)*I
          y = (1/2 + 1/2*sqrt(3)*I)*x + 1/2 - 1/2*sqrt(3)*I
        sage: A == asymptotes("(3*s/(1 + s^3), 3*s^2/(1 + s^3))")
        True
        sage: TestSuite(A).run()
    """

    def __init__(self, survey: Survey, real: bool = False, lines: bool = False) -> None:
        self._survey, self._real, self._lines = survey, real, lines

    def _stored(self) -> Data:
        return self._survey, self._real, self._lines

    @classmethod
    def _restored(cls, data: Data) -> SpaceCurveAsymptotes:
        return cls(*data)

    @cached_property
    def _families(self) -> list[AsymptoteFamily]:
        return [f for f in families_of(self._survey) if not self._lines or f.degree() == 1]

    def _branches(self, real: bool) -> list[InfinityBranch]:
        return [b for b in branches_of(self._survey, real) if not self._lines or b.degree() == 1]

    @cached_property
    def _members(self) -> tuple[GAsymptote, ...]:
        if self._real:
            return tuple(distinct(branch.asymptote() for branch in self._branches(real=True)))
        members = [member for family in self._families for member in family._class.members]
        return tuple(GAsymptote(self._survey, m) for m in sorted(members, key=reading_order))

    def __len__(self) -> int:
        return len(self._members) if self._real else sum(map(len, self._families))

    @overload
    def __getitem__(self, index: int) -> GAsymptote: ...

    @overload
    def __getitem__(self, index: slice) -> tuple[GAsymptote, ...]: ...

    def __getitem__(self, index: int | slice) -> GAsymptote | tuple[GAsymptote, ...]:
        return self._members[index]

    def __iter__(self) -> Iterator[GAsymptote]:
        return iter(self._members)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SpaceCurveAsymptotes) or len(self) != len(other):
            return False
        return all(a == b or a in other for a, b in zip(self, other, strict=True))

    def __hash__(self) -> int:
        return len(self)

    def _heading(self) -> str:
        noun = "real " * self._real + "linear " * self._lines + "asymptote" + "s" * (len(self) != 1)
        return (
            f"{len(self)} {noun}:"
            if len(self)
            else f"No {noun}" + " found" * (not self.is_complete())
        )

    def _rows(self) -> list[display.Text]:
        rows = [asymptote._text for asymptote in self]
        if self._real or isinstance(self._survey.curve, AlgebraicCurve):
            return rows
        # Outside its real domain a function is complex, which a reader of the list cannot see.
        note, real = "(no real point approaches it)", self.real()
        return [
            row
            if not asymptote.is_real() or asymptote in real
            else display.Text(f"{row.plain}  {note}", rf"{row.tex} \quad\text{{{note}}}")
            for row, asymptote in zip(rows, self, strict=True)
        ]

    def _repr_(self) -> str:
        notes = self._survey.findings.notes(self._survey.curve)
        return "\n".join([self._heading(), *("  " + row.plain for row in self._rows()), *notes])

    def _latex_(self) -> str:
        notes = self._survey.findings.notes(self._survey.curve)
        rows = [display.prose(self._heading()), *(r"\quad " + row.tex for row in self._rows())]
        rows += map(display.prose, notes)
        return r"\begin{array}{l} " + r" \\ ".join(rows) + r" \end{array}"

    def index(self, asymptote: GAsymptote) -> int:
        r"""
        Return the position of an asymptote.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("x*y = 1").index(asymptotes("log(x)")[0])
            1
        """
        return self._members.index(asymptote)

    def count(self, asymptote: GAsymptote) -> int:
        r"""
        Return 1 if the asymptote is among these, else 0.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("x*y = 1").count(asymptotes("y = x")[0])
            0
        """
        return self._members.count(asymptote)

    def real(self) -> SpaceCurveAsymptotes:
        r"""
        Return the asymptotes that real points of the curve approach.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("x^2*y^2 = 1").real()
            2 real asymptotes:
              y = 0
              x = 0
            sage: asymptotes("x^2*y^2 = -1").real()
            No real asymptotes
        """
        return SpaceCurveAsymptotes(self._survey, True, self._lines)

    def lines(self) -> SpaceCurveAsymptotes:
        r"""
        Return the asymptotes of degree 1.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("y = x^2 + 1/x").lines()
            1 linear asymptote:
              x = 0
        """
        return SpaceCurveAsymptotes(self._survey, self._real, True)

    def branches(self) -> tuple[InfinityBranch, ...]:
        r"""
        Return the branches of these asymptotes; after :meth:`real`, the real branches.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: len(asymptotes("x^2*y^2 = 1").branches())
            4
        """
        return tuple(self._branches(self._real))

    def ends(self) -> tuple[BranchEnd, ...]:
        r"""
        Return the ends of the real branches, with their directions and sides.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("exp(x)").ends()
            (End towards (-1, 0), above y = 0,)
        """
        return tuple(end for branch in self._branches(real=True) for end in ends(branch))

    def families(self) -> tuple[AsymptoteFamily, ...]:
        r"""
        Return the classes of conjugate asymptotes, found without isolating a root.

        After :meth:`real`, these are the whole classes that have a member in the sequence.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: [len(family) for family in asymptotes("x^101 + y^101 = 1").families()]
            [1, 100]
        """
        if not self._real:
            return tuple(self._families)
        return tuple(f for f in self._families if any(a._member in f._class.members for a in self))

    def _space_curve(self) -> SpaceCurve:
        if not isinstance(self._survey.curve, SpaceCurve):
            raise BadValue("only an implicit curve in three or more dimensions is projected")
        return self._survey.curve

    def projection(self) -> tuple[Variety, Matrix]:
        r"""
        Return the plane curve to which an implicit space curve was projected, and the linear map.

        OUTPUT: an affine plane curve and an invertible integer matrix `M`. For a point `p` of the
        space curve, the first two entries of `Mp` lie on the plane curve, and
        :meth:`lift_function` gives the others. A new coordinate that is one of the user's keeps
        its name.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: plane, M = asymptotes("x*z = 1, z = y^2").projection()
            sage: plane, M.is_one()
            (Affine Plane Curve over Rational Field defined by x*y^2 - 1, True)
        """
        curve = self._space_curve()
        plane = curve.plane
        equations = for_user(plane.base, [plane.space.monic(plane.polynomial)], curve.plane_names())
        return affine_curve(equations), curve.projection.matrix.__copy__()

    def lift_function(self) -> Polynomial:
        r"""
        Return the rational function on the plane curve that undoes :meth:`projection`.

        In more than three dimensions it is a tuple of functions.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("x*z = 1, z = y^2").lift_function()
            y^2
        """
        curve = self._space_curve()
        polynomials = [curve.projection.denominator, *curve.projection.numerators]
        denominator, *numerators = for_user(
            curve.base, map(curve.plane.space.terms, polynomials), curve.plane_names()
        )
        functions = tuple(numerator / denominator for numerator in numerators)
        return functions if len(functions) > 1 else functions[0]

    def is_complete(self) -> bool:
        r"""
        Return whether every end of the curve was examined and decided.

        This always holds for an algebraic curve.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("log(x)").is_complete(), asymptotes("tan(x)").is_complete()
            (True, False)
        """
        return self._survey.findings.is_complete()

    def unresolved(self) -> tuple[tuple[Value, str], ...]:
        r"""
        Return the values of the parameter that were not decided, each with the reason.

        The value is ``None`` where the poles of some part of the formula could not be found.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("gamma(x)").unresolved()
            ((-Infinity, 'poles or zeros of an oscillating term accumulate there'),)
        """
        return tuple(self._survey.findings.unresolved)

    def ends_without_asymptote(self) -> tuple[Value, ...]:
        r"""
        Return the values of the parameter where the curve is unbounded and has no asymptote.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("exp(x)").ends_without_asymptote()
            (+Infinity,)
        """
        return tuple(self._survey.findings.without_asymptote())

    def _test_distinct(self, **options: object) -> None:
        """Check that no asymptote is listed twice."""
        self._tester(**options).assertEqual(len(distinct(self)), len(self))

    def _test_branches(self, **options: object) -> None:
        """Check that these are the asymptotes of the branches."""
        self._tester(**options).assertEqual({b.asymptote() for b in self.branches()}, set(self))


Sequence.register(SpaceCurveAsymptotes)
