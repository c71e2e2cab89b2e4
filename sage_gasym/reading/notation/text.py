"""A parser for curves in text. It builds symbolic expressions and never evaluates code."""

from __future__ import annotations

import operator
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import pairwise
from typing import NamedTuple

from sage.functions import other
from sage.functions.log import exp, log
from sage.rings.integer_ring import ZZ
from sage.symbolic.assumptions import assumptions
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...base.limits import check_limit
from ...base.refusals import BadValue, Refusal
from ...expressions.catalogue import FUNCTIONS, Entry
from ...expressions.trees import (
    Same,
    applied,
    as_rational,
    kind,
    kinds_in,
    name_of,
    power,
    sides_of,
    subexpressions,
)
from .calls import check_orders
from .dialects import translate
from .functions import CALLABLE, SPELLINGS
from .numbers import decimal
from .piecewise import by_cases
from .sizes import check_power, check_size, digits
from .tokens import Token, check_name, plain_name, tokenize

_FUNCTIONS: dict[str, Entry] = {
    "sqrt": Entry(lambda u: u ** (ZZ(1) / 2)),
    "cbrt": Entry(lambda u: other.real_nth_root(u, 3)),
    "logarithm": Entry(lambda *pair: log(*pair[::-1]), arguments=(1, 2)),
    **{word: FUNCTIONS[name] for word, name in SPELLINGS.items() if name in FUNCTIONS},
    **dict.fromkeys(
        ["LambertW", "lambertw"],
        FUNCTIONS["lambert_w"]._replace(function=CALLABLE["LambertW"].build),
    ),
}
# Without a bracket after them, these are the names of variables.
_BARE = re.compile(
    "(a|arc)?(sin|cos|tan|cot|sec|csc)h?|sqrt|cbrt|exp|log|ln|abs|sgn|sign|floor|ceil|erfc?|Si"
)
_WORDS = {name for name in _FUNCTIONS if _BARE.fullmatch(name)}
_RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}
_CONSTANTS = {"pi": SR(pi), "e": SR(1).exp(), "I": SR(-1).sqrt(), "i": SR(-1).sqrt()}
_LOGARITHM = re.compile("log(?:_?([2-9]|[1-9][0-9]{1,5})|_([A-Za-z]))")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_UNASSUMED = "gasym_text_"
_END = Token("end", "the end", True)


class Parsed(NamedTuple):
    """The formulas of a text, and the names that it gave to their values, if any."""

    items: list[Expr]
    names: tuple[str, ...] | None = None


class Reading(NamedTuple):
    """What a text says, and what else must be known to tell which curve it means."""

    items: list[Expr]
    names: tuple[str, ...] | None
    """The names that it gave to the values, as in ``f(x) = ...`` or ``(u, v) = ...``."""
    real_items: list[Expr]
    """The same formulas with real roots of odd order."""
    parts: list[Expr]
    """The calls and roots that Sage cancelled, whose domains still count."""
    is_foreign: bool
    has_bare_e: bool
    unknown_call: str | None
    """A letter that stands as a function does, like the ``f`` of ``y = f(x)``."""


def parse(text: str, variables: Sequence[str] = (), products: bool = False) -> Reading:
    """Read a text in which the names in ``variables`` are variables, whatever else they mean."""
    text, words, is_foreign = translate(text, _FUNCTIONS)
    spelled = {
        plain_name(name): name for name in (*words, *variables) if name not in ("otherwise", "else")
    }
    called = {
        name for name in re.findall(r"(\w+)\s*\(", text) if name in _FUNCTIONS or name == "cases"
    }
    known = {*_WORDS, "gamma", "psi", "zeta", *called, *_CONSTANTS, *spelled}
    tokens = tokenize(text, known, products or is_foreign)
    if not tokens:
        raise BadValue("the text is empty; give a curve such as x*y = 1")
    parser = _Parser(tokens, spelled)
    parsed = real = _read(parser)
    if assumptions():
        # What is assumed of a constant is meant to count.
        running = {*"xyztsur", "theta", *variables} if products else None
        _check_assumptions(parsed, _read(_Parser(tokens, spelled, running, _UNASSUMED)), running)
    if parser.has_odd_root:
        real = _read(parser := _Parser(tokens, spelled, is_real=True))
    left = (
        {Same(part) for item in real.items for part in subexpressions(item)} if parser.parts else ()
    )
    parts = [part for part in parser.parts if Same(part) not in left]
    has_bare_e = "e" not in variables and any(
        a.text == "e" and b.text != "^" for a, b in pairwise([*tokens, _END])
    )
    call = re.search(r"\b([fgh])\([xyzt]\)(?!\s*=)", text)
    return Reading(
        parsed.items, parsed.names, real.items, parts, is_foreign, has_bare_e, call and call[1]
    )


