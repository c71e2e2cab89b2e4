"""Seeded equations for the engine by subdivision, and two other routes to their answers."""

from random import Random

import numpy as np
from contourpy import contour_generator
from sage.all import QQ

from sage_gasym import sketch
from sage_gasym.base.limits import DEFAULT_STEPS
from sage_gasym.real.kinds import KINDS
from sage_gasym.real.subdivision.shape import SubdividedCurve

TERMS = "sin({a}*x + {b}*y)|cos({a}*x*y/2)|exp({a}*x/3)|{a}*y**2/4|tanh({a}*y + x)|{b}*x*sin(y)|cos({a}*y)|{a}*x**2/5|log(4 + {b}*x/3)".split(
    "|"
)


def seeded_equation(random):
    terms = (
        t.format(a=random.choice([-2, -1, 1, 2]), b=random.choice([-1, 1, 2]))
        for t in ["sin(x + {a}*y**2/3)", *random.sample(TERMS, 3)]
    )
    return " + ".join(terms) + f" + {random.randint(-150, 50)}/101"


def components_on_grid(text, radius):
    """Count the lines of marching squares in a square."""
    x, y = np.meshgrid(*[np.linspace(-radius, radius, 1500)] * 2)
    return len(contour_generator(x, y, eval(text, vars(np) | {"x": x, "y": y})).lines(0))


def _decimals(S, kind):
    return sorted(
        [round(float(c.ball(64).mid()), 9) + 0 for c in P._mark.point] for P in S.points(kind)
    )


def agrees_with_sweep(seed):
    """Compare both engines on a dense polynomial; every other one has a node or an isolated point."""
    random = Random(seed)
    x, y = QQ["x,y"].gens()
    monomials = ((1 + x + y) ** random.randint(3, 4)).monomials()
    f = sum(
        random.randint(1, 30) * random.choice([-1, 1]) * m
        for m in monomials
        if seed % 2 or m.degree() > 1
    )
    f, box = f(x - QQ(1) / 2, y + QQ(1) / 3), ((-2, 3), (-3, 2))
    swept, paved = (sketch(f"{f} = 0", box) for _ in range(2))
    own = paved._subject
    own.shape = SubdividedCurve(own.names, own.statement.clauses[0], own.box, DEFAULT_STEPS)
    assert paved.graph().is_isomorphic(swept.graph()), f
    for kind in KINDS:
        assert _decimals(paved, kind) == _decimals(swept, kind), (f, kind)
    assert len(paved.regions()) == len(swept.regions())
