"""Time figures, from the text to the TikZ. Run with ``make bench``."""

import json
import time
from pathlib import Path
from statistics import median

from sage_gasym import asymptotes, figure, sketch

TESTS = Path(__file__).parent.parent / "tests"
COLEBROOK = "1/sqrt(y) = -2*log10(0.001/3.7 + 2.51/(x*sqrt(y)))"
FIGURES = {
    "five isotherms": lambda: figure(
        "p = 8T/(3v - 1) - 3/v^2", T=[0.85, 0.9, 1, 1.1, 1.2], box=((0.4, 4), (0, 2))
    ),
    "five curves of different kinds": lambda: figure(
        "x^3 + y^3 = 3xy",
        "sin(x)/x",
        "r = 1 + cos(theta)",
        "(t - sin(t), 1 - cos(t))",
        "x*exp(1/x)",
    ),
    "Colebrook's equation": lambda: figure(
        COLEBROOK, box=((4000, 1e8), (0.01, 0.05)), scale="loglog"
    ),
    "x^40 + y^40 = 1": lambda: figure("x^40 + y^40 = 1"),
}


def seconds(make):
    start = time.process_time()
    make().tikz()
    return time.process_time() - start


def cases(name):
    return [case["input"] for case in json.loads((TESTS / name).read_text())]


def summary(name, times):
    fast = sum(t < 0.5 for t in times)
    print(
        f"{len(times)} {name}: median {median(times):.2f} s, slowest {max(times):.2f} s, {fast} under 0.5 s"
    )


if __name__ == "__main__":
    seconds(lambda: figure("x*exp(x)", "x^2 + y^3 = 1"))
    times = []
    for curve in cases("textbook_cases.json"):
        letters = asymptotes(curve, real=True)._survey.constants
        values = dict(zip(letters, [1, 2, 3, 1], strict=False))
        times.append(seconds(lambda curve=curve, values=values: figure(curve, **values)))
    summary("textbook curves", times)
    summary(
        "studies, with all marks",
        [seconds(lambda c=c: figure(sketch(c))) for c in cases("study_cases.json")],
    )
    for name, make in FIGURES.items():
        print(f"{name}: {seconds(make):.2f} s")
