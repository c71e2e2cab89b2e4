"""A parser for curves in text. It builds symbolic expressions and never evaluates code."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from sage.functions import error, exp_integral, hyperbolic, other, trig
from sage.functions.gamma import gamma, psi
from sage.functions.generalized import sgn
from sage.functions.log import exp, log
from sage.functions.transcendental import zeta
from sage.rings.integer_ring import ZZ
from sage.symbolic.assumptions import assumptions
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from ..aliases import Expr
from ..bounds import check_limit
from ..expressions import Same, as_rational, kind, power, sides_of, subexpressions
from ..refusals import BadValue
from .numbers import decimal
from .sizes import check_power, check_size, digits
from .tokens import Token, check_name, tokenize

_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "sqrt": lambda u: u ** (ZZ(1) / 2),
    "cbrt": lambda u: other.real_nth_root(u, 3),
    "exp": exp,
    "log": log,
    "ln": log,
    "abs": abs,
    "sgn": sgn,
    "sign": sgn,
    "floor": other.floor,
    "ceil": other.ceil,
    "erf": error.erf,
    "erfc": error.erfc,
    "Si": exp_integral.sin_integral,
}
for _module, _suffix in (trig, ""), (hyperbolic, "h"):
    for _name in (stem + _suffix for stem in ("sin", "cos", "tan", "cot", "sec", "csc")):
        _FUNCTIONS[_name] = getattr(_module, _name)
        _FUNCTIONS["a" + _name] = _FUNCTIONS["arc" + _name] = getattr(_module, "arc" + _name)
# Without a bracket after them, these are the names of variables.
_GREEK_FUNCTIONS = {"gamma": gamma, "psi": psi, "zeta": zeta}
_CONSTANTS = {"pi": SR(pi), "e": SR(1).exp(), "I": SR(-1).sqrt(), "i": SR(-1).sqrt()}
_LOGARITHM = re.compile("log_?([2-9]|[1-9][0-9]{1,5})")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_UNASSUMED = "gasym_text_"
_END = Token("end", "the end", True)


class Parsed(NamedTuple):
    """The formulas of a text, and the names that it gave to their values, if any."""

    items: list[Expr]
    names: tuple[str, ...] | None = None


def parse(text: str, variables: Sequence[str] = ()) -> Parsed:
    """Read a text in which the names in ``variables`` are variables, whatever else they mean."""
    tokens = tokenize(text, {*_FUNCTIONS, *_GREEK_FUNCTIONS, *_CONSTANTS, *variables})
    if not tokens:
        raise BadValue("the text is empty; give a curve such as x*y = 1")
    parsed = _read(_Parser(tokens, variables))
    if assumptions():
        _check_assumptions(parsed, _read(_Parser(tokens, variables, _UNASSUMED)))
    return parsed


def _check_assumptions(parsed: Parsed, neutral: Parsed) -> None:
    """Refuse a text of which Sage lost a part, as it does of ``abs(x)`` after ``assume(x > 0)``."""
    for item, intended in zip(parsed.items, neutral.items, strict=True):
        renamed = item.subs({v: SR.symbol(f"{_UNASSUMED}{v}") for v in item.variables()})
        if [*map(Same, sides_of(renamed))] != [*map(Same, sides_of(intended))]:
            raise BadValue(
                f"under the assumptions {assumptions()}, Sage turns this into {str(item)[:60]}; "
                "call forget(), or use another variable"
            )


def _read(parser: _Parser) -> Parsed:
    try:
        parsed = parser.items()
    except ZeroDivisionError:
        raise BadValue("the text divides by zero") from None
    except RecursionError:
        raise BadValue("the text is nested too deeply for Python; simplify it") from None
    except (ArithmeticError, RuntimeError) as cause:  # how Sage refuses 0^0, oo - oo and the like
        raise BadValue(f"a part of the text has no value: {cause}") from None
    if parser.next is not _END:
        raise BadValue(f"unexpected {parser.next.text!r} {parser.where()}")
    return parsed


class _Parser:
    """Recursive descent. A method returns an expression, or a ``Parsed`` for a bracketed list."""

    def __init__(self, tokens: list[Token], variables: Sequence[str], prefix: str = "") -> None:
        self._tokens, self._position = tokens, 0
        self._variables, self._prefix = variables, prefix
        self._depth = 0
        self._in_bars = False
        self._symbols: set[str] = set()
        self._has_axis = any(token.text in ("x", "y", "z") for token in tokens)

    def _peek(self, ahead: int) -> Token:
        position = self._position + ahead
        return self._tokens[position] if position < len(self._tokens) else _END

    @property
    def next(self) -> Token:
        return self._peek(0)

    def _take(self) -> Token:
        self._position += 1
        return self._peek(-1)

    def _accept(self, sign: str) -> bool:
        found = self.next.text == sign
        self._position += found
        return found

    def where(self) -> str:
        before = self._tokens[max(0, self._position - 8) : self._position]
        shown = "".join(" " * token.spaced + token.text for token in before).strip()
        return f"after {shown[-40:]!r}" if shown else "at the start"

    @contextmanager
    def _nested(self) -> Iterator[None]:
        self._depth += 1
        check_limit("nesting", self._depth, "the depth of brackets and powers")
        yield
        self._depth -= 1

    def _value(self, value: Any) -> Expr:
        if isinstance(value, Parsed):
            raise BadValue(f"a list or an equation stands inside a formula {self.where()}")
        return value

    def items(self) -> Parsed:
        items, names = [], []
        while True:
            if re.fullmatch(r"n\(n\)=", "".join(self._shape(k) for k in range(5))):
                # "f(x) = ..." names a function of x; "x(y) = 1" is a product.
                rest = self._tokens[self._position + 5 :]
                stop = next((k for k, token in enumerate(rest) if token.text == ","), len(rest))
                if self.next.text in "fgh" or self._peek(2).text in (t.text for t in rest[:stop]):
                    names.append(self.next.text)
                    self._position += 5
            items.append(self._equation())
            before = self._peek(-1)
            if not self._accept(",") or self.next is _END or self.next.text in ")]}":
                break
            if before.kind == self.next.kind == "number" and not self.next.spaced:
                if len(items) == 1 and not self._depth:
                    raise BadValue(
                        f"the comma {self.where()} may be a decimal mark or part two formulas; "
                        "write a decimal point, or a blank after the comma"
                    )
        if len(items) == 1 and isinstance(items[0], Parsed):
            return items[0]
        named = len(names) == len(items) > 1
        if names and len(names) != len(items):
            raise BadValue("write every coordinate as x(t) = ..., or none of them")
        return Parsed([self._value(item) for item in items], tuple(names) if named else None)

    def _shape(self, ahead: int) -> str:
        token = self._peek(ahead)
        return "n" if token.kind == "name" and not self._function(ahead) else token.text

    def _equation(self) -> Any:
        left = self._sum()
        if not self._accept("="):
            return left
        right = self._sum()
        if self.next.text == "=":
            raise BadValue("a formula has two '=' signs; part the equations with a comma")
        if isinstance(left, Parsed) and isinstance(right, Parsed):
            if all(item.is_symbol() for item in left.items):
                return Parsed(right.items, tuple(map(str, left.items)))
        return self._value(left) == self._value(right)

    def _sum(self) -> Any:
        terms = [self._product()]
        while self.next.text in ("+", "-"):
            terms.append(self._product())
        return terms[0] if len(terms) == 1 else SR(0).add(*map(self._value, terms))

    def _starts_factor(self) -> bool:
        token = self.next
        opens = token.text in _CLOSING or (token.text == "|" and not self._in_bars)
        return opens or token.kind in ("name", "number")

    def _product(self, of_function: bool = False) -> Any:
        """Read a product; the argument in ``sin 2x cos x`` has no sign and no further function."""
        factors = [self._signed()]
        length = 0.0
        divided = False
        while True:
            if not of_function and self.next.text in ("*", "/"):
                divided = self._take().text == "/"
                factor = self._value(self._signed())
                factor = ~factor if divided else factor
            elif self._starts_factor() and not (of_function and self._function(0)):
                self._check_juxtaposition(divided)
                factor, divided = self._value(self._power()), False
            else:
                break
            factors.append(factor)
            length += digits(as_rational(factor) or ZZ(1) / 1)
            check_limit("digits", length, "the number of digits")
        return factors[0] if len(factors) == 1 else SR(1).mul(*map(self._value, factors))

    def _check_juxtaposition(self, divided: bool) -> None:
        if self.next.kind == "number" and self._peek(-1).text not in ")]}":
            raise BadValue(
                f"the number {self.next.text[:20]} {self.where()} lacks a sign: write * or ^"
            )
        fraction = self._peek(-1).kind == self._peek(-3).kind == "number" and self.next.spaced
        if divided and not fraction:
            raise BadValue(
                f"it is unclear whether {self.next.text!r} {self.where()} is in the denominator; "
                "write 1/(2x) or (1/2)x"
            )

    def _signed(self) -> Any:
        negative = False
        while self.next.text in ("+", "-"):
            negative ^= self._take().text == "-"
        value = self._power()
        return -self._value(value) if negative else value

    def _power(self) -> Any:
        base = self._atom()
        if not self._accept("^"):
            return base
        with self._nested():
            exponent = self._value(self._signed())
        glued = self._peek(-1).kind == "number" and self.next.kind == "name"
        if glued and not self.next.spaced and not self._value(base).variables():
            raise BadValue(
                f"it is unclear whether {self.next.text!r} {self.where()} is in the exponent; "
                "write e^(2x) or e^2*x"
            )
        return self._raise(self._value(base), exponent)

    def _raise(self, base: Expr, exponent: Expr) -> Expr:
        rational = as_rational(exponent)
        if rational is not None:
            check_power(base, rational, len(self._symbols))
        else:
            self._check_exponent(exponent, always=kind(base) != "exp")
        return power(base, exponent)

    def _check_exponent(self, exponent: Expr, always: bool) -> None:
        """Sage turns ``exp(n*log(2))`` and ``2^(n + x)`` into powers of 2 as it builds them."""
        if always or any(kind(part) == "log" for part in subexpressions(exponent)):
            length = check_size(exponent, len(self._symbols)).digits
            check_limit("digits", 10 ** min(length, 15), "the size of an exponent")

    def _function(self, ahead: int) -> Callable[..., Any] | None:
        name = self._peek(ahead).text
        if name in self._variables:
            return None
        if name in _FUNCTIONS or self._peek(ahead + 1).text != "(":
            return _FUNCTIONS.get(name)
        if base := _LOGARITHM.fullmatch(name):
            return lambda u: log(u) / log(SR(int(base[1])))
        return _GREEK_FUNCTIONS.get(name)

    def _atom(self) -> Any:
        function, place = self._function(0), self._position
        token = self._take()
        if token.kind == "number":
            return SR(decimal(token.text))
        if function is not None:
            with self._nested():
                return self._call(token.text, function)
        if token.kind == "name":
            return self._name(token.text)
        if token.text not in _CLOSING and token.text != "|":
            self._position = place
            found = "the text ends" if token is _END else f"unexpected {token.text!r}"
            raise BadValue(f"{found} {self.where()}; a number, name or bracket must follow")
        outer, self._in_bars = self._in_bars, token.text == "|"
        with self._nested():
            inner = self.items()
        self._in_bars = outer
        closing = _CLOSING.get(token.text, "|")
        if not self._accept(closing):
            raise BadValue(f"a closing {closing!r} is missing {self.where()}")
        single = len(inner.items) == 1 and not inner.items[0].is_relational()
        value = inner.items[0] if single else inner
        return abs(self._value(value)) if closing == "|" else value

    def _name(self, name: str) -> Expr:
        if name in _CONSTANTS and name not in self._variables:
            return _CONSTANTS[name]
        if name in ("oo", "inf", "infinity", "Infinity", "NaN", "nan"):
            raise BadValue(f"{name} is not a number; the coefficients of a curve are finite")
        if name not in self._variables:
            if (
                self.next.text in _CLOSING
                and not self.next.spaced
                and re.match("[A-Za-z]{2}", name)
            ):
                raise BadValue(f"unknown function {name[:40]!r}; for a product, write * after it")
            if name not in self._symbols:
                check_name(name, {*_FUNCTIONS, "pi"}, self._has_axis)
        self._symbols.add(name)
        return SR.symbol(self._prefix + name)

    def _call(self, name: str, function: Callable[..., Any]) -> Expr:
        exponent = SR(1)
        if self._accept("^"):
            exponent = self._value(self._atom()) if self.next.text != "-" else SR(-1)
            if (as_rational(exponent) or -1) < 0:
                raise BadValue(f"{name}^-1 is ambiguous; write 1/{name}(x) or name the inverse")
        argument = self._atom() if self.next.text in _CLOSING else self._product(of_function=True)
        if function is log and isinstance(argument, Parsed) and len(argument.items) == 2:
            if not any(item.is_relational() for item in argument.items):
                return self._raise(SR(log(argument.items[0])) / log(argument.items[1]), exponent)
        argument = self._value(argument)
        if function is exp:
            self._check_exponent(argument, always=False)
        if name in _GREEK_FUNCTIONS:  # Sage evaluates these at integers and halves
            check_limit("degree", abs(as_rational(argument) or 0), f"the argument of {name}")
        return self._raise(SR(function(argument)), exponent)
