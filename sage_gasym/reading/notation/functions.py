"""The names of functions, as books in several languages and other programs spell them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from sage.functions.generalized import unit_step
from sage.functions.log import lambert_w, log
from sage.functions.other import floor, real_nth_root

from ...base.aliases import Expr
from ...expressions.catalogue import FUNCTIONS
from ...expressions.trees import HALF, PI, as_rational
from .complex_parts import PARTS

USUAL_VARIABLES = "x", "y", "z", "t", "theta", "phi"
"""The letters that a book takes for the argument of a function, and not for a constant."""


class Function(NamedTuple):
    """A function that a text may call, with the numbers of arguments that it takes."""

    build: Callable[..., Expr]
    arguments: tuple[int, ...] = (1,)


def _lambert_w(*arguments: Expr) -> Expr:
    """Maple writes the branch first, and SymPy last."""
    first = as_rational(arguments[0])
    is_maple = first is not None and first.is_integer() and not arguments[-1].is_trivial_zero()
    return lambert_w(*arguments if is_maple else reversed(arguments))


def _heaviside(u: Expr, at_zero: Expr = HALF) -> Expr:
    """SymPy's step has a value at 0, which Sage's lacks."""
    return at_zero * unit_step(u) + (1 - at_zero) * (1 - unit_step(-u))


CALLABLE: dict[str, Function] = {
    **{name: Function(e.function, e.arguments) for name, e in FUNCTIONS.items() if e.arguments},
    **{name: Function(build) for name, build in PARTS.items()},
    "Heaviside": Function(_heaviside, (1, 2)),
    "Mod": Function(lambda u, v: u - v * floor(u / v), (2,)),
    "Rational": Function(lambda p, q=1: p / q, (1, 2)),
    "sqrt": Function(lambda u: u**HALF),
    "cbrt": Function(lambda u: real_nth_root(u, 3)),
    "log10": Function(lambda u: log(u) / log(10)),
    "log2": Function(lambda u: log(u) / log(2)),
    # Its values lie between 0 and pi, whereas Sage's arccot jumps at 0.
    "arcctg": Function(lambda u: PI / 2 - u.arctan()),
    "LambertW": Function(_lambert_w, (1, 2)),
}
"""Each function under the name by which we show it."""

_TRIGONOMETRIC = {
    "sin": "sen",
    "cos": "",
    "tan": "tg tang",
    "cot": "ctg cotg cotan ctn",
    "sec": "",
    "csc": "cosec",
    "sinh": "sh senh",
    "cosh": "ch",
    "tanh": "th tgh",
    "coth": "cth ctgh cotgh cotanh",
    "sech": "",
    "csch": "cosech",
}
_ELEMENTARY = {
    "sqrt": "",
    "cbrt": "",
    "exp": "",
    "log": "ln",
    "log10": "lg",
    "abs": "",
    "sgn": "sign signum",
    "floor": "",
    "ceil": "ceiling",
    "erf": "",
    "erfc": "",
}
_SPECIAL = {
    "log2": "Log2",
    "cbrt": "CubeRoot",
    "real_nth_root": "surd Surd real_root",
    "max": "Max",
    "min": "Min",
    "heaviside": "HeavisideTheta",
    "real_part": "Re re",
    "imag_part": "Im im",
    "conjugate": "Conjugate conj",
    "Mod": "mod",
    "floor": "Ent",
    "Rational": "Integer",
    "sgn": "csgn",
    "unit_step": "UnitStep",
    "factorial": "Factorial",
    "binomial": "Binomial",
    "beta": "Beta",
    "gamma": "Gamma GAMMA",
    "log_gamma": "loggamma lgamma LogGamma lnGAMMA",
    "psi": "Psi digamma polygamma PolyGamma",
    "zeta": "Zeta",
    "erfi": "Erfi",
    "sin_integral": "SinIntegral",
    "cos_integral": "Ci CosIntegral",
    "log_integral": "li LogIntegral",
    "Ei": "ExpIntegralEi",
    "fresnel_sin": "fresnels FresnelS",
    "fresnel_cos": "fresnelc FresnelC",
    "lambert_w": "ProductLog",
    "LambertW": "lambertw",
    "airy_ai": "Ai airyai AiryAi",
    "airy_bi": "Bi airybi AiryBi",
    "airy_ai_prime": "airyaiprime AiryAiPrime",
    "airy_bi_prime": "airybiprime AiryBiPrime",
    **{f"bessel_{letter}": f"bessel{letter.lower()} Bessel{letter}" for letter in "JYIK"},
}


def _in_any_case(word: str) -> tuple[str, ...]:
    return word, word.capitalize(), word.upper()


def _elementary_spellings() -> Iterator[tuple[str, str]]:
    for name, others in (_TRIGONOMETRIC | _ELEMENTARY).items():
        for word in (name, *others.split()):
            yield from ((spelling, name) for spelling in _in_any_case(word))
    for name, others in _TRIGONOMETRIC.items():
        # "Asin" is left out, since it is the amplitude A times a sine.
        short = f"a{name}", f"a{name}".upper(), f"ar{name}", f"Arc{name.capitalize()}"
        yield from ((spelling, f"arc{name}") for spelling in short)
        for word in (name, *others.split()):
            inverse = "arcctg" if name == "cot" and word != "cot" else f"arc{name}"
            for prefix in ("arc", "ar", "arg") if name.endswith("h") else ("arc",):
                # The later entry wins, so "arcth" is the inverse of cth, as in Russian books.
                yield from ((spelling, inverse) for spelling in _in_any_case(prefix + word))


ELEMENTARY = dict(_elementary_spellings(), Si="sin_integral")
"""The spellings that may be joined to their argument, as in ``tgx``."""
SPELLINGS = {
    **{name: name for name in CALLABLE},
    **{word: name for name, others in _SPECIAL.items() for word in others.split()},
    **ELEMENTARY,
}
"""For each spelling, the name in ``CALLABLE``."""
RESERVED = frozenset(
    [prefix + name for name in _TRIGONOMETRIC for prefix in ("", "a", "arc")]
    + "sqrt cbrt exp log ln abs sgn sign floor ceil erf erfc Si".split()
)
"""The spellings that are never a product of letters, even with no operand after them."""


def inverse_of(word: str) -> str | None:
    """Return what a book means by a function to the power -1, if that is settled."""
    name = SPELLINGS[word]
    if name not in _TRIGONOMETRIC:
        return None
    return SPELLINGS[f"arc{word.lower()}"] if name == "cot" else f"arc{name}"
