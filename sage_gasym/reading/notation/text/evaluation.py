"""From the tree of a text to symbolic expressions, within the limits on their size."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from itertools import chain, product

from sage.functions.other import real_nth_root
from sage.rings.infinity import Infinity
from sage.symbolic.ring import SR

from ....base.aliases import Expr
from ....base.limits import check_limit
from ....base.refusals import BadValue, Refusal
from ....expressions.catalogue import FUNCTIONS
from ....expressions.trees import (
    HALF,
    PI,
    I,
    Same,
    applied,
    as_rational,
    kind,
    kinds_in,
    power,
    subexpressions,
)
from ...solving.real_forms import domain_of
from ..calls import check_orders
from ..complex_parts import real_if_possible
from ..elements import denominators_in
from ..functions import CALLABLE
from ..numbers import decimal
from ..piecewise import RELATIONS, by_cases
from ..sizes import check_power, check_size, digits
from .tree import SyntaxNode
from .words import INFINITIES

_NUMBERS = {"pi": PI, "e": SR(1).exp(), "I": I, "i": I}
_HAS_DOMAIN = re.compile(
    "sqrt|log(10|2|_gamma|_integral)?|arc(sin|cos|sec|csc|cosh|sech|tanh|coth)"
)


class TreeEvaluator:
    """
    It builds expressions, with the function ``symbol`` for each letter.

    The letters that are ``named`` are no numbers. If it ``is_real``, so are roots of odd order.
    """

    def __init__(
        self, named: Collection[str], symbol: Callable[[str], Expr], is_real: bool = False
    ) -> None:
        self._named, self._symbol, self._is_real = named, symbol, is_real
        self.letters: set[str] = set()
        self.has_odd_root = self._has_conjugate = False
        self.parts: list[Expr] = []
        """The calls and roots that are real on a part of the line only."""
        self.denominators: list[Expr] = []

    def values(self, nodes: Sequence[SyntaxNode]) -> list[Expr]:
        """Return the value of each formula or equation."""
        try:
            values = [*map(self._value, nodes)]
            return [*map(real_if_possible, values)] if self._has_conjugate else values
        except Refusal:
            raise
        except ZeroDivisionError:
            raise BadValue("the text divides by zero") from None
        except RecursionError:
            raise BadValue("the text is nested too deeply for Python; simplify it") from None
        except (ArithmeticError, RuntimeError, ValueError, TypeError) as cause:
            # In these ways Sage refuses 0^0 and the like.
            raise BadValue(f"a part of the text has no value: {cause}") from None

    def alternatives(self, condition: SyntaxNode) -> list[list[Expr]]:
        """Return lists of relations, such that a condition says that all those of one list hold."""
        if condition.kind == "relation":
            own = TreeEvaluator(self._named, self._symbol, self._is_real)
            sides = [*chain(*(_infinity(side) or own.values([side]) for side in condition.parts))]
            self.letters |= own.letters
            self.has_odd_root |= own.has_odd_root
            return [[RELATIONS[condition.text](*sides), *own._guards(sides)]]
        parts = [*map(self.alternatives, condition.parts)]
        if condition.kind == "or":
            return [*chain(*parts)]
        result: list[list[Expr]] = [[]]
        for part in parts:
            result = [first + second for first, second in product(result, part)]
            check_limit("nesting", max(len(result), len(result[0])), "the number of cases")
        return result

    def _guards(self, sides: Sequence[Expr]) -> list[Expr]:
        """Return the relations under which the parts that cancelled in a condition have values."""
        poles = {Same(d) for side in sides for d in denominators_in(side)}
        guards = [d != 0 for d in self.denominators if d.variables() and Same(d) not in poles]
        for part in cancelled(self.parts, sides):
            is_open = kind(part) in ("log", "arctanh", "arccoth")
            guards += [edge > 0 if is_open else edge >= 0 for edge in domain_of(part)]
        return guards

    def _value(self, node: SyntaxNode) -> Expr:
        if node.kind == "number":
            return SR(decimal(node.text))
        if node.kind == "name":
            return self._name(node.text)
        if node.kind == "product":
            return self._product(node.parts)
        if node.kind == "cases":
            return self._cases(node.parts)
        operands = [*map(self._value, node.parts)]
        if node.kind == "sum":
            return SR(0).add(*operands)
        if node.kind == "negative":
            return -operands[0]
        if node.kind == "divisor":
            return self._power(operands[0], SR(-1))
        if node.kind == "power":
            return self._power(*operands)
        if node.kind == "call":
            return self._call(node.text, operands)
        return operands[0] == operands[1]

    def _name(self, name: str) -> Expr:
        if name not in self._named:
            if name in _NUMBERS:
                return _NUMBERS[name]
            if name in (*INFINITIES, "NaN", "nan"):
                raise BadValue(f"{name} is not a number; the coefficients of a curve are finite")
        self.letters.add(name)
        return self._symbol(name)

    def _product(self, nodes: Sequence[SyntaxNode]) -> Expr:
        factors, length = [], 0.0
        for factor in map(self._value, nodes):
            factors.append(factor)
            if rational := as_rational(factor):
                check_limit("digits", length := length + digits(rational), "the number of digits")
        return SR(1).mul(*factors)

    def _power(self, base: Expr, exponent: Expr) -> Expr:
        rational = as_rational(exponent)
        if rational is None:
            if kind(base) != "exp" or "log" in kinds_in(exponent):
                self._check_exponent(exponent)
        else:
            if rational < 0 and not base.is_numeric():
                self.denominators.append(base)
            if rational == -1:
                return ~base
            check_power(base, rational, len(self.letters))
            if rational.is_integer():
                return base**exponent
            if rational.denominator() % 2:
                self.has_odd_root = True
                if self._is_real:
                    return SR(real_nth_root(base, rational.denominator())) ** rational.numerator()
        if base.variables():
            self.parts.append(power(base, exponent if rational is None else HALF))
        return power(base, exponent)

    def _check_exponent(self, exponent: Expr) -> None:
        """Sage turns ``exp(n*log(2))`` and ``2^(n + x)`` into powers of 2 as it builds them."""
        length = check_size(exponent, len(self.letters)).digits
        check_limit("digits", 10 ** min(length, 15), "the size of an exponent")

    def _call(self, name: str, arguments: list[Expr]) -> Expr:
        function = CALLABLE[name]
        if len(arguments) not in function.arguments:
            counts = " or ".join(map(str, function.arguments))
            raise BadValue(f"{name} takes {counts} argument(s), but has {len(arguments)}")
        if name == "log" and len(arguments) == 2:
            return self._call(name, arguments[:1]) / self._call(name, arguments[1:])
        if name == "exp" and "log" in kinds_in(arguments[0]):
            self._check_exponent(arguments[0])
        if _is_costly_at_integers(name):
            for u in arguments:
                check_limit("degree", abs(as_rational(u) or 0), f"the argument of {name}")
        check_orders(name, arguments)
        self._has_conjugate |= name == "conjugate"
        value = applied(name, function.build, arguments)
        if value.variables() and _HAS_DOMAIN.fullmatch(name):
            self.parts.append(arguments[0].log() if name in ("log10", "log2") else value)
        return value

    def _cases(self, parts: Sequence[SyntaxNode]) -> Expr:
        known = len(self.parts)
        cases: list[tuple[Sequence[Expr], Expr]] = []
        for node, condition in zip(parts[::2], parts[1::2], strict=True):
            first, value = len(self.denominators), self._value(node)
            own, self.denominators[first:] = self.denominators[first:], []
            alternatives = self.alternatives(condition)
            # A denominator counts in its own case only, and is 1 in the others.
            earlier = [(relations, SR(1)) for relations, _ in cases]
            self.denominators += [
                by_cases([*earlier, *((relations, d) for relations in alternatives), ([], SR(1))])
                for d in own
            ]
            cases += [(relations, value) for relations in alternatives]
        del self.parts[known:]  # Each holds in its own case only.
        return by_cases(cases)


def cancelled(parts: Sequence[Expr], formulas: Sequence[Expr]) -> list[Expr]:
    """Return the parts that some formulas no longer show."""
    shown = {Same(part) for f in formulas for part in subexpressions(f)} if parts else set()
    return [part for part in parts if Same(part) not in shown]


def _infinity(node: SyntaxNode) -> list[Expr]:
    """Return the value of ``oo`` or ``-oo``, which only a condition may hold."""
    if node.kind == "negative":
        return [-value for value in _infinity(node.parts[0])]
    return [SR(Infinity)] if node.kind == "name" and node.text in INFINITIES else []


def _is_costly_at_integers(name: str) -> bool:
    """Sage evaluates many special functions at integers and halves, however large."""
    if (entry := FUNCTIONS.get(name)) is None:
        return False
    is_factorial = entry.rule and not entry.ball and not entry.is_real_only
    return bool(entry.far or is_factorial or name == "real_nth_root")
