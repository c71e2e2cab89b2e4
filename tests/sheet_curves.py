"""Curves of degree 2 in y. With a domain they are solved into sheets, and without one they are swept."""

from random import Random

from sage.all import SR, oo
from special_curves import PLANE, places

from sage_gasym import sketch

KINDS = (
    "singular, isolated, x-intercept, y-intercept, maximum, minimum, vertical tangent, inflection, crossing"
).split(", ")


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


def _places(S, kind):
    return sorted(tuple(round(float(c), 7) for c in point) for point in places(S, kind))


def _equation(end):
    """Return a value that tells the asymptotes of a curve apart, however they are written."""
    left, right = end.asymptote().equation().operands()
    values = [
        complex((left - right).subs({v: k * (2 + i) for i, v in enumerate(SR.var("x, y"))}))
        for k in (0.37, 1.3)
    ]
    return round(abs(values[0] / values[1]), 6)


def _parts(S):
    parts = S.components()
    return sorted(
        (
            part.is_point(),
            sorted(_equation(end) for end in part.ends()),
            sum(part.surrounds(other) for other in parts),
        )
        for part in parts
    )


def check(polynomial):
    """Compare the study of the solutions with the sweep of the equation. Return how many points agreed."""
    swept, solved = sketch(polynomial), sketch(f"{polynomial} = 0", domain=(-oo, oo))
    assert type(solved._subject.shape) is not type(swept._subject.shape)
    for kind in KINDS:
        assert _places(solved, kind) == _places(swept, kind), kind
    assert _parts(solved) == _parts(swept) and solved.symmetries() == swept.symmetries()
    assert solved.graph().is_isomorphic(swept.graph())
    return sum(len(swept.points(kind)) for kind in KINDS)
