"""The arguments that are numbers or intervals, such as those that say where to look for poles."""

from __future__ import annotations

import operator
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from sage.rings.infinity import Infinity, minus_infinity
from sage.structure.element import Expression

from ..base.aliases import Expr, Number, Value
from ..base.limits import check_limit
from ..base.refusals import BadType, BadValue, Refusal
from ..coefficients.symbolic.constants import imaginary_sign
from ..curves.letters import as_constants
from ..curves.transcendental import is_below, is_infinite, same_value
from .formulas import Formulas
from .notation.numbers import exact_number
from .notation.text.reader import parse
from .options import Options, is_sympy

_RUNNING = "running"
_BELOW = operator.lt, operator.le


def read_value(value: Any, name: str = "poles", letters: bool = False) -> Value:
    """Read a number, or one of the real infinities."""
    is_word = not isinstance(value, Expression) or value.is_infinity()
    for infinite, texts in (
        (Infinity, ("oo", "+oo", "inf", "+Infinity")),
        (minus_infinity, ("-oo", "-inf", "-Infinity")),
    ):
        if is_word and str(value) in texts:
            return infinite
    formulas = Formulas([value])
    if (formulas.used and not letters) or len(formulas.items) != 1 or formulas.has_equation:
        raise BadValue(f"{name} must be numbers, oo or -oo, not {value!r}")
    return formulas.symbolic()[0]


def read_domain(options: Options) -> tuple[Value, Value] | None:
    """Check the argument ``domain``."""
    if (domain := options.domain) is None:
        return None
    ends = domain.args[:2] if is_sympy(domain) else domain
    low, high = (read_value(end, "the ends of domain", letters=True) for end in ends)
    numbers = [end for end in (low, high) if is_infinite(end) or not end.variables()]
    is_complex = any(not is_infinite(end) and imaginary_sign(end) for end in numbers)
    if is_complex or (len(numbers) == 2 and not is_below(low, high)):
        raise BadValue(f"domain must be a pair of real numbers, the smaller first, not {domain}")
    return low, high


def read_interval(text: str) -> tuple[tuple[Value, Value], list[bool]]:
    """Return the ends of an interval, and which of them are open. With no brackets, it is closed."""
    for interval in text, f"[{text}]":
        with suppress(Refusal):
            readings = parse(f"{_RUNNING} if {_RUNNING} in {interval}", [_RUNNING])
            relations, *others = (some for reading in readings for some in reading.alternatives)
            if not others and [r.operator() in _BELOW for r in relations] == [True, True]:
                break
    else:
        raise BadValue(f'give one interval, such as 0,oo or "(0,1]", not {text!r}')
    ends = relations[0].lhs(), relations[1].rhs()
    return ends, [r.operator() is operator.lt for r in relations]


def read_search(poles: Any, radius: Any) -> tuple[tuple[Value, ...] | None, Number]:
    """Check the arguments ``poles`` and ``radius``."""
    if poles is not None and radius is not None:
        raise BadValue("give poles or radius, not both")
    if poles is not None:
        values: list[Value] = []
        for value in map(
            read_value, poles if isinstance(poles, list | tuple | set | range) else [poles]
        ):
            if not any(same_value(value, known) for known in values):
                values.append(value)
        return tuple(values), None
    if radius is None:
        return None, None
    try:
        size = float(radius)
    except (TypeError, ValueError):
        raise BadType(f"radius must be a real number, not {radius!r}") from None
    if not size >= 0:
        raise BadValue(f"radius must not be negative, but is {radius}")
    check_limit("radius", size, "the radius")
    return None, read_value(radius if hasattr(radius, "parent") else exact_number(size))


def read_values(values: Any, named: Mapping[str, Any], constants: Sequence[str]) -> dict[str, Expr]:
    """Read values for some constants; the letters in them become constants too."""
    if isinstance(values, Expression) and values.is_relational():
        values = {values.lhs(): values.rhs()}
    if values is not None and not isinstance(values, Mapping):
        raise BadType(
            f"give the values by name, as in subs(a=2), or in a dictionary, not as {values!r}"
        )
    result = {}
    for key, value in {**(values or {}), **named}.items():
        if str(key) not in constants:
            have = f"only {', '.join(constants)}" if constants else "none"
            raise BadValue(f"{key} is no constant of this curve, which has {have}")
        expr = read_value(value, "the value of a constant", letters=True)
        if is_infinite(expr):
            raise BadValue(f"the value of {key} must be finite")
        result[str(key)] = as_constants(expr)
    return result
