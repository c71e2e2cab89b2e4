"""Writing the sines and cosines of multiples of one angle as polynomials in those of that angle."""

from __future__ import annotations

from math import comb

from sage.arith.misc import gcd
from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...coefficients.symbolic.kernels import kernels_of
from ...coefficients.symbolic.letters import varies
from ...expressions.calculus import replaced
from ...expressions.trees import Same, atoms, kind, parts_of, split_rational

_HIGHEST_MULTIPLE = 8


def _multiple(name: str, n: int, angle: Expr) -> Expr:
    """Expand by de Moivre's formula."""
    sign, n = (-1 if n < 0 and name == "sin" else 1), abs(n)
    powers = range(int(name == "sin"), n + 1, 2)
    terms = (
        (-1) ** (j // 2) * comb(n, j) * angle.sin() ** j * angle.cos() ** (n - j) for j in powers
    )
    return sign * SR(0).add(*terms)


def without_multiple_arcs(part: Expr) -> Expr:
    """Expand a wave at a small multiple of an inverse one, which makes ``cos(2*arcsin(1/4))`` rational."""
    if kind(part) not in ("sin", "cos"):
        return part
    multiple, angle = split_rational(parts_of(part)[0])
    is_small = multiple.is_integer() and 1 < abs(multiple) <= _HIGHEST_MULTIPLE
    is_arc = kind(angle) in ("arcsin", "arccos", "arctan")
    return _multiple(kind(part), int(multiple), angle) if is_small and is_arc else part


def in_one_angle(function: Expr) -> Expr:
    """Return an equal function. It is the same one unless its waves are small multiples of one angle."""
    waves = [atom for atom in atoms(function) if kind(atom) in ("sin", "cos") and varies(atom)]
    pairs = [split_rational(parts_of(wave)[0]) for wave in waves]
    if len({Same(angle) for _, angle in pairs}) != 1:
        return function
    unit = gcd([multiple for multiple, _ in pairs])
    if any(abs(multiple) > _HIGHEST_MULTIPLE * unit for multiple, _ in pairs):
        return function
    rules = {
        wave: _multiple(kind(wave), int(multiple / unit), unit * angle)
        for wave, (multiple, angle) in zip(waves, pairs, strict=True)
    }
    return replaced(function, rules)


def other_forms(function: Expr) -> list[Expr]:
    """Return functions with the same zeros, in one angle, that have no square of its sine or of its cosine."""
    kernels = kernels_of(in_one_angle(function))
    pairs = zip(kernels.kernels, kernels.ring.gens(), strict=False)
    waves = {Same(k): v for k, v in pairs if kind(k) in ("sin", "cos") and varies(k)}
    if len(waves) != 2 or len({Same(parts_of(wave.expr)[0]) for wave in waves}) != 1:
        return [kernels.expression(kernels.numerator)]
    first, second = waves.values()
    forms = []
    for u, v in (first, second), (second, first):
        powers = range(kernels.numerator.degree(u) + 1)
        terms = (
            kernels.numerator.coefficient({u: j}) * u ** (j % 2) * (1 - v**2) ** (j // 2)
            for j in powers
        )
        forms.append(kernels.expression(sum(terms)))
    return forms
