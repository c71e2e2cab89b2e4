"""Time seeded formulas that are two or three functions deep, printing included. Run with ``make bench``."""

import sys
import time
import warnings
from contextlib import suppress
from pathlib import Path
from random import Random
from statistics import median

from sage_gasym import Refusal, asymptotes

sys.path.append(str(Path(__file__).parent.parent / "tests"))
import formulas  # noqa: E402

SEEDS = range(int(sys.argv[1]) if len(sys.argv) > 1 else 300)
NAMED = [
    "1/(1 + exp(-x))",
    "tanh(4 - x^2)",
    "exp(tan(4 - x^2))",
    "tan(abs(4 - x^2))",
    "cosh(tanh(x/(x + 2)))",
    "1/(1 + 2*exp(-0.7*x))",
    "coth(6.36*x)",
    "x^6*gamma(1/x)",
    "(x + 3)^(7/2)*atan(pi*x)",
    "acosh(2^gamma(-x))",
    "x*sin(x^(3/2)/(exp(x) + 3)^(1/3))",
    "r = cosh(theta)/(theta - 2)^3",
    "1/(sin(x) + sin(20*x))",
    "(x + 1)^1000/((x + 1)^1000 + 1)",
]


def answer(text, real):
    """Return the seconds that an answer takes, and whether it leaves something open."""
    start, printed = time.perf_counter(), ""
    with suppress(Refusal):
        printed = str(asymptotes(text, real=real))
    return time.perf_counter() - start, "Unresolved" in printed or "Incomplete" in printed


def main():
    warnings.simplefilter("ignore")
    for text in NAMED:  # the first includes what Sage loads on first use
        print(f"{text:34s}", *(f"{answer(text, real)[0]:6.2f} s" for real in (False, True)))
    texts = [formulas.formula(r, r.choice([2, 3]))[0] for r in map(Random, SEEDS)]
    for real in False, True:
        times, are_open = zip(*(answer(text, real) for text in texts), strict=True)
        print(
            f"real={real}: median {1000 * median(times):.0f} ms, {sum(t > 1 for t in times)} of "
            f"{len(times)} over 1 s, {sum(are_open)} open; the slowest, {max(times):.1f} s, is",
            texts[times.index(max(times))],
            flush=True,
        )


if __name__ == "__main__":
    main()
