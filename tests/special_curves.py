"""Seeded plane curves in special position, and the counts by which their sketches are compared."""

from random import Random

from sage.all import QQ, PolynomialRing

from sage_gasym import sketch

PLANE = PolynomialRing(QQ, "x,y")
SPACE = PolynomialRing(QQ, "x,y,z")
FAMILIES = "sparse product squares perturbed even shifted projection".split()


def sparse(random, degree, ring=PLANE):
    """Return a polynomial with small coefficients, many of them zero, so that coincidences abound."""
    monomials = ((1 + sum(ring.gens())) ** degree).monomials()
    while True:
        f = sum(random.choice([-2, -1, 0, 0, 0, 1, 1, 3]) * m for m in monomials)
        if f.degree() > 0:
            return f


def special_curve(family, seed):
    random = Random(f"{family} {seed}")
    x, y = PLANE.gens()

    def part(low, high):
        return sparse(random, random.randint(low, high))

    if family == "sparse":
        return part(3, 6)
    if family == "product":
        return part(1, 3) * part(1, 3) * part(1, 2)
    if family == "squares":
        return part(2, 3) ** 2 + part(1, 3) ** 2
    if family == "perturbed":
        return part(2, 3) ** 2 + part(1, 3) ** 2 - QQ(10) ** -random.choice([3, 9, 20])
    if family == "even":
        return part(2, 4)(x**2, y**2)
    if family == "shifted":
        f = part(2, 4)
        return f * f(x, y + 1)
    while True:
        f, g = sparse(random, 2, SPACE), sparse(random, random.randint(2, 3), SPACE)
        if (image := PLANE(f.resultant(g, SPACE.gen(2))(x, y, 0))).degree() > 0:
            return image


def counts(S):
    """Return the components, the bounded ones, the isolated points, the ends, the crossings, the regions."""
    parts, graph = S.components(), S.graph()
    degrees = graph.degree()
    bounded, ends = sum(c.is_bounded() for c in parts), degrees.count(1)
    # Euler's formula on the sphere, where all ends meet in one more vertex.
    regions = graph.size() - (graph.order() - ends + 1) + (bounded + 1) + 1
    isolated, crossings = sum(c.is_point() for c in parts), sum(d > 2 for d in degrees)
    return [len(parts), bounded, isolated, ends, crossings, regions]


def places(S, kind, **options):
    """Return the coordinates of the points of one kind."""
    return [p.coordinates() for p in S.points(kind, **options)]


def said(curve, **options):
    """Return the report on a curve, in one line."""
    return " ".join(str(sketch(curve, **options)).split())
