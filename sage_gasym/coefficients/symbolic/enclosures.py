"""Ball arithmetic on symbolic expressions, and zeros that are known only by their enclosures."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from typing import NamedTuple, TypeAlias

from sage.rings.complex_arb import ComplexBall, ComplexBallField
from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.expression import Expression
from sage.symbolic.function import BuiltinFunction
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr, Number, Ring
from ...base.refusals import Undecided
from ...base.steps import spend, unmetered
from ...expressions.caches import remembered, remembered_by_identity
from ...expressions.calculus import derivative_of, replaced
from ...expressions.catalogue import FUNCTIONS, operands_of
from ...expressions.trees import (
    I,
    Same,
    as_rational,
    has_call,
    integer_exponent,
    kind,
    name_of,
    parts_of,
    rewrite,
    symbols_in,
)
from .letters import witness
from .numbered_roots import as_number, precision_of, root_ball
from .sealed import number_in

Evaluator: TypeAlias = Callable[[Mapping[str, Ball]], Ball]


_GAUSSIAN = I.pyobject().parent()
_PARTS = {"real_part": "real", "imag_part": "imag", "conjugate": "conjugate"}


class _Program(NamedTuple):
    """An evaluator that counts nothing, and the steps of one run."""

    run: Evaluator
    steps: int


@remembered_by_identity
def _may_have_cut(expr: Expr) -> bool:
    if kind(expr) in ("leaf", "add", "mul", "exp", "sin", "cos") or integer_exponent(expr):
        return any(map(_may_have_cut, parts_of(expr)))
    return True


def _shared(function: Callable[[Ball], Ball], inner: Evaluator) -> Evaluator:
    """A function and its derivatives hold the same calls, and are asked for the same balls in turn."""
    last: tuple[Mapping[str, Ball] | None, Ball] = None, None

    def run(values: Mapping[str, Ball]) -> Ball:
        nonlocal last
        if last[0] is not values:
            last = values, function(inner(values))
        return last[1]

    return run


def _call(expr: Expr, bits: int, analytic: bool) -> _Program:
    name, entry = kind(expr), FUNCTIONS.get(kind(expr))
    *orders, argument = operands_of(expr)
    if name == "root_of":
        parts = [evaluator(c, bits) for c in parts_of(expr)[1:]]
        return _Program(lambda at: root_ball(int(orders[0]), [part(at) for part in parts]), 0)
    if name in _PARTS and not analytic:
        whole, steps = _program(argument, bits, False)
        return _Program(
            lambda at: ComplexBallField(bits)(getattr(whole(at), _PARTS[name])()), steps
        )
    if entry is not None and entry.ball is None and entry.rule is not None:
        return _program(entry.rule(*orders, argument), bits, analytic)
    numbers = [as_rational(order) for order in orders]
    if entry is None or entry.ball is None or any(n is None for n in numbers):
        raise Undecided(f"the function {name} is not supported")
    function = partial(entry.ball, *numbers, **({"analytic": analytic} if entry.has_cut else {}))
    inner, steps = _program(argument, bits, analytic)

    def on_the_line(z: Ball) -> Ball:
        return function(z) if z.imag().is_zero() else ComplexBallField(bits)(0) ** -1

    return _Program(
        _shared(on_the_line if analytic and entry.is_real_only else function, inner),
        steps if entry.far is None else steps + 3 + bits // 16,
    )


def evaluator(expr: Expr, bits: int, analytic: bool = False) -> Evaluator:
    """
    Return a function that encloses the expression, given a mapping with a ball for each variable.

    With ``analytic``, the result is not finite where a ball meets a branch cut. A mapping that was
    given once must not be changed.
    """
    run, steps = _program(expr, bits, analytic)

    def counted(values: Mapping[str, Ball]) -> Ball:
        spend(steps)
        return run(values)

    return counted if steps else run


def _program(expr: Expr, bits: int, analytic: bool) -> _Program:
    return _compiled(expr, bits, analytic and _may_have_cut(expr))


@remembered
def _compiled(expr: Expr, bits: int, analytic: bool) -> _Program:
    spend(2)
    if symbols_in(expr):
        return _composed(expr, bits, analytic)
    if kind(expr) in ("leaf", "isolated_zero", "sealed_number"):
        value = _leaf(expr, bits)
    else:
        run, steps = _composed(expr, bits, False)
        spend(steps)
        value = run({})
    return _Program(lambda _: value, 0)


def _composed(expr: Expr, bits: int, analytic: bool) -> _Program:
    name = kind(expr)
    if name == "leaf":
        return _Program(operator.itemgetter(name_of(expr)), 0)
    if name not in ("add", "mul", "pow"):
        return _call(expr, bits, analytic)
    parts = [_program(operand, bits, analytic) for operand in parts_of(expr)]
    (first, *others), steps = (part.run for part in parts), sum(part.steps for part in parts)
    if name != "pow":
        combine = operator.add if name == "add" else operator.mul

        def combined(values: Mapping[str, Ball]) -> Ball:
            result = first(values)
            for part in others:
                result = combine(result, part(values))
            return result

        return _Program(combined, steps + 1)
    rational = as_rational(parts_of(expr)[1])
    if rational is None and (base := as_rational(parts_of(expr)[0])) and base > 0:
        rate = ComplexBallField(bits)(base).log()
        return _Program(lambda at: (rate * others[0](at)).exp(), steps)
    if rational is None or rational.denominator() > 2:
        return _Program(lambda at: first(at).pow(others[0](at), analytic=analytic), steps)
    n = rational.numerator()
    if rational.is_integer():
        return _Program(lambda at: first(at) ** n, steps)
    # Unlike a general power, this keeps imaginary parts exact.
    return _Program(lambda at: first(at).sqrt(analytic=analytic) ** n, steps)


def _leaf(expr: Expr, bits: int) -> Ball:
    field = ComplexBallField(bits)
    if kind(expr) == "isolated_zero":
        return _refine_zero(Same(expr), bits)
    rational = as_rational(expr)
    if rational is not None:
        return field(rational)
    if expr.is_numeric() or kind(expr) == "sealed_number":
        number = expr.pyobject() if expr.is_numeric() else number_in(expr)
        if number.parent() is _GAUSSIAN:
            return field(number[0], number[1])
        return field(QQbar(number).interval(ComplexIntervalField(bits)))
    try:
        return field.pi() if name_of(expr) == "pi" else field(ComplexIntervalField(bits)(expr))
    except (TypeError, ValueError, NotImplementedError):
        raise Undecided(f"the constant {expr} cannot be evaluated") from None


def enclose(constant: Expr, bits: int) -> Ball:
    """Enclose a constant. A letter in it takes one fixed value of those that it stands for."""
    values = {name_of(v): ComplexBallField(bits)(witness(v)) for v in symbols_in(constant)}
    return evaluator(constant, bits)(values)


def is_finite(ball: Ball) -> bool:
    """Return whether a ball says anything."""
    return bool(ball.real().is_finite() and ball.imag().is_finite())


def newton_step(function: Evaluator, derivative: Evaluator, name: str, ball: Ball) -> Ball:
    """
    Return a ball that holds every zero in ``ball``.

    If it lies inside ``ball``, then that holds exactly one zero.
    """
    around = {name: ball}
    centre = around if ball.is_exact() else {name: ball.squash()}
    return centre[name] - function(centre) / derivative(around)


def _leading_zeros(ball: Ball) -> int:
    """Return how many more bits a very small number needs than one of the usual size."""
    size = abs(ball).mid()
    return int(-size.log2()) if 0 < size < 2.0**-40 else 0


def tight_zero(
    function: Expr, variable: Expr, guess: Ball, bits: int, spare: int = 60
) -> Ball | None:
    """
    Enclose a simple zero to about that many bits, if Newton's method finds one from ``guess``.

    If the guess and the function are real, so is the ball. It works with ``spare`` bits more.
    """
    bits += _leading_zeros(guess)
    working, name = bits + spare + int(abs(guess).upper().ceil().nbits()), name_of(variable)
    pair = [evaluator(f, working, True) for f in (function, derivative_of(function, variable))]
    point = ComplexBallField(working)(guess).squash()
    tolerance = QQ(2) ** -bits
    for _ in range(40):
        moved = newton_step(pair[0], pair[1], name, point)
        if not abs(moved - point) < 2**working:
            return None
        step, point = abs(moved - point).mid(), moved.squash()
        if step < tolerance / 2**10:
            around = point.add_error(tolerance)
            if point.imag().is_zero() and pair[0]({name: point}).imag().is_zero():
                around = around.parent()(around.real())
            inner = newton_step(pair[0], pair[1], name, around)
            return around if is_finite(inner) and inner in around else None
    return None


def tight_common_zero(
    f: Expr, g: Expr, variables: Sequence[Expr], guess: Sequence[Ball], bits: int
) -> list[Ball] | None:
    """Do as :func:`tight_zero` for a real point at which two real curves cross."""
    working = bits + 60 + max(int(abs(c).upper().ceil().nbits()) for c in guess)
    field, names, tolerance = ComplexBallField(working), [*map(name_of, variables)], QQ(2) ** -bits
    values = [evaluator(h, working, True) for h in (f, g)]
    slopes = [evaluator(derivative_of(h, v), working, True) for h in (f, g) for v in variables]

    def step(centre: Sequence[Ball], around: Sequence[Ball]) -> list[Ball]:
        at, near = (dict(zip(names, own, strict=True)) for own in (centre, around))
        (p, q), (a, b, c, d) = [h(at) for h in values], [h(near) for h in slopes]
        determinant = a * d - b * c
        return [
            centre[0] - (d * p - b * q) / determinant,
            centre[1] - (a * q - c * p) / determinant,
        ]

    point = [field(c.mid()) for c in guess]
    for _ in range(40):
        moved = step(point, point)
        size = abs(moved[0] - point[0]) + abs(moved[1] - point[1])
        if not size < 2**working:
            return None
        point = [field(c.real().mid()) for c in moved]
        if size < tolerance / 2**10:
            around = [field(c.real().add_error(tolerance)) for c in point]
            pairs = zip(step(point, around), around, strict=True)
            is_inside = all(is_finite(inner) and inner in outer for inner, outer in pairs)
            return [c.real() for c in around] if is_inside else None
    return None


class _Unknown(BuiltinFunction):
    """The variable of an equation inside a constant, where a symbol would count as free."""

    def __init__(self) -> None:
        BuiltinFunction.__init__(self, "gasym_unknown", nargs=1)

    def _evalf_(self, _: Number, parent: Ring = None, algorithm: str | None = None) -> Number:
        """Let a plot get past the equation: it evaluates all operands before it asks for the zero."""
        return (parent or float)(float("nan"))


def _around(real: Number, imaginary: Number, field: Ring) -> Ball:
    """Enclose an isolated zero by the point that names it."""
    parts = (field(part).real() for part in (real, imaginary))
    return field(*(part if part.is_zero() else part.add_error(QQ(2) ** -119) for part in parts))


class _IsolatedZero(BuiltinFunction):
    """``isolated_zero(g, re, im)``: the simple zero of ``g`` next to a point; a part that is 0 is exact."""

    def __init__(self) -> None:
        BuiltinFunction.__init__(self, "isolated_zero", nargs=3, evalf_params_first=False)

    def _evalf_(
        self, *arguments: Expr, parent: Ring = None, algorithm: str | None = None
    ) -> Number:
        equation, real, imaginary = arguments
        if not isinstance(equation, Expression) or equation.is_numeric():
            # The equation was evaluated away, which leaves the point next to the zero.
            return as_number(_around(real, imaginary, ComplexBallField(ZERO_BITS)), parent)
        zero = Same(self(*arguments, hold=True))
        return as_number(_refine_zero(zero, precision_of(parent) + 10), parent)

    def _method_arguments(self, equation: Expr, real: Expr, imaginary: Expr) -> list[Expr]:
        """Say what Sage is to convert to balls, before it calls this function on them."""
        return [SR(0), real, imaginary]

    def _eval_(self, equation: Expr, real: Number, imaginary: Number) -> Ball | None:
        return _around(real, imaginary, real.parent()) if isinstance(real, ComplexBall) else None

    def _print_(self, equation: Expr, real: Expr, imaginary: Expr) -> str:
        a, b = (float(part) if abs(float(part)) > 2**-120 else 0.0 for part in (real, imaginary))
        is_tiny = not a and not float(imaginary) and float(real) != 2**-120
        a = float(real) if is_tiny else a
        text = f"{a:#.10g}?"
        if float(imaginary):
            text += f" {'-' if b < 0 else '+'} {abs(b):#.10g}?*I"
        return f"({text})" if float(imaginary) or a < 0 else text

    def _print_latex_(self, *arguments: Expr) -> str:
        return self._print_(*arguments).replace("?*I", r"\ldots i").replace("?", r"\ldots")


class _System(BuiltinFunction):
    """``gasym_system(f, g, v)``: what vanishes where both do, for a second unknown next to ``v``."""

    def __init__(self) -> None:
        BuiltinFunction.__init__(self, "gasym_system", nargs=3)

    def _evalf_(self, *_: Number, parent: Ring = None, algorithm: str | None = None) -> Number:
        return (parent or float)(float("nan"))


_UNKNOWN, _SECOND_UNKNOWN = map(_Unknown(), (0, 1))
_system = _System()
_isolated_zero = _IsolatedZero()
_ANY_ZERO = _isolated_zero(*map(SR.wild, range(3)), hold=True)
ZERO_BITS = 160


def isolated_zero(function: Expr, variable: Expr, ball: Ball) -> Expr:
    """Return, as a symbolic constant, the zero that :func:`tight_zero` enclosed to ``ZERO_BITS``."""
    grid = 2 ** (120 + _leading_zeros(ball))
    real, imaginary = (
        QQ((part.mid() * grid).round() or int(not part.is_zero())) / grid
        for part in (ball.real(), ball.imag())
    )
    equation = rewrite(
        function, lambda p: _UNKNOWN if p.is_symbol() and Same(p) == Same(variable) else p
    )
    zero = _isolated_zero(equation, real, imaginary, hold=True)
    if ball.accuracy() >= 2 * ZERO_BITS:
        _tight_balls(Same(zero))[2 * ZERO_BITS] = ball
    return zero


def common_zero(f: Expr, g: Expr, variables: Sequence[Expr], point: Sequence[Ball]) -> list[Expr]:
    """Return, as symbolic constants, the coordinates that :func:`tight_common_zero` enclosed to ``ZERO_BITS``."""
    near = [QQ((c.mid() * 2**120).round() or 1) / 2**120 for c in point]

    def coordinate(k: int) -> Expr:
        unknowns = {Same(variables[k]): _UNKNOWN, Same(variables[1 - k]): _SECOND_UNKNOWN}
        pair = (rewrite(h, lambda p: unknowns[Same(p)] if p.is_symbol() else p) for h in (f, g))
        return _isolated_zero(_system(*pair, near[1 - k], hold=True), near[k], 0, hold=True)

    return [coordinate(0), coordinate(1)]


def holds_isolated_zero(expr: Expr) -> bool:
    """Return whether some part of an expression is one."""
    return has_call(expr, _ANY_ZERO)


def equation_of(zero: Expr, variable: Expr) -> Expr:
    """Return the function that vanishes at an isolated zero."""
    return replaced(parts_of(zero)[0], {_UNKNOWN: variable})


@lru_cache(maxsize=256)
def _tight_balls(zero: Same) -> dict[int, Ball]:
    """Return the enclosures of a zero that are known, by their bits."""
    return {}


def _new_tight_ball(zero: Expr, bits: int) -> Ball | None:
    variable = SR.symbol("gasym_z")
    equation, real, imaginary = parts_of(zero)
    guess = ComplexBallField(bits + QQ(real).floor().nbits())(QQ(real), QQ(imaginary))
    if kind(equation) != "gasym_system":
        # Terms that cancel may cost more bits than are usually spared.
        function = equation_of(zero, variable)
        balls = (tight_zero(function, variable, guess, bits, spare) for spare in (60, bits, 4096))
        return next((ball for ball in balls if ball is not None), None)
    *pair, near = parts_of(equation)
    both = variable, SR.symbol("gasym_w")
    f, g = (replaced(h, {_UNKNOWN: both[0], _SECOND_UNKNOWN: both[1]}) for h in pair)
    start = guess.real(), guess.real().parent()(QQ(near))
    point = tight_common_zero(f, g, both, start, bits)
    return None if point is None else point[0]


def _refine_zero(zero: Same, bits: int) -> Ball:
    _, real, imaginary = parts_of(zero.expr)
    known, wanted = _tight_balls(zero), max(bits, 2 * ZERO_BITS)
    if (ball := known.get(wanted)) is None:
        with unmetered():
            ball = _new_tight_ball(zero.expr, wanted)
        if ball is None:
            raise Undecided(f"the zero {zero.expr} cannot be refined")
        known[wanted] = ball
    pairs = (real, ball.real()), (imaginary, ball.imag())
    return ComplexBallField(bits)(
        *(0 if given.is_trivial_zero() else part for given, part in pairs)
    )
