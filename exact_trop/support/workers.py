"""Running many tasks on an executor, so that one failure loses no other result."""

from __future__ import annotations

import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, as_completed
from typing import Any, TypeVar

from exact_trop.support.errors import InputError, quoted
from exact_trop.support.extras import import_extra

Outcome = TypeVar("Outcome")
# An executor, a number of local processes (None for one a core), or a Dask scheduler's address.
Workers = Executor | int | str | None


def run_all(
    tasks: Sequence[Callable[[], Outcome]], workers: Workers
) -> Iterator[tuple[int, Outcome | Exception]]:
    """Each task's position with its result or its error, as they finish."""
    pending = dict(enumerate(tasks))
    if isinstance(workers, Executor):
        yield from _completed(pending, workers)
    elif isinstance(workers, str):
        with _dask_client(workers) as client:
            yield from _completed(pending, client.get_executor(pure=False))
    elif workers is None or (type(workers) is int and workers > 0):
        yield from _on_local_processes(pending, workers)
    else:
        raise InputError(
            "executor: a concurrent.futures executor, a number of processes or the address of "
            f"a Dask scheduler is needed, not {quoted(workers)}"
        )


def _dask_client(address: str) -> Any:
    distributed = import_extra("distributed", "dask", "running on a Dask cluster")
    try:
        return distributed.Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"executor: no Dask scheduler at {quoted(address)}: {error}") from None


def _completed(
    tasks: dict[int, Callable[[], Outcome]], executor: Executor
) -> Iterator[tuple[int, Outcome | Exception]]:
    positions: dict[Future[Outcome], int] = {}
    try:
        for position, task in tasks.items():
            try:
                positions[executor.submit(task)] = position
            except Exception as error:
                yield position, error
        for future in as_completed(positions):
            try:
                outcome: Outcome | Exception = future.result()
            except Exception as error:
                outcome = error
            yield positions[future], outcome
    finally:
        for future in positions:
            future.cancel()


def _on_local_processes(
    tasks: dict[int, Callable[[], Outcome]], count: int | None
) -> Iterator[tuple[int, Outcome | Exception]]:
    # A process that dies breaks its whole pool. The first lost task is then run alone, and what
    # happens to it there is final. So every round leaves fewer tasks.
    while tasks:
        lost = {}
        for position, outcome in _in_new_pool(tasks, count):
            if isinstance(outcome, BrokenExecutor):
                lost[position] = tasks[position]
            else:
                yield position, outcome
        tasks = dict(sorted(lost.items()))
        if tasks:
            first = min(tasks)
            yield from _in_new_pool({first: tasks.pop(first)}, 1)


def _in_new_pool(
    tasks: dict[int, Callable[[], Outcome]], count: int | None
) -> Iterator[tuple[int, Outcome | Exception]]:
    # Ctrl-C reaches the workers too. They should end at once, and with no traceback.
    quiet = (signal.SIGINT, signal.SIG_DFL)
    pool = ProcessPoolExecutor(count, initializer=signal.signal, initargs=quiet)
    try:
        yield from _completed(tasks, pool)
    finally:
        pool.shutdown(cancel_futures=True)
