"""Reproduce the paper's experiments. Run it again to go on after an interruption."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from benchmarks.experiments import plan, records, report
from exact_trop.support.errors import InputError
from exact_trop.support.extras import import_extra


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.experiments", description=__doc__)
    parser.add_argument("--full", action="store_true", help="the paper's counts, not a sample")
    parser.add_argument("--out", type=Path, default=Path("experiments"), help="a folder")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--workers",
        type=lambda text: int(text) if text.isdecimal() else text,
        help="a number of processes, or the address of a Dask scheduler",
    )
    options = parser.parse_args()
    if options.seed < 0:
        parser.error("--seed: a whole number from 0 up is needed")
    data = options.out / "data.csv"
    try:
        import_extra("matplotlib", "plot", "drawing the experiments")
        options.out.mkdir(parents=True, exist_ok=True)
        points = list(plan.points(options.full, options.seed))
        measured, failures = records.run(points, data, options.workers)
        report.draw(measured, options.out)
    except (InputError, OSError) as error:
        parser.error(str(error))
    except KeyboardInterrupt:
        parser.exit(3, f"stopped; the same command goes on from {data}\n")
    print(*report.summary(measured), sep="\n")
    for failure in failures:
        print(f"failed: {failure}", file=sys.stderr)
    return 4 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
