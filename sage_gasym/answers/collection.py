"""All the asymptotes of a curve."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, overload

from sage.symbolic.ring import SR

from ..base.aliases import Data, Expr, Matrix, Polynomial, Value, Variety
from ..base.refusals import BadValue
from ..base.storage import Result
from ..coefficients import display
from ..coefficients.gens import symbolic_work
from ..curves.implicit import affine_curve, for_user
from ..curves.space import SpaceCurve
from ..infinity.conjugacy import distinct
from ..infinity.survey import Survey
from ..reading.arguments import read_values
from .asymptote import GAsymptote
from .ends import BranchEnd, ends
from .explanation import Explanation, explanation_of
from .family import AsymptoteFamily
from .infinity_branch import InfinityBranch
from .real_reading import differs_from_real_reading
from .selection import Selection
from .sequence import AsymptoteSequence
from .writing.notes import value_shown
from .writing.report import as_lines, report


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

    def __init__(
        self,
        survey: Survey,
        real: bool = False,
        lines: bool = False,
        is_one_case: bool = False,
        has_other_reading: bool | None = None,
    ) -> None:
        """Unless it is given, find out whether ``real=True`` would say something else."""
        self._survey, self._is_one_case = survey, is_one_case
        self._selection = Selection(survey, real or survey.curve.is_real, lines)
        if has_other_reading is None:
            with symbolic_work():
                has_other_reading = differs_from_real_reading(survey)
        self._has_other_reading = has_other_reading

    def _stored(self) -> Data:
        real, lines = self._selection.real, self._selection.lines
        return self._survey, real, lines, self._is_one_case, self._has_other_reading

    @classmethod
    def _restored(cls, data: Data) -> SpaceCurveAsymptotes:
        return cls(*data)

    @property
    def _members(self) -> tuple[GAsymptote, ...]:
        return self._selection.members

    def __len__(self) -> int:
        return len(self._selection)

    @overload
    def __getitem__(self, index: int) -> GAsymptote: ...

    @overload
    def __getitem__(self, index: slice) -> tuple[GAsymptote, ...]: ...

    def __getitem__(self, index: int | slice) -> GAsymptote | tuple[GAsymptote, ...]:
        return self._members[index]

    def __iter__(self) -> Iterator[GAsymptote]:
        return iter(self._members)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SpaceCurveAsymptotes) and self._selection.has_members_of(
            other._selection
        )

    def __hash__(self) -> int:
        return len(self)

    @cached_property
    def _text(self) -> display.Text:
        with symbolic_work():
            return report(self._selection, not self._is_one_case, self._has_other_reading)

    def _like(self, survey: Survey, is_one_case: bool = False) -> SpaceCurveAsymptotes:
        real, lines = self._selection.real, self._selection.lines
        known = self._has_other_reading if survey is self._survey else None
        return SpaceCurveAsymptotes(survey, real, lines, is_one_case, known)

    def _narrowed(self, real: bool, lines: bool) -> SpaceCurveAsymptotes:
        return SpaceCurveAsymptotes(
            self._survey, real, lines, self._is_one_case, self._has_other_reading
        )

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

        With constants, this is the result of ``real=True``.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("x^2*y^2 = 1").real()
            2 real asymptotes:
              y = 0
              x = 0
            sage: asymptotes("x^2*y^2 = -1").real()
            No real asymptotes
        """
        survey = self._survey.with_real_constants(self._is_one_case)
        if survey is self._survey:
            return self._narrowed(True, self._selection.lines)
        return SpaceCurveAsymptotes(survey, True, self._selection.lines)

    def lines(self) -> SpaceCurveAsymptotes:
        r"""
        Return the asymptotes of degree 1.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("y = x^2 + 1/x").lines()
            1 linear asymptote:
              x = 0
        """
        return self._narrowed(self._selection.real, True)

    def branches(self) -> tuple[InfinityBranch, ...]:
        r"""
        Return the branches of these asymptotes; after :meth:`real`, the real branches.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: len(asymptotes("x^2*y^2 = 1").branches())
            4
        """
        return tuple(self._selection.branches(self._selection.real))

    def ends(self) -> tuple[BranchEnd, ...]:
        r"""
        Return the ends of the real branches, with their directions and sides.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("exp(x)").ends()
            (End towards (-1, 0), above y = 0,)
        """
        return tuple(end for branch in self._selection.branches(real=True) for end in ends(branch))

    def families(self) -> tuple[AsymptoteFamily, ...]:
        r"""
        Return the classes of conjugate asymptotes, found without isolating a root.

        After :meth:`real`, these are the whole classes that have a member in the sequence.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: [len(family) for family in asymptotes("x^101 + y^101 = 1").families()]
            [1, 100]
        """
        families = self._selection.families
        if not self._selection.real:
            return tuple(families)
        return tuple(f for f in families if any(a._member in f._class.members for a in self))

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
        Return whether every end of the curve was decided, and the list holds all the asymptotes.

        This always holds for an algebraic curve, and never where there are :meth:`sequences`.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("log(x)").is_complete(), asymptotes("tan(x)").is_complete()
            (True, False)
        """
        return self._selection.is_complete()

    def unresolved(self) -> tuple[tuple[Value, str], ...]:
        r"""
        Return the values of the parameter that were not decided, each with the reason.

        The value is ``None`` where the poles of some part of the formula could not be found.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("sin(1/x)/x").unresolved()
            ((0, 'the curve is unbounded there, but may keep coming back'),)
        """
        return tuple(
            (value_shown(value), reason.text) for value, reason in self._survey.findings.unresolved
        )

    def ends_without_asymptote(self) -> tuple[Value, ...]:
        r"""
        Return the values of the parameter where the curve is unbounded and has no asymptote.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("exp(x)").ends_without_asymptote()
            (+Infinity,)
        """
        return tuple(map(value_shown, self._survey.findings.without_asymptote()))

    def ends_outside_domain(self) -> tuple[Value, ...]:
        r"""
        Return those of `\infty` and `-\infty` towards which the curve has no real points.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("log(x)").ends_outside_domain()
            (-Infinity,)
        """
        return tuple(value for value, _ in self._survey.findings.outside)

    def sequences(self) -> tuple[AsymptoteSequence, ...]:
        r"""
        Return the infinite families of asymptotes. The list holds their members within the radius.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("x/sin(2*x)", real=True).sequences()
            (x = 1/2*pi*k, for each integer k != 0,)
        """
        return self._selection.sequences

    def constants(self) -> tuple[Expr, ...]:
        r"""
        Return the free constants of the curve, as symbolic variables.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("y = (ax + b)/(cx + d)").constants()
            (a, b, c, d)
        """
        return tuple(map(SR.symbol, self._survey.constants))

    def conditions(self) -> tuple[Expr, ...]:
        r"""
        Return the relations between the constants that must all hold for these to be the asymptotes.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("x^2/a^2 - y^2/b^2 = 1").conditions()
            (a != 0, b != 0)
        """
        return tuple(relation.symbolic() for relation in self._survey.relations)

    def cases(self) -> CaseList:
        r"""
        Return the results for all values of the constants, this one first.

        Wherever the input is a curve, the :meth:`conditions` of at least one hold. The tuple has a
        method ``plot``, which draws them side by side.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: for case in asymptotes("x^2 - a*y^2 = 1", real=True).cases(): print(case)
            2 real asymptotes, if a > 0:
              y = -1/sqrt(a)*x
              y = 1/sqrt(a)*x
            No real asymptotes, if a < 0
            2 real asymptotes, if a = 0:
              x = -1
              x = 1
        """
        return CaseList(self._like(survey, True) for survey in self._survey.all_cases())

    def subs(self, values: Any = None, /, **named: Any) -> SpaceCurveAsymptotes:
        r"""
        Return the result for the curve with values for some or all of its constants.

        They are given by name or in a dictionary, and need not meet the :meth:`conditions`.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("x^2 - a*y^2 + b*y = 1").subs(a=0, b=2)
            1 asymptote:
              y = -1/2*x^2 + 1/2
        """
        given = read_values(values, named, self._survey.constants)
        return self._like(self._survey.with_values(given)) if given else self

    def explain(self) -> Explanation:
        r"""
        Return the derivation: the points at infinity or the domain, and each branch with its series.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("x^3 + y^3 = 3*x*y", real=True).explain()
            The input was read as x^3 + y^3 = 3*x*y.
            The curve x^3 + y^3 - 3*x*y = 0 has degree 3.
            The terms of highest degree are a multiple of (x + y)*(x^2 - x*y + y^2).
            Its linear factors give the points at infinity.
            Branch 1 (real), at the point at infinity (-1 : 1 : 0):
              y = -x - 1 + 1/3*x^(-2) + ...
              Dropping the negative powers of x leaves y = -x - 1.
              The gap closes like x^(-2).
              As x -> +Infinity, y -> -Infinity, and the curve is above the asymptote.
              As x -> -Infinity, y -> +Infinity, and the curve is above the asymptote.
            No real points run along the other 2 branches.
            1 real asymptote:
              y = -x - 1
        """
        return explanation_of(self._selection)

    def _test_values(self, **options: object) -> None:
        """Check the formulas against the curve with values for its constants."""
        survey = self._survey
        if survey.constants and (values := survey.sample()) and survey.findings.is_settled():
            rules = {SR.symbol(name): value for name, value in values.items()}
            known = self.subs(values)._selection
            theirs = known.apart_from_sequences() if known.sequences else known.members
            ours = self._selection.apart_from_sequences() if self.sequences() else self._members
            self._tester(**options).assertEqual(
                {a._with_values(rules) for a in ours}, {a._member for a in theirs}
            )

    def _test_distinct(self, **options: object) -> None:
        """Check that no asymptote is listed twice."""
        self._tester(**options).assertEqual(len(distinct(self)), len(self))

    def _test_branches(self, **options: object) -> None:
        """Check that these are the asymptotes of the branches."""
        if self._survey.chosen is None:
            self._tester(**options).assertEqual({b.asymptote() for b in self.branches()}, set(self))


class CaseList(tuple[SpaceCurveAsymptotes, ...]):
    """The cases of a curve, which print one below the other."""

    def __repr__(self) -> str:
        return "\n".join(map(repr, self))

    def _latex_(self) -> str:
        return as_lines(case._text for case in self).tex

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex_()}$"

    def __reduce__(self) -> tuple[object, ...]:
        return tuple, (tuple(self),)


Sequence.register(SpaceCurveAsymptotes)
