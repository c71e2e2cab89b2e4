"""Random formulas, written in each notation, are read back as the same function."""

from random import Random
from typing import NamedTuple

import pytest
import sympy
from checks import seeds
from sage.all import SR, latex

from sage_gasym.reading.formulas import Formulas

X = sympy.Symbol("x")
# For each function: SymPy's, and its names in plain text, in books and in TeX.
FUNCTIONS = [
    (sympy.sin, "sin", "sen Sin", r"\sin \operatorname{sen}"),
    (sympy.cos, "cos", "cos Cos", r"\cos"),
    (sympy.tan, "tan", "tg", r"\tan \tg"),
    (sympy.cot, "cot", "ctg cotg", r"\cot \mathrm{cotg}"),
    (sympy.csc, "csc", "cosec", r"\csc \cosec"),
    (sympy.sinh, "sinh", "sh senh", r"\sinh \sh"),
    (sympy.cosh, "cosh", "ch", r"\cosh \text{ch}"),
    (sympy.tanh, "tanh", "th tgh", r"\tanh \th"),
    (sympy.atan, "atan", "arctg Arctan", r"\arctan \tan^{-1}"),
    (sympy.asinh, "asinh", "argsh arsinh arsh", r"\sinh^{-1} \operatorname{arsinh}"),
    (lambda u: sympy.pi / 2 - sympy.atan(u), "arcctg", "arcctg arccotg", r"\arcctg"),
    (sympy.log, "log", "ln Ln", r"\ln \log"),
    (lambda u: sympy.log(u, 10), "log10", "lg", r"\lg \log_{10}"),
    (sympy.erf, "erf", "erf", r"\operatorname{erf}"),
]
RAISED = str.maketrans("0123456789-x", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻ˣ")


class Formula(NamedTuple):
    """A function in SymPy and in four notations. Each can stand as a term of a sum."""

    value: sympy.Expr
    plain: str
    book: str
    unicode: str
    tex: str

    def bracketed(self):
        texts = (f"({text})" for text in self[1:4])
        return Formula(self.value, *texts, rf"\left({self.tex}\right)")


def monomial(random):
    n, k = random.randint(2, 9), random.choice([2, 3, 12])
    raised = str(k).translate(RAISED)
    return random.choice(
        [
            Formula(X, "x", "x", "х", "x"),
            Formula(n * X, f"{n}*x", f"{n}x", f"{n}х", f"{n}x"),
            Formula(X**k, f"x**{k}", f"x^{k}", f"x{raised}", f"x^{{{k}}}"),
            Formula(sympy.pi * X, "pi*x", "pi x", "πx", r"\pi x"),
            Formula(sympy.Rational(5, 2) * X, "2.5*x", "2.5x", "2.5x", "2{,}5x"),
        ]
    )


def formula(random, depth):
    if not depth:
        return monomial(random)
    u, v = formula(random, depth - 1), formula(random, random.randrange(depth))
    p, q, m = u.bracketed(), v.bracketed(), monomial(random)
    function, plain, books, tex = random.choice(FUNCTIONS)
    book, tex = random.choice(books.split()), random.choice(tex.split())
    fraction = random.choice([rf"\frac{{{u.tex}}}{{{v.tex}}}", rf"{{{u.tex} \over {v.tex}}}"])
    choices = [
        [u.value + v.value, *(f"{a} + {b}" for a, b in zip(u[1:], v[1:], strict=True))],
        [u.value - v.value, *(f"{a} - {b}" for a, b in zip(u[1:], q[1:], strict=True))],
        [u.value * v.value, *map("".join, zip(p[1:], ("*", ".", "·", ""), q[1:], strict=True))],
        [u.value / v.value, *(f"{a}/{b}" for a, b in zip(p[1:4], q[1:4], strict=True)), fraction],
        [u.value**-2, f"{p.plain}**-2", f"{p.book}^(-2)", f"{p.unicode}⁻²", f"{p.tex}^{{-2}}"],
        [
            sympy.sqrt(u.value),
            f"sqrt{p.plain}",
            f"Sqrt{p.book}",
            f"√{p.unicode}",
            rf"\sqrt{{{u.tex}}}",
        ],
        [
            sympy.Abs(u.value, evaluate=False),
            f"abs{p.plain}",
            f"|{u.book}|",
            f"∣{u.unicode}∣",
            rf"\left|{u.tex}\right|",
        ],
        [
            u.value * sympy.exp(-X),
            f"{p.plain}*exp(-x)",
            f"{p.book}e^-x",
            f"{p.unicode}e⁻ˣ",
            p.tex + "e^{-x}",
        ],
        [function(u.value), plain + p.plain, book + p.book, book + p.unicode, tex + p.tex],
        [
            function(m.value),
            f"{plain}({m.plain})",
            f"{book} {m.book}",
            f"{book} {m.unicode}",
            f"{tex} {m.tex}",
        ],
        [X * function(X), f"x*{plain}(x)", f"x{book}x", f"x {book} x", f"x{tex} x"],
    ]
    return Formula(*random.choice(choices))


def texts_of(typed):
    # SymPy writes abs(exp(-x)) with the real part of x, which is x itself here.
    value = typed.value.replace(sympy.re, lambda u: u)
    in_sage = value._sage_()
    return [
        *typed[1:],
        str(value),
        sympy.latex(value),
        str(in_sage),
        str(latex(in_sage)),
    ]


@pytest.mark.parametrize("seed", seeds(120))
def test_the_same_function_is_read_back(seed):
    random = Random(seed)
    typed = formula(random, random.choice([1, 2, 3]))
    if typed.value.has(sympy.zoo, sympy.nan):
        with pytest.raises(ValueError, match="zero|finite"):
            Formulas([typed.plain])
        return
    point = sympy.Rational(7, 11)
    expected = complex(typed.value.evalf(30, subs={X: point}))
    for text in texts_of(typed):
        formulas = Formulas([text])
        # What the reader shows must read back as the same, too.
        for read in formulas, Formulas([formulas.written("x").plain]):
            value = read.items[0].subs({SR.symbol("x"): point._sage_()}).n(200)
            assert complex(value) == pytest.approx(expected), text
            assert not read.texts[0].doubts, text
