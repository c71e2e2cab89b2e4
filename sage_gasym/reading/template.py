"""A curve with free constants: its formulas, which become a curve once the constants have values."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from functools import cached_property, partial

from sage.symbolic.ring import SR

from ..base.aliases import Data, Expr
from ..coefficients.symbolic.letters import is_letter
from ..curves.curve import Curve
from ..curves.letters import by_name, constant_symbol, natural_order
from ..curves.rational import RationalCurve
from ..curves.statement import Statement, constants_after, put_values
from ..curves.transcendental import TranscendentalCurve, is_infinite
from ..expressions.trees import Same, atoms, name_of
from .building import Plan, as_graph, build
from .formulas import Formulas


def is_rational_in(expr: Expr, symbols: Collection[Same]) -> bool:
    """Return whether an expression is a rational function of the symbols; the rest may be anything."""
    return all(
        Same(atom) in symbols or not any(Same(v) in symbols for v in atom.variables())
        for atom in atoms(expr)
    )


class Template(Curve, tag="template"):
    """Formulas in private symbols, their plan, and the names of the constants."""

    def __init__(self, formulas: Formulas, plan: Plan, constants: Sequence[str]) -> None:
        self.plan, self.constants = plan, tuple(sorted(constants, key=natural_order))
        self.names, self.running = plan.axes, plan.variables
        private = {name: SR.symbol(f"gasym_x{i}") for i, name in enumerate(self.running)}
        private |= {name: constant_symbol(name) for name in constants}

        self.formulas = formulas.mapped(partial(by_name, private))
        self.variables = [private[name] for name in self.running]
        self.symbols = [private[name] for name in self.constants]
        if plan.domain is not None:
            low, high = (end if is_infinite(end) else by_name(private, end) for end in plan.domain)
            self.plan = plan._replace(domain=(low, high))

    def _definition(self) -> Data:
        formulas = self.formulas
        return formulas.items, formulas.real_items, formulas.parts, tuple(self.plan), self.constants

    @classmethod
    def _from_definition(cls, names: tuple[str, ...], definition: Data) -> Template:
        items, real, parts, plan, constants = definition
        return cls(Formulas(items).with_items(items, real, parts), Plan(*plan), constants)

    def _is_like(self, other: Template) -> bool:
        ours, theirs = ([*map(Same, t.formulas.expressions())] for t in (self, other))
        return ours == theirs and self.plan[1:3] == other.plan[1:3]

    @cached_property
    def is_algebraic(self) -> bool:
        """Whether it is a rational function of its variables; each other part is then a constant."""
        variables = {*map(Same, self.variables)}
        is_plain = not self.plan.is_polar and self.plan.domain is None and not self.formulas.parts
        is_rational = all(is_rational_in(f, variables) for f in self.formulas.expressions())
        return is_plain and is_rational and not (self.plan.is_real and self._may_fold())

    def _may_fold(self) -> bool:
        """Return whether it is a parametrization that folds at some general values of its constants."""
        if self.plan.parameter is None:
            return False
        values = {symbol: SR(1009 + 7 * k**2) / 97 for k, symbol in enumerate(self.symbols)}
        found = self.formulas.mapped(lambda f: f.subs(values)).quotients(name_of(self.variables[0]))
        return found is not None and RationalCurve(self.names, *found, "t").may_fold

    def real_reading(self) -> Template:
        """Return the same with ``real=True``."""
        result = Template(self.formulas, self.plan._replace(is_real=True), self.constants)
        result.typed, result.statement = self.typed, self.statement
        return result

    def in_own_letters(self) -> Formulas:
        """Return the formulas in the user's symbols."""
        private = map(name_of, (*self.variables, *self.symbols))
        own = map(SR.symbol, (*self.running, *self.constants))
        return self.formulas.mapped(partial(by_name, dict(zip(private, own, strict=True))))

    def at(self, values: Mapping[str, Expr]) -> Curve:
        """Put in numbers, letters, or formulas in the other constants; those that are left stay free."""
        curve, values = self._built_at(values), dict(values)
        curve.typed = self.typed and self.typed.at(values)
        has_letters = any(is_letter(v) for value in values.values() for v in value.variables())
        if (statement := self.statement) is not None and not has_letters:
            curve.statement = Statement.deferred(lambda: statement.at(values))
        return curve

    def _built_at(self, values: Mapping[str, Expr]) -> Curve:
        put, plan = partial(put_values, values), self.plan
        formulas = self.formulas.mapped(put)
        if plan.domain is not None:
            low, high = (end if is_infinite(end) else put(end) for end in plan.domain)
            plan = plan._replace(domain=(low, high))
        if left := constants_after(self.constants, values):
            assumed = tuple(r for r in map(put, plan.assumed) if r.variables())
            return Template(formulas, plan._replace(assumed=assumed), left)
        private = tuple(map(name_of, self.variables))
        inner = (
            plan._replace(parameter=private[0]) if plan.parameter else plan._replace(names=private)
        )
        if not any(map(is_letter, (v for f in formulas.expressions() for v in f.variables()))):
            candidate = Template(formulas, plan, ())
            if (
                not plan.parameter
                and candidate.is_algebraic
                and formulas.fractions(private) is None
                and not as_graph(formulas, inner, True)
            ):
                return candidate
        curve = build(formulas, inner)
        curve.names = self.names
        if isinstance(curve, RationalCurve | TranscendentalCurve):
            curve.parameter = self.running[private.index(curve.parameter)]
        return curve
