"""
Time the printed study of some textbook functions, and of seeded ones without waves. Run with ``make bench``.

Given a number, it instead compares that many seeded formulas with a scan in mpmath; with ``tame`` after the
number, those without waves and special functions.
"""

import json
import sys
import time
import warnings
from collections import Counter
from pathlib import Path
from statistics import median

from sage_gasym import sketch

TESTS = Path(__file__).parent.parent / "tests"
sys.path.append(str(TESTS))
import scans  # noqa: E402

SEEDED = 100


def seconds(text):
    start = time.process_time()
    str(sketch(text))
    return time.process_time() - start


def main():
    warnings.simplefilter("ignore")
    if len(sys.argv) > 1:
        seeded = scans.seeded_tame if sys.argv[2:] == ["tame"] else scans.seeded
        checks = (scans.check(*seeded(seed)) for seed in range(int(sys.argv[1])))
        print(dict(sum(checks, Counter())))
        return
    texts = [case["input"] for case in json.loads((TESTS / "study_cases.json").read_text())]
    times = [median(seconds(text) for _ in range(3)) for text in texts]
    for text, taken in zip(texts, times, strict=True):
        print(f"  {text:34}{taken:8.3f}")
    print(f"The median study takes {median(times):.3f} s.")
    times = [seconds(scans.seeded_tame(seed)[0]) for seed in range(SEEDED)]
    print(
        f"Of {SEEDED} seeded formulas, the median takes {median(times):.3f} s and the longest "
        f"{max(times):.1f} s; {sum(taken > 2 for taken in times)} take over 2 s."
    )


if __name__ == "__main__":
    main()
