"""Z3, HiGHS and CP-SAT on a dense pseudolinear problem, each in its own process.

Every model has one variable yᵢ for the left side of row i, so a row costs n inequalities and one
disjunction. Only the solver's own run is timed, on one thread, not the building of the model.
"""

from __future__ import annotations

import multiprocessing
import time
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

Lists = dict[str, Any]
Run = Callable[[], Fraction | float | None]


@dataclass(frozen=True)
class Outcome:
    seconds: float
    value: Fraction | float | None  # None if the time ran out, or the peer found no optimum


def _rows(data: Lists) -> Any:
    return zip(data["U"], data["b"], data["V"], data["d"], strict=True)


def z3_model(data: Lists, upper: int) -> Run:
    import z3

    optimizer = z3.Optimize()
    x, lam = z3.RealVector("x", len(data["p"])), z3.Real("lam")
    for xj, p, q in zip(x, data["p"], data["q"], strict=True):
        optimizer.add(p - xj <= lam, xj - q <= lam)
    for i, (u, b, v, d) in enumerate(_rows(data)):
        y = z3.Real(f"y{i}")
        optimizer.add(b <= y, *(a + xj <= y for a, xj in zip(u, x, strict=True)))
        optimizer.add(z3.Or(y <= d, *(y <= a + xj for a, xj in zip(v, x, strict=True))))
    optimizer.add(lam <= upper)
    handle = optimizer.minimize(lam)
    return lambda: Fraction(str(handle.value())) if optimizer.check() == z3.sat else None


def highs_model(data: Lists, upper: int) -> Run:
    """Big M, as small as the box p − upper ≤ x ≤ q + upper allows."""
    import highspy

    model = highspy.Highs()
    for option, setting in (("output_flag", False), ("threads", 1), ("mip_rel_gap", 0.0)):
        model.setOptionValue(option, setting)
    lows, highs = [p - upper for p in data["p"]], [q + upper for q in data["q"]]
    x = [model.addVariable(low, high) for low, high in zip(lows, highs, strict=True)]
    lam = model.addVariable(-upper, upper, obj=1)
    for xj, p, q in zip(x, data["p"], data["q"], strict=True):
        model.addConstrs(p - xj <= lam, xj - q <= lam)
    for u, b, v, d in _rows(data):
        top = max(b, *(a + high for a, high in zip(u, highs, strict=True)))
        y, *picks = model.addVariable(b, top), *(model.addBinary() for _ in range(len(x) + 1))
        model.addConstr(sum(picks) == 1)
        model.addConstr(y <= d + max(top - d, 0) * (1 - picks[-1]))
        for xj, low, left, right, pick in zip(x, lows, u, v, picks, strict=False):
            model.addConstr(left + xj <= y)
            model.addConstr(y <= right + xj + max(top - right - low, 0) * (1 - pick))

    def run() -> float | None:
        model.run()
        is_solved = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return float(model.getObjectiveValue()) if is_solved else None

    return run


def cp_sat_model(data: Lists, upper: int) -> Run:
    """On doubled data, since the optimum is a multiple of one half."""
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    solver.parameters.num_workers = 1
    pairs = list(zip(data["p"], data["q"], strict=True))
    x = [model.new_int_var(2 * (p - upper), 2 * (q + upper), "") for p, q in pairs]
    lam = model.new_int_var(-2 * upper, 2 * upper, "")
    for xj, (p, q) in zip(x, pairs, strict=True):
        model.add(2 * p - xj <= lam)
        model.add(xj - 2 * q <= lam)
    for u, b, v, d in _rows(data):
        top = max(b, *(a + q + upper for a, q in zip(u, data["q"], strict=True)))
        y, picks = model.new_int_var(2 * b, 2 * top, ""), [model.new_bool_var("") for _ in [*x, d]]
        model.add_bool_or(picks)
        model.add(y <= 2 * d).only_enforce_if(picks[-1])
        for xj, left, right, pick in zip(x, u, v, picks, strict=False):
            model.add(2 * left + xj <= y)
            model.add(y <= 2 * right + xj).only_enforce_if(pick)
    model.minimize(lam)
    return lambda: (
        Fraction(solver.value(lam), 2) if solver.solve(model) == cp_model.OPTIMAL else None
    )


PEERS = {"Z3": z3_model, "HiGHS": highs_model, "CP-SAT": cp_sat_model}


def _child(peer: str, data: Lists, upper: int, pipe: Any) -> None:
    run = PEERS[peer](data, upper)
    pipe.send("built")
    began = time.perf_counter()
    value = run()
    pipe.send(Outcome(time.perf_counter() - began, value))


def race(peer: str, data: Lists, upper: int, time_limit: float) -> Outcome:
    """Run a peer that is told a valid upper bound on the optimum."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe(duplex=False)
    process = context.Process(target=_child, args=(peer, data, upper, theirs))
    process.start()
    theirs.close()
    try:
        ours.recv()
        outcome: Outcome = ours.recv() if ours.poll(time_limit) else Outcome(time_limit, None)
    except EOFError:
        raise SystemExit(f'{peer} did not run: is the "bench" extra installed?') from None
    finally:
        process.kill()
        process.join()
    return outcome
