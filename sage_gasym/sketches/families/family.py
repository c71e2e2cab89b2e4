"""A curve with constants, and its cases."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from sage.symbolic.ring import SR

from ...base.aliases import Data, Expr, Number, Value
from ...base.limits import limit_of
from ...base.refusals import BadValue, Undecided, Unsupported
from ...base.storage import Result
from ...coefficients import display
from ...coefficients.display import Text
from ...coefficients.parametric import relations
from ...coefficients.symbolic.sealed import opened
from ...curves.letters import constant_name, in_own_letters
from ...curves.statement import Statement
from ...expressions.trees import Same, kind, parts_of, subexpressions
from ...infinity.findings import identity_of
from ...reading.arguments import read_values
from ...real.boxes import Box
from ...real.kinds import KINDS, Kind
from ...real.ranges import Extent
from ..layout import Phrase, laid_out, series, written
from ..sketch import Sketch
from ..subject import Subject
from .formulas import formulas_of
from .parting import CaseStretch, Parting
from .table import condition_text, description, formula_text


def _kind(name: Any) -> Kind:
    if not isinstance(name, str) or name not in KINDS:
        raise BadValue(f"unknown kind {name!r}; choose from {', '.join(map(repr, KINDS))}")
    return KINDS[name]


def _check(statement: Statement) -> None:
    values = f"as in sketch(curve, {statement.constants[0]}=2)"
    if len(statement.names) != 2:
        raise Unsupported(
            f"a family lies in the plane; give the constants of this curve values, {values}"
        )
    if any(len(clause.formulas) > 1 and not clause.parameter for clause in statement.clauses):
        raise BadValue(
            f"a family has one equation; for a constant, give an inequality or a value, {values}"
        )
    if not all(clause.formulas for clause in statement.clauses):
        raise BadValue("inequalities alone give no curve; see region()")
    for part in (own for c in statement.clauses for f in c.formulas for own in subexpressions(f)):
        if kind(part) == "pow" and not all(map(constant_name, parts_of(part)[0].variables())):
            for name in filter(None, map(constant_name, parts_of(part)[1].variables())):
                raise Unsupported(
                    f"the constant {name} stands in an exponent; give it a value, as in sketch(curve, {name}=2)"
                )


class FamilyPoint(Result, tag="family point"):
    r"""
    A point that moves with the constants; see :meth:`SketchCase.points`.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: (P,) = sketch("(x - k) e^(-x)").cases()[0].points("maximum"); P
        (k + 1, e^(-k - 1))
        sage: TestSuite(P).run()
    """

    def __init__(self, formulas: Sequence[Expr]) -> None:
        self._formulas = tuple(formulas)

    def _stored(self) -> Data:
        return self._formulas

    @classmethod
    def _restored(cls, data: Data) -> FamilyPoint:
        return cls(data)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FamilyPoint) and [*map(Same, self._formulas)] == [
            *map(Same, other._formulas)
        ]

    def __hash__(self) -> int:
        return len(self._formulas)

    @property
    def _text(self) -> Text:
        return display.tuple_of(formula_text(c, ()) for c in self._formulas)

    def coordinates(self) -> tuple[Expr, ...]:
        r"""
        Return the coordinates, as symbolic expressions in the constants.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("y = x^2 - 2a x").cases()[0].points("minimum")[0].coordinates()
            (a, -a^2)
        """
        return tuple(opened(in_own_letters(c)) for c in self._formulas)


class SketchCase(Result, tag="sketch case"):
    r"""
    Values of the constants for which a curve has one shape; see :meth:`SketchFamily.cases`.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: case = sketch("y^2 = x^3 - 3x + a").cases()[3]; case
        a = 2: 1 unbounded component, with a node at (1, 0)
        sage: TestSuite(case).run()
    """

    def __init__(self, family: SketchFamily, kind: str | None, index: int) -> None:
        self._family, self._kind, self._index = family, kind, index

    def _stored(self) -> Data:
        return self._family, self._kind, self._index

    @classmethod
    def _restored(cls, data: Data) -> SketchCase:
        return cls(*data)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SketchCase) and self._stored() == other._stored()

    def __hash__(self) -> int:
        return self._index

    @property
    def _stretch(self) -> CaseStretch:
        return self._family._parting.stretches(KINDS.get(self._kind or ""))[self._index]

    @property
    def _heading(self) -> Text:
        return condition_text(self._stretch, self._family._statement.constants[0])

    @cached_property
    def _description(self) -> Phrase:
        try:
            phrase = description(self._family._parting, self._stretch)
            if self._kind and not self._family._parting.is_simple(
                member := self._stretch.members[0]
            ):
                phrase.append(f"; {KINDS[self._kind].plural}: {member.count(KINDS[self._kind])}")
            return phrase
        except Undecided as reason:
            return [f"unresolved, since {reason}"]

    @property
    def _text(self) -> Text:
        return written([self._heading, ": ", *self._description])

    def conditions(self) -> tuple[Expr, ...]:
        r"""
        Return the relations between the constants that must all hold.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: [case.conditions() for case in sketch("y^2 = x^3 - 3x + a").cases()]
            [(a < -2,), (a == -2,), (a > -2, a < 2), (a == 2,), (a > 2,)]
        """
        _, signs, ends = self._stretch
        if ends is None:
            return tuple(relations.Relation(in_own_letters(f), own).symbolic() for f, own in signs)
        (a,), (low, high) = self._family.constants(), ends
        if low is not None and low is high:
            return (a == SR(low.exact()),)
        return *([a > SR(low.exact())] if low else []), *([a < SR(high.exact())] if high else [])

    def sample(self) -> dict[Expr, Number]:
        r"""
        Return values of the constants that meet the :meth:`conditions`.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: [case.sample() for case in sketch("x*y = a").cases()]
            [{a: -1}, {a: 0}, {a: 1}]
        """
        return {
            SR.symbol(name): value.exact()
            for name, value in self._stretch.members[0].values.items()
        }

    def sketch(self) -> Sketch:
        r"""
        Return the sketch at the :meth:`sample`.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("x*y = a").cases()[1].sketch().points("node")
            ((0, 0),)
        """
        if (subject := self._stretch.members[0].subject) is None:
            raise BadValue(f"the formulas give no curve for {self._heading.plain}")
        return Sketch(subject)

    def points(self, kind: str) -> tuple[FamilyPoint, ...]:
        r"""
        Return the points of a kind as formulas that hold throughout this case, or refuse if there are none such.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("x^3 - 3a x").cases()[2].points("minimum")
            ((sqrt(a), -2*a^(3/2)),)
        """
        return tuple(
            map(FamilyPoint, formulas_of(self._family._parting, self._stretch, _kind(kind)))
        )


class SketchFamily(Result, tag="sketch family"):
    r"""
    A plane curve with constants. It is made by :func:`sketch`.

    The *shape* of a member is its graph with the nesting of its components, and its number of cusps. That of a
    function also has its numbers of poles, holes, maxima, minima and inflections.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: F = sketch("(x^2 + y^2)^2 - 2(x^2 - y^2) = c"); F
        The shape changes at c = -1 and c = 0.
          c < -1:      no real point
          c = -1:      2 isolated points, (-1, 0) and (1, 0)
          -1 < c < 0:  2 ovals
          c = 0:       1 bounded component, with a node at (0, 0)
          c > 0:       1 oval
        sage: TestSuite(F).run()
    """

    def __init__(self, statement: Statement, box: Box | None, steps: int | None = None) -> None:
        _check(statement)
        self._statement, self._parting = (
            statement,
            Parting(statement, box, steps or limit_of("steps")),
        )

    def _stored(self) -> Data:
        box = self._parting.box
        return self._statement, box and [*map(tuple, box)], self._parting.steps

    @classmethod
    def _restored(cls, data: Data) -> SketchFamily:
        statement, box, steps = data
        return cls(statement, box and tuple(Extent(*side) for side in box), steps)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SketchFamily) or self._statement != other._statement:
            return False
        ours, theirs = (
            [identity_of(end) for side in f._parting.box or () for end in side]
            for f in (self, other)
        )
        return ours == theirs

    def __hash__(self) -> int:
        return hash(self._statement)

    @cached_property
    def _text(self) -> Text:
        names = self._statement.constants
        try:
            cases = self.cases()
        except Undecided as reason:
            return laid_out(
                [f"The cases of this family are unresolved: {reason}."],
                [["subs() gives the sketch for any value."]],
            )
        heading: Phrase = ["These are the open cases; subs() gives the others."]
        if len(names) == 1:
            values = [
                display.equation(display.power(names[0]), v.text(names))
                for v in self._parting.critical((None,))
            ]
            heading = (
                ["The shape changes at ", *series(values), "."]
                if values
                else ["The shape does not change."]
            )
        width = min(max((len(case._heading.plain) for case in cases), default=0), 40)
        rows = [
            [c._heading, ":" + " " * max(width + 2 - len(c._heading.plain), 1), *c._description]
            for c in cases
        ]
        return laid_out(heading, rows or [["No values meet the conditions."]])

    def constants(self) -> tuple[Expr, ...]:
        r"""
        Return the constants, as symbolic variables.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("y^2 = x^3 + a x + b").constants()
            (a, b)
        """
        return tuple(map(SR.symbol, self._statement.constants))

    def cases(self, kind: str | None = None) -> tuple[SketchCase, ...]:
        r"""
        Return the cases on which the shape stays the same, and with a ``kind`` also the number of such points.

        With one constant they are intervals and single values that cover its line. With several they are open.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("y^2 = x^3 + a x + b").cases()
            (4*a^3 + 27*b^2 > 0: 1 unbounded component,
             4*a^3 + 27*b^2 < 0: 1 oval and 1 unbounded component)
        """
        stretches = self._parting.stretches(None if kind is None else _kind(kind))
        return tuple(SketchCase(self, kind, i) for i in range(len(stretches)))

    def critical_values(self, kind: str | None = None) -> tuple[Number, ...]:
        r"""
        Return the values of the only constant at which the shape changes, or else the number of points of a kind.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("p = 8T/(3v - 1) - 3/v^2, v > 1/3", constants="T").critical_values("maximum")
            (0, 1)
            sage: sketch("exp(x) - a x").critical_values("x-intercept")
            (0, e)
        """
        if len(names := self._statement.constants) > 1:
            raise BadValue(
                f"critical values are those of one constant; see cases(), or first subs({names[-1]}=1)"
            )
        return tuple(
            value.exact()
            for value in self._parting.critical((None if kind is None else _kind(kind),))
        )

    def subs(self, values: Any = None, /, **named: Any) -> Sketch | SketchFamily:
        r"""
        Give constants their values, by name or in a dictionary. The result is a family while some are left.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("y^2 = x^3 + a x + b").subs(a=-3, b=2).points("node")
            ((1, 0),)
        """
        given = read_values(values, named, self._statement.constants)
        return sketch_or_family(self._statement.given(given), self._parting.box)

    def unresolved(self) -> tuple[tuple[Value, str], ...]:
        r"""
        Return what could not be decided, each with the reason.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("x*y = a").unresolved(), len(sketch("sin(x) + sin(a*x)").unresolved())
            ((), 1)
        """
        try:
            self.cases()
        except Undecided as reason:
            return ((None, f"the cases: {reason}"),)
        return ()

    def is_complete(self) -> bool:
        r"""
        Return whether nothing is :meth:`unresolved`.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("x*y = a").is_complete()
            True
        """
        return not self.unresolved()

    def _members(self) -> list[tuple[Text, Subject]]:
        """Return one curve for each case that has one, and is quick to sketch, under its conditions."""
        members = []
        for case in self.cases():
            member = case._stretch.members[0]
            if not self._parting.is_simple(member) and member.subject is not None:
                at = [
                    display.equation(display.power(n), v.text([n]))
                    for n, v in member.values.items()
                ]
                is_single = at == [case._heading]
                members.append(
                    (
                        written([case._heading, *([] if is_single else [", here ", *series(at)])]),
                        member.subject,
                    )
                )
        return members

    def _test_cases(self, **options: object) -> None:
        """Check that each sample meets the conditions of its own case, and of no other."""
        cases = self.cases() if self.is_complete() else ()
        for case in cases:
            met = [
                own for own in cases if all(bool(c.subs(case.sample())) for c in own.conditions())
            ]
            self._tester(**options).assertEqual(met, [case])


def sketch_or_family(
    statement: Statement, box: Box | None, remark: str | None = None
) -> Sketch | SketchFamily:
    """Return the sketch of a curve, or its family if it has constants."""
    return (
        SketchFamily(statement, box)
        if statement.constants
        else Sketch(Subject(statement, box), remark)
    )
