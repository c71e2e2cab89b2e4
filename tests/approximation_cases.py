"""Examples 4.2 and 4.3 of Rueda, Sendra and Sendra (2013), and seeded nearly rational curves."""

from random import Random

from sage.all import QQ, PolynomialRing

EXAMPLE_4_2 = [
    "-718945312497/100*x + 698623125001/100*y - 671015625*z + 13865578693*z*y"
    " - 12118499950*z*x + 24392628607*x*y - 18401807886*y^2 - 1311877532*z^2",
    "-431020499999/25*x + 1675347948801/100*y - 1609143200*z + 4365980240*z*y"
    " - 401217042*z*x - 24936051360*y^2 - 683547137*z^2 + 24392628607*x^2",
]
EXAMPLE_4_3 = [
    "20052827033*x*y + 2850904342*z*y - 7155364672*z*x - 215763180597/100*x"
    " - 7869010116*z + 1743412651801/100*y - 43102722226*y^2 + 1610946062*z^2",
    "-18330943984*z*y + 33857630124*z*x - 390188402999/25*x - 56921602320*z"
    " + 12611223036001/100*y - 166608514760*y^2 + 57179742076*z^2 + 20052827033*x^2",
]


def _noisy(f, noise, random):
    """Scale a polynomial to norm about 1, and move every coefficient by up to ``noise``."""
    ring = f.parent()
    f /= max(abs(c) for c in f.coefficients())
    monomials = ((1 + sum(ring.gens())) ** f.degree()).monomials()
    moved = f + sum(QQ(noise) * random.randint(-1000, 1000) / 1000 * m for m in monomials)
    return ring({e: (c * 10**12).round() / 10**12 for e, c in moved.dict().items()})


def nodal_curve(degree, noise, seed):
    """Perturb the equation of a random rational plane curve."""
    random = Random(seed)
    x, y, t = PolynomialRing(QQ, "x,y,t").gens()
    while True:
        p, q, r = (sum(random.randint(-9, 9) * t**k for k in range(degree + 1)) for _ in range(3))
        f = (x * r - p).resultant(y * r - q, t)
        if f.degree() == degree and f.is_squarefree() and len(f.factor()) == 1:
            return _noisy(PolynomialRing(QQ, "x,y")(f), noise, random)


def monomial_curve(degree, noise, seed):
    """Perturb a plane curve with one point of multiplicity ``degree - 1``."""
    random = Random(seed)
    x, y = PolynomialRing(QQ, "x,y").gens()
    u, v = x - QQ(random.randint(-4, 4)) / 4, y - QQ(random.randint(-4, 4)) / 4
    while True:
        forms = (
            random.randint(-9, 9) * u**i * v ** (d - i)
            for d in (degree - 1, degree)
            for i in range(d + 1)
        )
        f = sum(forms)
        if f.degree() == degree and f.is_squarefree() and len(f.factor()) == 1:
            return _noisy(f, noise, random)


def rose(noise, seed):
    """Perturb the rose with four petals. Its cusps touch the line at infinity."""
    x, y = PolynomialRing(QQ, "x,y").gens()
    return _noisy((x**2 + y**2) ** 3 - (x**2 - y**2) ** 2, noise, Random(seed))


def space_quartic(noise, seed):
    """Perturb two quadrics that touch at a point and meet in a curve with real arcs."""
    random = Random(seed)
    ring = PolynomialRing(QQ, "x,y,z")
    u, v, w = (g - QQ(random.randint(-4, 4)) / 4 for g in ring.gens())
    squares = [u * u, v * v, w * w, u * v, u * w, v * w]
    cone = (
        random.randint(1, 5) * u * u
        - random.randint(1, 5) * v * v
        + sum(random.randint(1, 5) * m for m in squares[2:])
    )
    other = 5 * w + sum(random.randint(-5, 5) * m for m in squares)
    return [_noisy(f, noise, random) for f in (cone + other, other)]
