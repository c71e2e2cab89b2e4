"""The fast arithmetic for dense curves, against the plain arithmetic of Sage and PARI."""

from random import Random

import pytest
from sage.all import QQ, ComplexField, PolynomialRing, QuadraticField, pari

from sage_gasym import asymptotes
from sage_gasym.coefficients.algebraic.number_fields import RATIONALS, NumberField
from sage_gasym.coefficients.algebraic.roots import Roots
from sage_gasym.coefficients.gens import LOCAL
from sage_gasym.coefficients.subresultants import subresultants
from sage_gasym.coefficients.symbolic.kernels import irreducible_factors
from sage_gasym.places.series import big_o, evaluate, precision


def surface(random, ring, degree, density, step):
    exponents = (
        (i, j, k)
        for k in range(0, degree + 1, step)
        for j in range(degree + 1 - k)
        for i in range(degree + 1 - k - j)
    )
    terms = {e: QQ(random.randint(1, 9)) / random.choice([1, -1, 2]) for e in exponents}
    return ring({e: c for e, c in terms.items() if random.random() < density}) + ring.gen(2) ** step


@pytest.mark.parametrize("seed", range(40))
def test_subresultants_are_those_of_sage(seed):
    random = Random(seed)
    ring = PolynomialRing(QuadraticField(2) if seed % 8 == 0 else QQ, "x,y,z")
    z = ring.gen(2)
    # Steps above 1 and a common factor give gaps in the chain.
    density, step = random.choice([0.2, 0.5, 1, 1]), random.choice([1, 1, 2, 3])
    pair = [surface(random, ring, random.randint(1, 4 + step // 2), density, step) for _ in "fg"]
    common = z + ring.gen(0) if seed % 5 == 0 else 1
    f, g = sorted((p * common for p in pair), key=lambda p: -p.degree(z))
    assert subresultants(f, g, z) == f.subresultants(g, z)


@pytest.mark.parametrize("text", ["z^24 + 2", "z^24 - 3*z^12 + 1", "(z + 1)^30 + (z + 1)^15 + 3"])
def test_roots_of_a_polynomial_in_a_power(text):
    f = QQ["z"](text)
    roots = Roots(f)
    assert sum(roots.is_real) == f.number_of_real_roots()
    for z in f.roots(ComplexField(400), multiplicities=False):
        assert sum(abs(ball.mid() - z) < 2.0**-200 for ball in roots.at(256)) == 1


@pytest.mark.parametrize("text", ["(z + 1)^90 + 1", "3*(z - 1/2)^72 - 3", "z^105 - 1", "z^70 - 4"])
def test_factors_around_a_circle_are_those_of_pari(text):
    f = RATIONALS.polynomial(QQ["z"](text))
    assert RATIONALS.factor(f) == list(zip(*f.factor(), strict=True))


@pytest.mark.parametrize(
    "text", ["u", "-2*v + 3", "2/3*u - 4/5", "6*v", "v^105 + 1", "(u^40 + 2)^2*(3 - 2*u)*u^2/7"]
)
def test_factors_in_one_kernel_are_those_of_sage(text):
    f = QQ["u, v"](text)
    assert irreducible_factors(f) == list(f.factor())


def field_and_series(random):
    field, root = NumberField.of_root(pari.Polrev([2, 6, *[4, -2] * 8, 15]))  # by Eisenstein

    def series():
        terms = [
            sum(random.randint(-5, 5) * root**k for k in range(random.choice([1, 3, 18]))) / 3
            or root
            for _ in range(random.randint(1, 4))
        ]
        return (pari.Polrev(terms, LOCAL) + big_o(len(terms))) * LOCAL ** random.randint(-2, 2)

    return field, series


@pytest.mark.parametrize("seed", range(20))
def test_quotient_in_a_large_field(seed):
    field, series = field_and_series(Random(seed))
    top, bottom = series(), series()
    ours, plain = field.quotients([top], bottom)[0], top / bottom
    assert precision(ours) == precision(plain) and not ours - plain


@pytest.mark.parametrize("seed", range(20))
def test_a_long_polynomial_at_a_short_series_claims_no_unknown_term(seed):
    random = Random(seed)
    field, series = field_and_series(random)
    columns = [pari.Polrev([random.randint(-1, 1) for _ in range(3)], LOCAL) for _ in range(20)]
    x, y = LOCAL**-1 + big_o(3), series()
    if seed % 2:
        y = (field.generator + 3 * LOCAL + big_o(2)) / LOCAL
    ours = evaluate(columns, x, y)
    for tail in 0, LOCAL ** precision(y):
        longer = y.truncate() + tail + big_o(precision(y) + 4)
        exact = sum(c.subst(LOCAL, 1 / LOCAL + big_o(9)) * longer**j for j, c in enumerate(columns))
        assert precision(exact) >= precision(ours) and not ours - exact


@pytest.mark.parametrize("modulus", ["a^12 - 2", "a^8 - 40*a^6 + 352*a^4 - 960*a^2 + 576"])
def test_minimal_polynomials_in_subfields_are_those_of_pari(modulus):
    field = NumberField(pari(modulus))
    a = field.generator
    # The last element is rational modulo the prime that bounds the degrees.
    for element in *(a**k / 3 + 1 for k in range(1, 8)), a**6 + a**4, (2**61 - 1) * a**2 + 1:
        ours, plain = field.minimal_polynomial(element), element.minpoly()
        assert ours / ours.pollead() == plain / plain.pollead()


def test_an_asymptote_of_high_degree_is_the_polynomial_part():
    x = QQ["x"].gen()
    top, bottom = (x / 3 + QQ(1) / 7) ** 300, (x - QQ(1) / 5) ** 2
    asymptote = max(asymptotes(top / bottom), key=lambda a: a.degree())
    assert asymptote.parametrization()[1].list() == (top // bottom).list()
