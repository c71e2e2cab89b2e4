"""The curve of a sketch, with the decomposition that the sketch and all its parts share."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property

from ..base.aliases import Data
from ..base.limits import DEFAULT_STEPS, limit_of
from ..base.refusals import BadValue, Unsupported
from ..base.storage import Stored, loader_of
from ..coefficients import display
from ..coefficients.display import Text
from ..curves.curve import Curve
from ..curves.rational import RationalCurve
from ..curves.statement import Statement, coordinate_symbol
from ..reading.interpretation import curve_of, read_statement
from ..reading.options import Options
from ..real.boxes import Box
from ..real.decomposition import Decomposition
from ..real.kinds import MAXIMUM, X_INTERCEPT, Y_INTERCEPT, Kind
from ..real.ranges import Extent
from ..real.study.shape import StudiedCurve
from ..real.study.study import Study
from ..real.sweep.shape import SweptCurve
from ..real.sweep.sources import is_rational
from .engines import decomposition_of, is_function, studied
from .layout import Phrase

_AMPLE = 10


class Subject(Stored, tag="sketched curve"):
    """
    The part of a curve in a box. It is stored as it was stated, since all that is said of it is proved.

    So that it opens with no less than it had, it keeps the limit on the steps under which it was made.
    """

    def __init__(
        self, statement: Statement, box: Box | None = None, steps: int | None = None
    ) -> None:
        if statement.constants:
            values = ", ".join(f"{name}=1" for name in statement.constants)
            raise BadValue(
                f"this needs numbers, but the curve has the constants {', '.join(statement.constants)}; "
                f"give them values first, as in sketch(curve, {values})"
            )
        self.statement, self.box, self.names = statement, box, statement.names
        self._steps = steps or limit_of("steps")
        self.shape: Decomposition = decomposition_of(statement, box, self._steps)

    @staticmethod
    def of(curve: Curve) -> Subject:
        """Return the whole of a curve that was read before."""
        return Subject(read_statement(curve, Options(real=True)))

    def _stored(self) -> Data:
        return (
            self.statement,
            self.box and [*map(tuple, self.box)],
            max(self._steps, limit_of("steps")),
        )

    @classmethod
    def _restored(cls, data: Data) -> Subject:
        statement, box, steps = data
        return cls(statement, box and tuple(Extent(*side) for side in box), steps)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Subject):
            return False
        is_as_stated = self.box is None and other.box is None and self.statement == other.statement
        return self is other or is_as_stated or self.shape.is_same_as(other.shape)

    def __hash__(self) -> int:
        return hash(self.names)

    @cached_property
    def curve(self) -> Curve:
        """The whole curve, as :func:`asymptotes` has it."""
        return curve_of(self.statement)

    @cached_property
    def studied(self) -> StudiedCurve | None:
        """The curve as a variable runs through it, if it has a parameter or can be solved."""
        if isinstance(self.shape, StudiedCurve):
            return self.shape
        if isinstance(self.shape, SweptCurve):
            return studied(self.statement, self.box, self._steps)
        with suppress(BadValue, Unsupported):
            return studied(self.statement, self.box, self._steps)
        return None

    def traced(self, notion: str) -> Study:
        """Return the curve as a variable runs through it, or refuse a question that needs one."""
        self.require_plane(notion)
        if self.studied is None:
            raise BadValue(
                f"{notion} is for graphs and parametrizations, but this curve is implicit; "
                f"give it as {self.names[1]} = f({self.names[0]})"
            )
        return self.studied.study

    @cached_property
    def told_study(self) -> Study | None:
        """The study, where a report draws on it: of a function, and of a rational parametrization."""
        clause, *others = self.statement.clauses
        is_plain = len(self.names) == 2 and not others and not clause.is_polar and not self.box
        is_rational_path = is_plain and clause.parameter and is_rational(clause.formulas)
        is_wanted = is_function(self.statement) or isinstance(self.shape, StudiedCurve)
        if is_wanted or (is_rational_path and self.shape.is_cheap(MAXIMUM)):
            return None if self.studied is None else self.studied.study
        return None

    @cached_property
    def is_function(self) -> bool:
        """Whether it is the graph of one function of the abscissa."""
        is_implicit = not any(
            clause.parameter or clause.is_polar for clause in self.statement.clauses
        )
        return is_implicit and self.told_study is not None and self.told_study.is_graph

    @property
    def running_name(self) -> str:
        """The name of the parameter, or else of the abscissa."""
        if self.told_study is not None:
            return self.told_study.parameter
        clause = self.statement.clauses[0]
        return clause.parameter or (clause.polar_names[1] if clause.is_polar else self.names[0])

    @property
    def runs_by_angle(self) -> bool:
        """Whether it is a polar curve whose radius follows from its angle."""
        return all(
            c.is_polar
            and not c.parameter
            and c.formulas[0].has(coordinate_symbol(0))
            and self.running_name != c.polar_names[0]
            for c in self.statement.clauses
        )

    def name(self) -> Phrase | None:
        """Return what a report calls it, if that does not follow from its statement."""
        return None

    def own_equation(self) -> Text | None:
        """Write the equations of a whole algebraic curve that was given by such, or else its degree."""
        clause, *others = self.statement.clauses
        if others or clause.alternatives != ((),) or not is_rational(clause.formulas):
            return None
        if any(part.variables() for part in clause.parts) or self.box:
            return None
        degree = self.shape.degree()
        return self.shape.equation() or (
            display.sentence(f"of degree {degree}") if degree else None
        )

    def words_for(self, kind: Kind) -> str:
        """Return what the points of a kind are called."""
        if kind in (X_INTERCEPT, Y_INTERCEPT):
            return f"the points on the {self.names[kind is Y_INTERCEPT]}-axis"
        return f"the {kind.plural}"

    def require_plane(self, notion: str) -> None:
        """Refuse a question that has no meaning in space."""
        if (n := len(self.names)) != 2:
            raise BadValue(f"{notion} is for plane curves, but this one has {n} coordinates")


@loader_of("sketched curve", 3)
def _of_format_3(data: Data) -> Subject:
    """That format has the curve, and for a study also its lists, which are found anew with ample steps."""
    curve = data[0] if isinstance(data, tuple) else data
    if isinstance(curve, RationalCurve) and not curve.is_graph and curve.factored.inner is not None:
        # It stood for its whole curve.
        curve = RationalCurve(curve.names, curve.base, curve.factored.outer, curve.parameter)
    statement = read_statement(curve, Options(real=True))
    return Subject(statement, None, DEFAULT_STEPS * (_AMPLE if isinstance(data, tuple) else 1))
