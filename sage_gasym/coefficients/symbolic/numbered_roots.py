"""The roots of a polynomial whose coefficients are formulas, by number: real ones first, from the left."""

from __future__ import annotations

from collections.abc import Sequence

from sage.misc.latex import latex
from sage.rings import abc
from sage.rings.complex_arb import ComplexBall, ComplexBallField
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.function import BuiltinFunction
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr, Number, Ring
from ..algebraic.roots import isolated, real_ones

_ENCLOSING = (
    abc.RealBallField,
    abc.ComplexBallField,
    abc.RealIntervalField,
    abc.ComplexIntervalField,
)


def root_ball(index: int, coefficients: Sequence[Ball]) -> Ball:
    """Enclose a root; the ball says nothing unless all the roots are told apart."""
    field = coefficients[0].parent()
    if coefficients[-1].contains_zero() or not all(c.real().is_finite() for c in coefficients):
        return field(0) ** -1
    balls = isolated(field["z"](list(coefficients)), field.precision())
    if balls and all(c.imag().is_zero() for c in coefficients):
        flags = real_ones(balls) or []
        balls = [
            field(z.real()) if is_real else z for z, is_real in zip(balls, flags, strict=False)
        ]
    if not balls:
        return field(0) ** -1
    return sorted(
        balls, key=lambda z: (not z.imag().is_zero(), float(z.real().mid()), z.imag().mid())
    )[index]


def precision_of(parent: Ring) -> int:
    """Return the bits of a field in which Sage asks for a value."""
    return int(parent.precision()) if hasattr(parent, "precision") else 53


def as_number(ball: Ball, parent: Ring) -> Number:
    """Return a value in such a field, or in its complex counterpart. Balls and intervals still enclose it."""
    value = ball.real() if ball.imag().is_zero() else ball
    if not isinstance(parent, _ENCLOSING):
        value = value.mid()
    try:
        return parent(value)
    except (TypeError, ValueError):
        if hasattr(parent, "complex_field"):
            return parent.complex_field()(value)
        return complex(value) if parent is float else value.n(precision_of(parent))


class _RootOf(BuiltinFunction):
    """``root_of(k, c0, c1, ...)``: the root number ``k`` of ``c0 + c1*m + ...``."""

    def __init__(self) -> None:
        BuiltinFunction.__init__(self, "root_of", nargs=0, evalf_params_first=False)

    def _eval_(self, index: Expr, *coefficients: Expr) -> Number | None:
        if isinstance(index, ComplexBall):
            return root_ball(int(index.mid().real()), coefficients)
        if any(SR(c).variables() for c in coefficients):
            return None
        try:
            pairs = QQbar["z"]([QQbar(c) for c in coefficients]).roots()
        except (TypeError, ValueError, NotImplementedError):
            return None
        roots = sorted(
            (z for z, e in pairs for _ in range(e)),
            key=lambda z: (not z.imag().is_zero(), float(z.real()), z.imag()),
        )
        if int(index) >= len(roots):
            raise ZeroDivisionError("the leading coefficient vanishes")
        root = roots[int(index)]
        return SR(QQ(root) if root.degree() == 1 else root)

    def _evalf_(
        self, index: Expr, *coefficients: Expr, parent: Ring = None, algorithm: str | None = None
    ) -> Number:
        field = ComplexBallField(precision_of(parent) + 60)
        return as_number(
            root_ball(int(field(index).mid().real()), [*map(field, coefficients)]), parent
        )

    def _method_arguments(self, *arguments: Expr) -> list[Expr]:
        """Sage's conversion to balls fails on a function of several arguments that lacks this."""
        return list(arguments)

    def _polynomial(self, coefficients: Sequence[Expr]) -> Expr:
        taken = {str(v) for c in coefficients for v in SR(c).variables()}
        m = SR.symbol(next(name for name in ("m", "n", "w", "mu") if name not in taken))
        return sum(c * m**k for k, c in enumerate(coefficients))

    def _print_(self, index: Expr, *coefficients: Expr) -> str:
        return f"root_of({self._polynomial(coefficients)}, {index})"

    def _print_latex_(self, index: Expr, *coefficients: Expr) -> str:
        return rf"\operatorname{{root}}_{{{index}}}\left({latex(self._polynomial(coefficients))}\right)"


root_of = _RootOf()
