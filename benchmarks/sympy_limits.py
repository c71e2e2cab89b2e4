"""
Look for the asymptotes that the limits in SymPy's installed tests demand. Run with ``make bench``.

A finite limit at an infinite point demands a horizontal asymptote there, and an infinite limit at a
finite point a vertical one. The files are read at run time.
"""

import ast
import sys
import time
import warnings
from collections import Counter
from contextlib import suppress
from functools import cache
from pathlib import Path
from statistics import median
from types import ModuleType

import sympy
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.all import SR, oo

from sage_gasym import Refusal, asymptotes

FOLDER = Path(sympy.__file__).parent / "series" / "tests"
PATIENCE = 10
FILES = "test_gruntz.py", "test_limits.py", "test_demidovich.py"


def is_limit(node):
    return (
        isinstance(node, ast.Assert)
        and isinstance(node.test, ast.Compare)
        and isinstance(node.test.ops[0], ast.Eq | ast.Is)
        and isinstance(node.test.left, ast.Call)
        and getattr(node.test.left.func, "id", None) in ("limit", "gruntz")
    )


def asserted(path):
    """Yield ``(formula, variable, point, value)`` for each limit that a passing test states."""
    tree, module = ast.parse(path.read_text()), ModuleType("limits")
    exec(compile(tree, path.name, "exec"), vars(module))
    for test in (node for node in tree.body if isinstance(node, ast.FunctionDef)):
        if any(getattr(mark, "id", None) == "XFAIL" for mark in test.decorator_list):
            continue
        names = vars(module) | dict.fromkeys(("limit", "gruntz"), lambda *a, **_: a[:3])
        for node in test.body:
            if is_limit(node):
                sides = node.test.left, node.test.comparators[0]
                call, value = (eval(ast.unparse(side), names) for side in sides)
                if not isinstance(value, tuple):
                    yield tuple(map(sympy.sympify, (*call, value)))
            elif isinstance(node, ast.Assign | ast.ImportFrom | ast.ClassDef):
                with suppress(AttributeError, TypeError):  # it uses the value of a limit
                    exec(ast.unparse(node), names)


def demands():
    found = {}
    for formula, variable, point, value in (c for name in FILES for c in asserted(FOLDER / name)):
        finite, infinite = (value, point) if point.is_infinite else (point, value)
        if (
            formula.free_symbols == {variable}
            and infinite.is_infinite
            and finite.is_number
            and finite.is_real
            and not finite.has(sympy.AccumBounds, sympy.oo, -sympy.oo)
            and (point.is_real or point in (sympy.oo, -sympy.oo))
        ):
            demand = formula.subs(variable, sympy.Symbol("x")), point, finite
            found[formula, variable, point, value] = demand
    return list(found.values())


def verdict(formula, point, number):
    def is_line(branch, k):
        line = branch.asymptote().parametrization()[k]
        return line.degree() < 1 and abs(complex(SR(line[0]).n()) - complex(number)) < 1e-12

    try:
        A = asymptotes(formula)
        if point.is_infinite and A.sequences():
            A = asymptotes(formula, radius=1)
    except Refusal:
        return "refused"
    assert str(A)
    # The real branches come first, since there may be a thousand others.
    for branches in A.real().branches, A.branches:
        if not point.is_infinite:
            if any(is_line(branch, 0) for branch in branches()):
                return "found"
            continue
        end = oo if point > 0 else -oo
        if there := [b for b in branches() if b.parameter() is end]:
            return "found" if any(is_line(branch, 1) for branch in there) else "wrong"
        # A rational function has one branch for both ends.
        if any(is_line(branch, 1) for branch in branches()):
            return "found"
    return "wrong" if A.is_complete() else "open"


@cache
def our_caches():
    modules = (m for name, m in sys.modules.items() if name.startswith("sage_gasym."))
    caches = {f for m in modules for f in vars(m).values() if hasattr(f, "cache_clear")}
    # The unbounded ones hold rings and variables, which depend on no formula.
    return [f for f in caches if f.cache_info().maxsize]


def forget():
    sympy.core.cache.clear_cache()
    for function in our_caches():
        function.cache_clear()


def seconds(function, *arguments):
    """Time a call for which neither side remembers anything."""
    forget()
    start = time.perf_counter()
    function(*arguments)
    return time.perf_counter() - start


def race(found):
    """Time all the asymptotes of each function against SymPy's one limit."""
    pairs = []
    for formula, point, number in found:
        x = sympy.Symbol("x")
        at = point if point.is_infinite else number
        with suppress(NotImplementedError, ValueError, AlarmInterrupt):
            alarm(PATIENCE)
            pairs.append((seconds(sympy.limit, formula, x, at), seconds(asymptotes, formula)))
        cancel_alarm()
    ratios = [theirs / ours for theirs, ours in pairs]
    theirs, ours = map(sum, zip(*pairs, strict=True))
    print(
        f"{len(pairs)} that both decide: {median(ratios):.1f} times SymPy's speed in the median, "
        f"{theirs / ours:.1f} times in total ({ours:.1f} s)"
    )


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    counts, times, found = Counter(), [], []
    for demand in demands():
        start = time.perf_counter()
        try:
            alarm(PATIENCE)
            result = verdict(*demand)
        except AlarmInterrupt:
            result = "too slow"
        finally:
            cancel_alarm()
        counts[result] += 1
        times.append(time.perf_counter() - start)
        found += [demand] * (result == "found")
        if result != "found" or times[-1] > 2:
            print(f"{result:8s}{times[-1]:6.2f} s ", *demand, sep="  ", flush=True)
    print(f"{len(times)} asymptotes demanded: {dict(counts)}; median {1000 * median(times):.0f} ms")
    race(found)
