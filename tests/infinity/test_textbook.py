"""Curves as books print them, with the answers of a calculus course."""

import json
from itertools import islice
from pathlib import Path

import pytest
from sage.all import SR, ComplexField, latex, sage_eval, var
from sage.all import TestSuite as Suite

from sage_gasym import asymptotes
from sage_gasym.__main__ import main

CASES = json.loads((Path(__file__).parents[1] / "textbook_cases.json").read_text())
VALUES = {"a": 2, "b": 3, "c": 5, "d": 7, "f": 11, "g": 13, "h": 4}
RULES = {var(name): value for name, value in VALUES.items()}
C = ComplexField(200)
x, y, k = var("x y k")
each = pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])


def function_of(equation):
    left, right = (
        SR(sage_eval(side, {**VALUES, "x": x, "y": y, "k": k})) for side in equation.split("=")
    )
    return left - right


def lies_on(asymptote, function):
    points = (
        [C(SR(p(t)).subs(RULES).n(200)) for p in asymptote.parametrization()] for t in (2, -3)
    )
    return all(abs(C(function.subs(x=p, y=q).n(200))) < 1e-40 for p, q in points)


def case_at_the_values(case):
    A = asymptotes(case["input"], real=True, **case.get("options", {}))
    return next(B for B in A.cases() if all(c.subs(RULES) for c in B.conditions()))


@each
def test_answer(case):
    A = case_at_the_values(case)
    expected = [function_of(e) for e in case["real_asymptotes"]]
    assert not A.unresolved() and len(A.sequences()) == len(case.get("sequences", ()))
    for S, known in zip(A.sequences(), case.get("sequences", ()), strict=True):
        holds = {"all": lambda n: True, "k != 0": bool, "k >= 0": lambda n: n >= 0}[
            known["indices"]
        ]
        assert all((n in S.indices()) == holds(n) for n in range(-40, 40))
        assert all(
            lies_on(S(n), function_of(known["equation"]).subs(k=n)) for n in islice(S.indices(), 5)
        )
    if not A.sequences():
        assert A.is_complete() and len(A) == len(expected)
        assert all(any(lies_on(a, f) for a in A) for f in expected)
        values = {name: value for name, value in VALUES.items() if var(name) in A.constants()}
        assert all(any(lies_on(a, f) for f in expected) for a in A.subs(**values))


@each
def test_command_line(case, capsys):
    flags = [f"--{name}={value}" for name, value in case.get("options", {}).items()]
    assert main([case["input"], "--real", *flags]) == 0
    out, err = capsys.readouterr()
    assert out == f"{asymptotes(case['input'], real=True, **case.get('options', {}))}\n" and not err


@each
def test_it_explains_draws_and_checks_itself(case, tmp_path):
    A = case_at_the_values(case)
    explanation = A.explain()
    assert str(explanation).endswith(str(A)) and "gasym" not in str(explanation) + latex(
        explanation
    )
    assert len(picture := A.plot()) >= 1 + (len(A) > 0)
    if A.sequences():  # their legends hold words
        picture.save(str(tmp_path / "picture.png"))
    for result in A, *A[:2], *A.sequences():
        Suite(result).run(raise_on_failure=True)
