"""
Time families, regions, intersections and equations that are subdivided. Run with ``make bench``.

Each figure is one run, after a small call of the same kind has loaded the code. Codac is timed where it is installed.
"""

import importlib.util
import json
import resource
import time
from functools import partial
from pathlib import Path

from sage.all import AA
from sketches import PLANE, dense

from sage_gasym import region, sketch

CASES = json.loads((Path(__file__).parents[1] / "tests" / "implicit_cases.json").read_text())


def row(name, work):
    start = time.process_time()
    work()
    print(f"  {name:62}{time.process_time() - start:8.2f}", flush=True)


def families():
    for curve in (
        "(x^2 + y^2)^2 - 2(x^2 - y^2) = c",
        "r = 1 + a cos(theta)",
        "exp(x) - a x",
        "y^2 = x^3 + a x + b",
    ):
        row(f"family {curve}, printed", partial(str, sketch(curve)))
    for degree in 4, 6:
        family = sketch(f"{dense(PLANE, degree, 0)} = a")
        row(f"levels of a dense curve of degree {degree}, printed", partial(str, family))


def regions():
    row(
        "area of the folium's loop, 30 digits",
        lambda: sketch("x^3 + y^3 = 3xy").regions()[2].area(30),
    )
    row(
        "area between the cissoid and its asymptote, 30 digits",
        lambda: region("y^2 (2 - x) <= x^3, x < 2").area(30),
    )
    row("length of an ellipse, 30 digits", lambda: sketch("x^2/4 + y^2 = 1").length(30))
    f, g = dense(PLANE, 10, 1), dense(PLANE, 10, 2)
    row("common points of two dense curves of degree 10", lambda: sketch(f).intersections(g))
    row("  of degree 6", lambda: sketch(dense(PLANE, 6, 1)).intersections(dense(PLANE, 6, 2)))
    row(
        "  of degree 6, by Sage's variety(AA)",
        lambda: PLANE.ideal(dense(PLANE, 6, 1), dense(PLANE, 6, 2)).variety(AA),
    )
    S = sketch(dense(PLANE, 15, 1))
    row("components() of a dense curve of degree 15", S.components)
    row("  and then regions()", S.regions)


def by_codac():
    import codac

    z = codac.VectorVar(2)
    f = codac.AnalyticFunction([z], codac.sin(z[0]) + codac.sin(z[1]) - 1)
    codac.pave([[-7, 7], [-7, 7]], codac.CtcInverse(f, 0), 14 / 512)


def equations():
    def work(case):
        S = sketch(case["input"], box=case.get("box"))
        return str(S), S.plot()

    for case in CASES["equations"]:
        row(f"{case['input']}, printed and drawn", partial(work, case))
    if importlib.util.find_spec("codac"):
        row("sin(x) + sin(y) = 1, paved by Codac", by_codac)


if __name__ == "__main__":
    str(sketch("x y = a")), region("x^2 < y < 1").area(), sketch("x y = 1").plot()
    print("Seconds")
    for part in families, regions, equations:
        part()
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB")
