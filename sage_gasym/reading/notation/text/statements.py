"""The grammar of a whole text: lists of formulas, what names them, and the conditions after them."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

from ....base.refusals import BadValue
from .syntax import FormulaParser
from .tokens import CLOSING, END, INEQUALITIES, OPENING, Token
from .tree import ALWAYS, ONE, ZERO, SyntaxNode, call, product, relation, two_readings, unclear

RUNNING_VARIABLE = "gasym_running"
"""It stands for the variable of an interval that was given without one."""
_OPPOSITE = {"<": ">=", "<=": ">"}
NO_INEQUALITY = (
    "a curve is given by equations, not inequalities; a condition stands last and after a comma, "
    "as in y = 1/x, x > 0"
)


class Sentence(NamedTuple):
    """The formulas of a text, the names that it gave to their values, and where they hold."""

    items: tuple[SyntaxNode, ...]
    names: tuple[str, ...] = ()
    condition: SyntaxNode = ALWAYS
    argument: str | None = None
    """The x of ``f(x) = ...``."""


def _all(conditions: Sequence[SyntaxNode], kind: str = "and") -> SyntaxNode:
    if kind == "and":
        conditions = [condition for condition in conditions if condition != ALWAYS]
    return conditions[0] if len(conditions) == 1 else SyntaxNode(kind, tuple(conditions))


class Parser(FormulaParser):
    """The parser of a whole text."""

    def __init__(self, tokens: Sequence[Token], named: Collection[str], doubts: list[str]) -> None:
        super().__init__(tokens, named, doubts)
        self._has_conditions = any(marks_condition(t) or t.text == "Eq" for t in tokens)
        self._value_names: tuple[str, ...] = ()
        self._argument: str | None = None

    def sentence(self) -> Sentence:
        """Read the text to its end."""
        self._skip(r"(n|\(n\)):")  # A label, as in "(C): y = ...".
        self._skip("n->n,")  # What is left of "f: R -> R, ...".
        self._skip("n=(?=n->)")  # Maple's "f := x -> ...".
        items = self._formulas()
        conditions: list[SyntaxNode] = []
        while self._next is not END and (not conditions or self._accept(",") or self._is_if()):
            if self._next.text in INEQUALITIES or not (
                self._starts_condition() or self._is_setting(items)
            ):
                break
            conditions.append(self._restriction())
        if self._next.text in INEQUALITIES:
            raise BadValue(NO_INEQUALITY)
        if conditions and self._next is not END:
            raise BadValue(
                f"only conditions may follow a condition, but {self._next.text!r} stands "
                f"{self._where()}; for pieces, write cases(1/x, x < 0, x, x > 0)"
            )
        if self._next is not END:
            raise BadValue(f"unexpected {self._next.text!r} {self._where()}")
        if len(items) == 1 and items[0].kind == "list":
            items = list(items[0].parts)
        if any(item.kind == "list" for item in items):
            raise BadValue("a list stands among other formulas; give one list, or none")
        return Sentence(tuple(items), self._value_names, _all(conditions), self._argument)

    def _is_setting(self, items: Sequence[SyntaxNode]) -> bool:
        """Return whether an equation such as ``a = 3`` follows, which may give a constant its value."""
        texts = [token.text for token in self._until_comma()]
        left = [item.parts[0].text for item in items if item.kind == "relation"]
        is_equation = self._next.kind == "name" and texts[1:2] == ["="] and texts[0] not in left
        return is_equation and not {*"xyz", self._argument} & {*texts} and "t" not in texts[1:]

    def _skip(self, pattern: str) -> list[str] | None:
        """Pass over tokens of some shape, in which ``n`` is any name; return the names."""
        ahead = [self._peek(k) for k in range(10)]
        shapes = ["n" if t.kind == "name" else t.text if t.kind == "sign" else "?" for t in ahead]
        if (match := re.match(pattern, "".join(shapes))) is None:
            return None
        count = next(k for k in range(11) if "".join(shapes[:k]) == match[0])
        self._position += count
        return [token.text for token in ahead[:count] if token.kind == "name"]

    def _header(self) -> list[str] | None:
        """Pass over ``f(x) =``, and return its names; but ``x(y) = 1`` is a product."""
        start = self._position
        if (names := self._skip(r"n\(n(,n)*\)=")) is None:
            return None
        if names != ["x", "y"] or any(token.text == "y" for token in self._until_comma()):
            return names
        self._position = start
        return None

    def _until_comma(self) -> list[Token]:
        """Return the tokens up to the next comma or keyword that stands outside all brackets."""
        tokens: list[Token] = []
        depth = 0
        while (token := self._peek(len(tokens))) is not END and depth >= 0:
            if not depth and token.text in (",", "and", "if", "on") and token.kind != "name":
                break
            depth += (token.text in OPENING) - (token.text in CLOSING)
            tokens.append(token)
        return tokens

    def _formulas(self) -> list[SyntaxNode]:
        """Read formulas with commas between them, up to a closing bracket or a condition."""
        items: list[SyntaxNode] = []
        names = []
        while not (self._depth == 0 and self._starts_condition()):
            is_function = any(item.kind != "relation" for item in items)
            if is_function and not self._depth and self._is_setting(items):
                break
            header = None if self._next.kind != "name" else self._header()
            if not items and (variable := self._skip("n->")):
                header = ["f", *variable]
            item = self._equation()
            if header is not None and len(header) > 2:  # As in f(x, y) = x^3 + y^3 - 3xy.
                item = item if item.kind == "relation" else relation(self._value(item), "=", ZERO)
            elif header is not None:
                if self._argument not in (None, header[1]):
                    raise BadValue("the functions have different variables; give them the same")
                self._argument = header[1]
                names += [] if item.kind == "list" else header[:1]
            items.append(item)
            before = self._peek(-1)
            if not self._accept(",", "and") or self._next is END or self._next.text in CLOSING:
                break
            self._accept("and")
            if before.kind == self._next.kind == "number" and not self._next.spaced:
                self._check_comma(items, before)
        if len(set(names)) < len(names):
            raise BadValue("two formulas have the same name; give one curve at a time")
        if names and len(names) != len(items):
            raise BadValue("write every coordinate as x(t) = ..., or none of them")
        self._value_names = tuple(names) or self._value_names
        return items

    def _check_comma(self, items: Sequence[SyntaxNode], before: Token) -> None:
        """Look at a comma that is joined to digits on both sides."""
        is_first = len(items) == 1 and not self._depth and not self._starts_condition()
        has_sign = any(token.text in ("=", *INEQUALITIES) for token in self._until_comma())
        if is_first or (items[-1].kind == "relation" and not has_sign):
            typed = f"{before.text},{self._next.text}"
            raise unclear(
                typed, f"the decimal {typed.replace(',', '.')}", "a blank after the comma"
            )

    def _equation(self) -> SyntaxNode:
        left = self._sum()
        if not self._accept("="):
            return left
        self._skip(r"n\(n\)=")  # As in y = f(x) = 1/x.
        right = self._sum()
        if self._next.text == "=":
            raise BadValue("a formula has two '=' signs; part the equations with a comma")
        if left.kind == right.kind == "list" and all(part.kind == "name" for part in left.parts):
            self._value_names = tuple(part.text for part in left.parts)
            return right
        return relation(self._value(left), "=", self._value(right))

    def _bracket(self) -> SyntaxNode:
        is_argument, before = self._peek(-1).kind == "function", self._peek(-1).text
        opening = self._take().text
        items = self._formulas()
        if self._next.text in INEQUALITIES:
            raise BadValue(NO_INEQUALITY)
        self._close(CLOSING[OPENING.index(opening)])
        if len(items) > 1:
            return SyntaxNode("list", tuple(items))
        (inner,) = items
        is_tex = any(a.text in ("^", "_") and b.text == "{" for a, b in pairwise(self._tokens))
        if is_argument or opening == "(" or (is_tex and opening == "{") or not self._varies(inner):
            return inner
        meant = call("floor" if opening == "[" else "frac", inner)
        if inner.kind == "name":  # Nobody puts brackets around one letter.
            self._doubts.append(two_readings(meant, f"({inner})"))
            return meant
        is_simple = {part.kind for part in inner.walk()} <= {"product", "divisor", "name", "number"}
        if is_simple and before not in ("/", "^", END.text):
            raise unclear(f"{opening}{inner}{CLOSING[OPENING.index(opening)]}", meant, f"({inner})")
        return inner

    def _form(self, name: str) -> SyntaxNode:
        self._take()
        if name in ("Eq", "Ne", "root"):
            arguments = [*map(self._value, self._formulas())]
            if len(arguments) != 2:
                raise BadValue(f"{name} takes 2 arguments, but has {len(arguments)}")
            self._close(")")
            first, second = arguments
            if name != "root":
                return relation(first, "=" if name == "Eq" else "!=", second)
            return SyntaxNode("power", (first, product(ONE, SyntaxNode("divisor", (second,)))))
        parts: list[SyntaxNode] = []
        while not parts or self._accept(","):
            if name == "Piecewise" and not self._accept("("):
                raise BadValue("Piecewise is read as SymPy writes it: Piecewise((1/x, x < 0), ...)")
            parts.append(self._value(self._sum()))
            if not self._accept(",") and self._next.kind != "keyword":
                raise BadValue(f"a condition must follow each value of cases {self._where()}")
            parts.append(ALWAYS if self._accept("otherwise") else self._restriction())
            if name == "Piecewise":
                self._close(")")
        self._close(")")
        return SyntaxNode("cases", tuple(parts))

    # What follows reads conditions.

    def _starts_factor(self) -> bool:
        return super()._starts_factor() and not self._opens_condition()

    def _is_if(self) -> bool:
        return self._next.kind == "keyword" and self._next.text in ("if", "on")

    def _opens_condition(self, ahead: int = 0) -> bool:
        """Return whether a bracket opens there that holds a condition."""
        if not self._has_conditions or self._peek(ahead).text not in OPENING:
            return False
        inside = [*self._inside(ahead)]
        is_either = any(t.text == "Eq" for t in inside) and any(t.text == "or" for t in inside)
        return is_either or any(map(marks_condition, inside)) or self._opens_condition(ahead + 1)

    def _is_last_interval(self) -> bool:
        """Return whether the text ends with an interval that follows a comma."""
        if self._peek(-1).text != "," or self._next.text not in ("(", "[", "]"):
            return False
        inner = [token.text for token in self._inside()]
        is_whole = self._tokens[-1].text in (")", "]", "[") and "=" not in inner
        return is_whole and inner.count(",") == 1

    def _starts_condition(self) -> bool:
        if self._is_if() or self._opens_condition() or self._is_last_interval():
            return True
        depth = 0
        for token in self._until_comma() if self._has_conditions else ():
            depth += (token.text in OPENING) - (token.text in CLOSING)
            if not depth and (token.text == "=" or marks_condition(token)):
                return token.text != "="
        return False

    def _restriction(self) -> SyntaxNode:
        """Read a condition with the words before it, or an interval of the running variable."""
        if self._accept("on") or (not self._depth and self._is_last_interval()):
            return self._membership(SyntaxNode("name", text=RUNNING_VARIABLE))
        return self._condition()

    def _condition(self) -> SyntaxNode:
        alternatives = [[self._comparison()]]
        while self._next.kind == "keyword" and self._next.text in ("and", "or"):
            if self._take().text == "or":
                alternatives.append([])
            alternatives[-1].append(self._comparison())
        return _all([*map(_all, alternatives)], "or")

    def _comparison(self) -> SyntaxNode:
        while self._accept("if"):
            pass
        if self._opens_condition():
            with self._nested():
                closing = CLOSING[OPENING.index(self._take().text)]
                conditions = [self._condition()]
                while self._accept(","):
                    conditions.append(self._condition())
            self._close(closing)
            return _all(conditions)
        if self._next.text in ("Eq", "Ne") and self._next.kind == "function":
            return self._atom()
        left, relations = self._value(self._sum()), []
        if self._accept("in"):
            return self._membership(left)
        while self._next.text in ("=", *INEQUALITIES):
            sign = self._take().text
            has_both_signs = sign in ("=", "!=") and self._accept("±")
            right = self._value(self._sum())
            sides = [right, SyntaxNode("negative", (right,))][: 1 + has_both_signs]
            own = [relation(left, sign, side) for side in sides]
            relations += [_all(own, "or")] if sign == "=" else own
            left = right
        if not relations:
            raise BadValue(f"a condition such as x < 0 must follow {self._where()}")
        return _all(relations)

    def _membership(self, element: SyntaxNode) -> SyntaxNode:
        """Read a union of intervals, from which an interval or some points may be taken away."""
        intervals = [self._interval(element)]
        while self._accept("∪") or (self._next.text == "U" and self._take()):
            intervals.append(self._interval(element))
        conditions = [_all(intervals, "or")]
        while self._accept("∖", "-"):
            commas = [token.text for token in self._inside()].count(",")
            if self._next.text in ("[", "]") or (self._next.text == "(" and commas == 1):
                ends = self._interval(element).parts
                conditions.append(
                    _all([end._replace(text=_OPPOSITE[end.text]) for end in ends], "or")
                )
                continue
            points = self._atom()
            for point in points.parts if points.kind == "list" else [points]:
                conditions.append(relation(element, "!=", self._value(point)))
        return _all(conditions)

    def _part_of_line(self, element: SyntaxNode) -> SyntaxNode:
        """Read the marks of ``R^+``, ``R^-`` and ``R^*``, in any order."""
        marks: list[str] = []
        while self._next.text in ("^", "(", ")", "+", "*") or self._peek(-1).text in ("^", "("):
            if self._next.text == ")" and marks.count("(") == marks.count(")"):
                break
            marks.append(self._take().text)
        if not {*marks} <= {"^", "(", ")", "+", "-", "*"}:
            raise BadValue(f"an interval such as (0, oo) must stand {self._where()}")
        signs = {"+": ">=", "-": "<=", "*": "!="}
        return _all([relation(element, signs[mark], ZERO) for mark in marks if mark in signs])

    def _interval(self, element: SyntaxNode) -> SyntaxNode:
        """Read ``R``, or an interval whose open ends are written as ``(a, b)`` or as ``]a, b[``."""
        opening = self._take().text
        if opening == "R":
            return self._part_of_line(element)
        if opening not in ("(", "[", "]"):
            raise BadValue(f"an interval such as (0, oo) must stand {self._where()}")
        low = self._value(self._sum())
        if not self._accept(","):
            raise BadValue(f"the second end of an interval must follow {self._where()}")
        # Only the bracket that ends the interval has no operand after it.
        tokens = self._tokens = list(self._tokens)
        for position in range(self._position, len(tokens)):
            after = tokens[position + 1] if position + 1 < len(tokens) else END
            if tokens[position].text == "[" and (not after.starts_operand or after.text == "U"):
                tokens[position] = Token("sign", ")")
                break
        high = self._value(self._sum())
        is_closed = self._accept("]")
        if not is_closed:
            self._close(")")
        return _all(
            [
                relation(low, "<=" if opening == "[" else "<", element),
                relation(element, "<=" if is_closed else "<", high),
            ]
        )


def marks_condition(token: Token) -> bool:
    return token.text in (*INEQUALITIES, "Ne") or (token.kind == "keyword" and token.text == "in")
