"""Running the points, with the results so far kept in a CSV file."""

from __future__ import annotations

import csv
import io
import time
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from benchmarks.experiments.trials import Point, Tally, measure
from exact_trop.support.errors import InputError
from exact_trop.support.files import write_atomically
from exact_trop.support.progress import Progress
from exact_trop.support.workers import Workers, run_all

Records = dict[Point, Tally]

_HEADER = [*Point._fields, *Tally._fields]
_SECONDS_BETWEEN_SAVES = 5


def run(points: Sequence[Point], path: Path, workers: Workers) -> tuple[Records, list[str]]:
    """Measure the points that the file lacks. Gives the tallies, and a line for each failure."""
    records = _read(path) if path.exists() else {}
    missing = [point for point in points if point not in records]
    failures, next_save = [], 0.0
    try:
        with Progress() as progress:
            tasks = [partial(measure, point) for point in missing]
            for done, (position, outcome) in enumerate(run_all(tasks, workers), 1):
                if isinstance(outcome, Exception):
                    failures.append(f"{missing[position]}: {outcome!r}")
                else:
                    records[missing[position]] = outcome
                if time.monotonic() >= next_save:
                    _write(path, records)
                    next_save = time.monotonic() + _SECONDS_BETWEEN_SAVES
                progress.show(f"{done:,} of {len(missing):,} points measured…")
    finally:
        _write(path, records)
    return {point: records[point] for point in points if point in records}, failures


def _read(path: Path) -> Records:
    header, *rows = list(csv.reader(path.read_text("utf-8-sig", "replace").splitlines())) or [[]]
    if header != _HEADER:
        raise InputError(f"{path}, line 1: these are not the experiments' columns")
    records = {}
    for line, row in enumerate(rows, 2):
        if len(row) != len(_HEADER) or not all(cell.isdecimal() for cell in row[1:]):
            raise InputError(f"{path}, line {line}: a name and whole numbers are needed")
        numbers = list(map(int, row[1:]))
        split = len(Point._fields) - 1
        records[Point(row[0], *numbers[:split])] = Tally(*numbers[split:])
    return records


def _write(path: Path, records: Records) -> None:
    text = io.StringIO()
    rows = [(*point, *tally) for point, tally in sorted(records.items())]
    csv.writer(text, lineterminator="\n").writerows([_HEADER, *rows])
    write_atomically(path, text.getvalue())
