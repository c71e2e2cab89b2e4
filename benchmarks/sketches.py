"""
Time sketches of classical and of large curves. Run with ``make bench``.

The peer is CGAL's arrangement, where ``GASYM_CGAL`` names a program that builds one. It reads a curve as
the number of its terms and then ``coefficient i j`` for each, and prints a line that begins with the number
of components and ends with its own time in seconds.
"""

import os
import resource
import subprocess
import time
from random import Random
from statistics import geometric_mean, median

from sage.all import QQ, PolynomialRing, chebyshev_T

from sage_gasym import sketch

PLANE, SPACE = PolynomialRing(QQ, "x,y"), PolynomialRing(QQ, "x,y,z")
CLASSICAL = {
    "astroid": "(x^2 + y^2 - 4)^3 + 108x^2 y^2 = 0",
    "cissoid": "y^2 = x^3/(4 - x)",
    "conchoid": "(x - 3)^2 (x^2 + y^2) = 4x^2",
    "Dürer's shell": "(x^2 + xy + 2x - 9)^2 = (9 - x^2)(x - y + 2)^2",
    "folium": "x^3 + y^3 = 6xy",
    "folium, parametrized": "(6t/(1 + t^3), 6t^2/(1 + t^3))",
    "hyperbola": "x^2/4 - y^2/9 = 1",
    "Newton's parabola": "2y^2 = x(x^2 - 6x + 5)",
    "rose, polar": "r = sin(2 theta)",
    "astroid, by roots": "x^(2/3) + y^(2/3) = 1",
    "rose": "(x^2 + y^2)^3 = 4x^2 y^2",
    "trident": "xy = 5x^3 + 7x^2 + 13x + 11",
}


def dense(ring, degree, seed):
    random = Random(seed)
    monomials = ((1 + sum(ring.gens())) ** degree).monomials()
    return sum(random.choice([-1, 1]) * random.randint(1, 99) * m for m in monomials)


def large_curves():
    x, y = PLANE.gens()
    for degree in 10, 15, 20:
        yield f"dense, degree {degree}", dense(PLANE, degree, 0)
    image = dense(SPACE, 4, 0).resultant(dense(SPACE, 4, 1), SPACE.gen(2))
    yield "two quartic surfaces, projected", PLANE(image(x, y, 0))
    yield "T_11(x) = T_10(y)", chebyshev_T(11, x) - chebyshev_T(10, y)


def timed(work, curve):
    """Return the median of three times, and the result."""
    times = []
    for _ in range(3):
        start = time.process_time()
        result = work(sketch(curve))
        times.append(time.process_time() - start)
    return median(times), result


def by_cgal(program, f):
    """Return the time and the number of components."""
    terms = " ".join(f"{c} {i} {j}" for (i, j), c in f.dict().items())
    given = f"{f.number_of_terms()} {terms}\n"
    words = subprocess.run([program], input=given, text=True, capture_output=True, check=True)
    first, *_, last = words.stdout.split()
    return float(last), int(first)


def main():
    print("Seconds for the printed sketch")
    for name, curve in CLASSICAL.items():
        print(f"  {name:34}{timed(str, curve)[0]:8.3f}")
    program, ratios = os.environ.get("GASYM_CGAL"), []
    print("Seconds for components(), and for CGAL" if program else "Seconds for components()")
    for name, f in large_curves():
        seconds, count = timed(lambda S: len(S.components()), f)
        row = f"  {name:34}{seconds:8.3f}"
        if program:
            theirs, their_count = by_cgal(program, f)
            assert count == their_count, name
            ratios.append(theirs / seconds)
            row += f"{theirs:8.3f}"
        print(row, flush=True)
    if ratios:
        print(f"CGAL takes {geometric_mean(ratios):.1f} times as long, in the geometric mean.")
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB")


if __name__ == "__main__":
    main()
