"""
Time the printed study of some textbook functions, and of seeded ones without waves. Run with ``make bench``.

``studies.py tame 7000 8000`` instead studies the formulas without waves and special functions of those seeds, and
compares each with a scan in mpmath; ``all`` takes formulas of all kinds.
"""

import json
import sys
import time
import warnings
from collections import Counter
from pathlib import Path
from statistics import median

from sage.all import alarm, cancel_alarm

from sage_gasym import Refusal, sketch

TESTS = Path(__file__).parent.parent / "tests"
sys.path.append(str(TESTS))
import scans  # noqa: E402

SEEDED = 100
PATIENCE = 60


def seconds(text):
    start = time.process_time()
    str(sketch(text))
    return time.process_time() - start


def summary(times):
    return (
        f"Of {len(times)} seeded formulas, the median takes {median(times):.3f} s and the longest "
        f"{max(times):.1f} s; {sum(taken > 2 for taken in times)} take over 2 s."
    )


def compare(seeded, seeds):
    """Print each formula that is not complete or does not agree. One that takes too long counts as neither."""
    counts, times = Counter(), []
    for seed in seeds:
        text, function = seeded(seed)
        times.append(PATIENCE)
        try:
            alarm(PATIENCE)
            times[-1] = seconds(text)
            own = scans.check(text, function)
        except (AssertionError, KeyboardInterrupt, Refusal) as error:
            own = Counter([type(error).__name__])
        finally:
            cancel_alarm()
        counts += own
        if not own["complete"]:
            print(
                f"  {seed:6} {times[-1]:6.1f} s  {'open' if own['sketches'] else ', '.join(own)}: {text}",
                flush=True,
            )
    print(dict(counts), summary(times), sep="\n")


def main():
    warnings.simplefilter("ignore")
    seconds("atan(x)*log(x^2 + 3)")
    if len(sys.argv) > 1:
        seeded = {"tame": scans.seeded_tame, "all": scans.seeded}[sys.argv[1]]
        compare(seeded, range(*map(int, sys.argv[2:])))
        return
    texts = [case["input"] for case in json.loads((TESTS / "study_cases.json").read_text())]
    times = [median(seconds(text) for _ in range(3)) for text in texts]
    for text, taken in zip(texts, times, strict=True):
        print(f"  {text:34}{taken:8.3f}")
    print(f"The median study takes {median(times):.3f} s.")
    print(summary([seconds(scans.seeded_tame(seed)[0]) for seed in range(SEEDED)]))


if __name__ == "__main__":
    main()
