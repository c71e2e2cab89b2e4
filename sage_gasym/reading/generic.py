"""An algebraic curve with constants, over the field of each stratum of their values."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar, cast

from sage.symbolic.ring import SR

from ..base.aliases import Expr, Number, Polynomial, Ring
from ..base.refusals import BadValue
from ..coefficients.gens import Gen
from ..coefficients.parametric.strata import Constants, Stratum
from ..coefficients.parametric.stratum_equations import StratumEquations
from ..coefficients.parametric.towers import TowerEmbedding, embedding_of
from ..curves.curve import AlgebraicCurve, Curve
from ..curves.rational import RationalCurve
from ..expressions.trees import Same, atoms, fold, integer_exponent, kind
from ..places.series import as_polynomial
from .building import implicit_curve
from .formulas import Formulas
from .template import Template


class GenericCurve:
    """The formulas of a template as quotients of polynomials in its variables and its constants."""

    def __init__(self, template: Template, more: Sequence[Expr] = ()) -> None:
        """``more`` are further formulas in the constants, such as the coordinates of a point."""
        self.template = template
        plain = dict(zip(template.symbols, map(SR.symbol, template.constants), strict=True))
        self._formulas = [f.subs(plain) for f in template.formulas.expressions()]
        self._variables = [*map(Same, template.variables)]
        self._divisors = [
            part.operands()[0]
            for f in self._formulas
            for part in _rational_parts(f)
            if (integer_exponent(part) or 0) < 0
        ]
        parts = (
            atom for f in self._formulas for atom in atoms(f) if Same(atom) not in self._variables
        )
        self.constants = Constants([*parts, *plain.values(), *more])

    def _quotient(self, formula: Expr, ring: Ring) -> tuple[Polynomial, Polynomial]:
        values = dict(zip(self._variables, ring.gens(), strict=False))

        def value(atom: Expr) -> Polynomial:
            return (
                values.get(Same(atom))
                or ring(self.constants.fraction(atom).numerator())
                / self.constants.fraction(atom).denominator().lc()
            )

        try:
            quotient = ring.fraction_field()(fold(formula, value))
        except ZeroDivisionError:
            raise BadValue("the formula divides by zero") from None
        return quotient.numerator(), quotient.denominator()

    def is_undefined_on(self, stratum: Stratum) -> bool:
        """Return whether a formula divides by zero all over a stratum."""
        space = stratum.field.equations(len(self._variables))
        return not all(space.reduced(self._quotient(d, space.ring)[0]) for d in self._divisors)

    def over(self, base: TowerEmbedding) -> AlgebraicCurve:
        """Return the curve for general values on a stratum; refuse it if there is none."""
        plan = self.template.plan
        space = cast(StratumEquations, base.field.equations(len(self._variables)))
        if self.is_undefined_on(base.tower.stratum):
            raise BadValue("the formula divides by zero")
        for divisor in self._divisors:
            space.rely_on_lead(self._quotient(divisor, space.ring)[0], DIVISOR)
        quotients = [self._quotient(f, space.ring) for f in self._formulas]
        if plan.parameter is None:
            return implicit_curve(plan.names, base, [space.cancelled(p, q) for p, q in quotients])

        def in_main(f: Polynomial) -> Gen:
            return as_polynomial({j: c for (j,), c in space.terms(f).items()})

        return RationalCurve(
            plan.names, base, [(in_main(p), in_main(q)) for p, q in quotients], plan.parameter
        )

    def squarefree_parts(self, base: TowerEmbedding) -> Iterator[list[Gen]]:
        """Yield the columns of squarefree polynomials whose product is the one equation, on a stratum."""
        space = cast(StratumEquations, base.field.equations(2))
        for divisor in self._divisors:
            space.rely_on_lead(self._quotient(divisor, space.ring)[0], DIVISOR)
        f = space.reduced(self._quotient(self._formulas[0], space.ring)[0])
        if not f:
            raise BadValue("the zero polynomial has no factorization")
        while not space.is_unit(f):
            simple = space.squarefree(f)
            yield space.columns(simple)
            f = space.quotient(f, [simple])

    def at(self, point: Sequence[Number]) -> Curve:
        """Return the curve for a value of each part."""
        values = dict(zip(map(Same, self.constants.meanings), map(SR, point), strict=False))
        formulas = Formulas(
            [fold(f, lambda atom: values.get(Same(atom), atom)) for f in self._formulas]
        )
        return Template(formulas, self.template.plan._replace(is_real=False), ()).at({})

    def general(self, task: Callable[[TowerEmbedding], T]) -> tuple[Stratum, T]:
        """Run a task for general values of the letters, and for the true values of numbers such as ``pi``."""
        stratum = self.constants.general
        while True:
            result = task(embedding_of(stratum, self.template.plan.is_real))
            numbers = (
                f
                for f in stratum.field.ground.relied
                if not self.constants.expression(f).variables()
            )
            related = next(
                (part for f in numbers if self.constants.is_possible(f) for part in stratum.cut(f)),
                None,
            )
            if related is None:
                return stratum, result
            stratum = related


T = TypeVar("T")
DIVISOR = "the input divides by it"


def _rational_parts(expr: Expr) -> Iterator[Expr]:
    yield expr
    if kind(expr) in ("add", "mul") or integer_exponent(expr) is not None:
        for operand in expr.operands():
            yield from _rational_parts(operand)
