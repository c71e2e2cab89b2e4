"""Sage's symbolic expressions: their common constants, and walking them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from typing import TypeVar

from sage.arith.misc import gcd
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR

from ..base.aliases import Expr, Rational
from ..base.steps import charge
from .caches import GAUSSIAN, are_numbers_plain, remembered_by_identity, shared
from .inverses import value_on_cut

T = TypeVar("T")
PI, HALF = SR(pi), QQ(1) / 2
I = SR(-1).sqrt()  # noqa: E741
_ONE = ZZ.one()
_INTEGER, _RATIONAL = type(_ONE), type(QQ.one())
# Sage needs this ring whenever it hashes a multiple of I, and would build it anew after each collection.
_KEPT_ALIVE = QQ["x"]
AIRY = "airy_ai", "airy_ai_prime", "airy_bi", "airy_bi_prime"
_KINDS = {add_vararg: "add", mul_vararg: "mul", operator.pow: "pow"}


@remembered_by_identity
def kind(expr: Expr) -> str:
    """Return ``"add"``, ``"mul"``, ``"pow"``, the name of a function, or ``"leaf"``."""
    op = expr.operator()
    if op is None:
        return "leaf"
    return _KINDS.get(op) or (op.name() if hasattr(op, "name") else getattr(op, "__name__", ""))


@remembered_by_identity
def parts_of(expr: Expr) -> list[Expr]:
    """Return the operands, not to be changed. Sage sorts them on each request, slowly if they hold ``I``."""
    if not (count := expr.nops()):
        return []
    if (first := shared(expr)) is not expr:
        return parts_of(first)
    charge(count)
    return [*map(shared, expr.operands())]


@remembered_by_identity
def symbols_in(expr: Expr) -> tuple[Expr, ...]:
    """Return the variables, sorted by name."""
    if expr.is_symbol():
        return (shared(expr),)
    if not are_numbers_plain():
        return tuple(expr.variables())
    # Most parts are known, and Sage would go through them again.
    found: tuple[Expr, ...] = ()
    for more in map(symbols_in, parts_of(expr)):
        if found and more and more is not found:
            more = tuple(sorted({name_of(v): v for v in found + more}.values(), key=name_of))
        found = more or found
    return found


@remembered_by_identity
def kinds_in(expr: Expr) -> frozenset[str]:
    """Return the :func:`kind` of the expression and of all its parts."""
    return frozenset([kind(expr)]).union(*map(kinds_in, parts_of(expr)))


def has_call(expr: Expr, pattern: Expr) -> bool:
    """Return whether it holds a call of the function that the pattern applies to wildcards."""
    # Outside a task equal parts are not shared, and a long expression is better left to Sage.
    return kind(pattern) in kinds_in(expr) if are_numbers_plain() else bool(expr.has(pattern))


def as_rational(expr: Expr) -> Rational:
    """Return the expression as a rational number if it is written as one, else ``None``."""
    if not expr.is_numeric():
        return None
    number = expr.pyobject()
    if type(number) is _RATIONAL:
        return number
    if type(number) is _INTEGER:
        return number / _ONE
    if type(number) is GAUSSIAN and not number.is_rational():
        return None
    try:
        return QQ(number)
    except (TypeError, ValueError):
        return None


@remembered_by_identity
def name_of(symbol: Expr) -> str:
    """Return the name of a variable or of a named constant. Unlike ``str``, this is safe to interrupt."""
    return str(symbol._repr_())


def prints_as_decimal(part: Expr) -> bool:
    """Return whether a part is a number that has no formula."""
    if part.is_numeric():
        return as_rational(part) is None and part.pyobject().parent() in (AA, QQbar)
    return kind(part) in ("isolated_zero", "sealed_number")


def _operand_length(expr: Expr, loose: tuple[str, ...]) -> int:
    """Count the brackets that a sum, a signed number or a kind among ``loose`` needs."""
    rational = as_rational(expr)
    is_plain = rational is None or (rational >= 0 and rational.is_integer())
    return length(expr) + 2 * (kind(expr) in loose or not is_plain)


def _power_length(base: Expr, exponent: Expr) -> int:
    rational = as_rational(exponent)
    if rational == 1:
        return _operand_length(base, ("add",))
    if rational is not None and 2 * rational == 1:
        return length(base) + 6
    return sum(_operand_length(part, ("add", "mul", "pow")) for part in (base, exponent)) + 1


@remembered_by_identity
def length(expr: Expr) -> int:
    """Return about how long an expression prints. An interrupt inside ``str`` can crash Sage."""
    name, operands = kind(expr), parts_of(expr)
    if (rational := as_rational(expr)) is not None:
        below = 0 if rational.is_integer() else rational.denominator().ndigits() + 1
        return int((rational < 0) + (rational.numerator().ndigits() or 1) + below)
    if prints_as_decimal(expr):
        return 18
    if name == "leaf":
        if not expr.is_numeric():
            return len(name_of(expr))
        return sum(length(SR(c)) + 2 * (abs(c) != 1) for c in expr.pyobject().list() if c)
    if name == "add":
        minuses = sum((as_rational(f) or 0) < 0 for term in operands for f in factors_in(term))
        return sum(length(term) + 3 for term in operands) - 3 - min(minuses, len(operands) - 1)
    if name == "exp":
        return (
            1 if as_rational(operands[0]) == 1 else 2 + _operand_length(operands[0], ("add", "mul"))
        )
    if name not in ("mul", "pow"):
        return len(name) + sum(length(operand) + 2 for operand in operands)
    total, above, below = -1, 0, 0
    for factor in operands if name == "mul" else [expr]:
        base, exponent = parts_of(factor) if kind(factor) == "pow" else (factor, SR(1))
        if (rational := as_rational(factor)) is not None:
            total += 1 if rational == -1 else length(factor) + 1
            above += rational != -1
        elif (as_rational(exponent) or 0) < 0:
            total, below = total + _power_length(base, -exponent) + 1, below + 1
        else:
            total, above = total + _power_length(base, exponent) + 1, above + 1
    return total + 2 * (not above) + 2 * (below > 1)


def split_rational(expr: Expr) -> tuple[Rational, Expr]:
    """Write an expression as a rational number times the rest."""
    for factor in factors_in(expr):
        rational = as_rational(factor)
        if rational:
            return rational, expr / rational
    return QQ(1), expr


def integer_exponent(expr: Expr) -> int | None:
    """Return ``n`` if the expression is a power ``base^n`` with an integer ``n``."""
    exponent = as_rational(parts_of(expr)[1]) if kind(expr) == "pow" else None
    return int(exponent) if exponent is not None and exponent.is_integer() else None


def summands(c: Expr) -> list[Expr]:
    """Return the terms of a sum, or else the expression alone."""
    return list(parts_of(c)) if kind(c) == "add" else [c]


def factors_in(expr: Expr) -> list[Expr]:
    """Return the factors of a product, or else the expression alone."""
    return list(parts_of(expr)) if kind(expr) == "mul" else [expr]


def dense(expr: Expr, variable: Expr) -> list[Expr]:
    """Return the coefficients of a polynomial, from the constant up."""
    return [*map(SR, expr.expand().coefficients(variable, sparse=False))]


def sides_of(item: Expr) -> list[Expr]:
    """Return both sides of an equation, or else the expression alone."""
    return parts_of(item) if item.is_relational() else [item]


def subexpressions(expr: Expr) -> Iterator[Expr]:
    """Yield the expression and all its parts."""
    pending = [expr]
    while pending:
        yield (part := pending.pop())
        pending += reversed(parts_of(part))


def power(base: Expr, exponent: Expr | Rational) -> Expr:
    """Raise to a power. Sage would turn ``(1/8 - x/8)^(2/3)`` into ``(x - 1)^(2/3)/4``."""
    if as_rational(base) == 1:  # Sage leaves 1^x standing.
        return base
    rational = as_rational(SR(exponent))
    if kind(base) != "add" or rational is None or rational.is_integer():
        return base**exponent
    content = abs(gcd([split_rational(term)[0] for term in parts_of(base)]))
    return SR(content) ** exponent * (base / content) ** exponent


def applied(name: str, function: Callable[..., Expr], operands: list[Expr]) -> Expr:
    """Apply the function of that name."""
    if name in AIRY and operands[-1].nops():
        # Sage would try, maybe for ever, to prove that the argument is 0; and again after an expand().
        return function(*operands[:-1], operands[-1].expand(), hold=True)
    if name.startswith("arc") and (r := as_rational(SR(operands[0]))) is not None:
        if (value := value_on_cut(name, r)) is not None:
            return value
    return SR(function(*operands))


def rebuild(expr: Expr, operands: list[Expr]) -> Expr:
    """Apply the outermost operation of the expression to other operands."""
    name = kind(expr)
    if name in ("add", "mul"):
        return getattr(operands[0], name)(*operands[1:])
    return power(*operands) if name == "pow" else applied(name, expr.operator(), operands)


def renewed(expr: Expr) -> Expr:
    """Build an expression again. Equal ones may differ inside Sage, as after a pickle, until then."""
    return rebuild(expr, [*map(renewed, parts_of(expr))]) if parts_of(expr) else expr


def rewrite(expr: Expr, rule: Callable[[Expr], Expr]) -> Expr:
    """Apply a rule to every part of the expression, from the leaves up; once to a part that is shared."""
    known: dict[int, tuple[Expr, Expr]] = {}

    def rewritten(part: Expr) -> Expr:
        if id(part) not in known:
            operands = parts_of(part)
            own = [*map(rewritten, operands)]
            is_changed = any(map(operator.is_not, own, operands))
            known[id(part)] = part, rule(rebuild(part, own) if is_changed else part)
        return known[id(part)][1]

    return rewritten(expr)


def _in_pairs(combine: Callable[[T, T], T], values: list[T]) -> T:
    """Combine neighbours first, so that a long sum is not quadratic."""
    while len(values) > 2:
        pairs = zip(values[::2], values[1::2], strict=False)
        odd_one = values[-1:] if len(values) % 2 else []
        values = [combine(a, b) for a, b in pairs] + odd_one
    return combine(*values) if len(values) > 1 else values[0]


def fold(expr: Expr, atom: Callable[[Expr], T], divide: bool = True) -> T:
    """Evaluate sums, products and integer powers in the ring in which ``atom`` takes its values."""
    name = kind(expr)
    if name == "add":
        return _in_pairs(operator.add, [fold(term, atom, divide) for term in parts_of(expr)])
    if name not in ("mul", "pow"):
        return atom(expr)
    above: list[T] = []
    below: list[T] = []
    for factor in factors_in(expr):
        n = integer_exponent(factor)
        if n is None or (n < 0 and not divide):
            above.append(atom(factor) if kind(factor) == "pow" else fold(factor, atom, divide))
        else:
            base = fold(parts_of(factor)[0], atom, divide)
            (above if n > 0 else below).append(base if n == -1 else operator.pow(base, abs(n)))
    # Each operation on a fraction looks for common factors, so there is only one.
    top = _in_pairs(operator.mul, above or [atom(SR.one())])
    return operator.truediv(top, _in_pairs(operator.mul, below)) if below else top


def atoms(expr: Expr) -> Iterator[Expr]:
    """Yield the parts of which the expression is a rational function."""
    if kind(expr) in ("add", "mul"):
        for operand in parts_of(expr):
            yield from atoms(operand)
    elif integer_exponent(expr) is not None:
        yield from atoms(parts_of(expr)[0])
    else:
        yield expr


class Same:
    """An expression as a dictionary key: ``==`` on expressions would start a proof."""

    __slots__ = ("expr",)

    def __init__(self, expr: Expr) -> None:
        self.expr = expr

    def __hash__(self) -> int:
        return hash(self.expr)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Same):
            return False
        # Sage may reorder one side of a difference, so that even f - f is left standing. Its faster
        # is_trivially_equal() can abort the process on an element of QQbar.
        return self.expr is other.expr or bool((self.expr - other.expr).is_trivial_zero())
