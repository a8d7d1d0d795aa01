"""How close assess comes to the known pf of every test problem, over many seeds.

python benchmarks/accuracy.py [--seeds 100] [NAME ...]
"""

import argparse
import statistics
import sys
import time
from pathlib import Path

from scipy.special import ndtri

import relwidgets as rw

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from benchmark_problems import CASES


def measure(case, seeds):
    """The table's cells for one problem, and whether it met the promise for every seed."""
    results, seconds = [], []
    for seed in range(seeds):
        start = time.process_time()
        results.append(rw.assess(case.problem, seed=seed))
        seconds.append(time.process_time() - start)
    worst = max(abs(result.pf / case.pf - 1) for result in results)
    covered = sum(result.interval[0] <= case.pf <= result.interval[1] for result in results)
    established = sum(result.established for result in results)
    confirmed = [result for result in results if result.form_ok]
    # The check's own β is uncertain by about 0.01.
    wrongly = any(abs(result.form.beta + ndtri(case.pf)) > 0.12 for result in confirmed)
    shares = [f"{100 * count / seeds:.0f} %" for count in (covered, established, len(confirmed))]
    cells = [case.name, len(case.problem.laws), f"{case.pf:.3g}", f"{100 * worst:.1f} %", *shares]
    cells += [f"{statistics.median(seconds):.2f}", f"{max(seconds):.2f}"]
    return cells, worst <= 0.1 and not wrongly


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="run only the problems whose names contain one of these")
    parser.add_argument("--seeds", type=int, default=100)
    options = parser.parse_args()
    titles = ["problem", "variables", "pf", "worst error", "covered", "established", "FORM confirmed"]
    titles += ["median s", "worst s"]
    print("|", " | ".join(titles), "|\n" + "| --- " * len(titles) + "|")
    missed = []
    for name, case in CASES.items():
        if any(part in name for part in options.names or [""]):
            cells, kept = measure(case, options.seeds)
            print("|", " | ".join(map(str, cells)), "|", flush=True)
            missed += [] if kept else [name]
    if missed:
        sys.exit(f"Off by more than 10 %, or FORM wrongly confirmed: {', '.join(missed)}")


if __name__ == "__main__":
    main()