def _check_assumptions(parsed: Parsed, neutral: Parsed, names: Collection[str] | None) -> None:
    """Refuse a text of which Sage lost a part, as it does of ``abs(x)`` after ``assume(x > 0)``."""
    for item, intended in zip(parsed.items, neutral.items, strict=True):
        running = (v for v in item.variables() if names is None or name_of(v) in names)
        renamed = item.subs({v: SR.symbol(_UNASSUMED + name_of(v)) for v in running})
        if [*map(Same, sides_of(renamed))] != [*map(Same, sides_of(intended))]:
            raise BadValue(
                f"under the assumptions {assumptions()}, Sage turns this into {str(item)[:60]}; "
                "call forget(), or use another variable"
            )


def _read(parser: _Parser) -> Parsed:
    try:
        parsed = parser.items()
    except Refusal:
        raise
    except ZeroDivisionError:
        raise BadValue("the text divides by zero") from None
    except RecursionError:
        raise BadValue("the text is nested too deeply for Python; simplify it") from None
    except (
        ArithmeticError,
        RuntimeError,
        ValueError,
        TypeError,
    ) as cause:  # how Sage refuses 0^0, oo - oo and the like
        raise BadValue(f"a part of the text has no value: {cause}") from None
    if parser.next.text in _RELATIONS:
        raise BadValue(
            "a curve is given by equations, not inequalities; to restrict one, pass domain="
        )
    if parser.next is not _END:
        raise BadValue(f"unexpected {parser.next.text!r} {parser.where()}")
    return parsed


