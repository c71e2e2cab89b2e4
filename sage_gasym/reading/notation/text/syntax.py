"""The grammar of one formula or condition, by recursive descent."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager

from ....base.limits import check_limit
from ....base.refusals import BadValue
from ..functions import SPELLINGS, USUAL_VARIABLES, inverse_of
from .tokens import CLOSING, END, GREEK, OPENING, Token
from .tree import ONE, SyntaxNode, call, product, two_readings, unclear
from .words import INFINITIES, NUMBERS, check_name

_SIGNS = "+", "-", "±", "∓"


class Cursor:
    """A position in a list of tokens."""

    def __init__(self, tokens: Sequence[Token]) -> None:
        self._tokens, self._position, self._depth = tokens, 0, 0

    def _peek(self, ahead: int) -> Token:
        position = self._position + ahead
        return self._tokens[position] if 0 <= position < len(self._tokens) else END

    @property
    def _next(self) -> Token:
        return self._peek(0)

    def _take(self) -> Token:
        self._position += 1
        return self._peek(-1)

    def _accept(self, *signs: str) -> bool:
        """Pass over one of some signs or keywords, if it comes next."""
        found = self._next.text in signs and self._next.kind != "name"
        if found:
            self._position += 1
        return found

    def _close(self, sign: str) -> None:
        if not self._accept(sign):
            raise BadValue(f"a closing {sign!r} is missing {self._where()}")

    def _where(self) -> str:
        before = self._tokens[max(0, self._position - 8) : self._position]
        shown = "".join(f" {t.text}" if t.spaced else t.text for t in before).strip()
        return f"after {shown[-40:]!r}" if shown else "at the start"

    def _inside(self, ahead: int = 0) -> Iterator[Token]:
        """Yield the tokens that stand directly in the bracket which opens there."""
        depth = 1
        while depth and (token := self._peek(ahead := ahead + 1)) is not END:
            depth += (token.text in OPENING) - (token.text in CLOSING)
            if depth == 1:
                yield token

    @contextmanager
    def _nested(self) -> Iterator[None]:
        self._depth += 1
        check_limit("nesting", self._depth, "the depth of brackets and powers")
        yield
        self._depth -= 1


class FormulaParser(Cursor):
    """It takes the likelier of two readings, and notes the other in ``doubts``."""

    def __init__(self, tokens: Sequence[Token], named: Collection[str], doubts: list[str]) -> None:
        super().__init__(tokens)
        self._named, self._doubts = named, doubts
        self._checked: set[str] = set()
        self.upper_sign = True
        self.double_signs: list[str] = []
        """Each ± and ∓ that was met."""

    def _bracket(self) -> SyntaxNode:
        """Read what stands in brackets."""
        raise NotImplementedError

    def _form(self, name: str) -> SyntaxNode:
        """Read the arguments of one of ``FORMS``."""
        raise NotImplementedError

    def _starts_factor(self) -> bool:
        return self._next.starts_operand

    def _value(self, node: SyntaxNode) -> SyntaxNode:
        if node.kind in ("list", "relation"):
            raise BadValue(f"a list or an equation stands inside a formula {self._where()}")
        return node

    def _sum(self) -> SyntaxNode:
        terms = [self._product()]
        while self._next.text in _SIGNS:
            terms.append(self._product())
        return terms[0] if len(terms) == 1 else SyntaxNode("sum", tuple(map(self._value, terms)))

    def _product(self) -> SyntaxNode:
        factors = [self._signed()]
        while True:
            if self._accept("*"):
                factors.append(self._signed())
            elif self._accept("/"):
                factors.append(SyntaxNode("divisor", (self._value(self._signed()),)))
            elif self._starts_factor():
                factors.append(self._juxtaposed(factors[-1]))
            else:
                return factors[0] if len(factors) == 1 else product(*map(self._value, factors))

    def _juxtaposed(self, last: SyntaxNode) -> SyntaxNode:
        """Read a factor that follows another with no sign."""
        before, token = self._peek(-1), self._next
        if token.kind == "number" and before.text not in CLOSING:
            raise BadValue(
                f"the number {token.text[:20]} {self._where()} lacks a sign: write * or ^"
            )
        is_fraction = before.kind == self._peek(-3).kind == "number" and token.spaced
        if last.kind == "divisor" and not is_fraction:
            raise BadValue(
                f"it is unclear whether {token.text!r} {self._where()} is in the denominator; "
                "write 1/(2x) or (1/2)x"
            )
        factor = self._power()
        if token.text == "(" and token.spaced and factor.text.isdigit() and self._next is END:
            raise unclear(f"({factor}) at the end", f"*{factor}", "no number of an equation")
        return factor

    def _signed(self) -> SyntaxNode:
        is_negative = False
        while self._next.text in _SIGNS:
            sign = self._take().text
            self.double_signs += sign.strip("+-")
            is_negative ^= sign in ("-∓" if self.upper_sign else "-±")
        value = self._power()
        return SyntaxNode("negative", (self._value(value),)) if is_negative else value

    def _varies(self, node: SyntaxNode) -> bool:
        return any(name not in NUMBERS or name in self._named for name in node.names())

    def _power(self) -> SyntaxNode:
        base = self._atom()
        if self._accept("!"):
            if self._next.text == "!":
                raise BadValue(
                    "a double factorial is not known; for that of a factorial, write (x!)!"
                )
            base = call("factorial", self._value(base))
        if not self._accept("^"):
            return base
        with self._nested():
            exponent = self._value(self._signed())
        if self._peek(-1).kind == "number":
            if self._next.kind == "name" and not self._next.spaced and not self._varies(base):
                raise BadValue(
                    f"it is unclear whether {self._next.text!r} {self._where()} is in the exponent; "
                    "write e^(2x) or e^2*x"
                )
            sign = SyntaxNode("negative", (ONE,))
            is_negative = exponent.kind == "negative" and exponent.parts[0].kind == "number"
            if self._next.text == "/" and not self._next.spaced:
                is_over_number = self._peek(1).kind == "number"
                if exponent == ONE or (
                    exponent == sign and (is_over_number or not self._varies(base))
                ):
                    exponent = self._over(exponent)  # Nobody writes a first power.
                elif is_negative and is_over_number:
                    n, d = exponent, self._peek(1).text
                    raise unclear(f"^{n}/{d}", f"^({n}/{d})", f"^({n})/{d}")
        return SyntaxNode("power", (self._value(base), exponent))

    def _over(self, numerator: SyntaxNode) -> SyntaxNode:
        """Read the rest of a fraction that lacks its brackets, as in ``x^1/2`` or ``arctan 1/x``."""
        self._take()
        fraction = product(numerator, SyntaxNode("divisor", (self._value(self._power()),)))
        self._doubts.append(two_readings(f"({fraction})", f"({numerator})/..."))
        if self._starts_factor():
            raise unclear(f"{fraction} before {self._next.text}", "brackets", "a sign after it")
        return fraction

    def _atom(self) -> SyntaxNode:
        token = self._next
        if not token.starts_operand:
            found = "the text ends" if token is END else f"unexpected {token.text!r}"
            raise BadValue(f"{found} {self._where()}; a number, name or bracket must follow")
        if token.kind == "number":
            return self._number()
        if token.kind == "name":
            return self._name()
        with self._nested():
            if token.kind == "function":
                return self._call()
            if token.text in OPENING:
                return self._bracket()
            self._take()
            inner = self._value(self._sum())
            self._close("|")
            return call("abs", inner)

    def _number(self) -> SyntaxNode:
        text = self._take().text
        if match := re.fullmatch("([2-9]|[1-9][0-9]+)e([-+])([1-9][0-9]*)", text):
            factor, sign, rest = match.groups()
            taken = f"{text} as {factor}*10^{rest if sign == '+' else f'(-{rest})'}"
            self._doubts.append(two_readings(taken, f"{factor}*e {sign} {rest}"))
        number = SyntaxNode("number", text=text)
        ahead = self._next.kind == "unseen" and "".join(self._peek(k).text for k in range(13))
        if ahead and text.isdigit() and self._peek(-2).text not in ("^", "/"):
            match = re.match(r"\({2,3}([0-9]{1,9})\){1,2}/\({1,2}([0-9]{1,9})\){2}", ahead)
            if match and int(match[1]) < int(match[2]):
                fraction = self._atom()
                self._doubts.append(two_readings(f"({text} + {fraction})", f"{text}*({fraction})"))
                return SyntaxNode("sum", (number, fraction))
        return number

    def _name(self) -> SyntaxNode:
        name = self._take().text
        if name in self._named or name in NUMBERS or name in INFINITIES:
            return SyntaxNode(
                "name", text="pi" if name == "Pi" and name not in self._named else name
            )
        if self._next.text in OPENING and not self._next.spaced and self._next.kind != "unseen":
            self._check_call(name)
        if name not in self._checked:
            check_name(name)
            self._checked.add(name)
        return SyntaxNode("name", text=name)

    def _check_call(self, name: str) -> None:
        """Look at a name that is joined to a bracket."""
        has_lone_letter = self._peek(1).text in USUAL_VARIABLES and self._peek(2).text == ")"
        is_word = re.match("[A-Za-z]{2}|W$|[JYIK][0-9]+$", name) and name not in GREEK
        if is_word or (has_lone_letter and name not in USUAL_VARIABLES):
            raise BadValue(
                f"unknown function {name[:40]!r}; use its name in Sage, or for a product, "
                "write * after it"
            )

    def _call(self) -> SyntaxNode:
        word = self._take().text
        if word not in SPELLINGS:
            return self._form(word)
        name = SPELLINGS[word]
        base = [self._value(self._atom())] if name == "log" and self._accept("_") else []
        exponent = self._exponent_of_function() if self._accept("^") else None
        if exponent is not None and exponent.kind == "negative":
            if exponent.parts != (ONE,) or (inverse := inverse_of(word)) is None:
                raise BadValue(
                    f"a negative power of {word} is ambiguous; write 1/{word}(x), or name the inverse"
                )
            name, exponent = inverse, None
        is_bracket = self._next.text in OPENING and self._next.kind != "unseen"
        argument = self._atom() if is_bracket else self._bare_argument(name)
        if word == "Ent" and argument.kind == "sum":
            if len({*argument.names()}) > 1 or any(part.kind == "call" for part in argument.walk()):
                raise unclear(f"E({argument})", f"floor({argument})", f"E*({argument})")
        arguments = argument.parts if argument.kind == "list" else [argument]
        result = call(name, *map(self._value, arguments), *base)
        return result if exponent is None else SyntaxNode("power", (result, exponent))

    def _exponent_of_function(self) -> SyntaxNode:
        if self._accept("-"):
            return SyntaxNode("negative", (self._atom(),))
        return self._value(self._atom())

    def _bare_argument(self, name: str) -> SyntaxNode:
        """Read the argument in ``sin 2x cos x``, which has no sign and no further function."""
        is_root, is_fraction = name in ("sqrt", "cbrt"), self._next.kind == "unseen"
        factors = [self._value(self._signed())]
        while self._starts_factor() and (token := self._next).kind != "function":
            so_far = product(*factors)
            short, long = f"{name}({so_far})*...", f"{name}({so_far}*...)"
            has_variable = any(n in USUAL_VARIABLES for n in factors[-1].names())
            is_letter = token.kind == "name" and token.text != "e"
            if has_variable and not (token.spaced or is_fraction):
                if is_letter if is_root else token.kind == "sign":
                    raise unclear(f"{name} {so_far} before {token.text}", short, long)
            if is_root or (has_variable and (is_fraction or not is_letter)):
                self._doubts.append(two_readings(short, long))
                return so_far
            if is_fraction or (has_variable and token.spaced):
                self._doubts.append(two_readings(long, short))
            factors.append(self._value(self._juxtaposed(factors[-1])))
        argument = product(*factors)
        if self._next.text == "/" and not self._next.spaced and not (is_root or is_fraction):
            divisor = self._peek(1)
            if argument == ONE or (argument.text == "pi" and not name.startswith("log")):
                return self._over(argument)
            is_constant = divisor.kind in ("number", "name") and divisor.text not in USUAL_VARIABLES
            if is_constant or not self._varies(argument):
                typed = f"{name} {argument}/{divisor.text}"
                raise unclear(typed, f"{name}({argument})/...", f"{name}({argument}/...)")
        return argument
