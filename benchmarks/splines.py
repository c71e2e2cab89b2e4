"""Time splines with their proofs, the sketch included. Run with ``make rates``."""

import time
from statistics import median

from sage.all import QQ, PolynomialRing
from sketches import dense

from sage_gasym import sketch

QUARTICS = {
    "Trott's curve": "144(x^4 + y^4) - 225(x^2 + y^2) + 350x^2 y^2 + 81",
    "tacnode and node": "2x^4 - 3x^2 y + y^2 - 2y^3 + y^4",
    "Fermat's curve": "x^4 + y^4 = 1",
    "devil's curve": "y^4 - x^4 - 96y^2 + 100x^2",
    "Viviani's curve": "x^2 + y^2 + z^2 = 4, (x - 1)^2 + y^2 = 1",
}


def timed(curve, tolerance):
    start = time.perf_counter()
    spline = sketch(curve).spline(tolerance)
    return time.perf_counter() - start, len(spline.pieces())


if __name__ == "__main__":
    timed("x*y = 1", 0.1)
    for tolerance in 1e-3, 1e-6, 1e-9:
        seconds, pieces = timed("x^2 + y^2 = 1", tolerance)
        print(f"unit circle at {tolerance:g}: {seconds:.2f} s, {pieces} pieces")
    for name, curve in QUARTICS.items():
        seconds, pieces = timed(curve, 1e-4)
        print(f"{name} at 0.0001: {seconds:.2f} s, {pieces} pieces")
    times = [timed(dense(PolynomialRing(QQ, "x,y"), 4, seed), 1e-4)[0] for seed in range(20)]
    print(f"20 dense quartics at 0.0001: median {median(times):.2f} s, worst {max(times):.2f} s")
