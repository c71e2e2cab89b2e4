"""A curve with free constants: its formulas, which become a curve once the constants have values."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from functools import cached_property, partial

from sage.symbolic.ring import SR

from ..base.aliases import Data, Expr
from ..base.refusals import NO_VALUE, BadValue
from ..coefficients import display
from ..coefficients.display import Text
from ..coefficients.symbolic.letters import is_letter, shown
from ..curves.curve import Curve
from ..curves.rational import RationalCurve
from ..curves.transcendental import TranscendentalCurve, is_infinite
from ..curves.typed import Typed
from ..expressions.calculus import replaced
from ..expressions.trees import Same, atoms, kind, name_of, parts_of, rewrite
from .building import Plan, as_graph, build
from .formulas import Formulas, constant_name, constant_symbol, natural_order


def is_rational_in(expr: Expr, symbols: Collection[Same]) -> bool:
    """Return whether an expression is a rational function of the symbols; the rest may be anything."""
    return all(
        Same(atom) in symbols or not any(Same(v) in symbols for v in atom.variables())
        for atom in atoms(expr)
    )


def _with_value(rules: Mapping[Expr, Expr], part: Expr) -> Expr:
    """Replace a symbol, and stop at a part with no value: Sage would take ``1/log(0)`` for 0."""
    if part.is_infinity() or (kind(part) == "pow" and parts_of(part)[0].is_trivial_zero()):
        raise ZeroDivisionError
    return rules.get(part, part) if part.is_symbol() else part


def _in_own_letters(value: Expr) -> Expr:
    """Write the value of a constant in the user's symbols."""
    value = shown(SR(value))
    return value.subs({v: SR.symbol(n) for v in value.variables() if (n := constant_name(v))})


class Template(Curve, tag="template"):
    """Formulas in private symbols, their plan, and the names of the constants."""

    def __init__(self, formulas: Formulas, plan: Plan, constants: Sequence[str]) -> None:
        self.plan, self.constants = plan, tuple(sorted(constants, key=natural_order))
        self.names = ("x", "y") if plan.is_polar else plan.names
        self.running = (plan.parameter,) if plan.parameter else plan.names
        """The variables of the formulas."""
        private = {name: SR.symbol(f"gasym_x{i}") for i, name in enumerate(self.running)}
        private |= {name: constant_symbol(name) for name in constants}

        def rule(part: Expr) -> Expr:
            return private.get(name_of(part), part) if part.is_symbol() else part

        self.formulas = formulas.mapped(partial(rewrite, rule=rule))
        self.variables = [private[name] for name in self.running]
        self.symbols = [private[name] for name in self.constants]
        if plan.domain is not None:
            low, high = (end if is_infinite(end) else rewrite(end, rule) for end in plan.domain)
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
        return is_plain and all(is_rational_in(f, variables) for f in self.formulas.expressions())

    def real_reading(self) -> Template:
        """Return the same with ``real=True``."""
        result = Template(self.formulas, self.plan._replace(is_real=True), self.constants)
        result.typed = self.typed
        return result

    def _described_at(self, typed: Typed, values: Mapping[str, Expr]) -> tuple[Text, list[Expr]]:
        """Return what was typed, with values for some constants."""
        own = {name: _in_own_letters(value) for name, value in values.items()}
        settings = (display.equation(display.power(n), display.formula(v)) for n, v in own.items())
        text = display.join([typed.text, *settings], ", ", r",\; ")

        denominators = []
        for denominator in typed.denominators:
            with suppress(*NO_VALUE):  # The formulas, which have a value, do not hold this one.
                rules = {v: own[name_of(v)] for v in denominator.variables() if name_of(v) in own}
                denominators.append(replaced(denominator, rules))
        return text, denominators

    def at(self, values: Mapping[str, Expr]) -> Curve:
        """Put in numbers, letters, or formulas in the other constants; those that are left stay free."""
        curve = self._built_at(values)
        if self.typed is not None:
            curve.typed = Typed(partial(self._described_at, self.typed, dict(values)))
        return curve

    def _built_at(self, values: Mapping[str, Expr]) -> Curve:
        rules = {constant_symbol(name): value for name, value in values.items()}
        try:
            formulas = self.formulas.mapped(partial(rewrite, rule=partial(_with_value, rules)))
        except NO_VALUE:
            raise BadValue("the formulas have no value for these constants") from None
        plan = self.plan
        if plan.domain is not None:
            low, high = (end if is_infinite(end) else end.subs(rules) for end in plan.domain)
            plan = plan._replace(domain=(low, high))
        left = {n for v in rules.values() for n in map(constant_name, v.variables()) if n}
        left |= set(self.constants) - set(values)
        if left:
            return Template(formulas, plan, list(left))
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