class _Parser:
    """Recursive descent. A method returns an expression, or a ``Parsed`` for a bracketed list."""

    def __init__(
        self,
        tokens: list[Token],
        variables: Mapping[str, str],
        renamed: Collection[str] | None = None,
        prefix: str = "",
        is_real: bool = False,
    ) -> None:
        self._renamed, self._is_real = renamed, is_real
        self.has_odd_root = False
        self.parts: list[Expr] = []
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

    def _value(self, value: Expr | Parsed) -> Expr:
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
        named = len(names) == len(items)
        if names and len(names) != len(items):
            raise BadValue("write every coordinate as x(t) = ..., or none of them")
        return Parsed([self._value(item) for item in items], tuple(names) if named else None)

    def _shape(self, ahead: int) -> str:
        token = self._peek(ahead)
        return "n" if token.kind == "name" and not self._function(ahead) else token.text

    def _equation(self) -> Expr | Parsed:
        left = self._sum()
        if not self._accept("="):
            return left
        right = self._sum()
        if self.next.text == "=":
            raise BadValue("a formula has two '=' signs; part the equations with a comma")
        if isinstance(left, Parsed) and isinstance(right, Parsed):
            if all(item.is_symbol() for item in left.items):
                return Parsed(
                    right.items, tuple(name_of(v).removeprefix(self._prefix) for v in left.items)
                )
        return self._value(left) == self._value(right)

    def _sum(self) -> Expr | Parsed:
        terms = [self._product()]
        while self.next.text in ("+", "-"):
            terms.append(self._product())
        return terms[0] if len(terms) == 1 else SR(0).add(*map(self._value, terms))

    def _starts_factor(self) -> bool:
        token = self.next
        opens = token.text in _CLOSING or (token.text == "|" and not self._in_bars)
        return opens or token.kind in ("name", "number")

    def _product(self, of_function: bool = False) -> Expr | Parsed:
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

    def _signed(self) -> Expr | Parsed:
        negative = False
        while self.next.text in ("+", "-"):
            negative ^= self._take().text == "-"
        value = self._power()
        return -self._value(value) if negative else value

    def _power(self) -> Expr | Parsed:
        base = self._atom()
        if self._accept("!"):
            if self.next.text == "!":
                raise BadValue(
                    "a double factorial is not known; for that of a factorial, write (x!)!"
                )
            base = self._apply("factorial", _FUNCTIONS["factorial"], [self._value(base)])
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
        if rational is not None and rational.denominator() % 2 and not rational.is_integer():
            self.has_odd_root = True
            if self._is_real:
                return SR(other.real_nth_root(base, rational.denominator())) ** rational.numerator()
        if not (rational is not None and rational.is_integer()) and base.variables():
            self.parts.append(power(base, ZZ(1) / 2 if rational is not None else exponent))
        return power(base, exponent)

    def _check_exponent(self, exponent: Expr, always: bool) -> None:
        """Sage turns ``exp(n*log(2))`` and ``2^(n + x)`` into powers of 2 as it builds them."""
        if always or "log" in kinds_in(exponent):
            length = check_size(exponent, len(self._symbols)).digits
            check_limit("digits", 10 ** min(length, 15), "the size of an exponent")

    def _function(self, ahead: int) -> Entry | None:
        name = self._peek(ahead).text
        if name in self._variables:
            return None
        is_called = self._peek(ahead + 1).text == "("
        if (base := _LOGARITHM.fullmatch(name)) and (is_called or self._peek(ahead + 1).spaced):
            return Entry(
                lambda u: log(u) / log(self._name(base[2]) if base[2] else SR(int(base[1])))
            )
        if name == "cases" and is_called:
            return Entry(by_cases)
        return _FUNCTIONS.get(name) if is_called or name in _WORDS else None

    def _atom(self) -> Expr | Parsed:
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
                check_name(name, {*_WORDS, "pi"}, self._has_axis)
        self._symbols.add(name)
        name = self._variables.get(name, name)
        return SR.symbol(self._prefix * (self._renamed is None or name in self._renamed) + name)

    def _call(self, name: str, function: Entry) -> Expr:
        if name == "cases":
            return self._cases()
        exponent = SR(1)
        if self._accept("^"):
            exponent = self._value(self._atom()) if self.next.text != "-" else SR(-1)
            if (as_rational(exponent) or -1) < 0:
                raise BadValue(f"{name}^-1 is ambiguous; write 1/{name}(x) or name the inverse")
        argument = self._atom() if self.next.text in _CLOSING else self._product(of_function=True)
        arguments = argument.items if isinstance(argument, Parsed) else [argument]
        return self._raise(self._apply(name, function, arguments), exponent)

    def _apply(self, name: str, entry: Entry, arguments: list[Expr]) -> Expr:
        if len(arguments) not in entry.arguments or any(u.is_relational() for u in arguments):
            counts = " or ".join(map(str, entry.arguments))
            raise BadValue(
                f"a list or an equation stands in {name}, which takes {counts} argument(s)"
            )
        if entry.function is exp:
            self._check_exponent(arguments[0], always=False)
        if (
            entry.far
            or (entry.rule and not entry.ball and not entry.is_real_only)
            or name == "real_nth_root"
        ):
            for u in arguments:  # Sage evaluates many of these at integers and halves
                check_limit("degree", abs(as_rational(u) or 0), f"the argument of {name}")
        if entry.function is log and len(arguments) == 2:
            return self._apply(name, entry, arguments[:1]) / self._apply(name, entry, arguments[1:])
        check_orders(SPELLINGS.get(name, name), arguments)
        value = applied(name, entry.function, arguments)
        if value.variables() and re.match("sqrt|l[no]|a(rc?)?(sin|cos|sec|csc|tanh|coth)", name):
            self.parts.append(value)
        return value

    def _cases(self) -> Expr:
        """Read ``cases(value, condition, value, condition, ...)``."""
        cases: list[tuple[Expr, list[Expr]]] = []
        known = len(self.parts)
        while self._accept("," if cases else "("):
            value = self._value(self._sum())
            relations: list[Expr] = []
            if not self._accept(","):
                raise BadValue(f"a condition must follow each value of cases {self.where()}")
            if not (self._accept("otherwise") or self._accept("else")):
                left = self._value(self._sum())
                while self.next.text in _RELATIONS or not relations:
                    if self.next.text not in _RELATIONS:
                        raise BadValue(f"a condition such as x < 0 must follow {self.where()}")
                    sign, right = self._take().text, self._value(self._sum())
                    relations.append(_RELATIONS[sign](left, right))
                    left = right
            cases.append((relations, value))
        if not self._accept(")"):
            raise BadValue(f"a closing ')' is missing {self.where()}")
        del self.parts[known:]  # each holds in its own case only
        return by_cases(cases)
