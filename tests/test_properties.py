"""Properties that hold for all input."""

from checks import PLANE
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from sage.all import QQ

from sage_gasym import approaches, asymptotes, has_finite_hausdorff_distance, infinity_branches
from sage_gasym.reading.interpretation import read_curve

exponents = st.tuples(st.integers(0, 3), st.integers(0, 3))
curves = (
    st.dictionaries(exponents, st.integers(-3, 3), min_size=2, max_size=4)
    .map(PLANE)
    .filter(lambda f: not f.is_constant())
)
words = [
    *"xyzt0129+-*/^=(),.| e",
    "**",
    "==",
    "sin",
    "ln",
    "sqrt",
    "exp",
    "pi",
    "²",
    "·",
    "−",
    "\n",
    "10",
    "I",
    "[",
    "]",
    "gamma(",
]


@settings(max_examples=1500)
@given(st.one_of(st.text(max_size=20), st.lists(st.sampled_from(words), max_size=14).map("".join)))
def test_any_text_gives_a_curve_or_a_clear_error(text):
    try:
        assert len(read_curve(text).names) >= 2
    except ValueError as error:
        assert len(str(error)) > 15 and "\n" not in str(error)


@settings(max_examples=40)
@given(curves, st.integers(-3, 3), st.integers(-2, 2), st.integers(-2, 2), st.sampled_from([1, -1]))
def test_isometries_carry_asymptotes(f, m, a, b, mirror):
    cos, sin = QQ(1 - m * m) / (1 + m * m), QQ(2 * m) / (1 + m * m)
    x, y = PLANE.gens()
    moved = infinity_branches(
        f(cos * (x - a) + sin * (mirror * y - b), cos * (mirror * y - b) - sin * (x - a))
    )
    images = []
    for asymptote in asymptotes(f):
        p, q = asymptote.parametrization()
        images += infinity_branches((cos * p - sin * q + a, mirror * (sin * p + cos * q + b)))
    assert all(any(u.converges_to(v) for v in moved) for u in images)
    assert all(any(u.converges_to(v) for v in images) for u in moved)


@settings(max_examples=60)
@given(curves, curves)
def test_a_product_has_the_union(f, g):
    assert set(asymptotes(f * g)) == set(asymptotes(f)) | set(asymptotes(g))
    assert set(asymptotes(f * g).real()) == set(asymptotes(f).real()) | set(asymptotes(g).real())


@settings(max_examples=30)
@given(curves, st.integers(-3, 3), st.integers(-3, 3))
def test_a_translate_is_a_finite_distance_away(f, a, b):
    assume(a or b)
    x, y = PLANE.gens()
    assert has_finite_hausdorff_distance(f, f(x + a, y + b))
    assert has_finite_hausdorff_distance(f, f(x + a, y + b), real=True)
    assert all(approaches(f, asymptote) for asymptote in asymptotes(f))
