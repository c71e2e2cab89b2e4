"""An explanation speaks as a calculus book does."""

import re

import pytest
from sage.all import latex

from sage_gasym import asymptotes

SAYS = [
    ("(2x^2 + 1)/(2x - 1)", "Division with remainder gives y = x + 1/2 + (3/4)/(x - 1/2)."),
    ("(2x^2 + 1)/(2x - 1)", "As x -> 1/2 from the left, y -> -Infinity."),
    ("(2x^2 + 1)/(2x - 1)", "As x -> -Infinity, y -> -Infinity, and the curve is below the"),
    ("1/(x - 4)^2", "As x -> 4 from the left, y -> +Infinity."),
    ("(x^2 - a)/(x - b)", "y = x + b + (b^2 - a)/(x - b)."),
    ("log(x - 4) + 1/x", "As x -> 4 from the right, y -> -Infinity."),
    ("tan(x)", "As x -> 1/2*pi from the left, y -> +Infinity."),
    ("(x^2 - 4)/(x - 2)", "its own asymptote"),
    ("abs(x)", "its own asymptote"),
    ("(x - y)*(x*y - 1) = 0", "its own asymptote"),
    ("x^2 + sin(x)", "but the vertical gap does not"),
    ("x^2 + sin(x)/x", "Dropping what tends to 0 leaves y = x^2."),
]


@pytest.mark.parametrize("curve, sentence", SAYS)
def test_it_says(curve, sentence):
    text = str(asymptotes(curve, real=True).explain())
    assert sentence in text and "towards" not in text


@pytest.mark.parametrize("curve", dict(SAYS) | {"log(x)": 0, "r = 1/theta": 0, "(1/t, t^2)": 0})
def test_letters_are_in_math_mode(curve):
    prose = re.findall(r"\\text\{([^}]*)\}", latex(asymptotes(curve, real=True).explain()))
    assert prose and not re.search(r"\b([xyt]|theta)\b", " ".join(prose))


def test_a_wave_at_the_left_end_has_one_sign():
    text = str(asymptotes("x + sin(x)/x", real=True).explain())
    assert text.count("y = x + sin(x)/x\n") == 2


@pytest.mark.parametrize("curve, x", [("max(x, y) = 3", 3), ("abs(x - y) = x + y - 2", 1)])
def test_a_vertical_half_line_has_a_parameter_of_its_own(curve, x):
    text = str(asymptotes(curve).explain())
    assert f"the arc x = {x}, y = t." in text and f"leaves x = {x}." in text
