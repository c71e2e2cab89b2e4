"""How often a perturbed rational curve is recovered, and how closely. Run with ``make rates``."""

import sys
import time
import warnings
from functools import partial
from pathlib import Path
from statistics import median

from sage_gasym import (
    NotApproximatelyRational,
    approximate_parametrization,
    hausdorff_bounds,
    hausdorff_distance,
)

sys.path.append(str(Path(__file__).parent.parent / "tests"))
import approximation_cases as cases  # noqa: E402

SEEDS = range(int(sys.argv[1]) if len(sys.argv) > 1 else 20)
TOLERANCE = 1e-3
FAMILIES = {
    **{f"nodes, degree {d}": partial(cases.nodal_curve, d) for d in (3, 4, 5, 6)},
    **{f"one point, degree {d}": partial(cases.monomial_curve, d) for d in (4, 5, 6)},
    "space, degree 4": cases.space_quartic,
}


DEGENERATE = [
    "2*x^3*y^3 + x^5 + 3*y^5 - 2*x^2*y^2 + 2*y^3",
    "3*z^3 - x^2 + 3*y, x^2*y + 2*z^2",
    "3*x^2*z + 3*x*z - 2*z^2, x*z^2 - 3*x^2 + y",
]


def timed(function, *arguments):
    start = time.perf_counter()
    return function(*arguments), time.perf_counter() - start


def distance(curve, tolerance):
    try:
        return float(hausdorff_distance(curve, approximate_parametrization(curve, tolerance)))
    except NotApproximatelyRational:
        return None


def main():
    warnings.simplefilter("ignore")
    for name, curve, tolerance in (
        ("Example 4.2", cases.EXAMPLE_4_2, 1 / 100),
        ("Example 4.3", cases.EXAMPLE_4_3, 1 / 600),
        ("Plane quartic", cases.nodal_curve(4, cases.QQ(10) ** -7, 0), TOLERANCE),
        ("Rose", cases.rose(cases.QQ(10) ** -9, 0), TOLERANCE),
    ):
        result, seconds = timed(approximate_parametrization, curve, tolerance)
        (lower, upper), more = timed(hausdorff_bounds, curve, result)
        print(
            f"{name}: found in {seconds:.1f} s, estimate {hausdorff_distance(curve, result):.1e}, "
            f"bounds {float(lower):.2e} and {float(upper):.2e} in {more:.1f} s"
        )
    times = (f"{timed(hausdorff_distance, c, c)[1]:.1f}" for c in DEGENERATE)
    print("Seconds for the estimate on degenerate curves:", *times)
    print(f"Recovered of {len(SEEDS)} at tolerance {TOLERANCE}, and median distance, by noise:")
    for name, family in FAMILIES.items():
        cells = []
        for digits in 10, 7, 5:
            results = (distance(family(cases.QQ(10) ** -digits, seed), TOLERANCE) for seed in SEEDS)
            found = [d for d in results if d is not None]
            cells.append(
                f"1e-{digits}: {len(found):2d}" + (f" ({median(found):.0e})" if found else " " * 8)
            )
        print(f"{name:22s}", *cells, sep="  ", flush=True)


if __name__ == "__main__":
    main()
