"""Curves of degree 2 in y. They can be swept, and can be solved into sheets that are studied."""

from collections import Counter
from random import Random

from sage.all import oo
from special_curves import PLANE

from sage_gasym import sketch
from sage_gasym.base.limits import DEFAULT_STEPS
from sage_gasym.reading.interpretation import interpret
from sage_gasym.reading.options import Options
from sage_gasym.real.kinds import KINDS
from sage_gasym.real.study.shape import StudiedCurve


def seeded(seed):
    """Return ``a*(y - m)^2 + c*y - b``, where ``b`` often has repeated roots, and so the curve singular points."""
    random = Random(seed)
    x, y = PLANE.gens()
    while True:
        roots = random.sample(range(-3, 4), random.randint(2, 4))
        a, b = x**0, random.choice([-2, -1, 1, 3]) * (x - roots.pop())
        for root in roots:
            if random.random() < 0.25:
                a *= x - root
            else:
                b *= (x - root) ** random.choice([1, 1, 2, 3])
        middle = random.choice([0, 0, 1, x, x**2 - 1])
        # With this term, the formula for the roots has no value where the curve still has a point.
        linear = random.choice([0, 0, 1, -2]) if a.degree() == 1 and b.degree() <= 3 else 0
        if 2 <= b.degree() <= 5:
            return a * (y - middle) ** 2 + linear * y - b


def _parts(S):
    parts = S.components()
    return [
        (
            part.is_point(),
            Counter(end.asymptote() for end in part.ends()),
            sum(part.surrounds(other) for other in parts),
        )
        for part in parts
    ]


def _decimals(S, kind):
    return [
        [((c.ball(200) * 10**40 * 2 + 1) / 2).floor().mid() for c in P._mark.point]
        for P in S.points(kind)
    ]


def check(polynomial):
    """Compare the study of the solutions with the sweep of the equation. Return how many points agreed."""
    swept, solved = sketch(polynomial), sketch(f"{polynomial} = 0")
    sheets = interpret(f"{polynomial} = 0", Options.of(None, domain=(-oo, oo), real=True))
    solved._subject.shape = StudiedCurve(sheets, DEFAULT_STEPS)
    kinds = [kind for kind in KINDS if kind != "singular"]
    for kind in kinds:
        assert _decimals(solved, kind) == _decimals(swept, kind), kind
    assert _parts(solved) == _parts(swept) and solved.symmetries() == swept.symmetries()
    assert solved.graph().is_isomorphic(swept.graph())
    return sum(len(swept.points(kind)) for kind in kinds)
