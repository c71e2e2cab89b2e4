"""
Time sage_gasym against Singular's puiseuxexpansions.lib, in one run. Run with ``make bench``.

Both stop at classes of conjugates. Each repeat scales x anew, so that nothing can be remembered.
"""

import json
import resource
import time
import timeit
from pathlib import Path
from random import Random
from statistics import geometric_mean, median

from sage.all import QQ, PolynomialRing, pari, singular

from sage_gasym import asymptotes, infinity_branches, local_branches

PLANE = PolynomialRing(QQ, "x,y")
LINE = PolynomialRing(QQ, "s").fraction_field()
x, y = PLANE.gens()


def cases():
    every = json.loads((Path(__file__).parent.parent / "tests/algebraic_cases.json").read_text())
    for case in every:
        if case["name"][1:].isdigit():
            yield (
                case["name"],
                PLANE(case["equations"][0]),
                [LINE(p) for p in case["parametrization"]],
            )


def dense(degree, n=2, seed=0):
    random = Random(seed)
    ring = PolynomialRing(QQ, n, "x,y,z,w"[: 2 * n - 1])
    exponents = [()]
    for _ in range(n):
        exponents = [(*e, k) for e in exponents for k in range(degree + 1 - sum(e))]
    return ring({e: random.choice([-1, 1]) * random.randint(1, 99) for e in exponents})


def scaled(curve, k):
    """Scale the first coordinate of equations or of a parametrization."""
    if not isinstance(curve, list):
        return curve.parent()({e: c * k ** e[0] for e, c in curve.dict().items()})
    if curve[0].parent() is LINE:
        return [curve[0] / k, *curve[1:]]
    return [scaled(f, k) for f in curve]


def seconds(task, curve, repeats):
    """Return the median time of a task over newly scaled copies of a curve."""
    times = []
    for k in range(2, 2 + repeats):
        copy = scaled(curve, k)
        start = time.perf_counter()
        task(copy)
        times.append(time.perf_counter() - start)
    return median(times)


def families(curve, algorithm=None):
    return [family.parametrization() for family in asymptotes(curve, algorithm).families()]


def printed(curve):
    return str(asymptotes(curve))


def floor(f):
    """Factor the leading form and invert once in its field, as any exact method must."""
    form = pari.Polrev([f[f.degree() - j, j] for j in range(f.degree() + 1)])
    factor = form.factor()[0][0]
    return factor.deriv().Mod(factor) ** -1


def in_singular(f, repeats):
    """Return the median time of puiseux(g, 1, 0) by Singular's own clock."""
    times = []
    for k in range(2, 2 + repeats):
        d = f.degree()
        g = PLANE({(d - i - j, j): c for (i, j), c in scaled(f, k).dict().items()})
        singular.eval(f"ring R = 0, (x, y), dp; poly g = {g};")
        output = singular.eval("int start = rtimer; def roots = puiseux(g, 1, 0); rtimer - start;")
        times.append(int(output.split()[-1]) / 1e6)
        singular.eval("kill roots; kill start; kill R;")
    return median(times)


def row(name, *values):
    print(f"{name:34s}", *(f"{1000 * value:10.2f}" for value in values), flush=True)


def paper_curves():
    print(
        "milliseconds".ljust(34),
        *(f"{h:>10s}" for h in "Singular equation param. printed puiseux limits derivat.".split()),
    )
    ratios = []
    for name, f, p in cases():
        peer, implicit, parametric = (
            in_singular(f, 5),
            seconds(families, f, 15),
            seconds(families, p, 15),
        )
        named = (
            seconds(lambda c, a=a: families(c, a), p, 5)
            for a in ("puiseux", "limits", "derivatives")
        )
        row(name, peer, implicit, parametric, seconds(printed, f, 3), *named)
        ratios.append((peer / implicit, peer / parametric))
    for form, values in zip(
        ("equations", "parametrizations"), zip(*ratios, strict=True), strict=True
    ):
        print(
            f"from {form}: {geometric_mean(values):.1f} times Singular's speed, at least {min(values):.1f}"
        )


def growth():
    peer, ours = in_singular(dense(40), 1), seconds(families, dense(40), 5)
    row("dense degree 40: Singular, ours", peer, ours)
    print(f"dense degree 40: {peer / ours:.0f} times Singular's speed")
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    for degree in 10, 20, 100, 200:
        row(f"dense degree {degree}", seconds(families, dense(degree), 3))
    print(
        f"peak memory grew by {(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 1024:.0f} MB"
    )
    row(
        "dense degree 200, real ones printed",
        seconds(lambda c: str(asymptotes(c).real()), dense(200), 1),
    )
    row("dense degree 100, all printed", seconds(printed, dense(100), 1))
    row("dense degree 200: the floor", seconds(floor, dense(200), 3))
    for degree in 2, 4, 6, 7, 8:
        surfaces = [dense(degree, 3, k) for k in (0, 1)]
        row(
            f"degree {degree} in space: exact, printed",
            *(seconds(task, surfaces, 3) for task in (families, printed)),
        )
    surfaces = [dense(7, 3, k) for k in (0, 1)]
    row(
        "degree 7 in space: len, real ones",
        seconds(lambda c: len(asymptotes(c)), surfaces, 3),
        seconds(lambda c: str(asymptotes(c).real()), surfaces, 3),
    )
    row(
        "three dense quadrics in 4 dimensions",
        seconds(families, [dense(2, 4, k) for k in range(3)], 1),
    )
    s = LINE.gen()
    for n in 2, 4, 8, 16:
        row(
            f"parametrization in {n} dimensions",
            seconds(families, [(s + k) / (s**2 + k) ** 2 for k in range(1, n + 1)], 5),
        )
    tacnode = 2 * x**4 - 3 * x**2 * y + y**2 - 2 * y**3 + y**4
    for prec in 10, 100, 1000:
        local = seconds(
            lambda c, n=prec: local_branches(c, (0, 0))[0].parametrization(n), tacnode, 1
        )
        far = seconds(
            lambda c, n=prec: infinity_branches(c)[0].series(n), x**3 + y**3 - 3 * x * y, 1
        )
        row(f"{prec} terms: tacnode, folium", local, far)


def constants():
    every = json.loads((Path(__file__).parent.parent / "tests/textbook_cases.json").read_text())
    times = {}
    for case in every:
        start = time.perf_counter()
        A = asymptotes(case["input"], real=True, **case.get("options", {}))
        if A.constants() and [str(B) for B in A.cases()]:
            times[case["name"]] = time.perf_counter() - start
    row(f"{len(times)} curves with constants, median", median(times.values()))
    row(f"the slowest, {max(times, key=times.get)}", max(times.values()))
    start = time.perf_counter()
    printed("a x^3 + b x^2 y + c x y^2 + d y^3 + f x^2 + g x y + h y^2 + j x + k y + l = 0")
    row("cubic with ten constants", time.perf_counter() - start)


if __name__ == "__main__":
    singular.eval('LIB "puiseuxexpansions.lib"; system("--ticks-per-sec", 1000000);')
    for _, *forms in cases():  # once, so that Sage has loaded what it needs
        for form in forms:
            printed(form)
    loop = timeit.repeat("sum(i * i for i in range(10**5))", number=1, repeat=51)
    row("yardstick: 10^5 squares in Python", median(loop))
    paper_curves()
    growth()
    constants()
