"""How often a perturbed rational curve is recovered, and how closely. Run with ``make rates``."""

import sys
import time
import warnings
from functools import partial
from pathlib import Path
from statistics import median

from sage_gasym import NotApproximatelyRational, approximate_parametrization, hausdorff_distance

sys.path.append(str(Path(__file__).parent.parent / "tests"))
import approximation_cases as cases  # noqa: E402

SEEDS = range(int(sys.argv[1]) if len(sys.argv) > 1 else 5)
TOLERANCE = 1e-3
FAMILIES = {
    **{f"nodes, degree {d}": partial(cases.nodal_curve, d) for d in (3, 4, 5, 6)},
    **{f"one point, degree {d}": partial(cases.monomial_curve, d) for d in (4, 5, 6)},
    "space, degree 4": cases.space_quartic,
}


def distance(curve, tolerance):
    try:
        return float(hausdorff_distance(curve, approximate_parametrization(curve, tolerance)))
    except NotApproximatelyRational:
        return None


def main():
    warnings.simplefilter("ignore")
    for name, curve, tolerance in (
        ("4.2", cases.EXAMPLE_4_2, 1 / 100),
        ("4.3", cases.EXAMPLE_4_3, 1 / 600),
    ):
        start = time.perf_counter()
        result = approximate_parametrization(curve, tolerance)
        seconds = time.perf_counter() - start
        print(
            f"Example {name}: distance {hausdorff_distance(curve, result):.1e} in {seconds:.1f} s"
        )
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
